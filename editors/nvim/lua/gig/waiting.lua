-- Requests whose answer decides what the next key does, so that the key must wait for it.
local M = {}

M.patience = 1000 -- milliseconds

local overdue ---@type { client: vim.lsp.Client, id: integer }?
local depth = 0

function M.is_waiting()
  return depth > 0
end

--- Ask about a byte of the current buffer. Not to be called while the text is locked, as callbacks run meanwhile.
---@param attachment gig.Attachment
---@return any result none if the buffer has changed since
---@return boolean answered whether in time
function M.ask(attachment, method, row, column, params)
  local client, changedtick = attachment.client, vim.b.changedtick
  if overdue and overdue.client == client and client.requests[overdue.id] then
    return nil, false -- a server that is busy with a long parse holds up one key, not each
  end
  local character = vim.str_utfindex(vim.fn.getline(row + 1), client.offset_encoding, column, false)
  params = vim.tbl_extend('error', params or {}, {
    textDocument = { uri = vim.uri_from_bufnr(attachment.buffer) },
    position = { line = row, character = character },
  })
  local answered, answer = false, nil
  local sent, id = client:request(method, params, function(_, result)
    answered, answer = true, result
  end, attachment.buffer)
  local function is_over()
    return answered or client:is_stopped()
  end
  depth = depth + 1
  overdue = sent and not vim.wait(M.patience, is_over, 1) and { client = client, id = id } or nil
  depth = depth - 1
  return attachment:is_current() and vim.b.changedtick == changedtick and answer or nil, answered
end

return M
