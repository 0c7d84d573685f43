-- Highlights the other uses of the word on which the cursor rests.
local M = {}

local REST = 150 -- milliseconds

local highlights = require('gig.latest').new('textDocument/documentHighlight')
local timer = assert(vim.uv.new_timer())

---@param attachment gig.Attachment
function M.equip(attachment)
  local client, buffer = attachment.client, attachment.buffer
  local shown = false

  local function clear()
    timer:stop()
    highlights:cancel()
    if shown then
      shown = false
      vim.lsp.util.buf_clear_references(buffer)
    end
  end

  local ask = vim.schedule_wrap(function()
    if attachment:is_current() and vim.api.nvim_get_mode().mode == 'n' then
      highlights:ask(client, 0, function(found)
        shown = found ~= nil and #found > 1
        if shown then
          vim.lsp.util.buf_highlight_references(buffer, found, client.offset_encoding)
        end
      end)
    end
  end)

  attachment:on({ 'CursorMoved', 'TextChanged', 'ModeChanged', 'BufEnter' }, function()
    clear()
    timer:start(REST, 0, ask)
  end)
  attachment:on('BufLeave', clear)
  attachment:on_undo(clear)
end

return M
