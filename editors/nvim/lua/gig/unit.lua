-- Chooses a buffer's unit of indentation: its own settings, else its text's, else the user's.
local M = {}

local SAMPLE = 1000 -- lines
local DEFAULT = 4 -- for a user who has chosen nothing; Neovim's tab of 8 suits few languages

--- The commonest step by which lines go deeper: a number of spaces, or 'tab'.
local function unit_of(lines)
  local votes, best, previous = {}, nil, ''
  for _, line in ipairs(lines) do
    local indent = line:match('^([ \t]*)[^%s*]') -- a `*` goes on with a comment, one column in
    if indent then
      local step = indent:sub(#previous + 1)
      local unit = step == '\t' and 'tab' or step:find('^  +$') and #step <= 8 and #step
      if unit then
        votes[unit] = (votes[unit] or 0) + 1
        best = best and votes[best] >= votes[unit] and best or unit
      end
      previous = indent
    end
  end
  return best
end

---@param attachment gig.Attachment
function M.equip(attachment)
  local configured = vim.b[attachment.buffer].editorconfig
  if type(configured) == 'table' and (configured.indent_style or configured.indent_size) then
    return
  end
  local chosen = false
  for _, option in ipairs({ 'shiftwidth', 'expandtab', 'tabstop' }) do
    if attachment:has_own(option) then
      return
    end
    chosen = chosen or vim.go[option] ~= vim.api.nvim_get_option_info2(option, {}).default
  end
  local unit = unit_of(vim.api.nvim_buf_get_lines(attachment.buffer, 0, SAMPLE, false)) or not chosen and DEFAULT
  if unit then
    attachment:set('expandtab', unit ~= 'tab')
    attachment:set('shiftwidth', unit == 'tab' and 0 or unit)
  end
end

return M
