-- Turns on, for an attached buffer, what Neovim leaves off by default.
local M = {}

--- Each option is on unless `b:gig_NAME`, or else `g:gig_NAME`, is false or 0.
function M.wants(buffer, option)
  local value = vim.b[buffer]['gig_' .. option]
  if value == nil then
    value = vim.g['gig_' .. option]
  end
  return value ~= false and value ~= 0
end

local function has_completion_plugin()
  return package.loaded['cmp'] or package.loaded['blink.cmp'] or package.loaded['mini.completion']
end

local function complete_while_typing(buffer, client, group)
  vim.lsp.completion.enable(true, client.id, buffer, { autotrigger = true })
  -- With Neovim's default, a menu that opens by itself would also type its first item.
  local options =
    vim.split(vim.api.nvim_get_option_value('completeopt', { scope = 'global' }), ',', { trimempty = true })
  if not vim.list_contains(options, 'noselect') and not vim.list_contains(options, 'noinsert') then
    table.insert(options, 'noselect')
  end
  if not vim.list_contains(options, 'menuone') then
    table.insert(options, 'menuone')
  end
  vim.bo[buffer].completeopt = table.concat(options, ',')

  -- Autotrigger knows only the server's trigger characters, and not the letters of a word.
  local typed_letter = false
  vim.api.nvim_create_autocmd('InsertCharPre', {
    group = group,
    buffer = buffer,
    callback = function()
      typed_letter = vim.fn.match(vim.v.char, [[\K]]) == 0
    end,
  })
  vim.api.nvim_create_autocmd('TextChangedI', {
    group = group,
    buffer = buffer,
    callback = function()
      if typed_letter and not has_completion_plugin() then
        vim.lsp.completion.get()
      end
      typed_letter = false
    end,
  })
end

---@param client vim.lsp.Client
function M.equip(buffer, client)
  local group = vim.api.nvim_create_augroup('gig.buffer.' .. buffer, {})
  local completes = M.wants(buffer, 'completion') and not has_completion_plugin()
  local completeopt = vim.bo[buffer].completeopt
  if completes then
    complete_while_typing(buffer, client, group)
  end
  if M.wants(buffer, 'inlay_hints') then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  -- Neovim shows diagnostics only as signs, and only after insert mode. This touches no other server's.
  local shown = vim.diagnostic.config() or {}
  if M.wants(buffer, 'live_diagnostics') then
    vim.diagnostic.config({
      update_in_insert = true,
      virtual_text = not (shown.virtual_text or shown.virtual_lines) or nil,
    }, vim.lsp.diagnostic.get_namespace(client.id))
  end
  require('gig.structure').follow(buffer, group)

  vim.api.nvim_create_autocmd('LspDetach', {
    group = group,
    buffer = buffer,
    callback = function(event)
      if event.data.client_id ~= client.id then
        return
      end
      vim.api.nvim_del_augroup_by_id(group)
      require('gig.structure').close()
      if completes then
        vim.lsp.completion.enable(false, client.id, buffer)
        vim.bo[buffer].completeopt = completeopt
      end
    end,
  })
end

return M
