-- A request about the cursor, of which only the newest answer matters.
local Latest = {}
Latest.__index = Latest

function Latest.new(method)
  return setmetatable({ method = method }, Latest)
end

function Latest:cancel()
  local asked = self.asked
  self.asked = nil
  if asked and asked.id and not asked.client:is_stopped() then
    asked.client:cancel_request(asked.id)
  end
end

--- Params that ask about what was just typed, and not about a closing bracket after it.
---@param client vim.lsp.Client
function Latest.typed_last(client, window)
  local cursor = require('gig.cursor')
  if window == vim.api.nvim_get_current_win() and cursor.is_inserting() then
    local before = vim.fn.substitute(cursor.sides(), '.$', '', '')
    return { position = { line = cursor.row(), character = vim.str_utfindex(before, client.offset_encoding) } }
  end
end

--- `receive` is not called if the request fails or is overtaken.
---@param client vim.lsp.Client
---@param overrides? table params other than the document and the cursor's position
function Latest:ask(client, window, receive, overrides)
  self:cancel()
  local asked = { client = client }
  self.asked = asked
  local params = vim.lsp.util.make_position_params(window, client.offset_encoding)
  params = vim.tbl_extend('force', params, overrides or {})
  local _, id = client:request(self.method, params, function(failure, result)
    if self.asked == asked then
      self.asked = nil
      if not failure then
        receive(result)
      end
    end
  end, vim.api.nvim_win_get_buf(window))
  asked.id = id
end

return Latest
