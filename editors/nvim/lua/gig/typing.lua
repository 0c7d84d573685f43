-- Whether the user is busy typing at the end of a line. It ends when they pause or leave the line.
local cursor = require('gig.cursor')

local M = {}

local PAUSE = 1500 -- milliseconds, unless g:gig_pause says otherwise

local timer = assert(vim.uv.new_timer())
local rested = {} ---@type table<integer, integer> each buffer's b:changedtick at its last rest

--- Closers that were added ahead of the cursor leave it at the line's end.
function M.is_busy(buffer)
  return buffer == vim.api.nvim_get_current_buf()
    and cursor.is_inserting()
    and vim.b.changedtick ~= rested[buffer]
    and select(2, cursor.sides()):find('^[%s%)%]}>"\'`,;]*$') ~= nil
end

--- Whether the cursor's line has nothing half-typed on it yet.
function M.is_line_new()
  return not cursor.sides():find('%S')
end

---@param attachment gig.Attachment
function M.equip(attachment)
  local buffer = attachment.buffer
  local seen = {} -- the text and the line at the latest key

  local function rest()
    if attachment:is_live() then
      rested[buffer] = vim.b[buffer].changedtick
      require('gig.diagnostics').release(buffer)
      require('gig.hints').release(buffer)
    end
  end

  attachment:on('InsertEnter', function()
    rested[buffer] = vim.b.changedtick
    seen = { changedtick = vim.b.changedtick, row = cursor.row() }
  end)
  attachment:on({ 'TextChangedI', 'TextChangedP', 'CursorMovedI' }, function()
    local changedtick = vim.b.changedtick
    if changedtick ~= seen.changedtick then
      local pause = require('gig.settings').get(buffer, 'pause') or PAUSE
      timer:start(pause, 0, vim.schedule_wrap(rest))
    elseif cursor.row() ~= seen.row then
      rest()
    end
    seen = { changedtick = changedtick, row = cursor.row() }
  end)
  attachment:on('ModeChanged', function()
    if vim.v.event.old_mode:find('^[iR]') and not cursor.is_inserting() then
      vim.schedule(rest)
    end
  end)
  attachment:on('BufLeave', vim.schedule_wrap(rest))
  attachment:on_undo(function()
    rested[buffer] = nil
  end)
end

return M
