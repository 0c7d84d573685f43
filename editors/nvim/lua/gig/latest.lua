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

--- `receive` is not called if the request fails or is overtaken.
---@param client vim.lsp.Client
function Latest:ask(client, window, receive)
  self:cancel()
  local asked = { client = client }
  self.asked = asked
  local params = vim.lsp.util.make_position_params(window, client.offset_encoding)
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
