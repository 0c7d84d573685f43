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
  if window == vim.api.nvim_get_current_win() and vim.startswith(vim.api.nvim_get_mode().mode, 'i') then
    -- Ask about what was just typed, not about a closing bracket after it.
    local line = vim.api.nvim_get_current_line()
    local characters = vim.str_utfindex(line, 'utf-32', vim.fn.col('.') - 1, false)
    local byte = vim.str_byteindex(line, 'utf-32', math.max(0, characters - 1), false)
    params.position.character = vim.str_utfindex(line, client.offset_encoding, byte, false)
  end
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
