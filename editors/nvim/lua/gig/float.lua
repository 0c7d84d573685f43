-- The structure as a tree, in a float. While the cursor stays on a line, the float only ever makes more room.
local tree = require('gig.tree')

local M = {}

local BORDER = 2
local MIN_WIDTH, MAX_WIDTH = 40, 72
local RIGHT_EDGE = 110 -- in a wider window the float would be too far from the text to read

local float ---@type integer?

---@class gig.Room
---@field where string the window, its size and the cursor's row in it
---@field first integer the first row of the window to keep clear
---@field last integer
---@field width integer
---@field height integer
---@field downward? boolean
local room ---@type gig.Room?

local function is_open()
  return float ~= nil and vim.api.nvim_win_is_valid(float)
end

function M.close()
  if is_open() then
    vim.api.nvim_win_close(float, true)
  end
  float, room = nil, nil
end

--- Keep the completion menu's rows clear too, if it reaches `column`.
local function avoid_menu(column)
  local menu = vim.fn.pum_getpos()
  local top, left = unpack(vim.api.nvim_win_get_position(0))
  if menu.row and menu.col + menu.width + 1 > left + column then
    top = top + vim.fn.getwininfo(vim.api.nvim_get_current_win())[1].winbar
    room.first = math.min(room.first, menu.row - top + 1)
    room.last = math.max(room.last, menu.row - top + menu.height)
  end
end

--- At the right of the window, below or above the cursor's line, and clear of it and of the completion menu.
---@return vim.api.keyset.win_config?
local function place(lines)
  local window, row = vim.api.nvim_get_current_win(), vim.fn.winline()
  local right = math.min(vim.api.nvim_win_get_width(0), RIGHT_EDGE)
  local where = table.concat({ window, row, right, vim.fn.winheight(0) }, ' ')
  if not room or room.where ~= where then
    room = { where = where, first = row, last = row, width = room and room.width or MIN_WIDTH, height = 0 }
  end
  local widths = vim.tbl_map(vim.api.nvim_strwidth, lines)
  room.width = math.min(math.max(room.width, unpack(widths)), MAX_WIDTH, right - BORDER)
  avoid_menu(right - room.width - BORDER)
  local above, below = room.first - 1 - BORDER, vim.fn.winheight(0) - room.last - BORDER
  if room.width < 1 or math.max(above, below) < 1 then
    return nil
  end
  local height = 0
  for _, width in ipairs(widths) do
    height = height + math.max(1, math.ceil(width / room.width))
  end
  room.height = math.max(room.height, height)
  room.downward = room.downward ~= false and below >= math.min(room.height, above) or above < 1
  return {
    relative = 'win',
    win = window,
    anchor = room.downward and 'NE' or 'SE',
    row = room.downward and room.last or room.first - 1,
    col = right,
    width = room.width,
    height = math.min(room.height, room.downward and below or above),
    focusable = false,
    border = 'rounded',
    zindex = 40, -- under the completion menu and signature help
  }
end

---@param hover lsp.Hover?
function M.show(hover, changedtick)
  local lines = hover and vim.split(hover.contents.value, '\n') or {}
  local config = #lines > 0 and place(lines)
  if not config then
    return M.close()
  elseif is_open() then
    vim.api.nvim_win_set_config(float, config)
  else
    float = vim.api.nvim_open_win(
      tree.new_buffer(),
      false,
      vim.tbl_extend('error', config, { style = 'minimal', noautocmd = true })
    )
    vim.wo[float].wrap = true
    vim.wo[float].foldenable = false
    tree.colour(float)
  end
  tree.set_lines(vim.api.nvim_win_get_buf(float), lines)
  vim.w[float].gig_structure = changedtick -- marks the float, and says which text it is about
end

return M
