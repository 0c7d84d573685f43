-- The cursor of the current window, as one who types sees it.
local M = {}

function M.is_inserting()
  return vim.api.nvim_get_mode().mode:match('^[iR]') ~= nil
end

--- The line's text before and after the cursor.
---@return string, string
function M.sides()
  local line, column = vim.api.nvim_get_current_line(), vim.api.nvim_win_get_cursor(0)[2]
  return line:sub(1, column), line:sub(column + 1)
end

--- The line's number, from 0.
function M.row()
  return vim.api.nvim_win_get_cursor(0)[1] - 1
end

return M
