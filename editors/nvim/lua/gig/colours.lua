-- Keeps the colours that Neovim gives a filetype, and lends some to word classes that the scheme does not tell apart.
local M = {}

-- The token types that word classes get, with a colour for a dark background, a light one, and 16 colours.
local SPARE = {
  { 'function', 'NvimLightCyan', 'NvimDarkCyan', 14 },
  { 'string', 'NvimLightGreen', 'NvimDarkGreen', 10 },
  { 'type', 'NvimLightYellow', 'NvimDarkYellow', 11 },
  { 'keyword', '#f5a3e8', '#9a1a8a', 13 },
  { 'number', 'NvimLightBlue', 'NvimDarkBlue', 12 },
  { 'enumMember', '#ffb070', '#a04a00', 3 },
  { 'regexp', '#b7a6ff', '#5a3ac0', 5 },
  { 'macro', 'NvimLightRed', 'NvimDarkRed', 9 },
}

local filetypes = {} ---@type table<string, true>
local lent = {} ---@type table<string, vim.api.keyset.get_hl_info>

local function lend()
  local plain = vim.api.nvim_get_hl(0, { name = 'Normal', link = false }).fg or 'none'
  local taken = { [plain] = true }
  for _, spare in ipairs(SPARE) do
    local type, dark, light, terminal = unpack(spare)
    local own = vim.api.nvim_get_hl(0, { name = '@lsp.type.' .. type, link = false }).fg or plain
    local look = { link = '@lsp.type.' .. type }
    if taken[own] then
      look = { fg = vim.o.background == 'dark' and dark or light, ctermfg = terminal }
    end
    taken[own] = true
    for filetype in pairs(filetypes) do
      local group = ('@lsp.type.%s.%s'):format(type, filetype)
      local defined = vim.api.nvim_get_hl(0, { name = group })
      if vim.tbl_isempty(defined) or vim.deep_equal(defined, lent[group]) then
        vim.api.nvim_set_hl(0, group, look)
        lent[group] = vim.api.nvim_get_hl(0, { name = group })
      end
    end
  end
end

local group = vim.api.nvim_create_augroup('gig.colours', {})
vim.api.nvim_create_autocmd('ColorScheme', { group = group, callback = lend })
vim.api.nvim_create_autocmd('OptionSet', { group = group, pattern = 'background', callback = vim.schedule_wrap(lend) })

local function is_coloured(buffer)
  -- A packaged language's syntax file only stands in until the server's colours come.
  local syntax = vim.b[buffer].current_syntax
  return (syntax ~= nil and not vim.startswith(syntax, 'gig-')) or vim.treesitter.highlighter.active[buffer] ~= nil
end

---@param attachment gig.Attachment
function M.equip(attachment)
  local buffer = attachment.buffer
  local function tell()
    local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, colored = is_coloured(buffer) }
    attachment.client:notify('gig/editorColors', params)
    vim.lsp.semantic_tokens.force_refresh(buffer)
  end
  tell()
  -- Reloading a file closes the document, and the server forgets.
  attachment:on(
    { 'Syntax', 'BufReadPost' },
    require('gig.soon')(function()
      if attachment:is_live() then
        tell()
      end
    end)
  )
  if attachment.language.notation == 'gig' and not is_coloured(buffer) then
    filetypes[vim.bo[buffer].filetype] = true
    lend()
  end
end

return M
