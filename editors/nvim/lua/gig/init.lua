-- What the plugin offers to other Lua code.
local M = {}

local function state_of(buffer)
  local attach, attachment = require('gig.attach'), require('gig.attachment').of(buffer)
  if not attachment then
    local client = attach.client()
    return attach.has_given_up() and 'stopped' or client and not client.initialized and 'starting' or nil
  elseif next(attachment.client.progress.pending) then
    return 'parsing'
  elseif not attachment.language.notation and attachment.language.name ~= 'gig-config' then
    return 'no grammar'
  end
end

--- For a status line: the buffer's language, with the server's state unless all is well. Empty for other files.
---@param buffer? integer the current one by default
function M.status(buffer)
  buffer = buffer and buffer ~= 0 and buffer or vim.api.nvim_get_current_buf()
  local name, state = vim.b[buffer].gig_language, state_of(buffer)
  if state and (name or require('gig.project').may_be_claimed(vim.api.nvim_buf_get_name(buffer))) then
    return ('%s (%s)'):format(name or 'gig-lsp', state)
  end
  return name or ''
end

return M
