-- A float that shows the structure at the cursor for as long as insert mode lasts.
local tree = require('gig.tree')

local M = {}

local BORDER = 2
local MAX_WIDTH = 72
local RIGHT_EDGE = 110 -- in a wider window the float would be too far from the text to read
-- In these a hover explains a name, and shows no structure.
local DEFINITIONS = { gig = true, lark = true, ['gig-config'] = true }

local hover = require('gig.latest').new('textDocument/hover')
local float ---@type integer?

local function is_open()
  return float ~= nil and vim.api.nvim_win_is_valid(float)
end

function M.close()
  hover:cancel()
  if is_open() then
    vim.api.nvim_win_close(float, true)
  end
  float = nil
end

--- The first and last rows of the window that the cursor's line takes, with the menu if that reaches `column`.
local function rows_in_use(column)
  local row, menu = vim.fn.winline(), vim.fn.pum_getpos()
  local top, left = unpack(vim.api.nvim_win_get_position(0))
  if not menu.row or menu.col + menu.width + 1 <= left + column then
    return row, row
  end
  top = top + vim.fn.getwininfo(vim.api.nvim_get_current_win())[1].winbar
  return math.min(row, menu.row - top + 1), math.max(row, menu.row - top + menu.height)
end

--- At the right of the window, below or above the cursor's line, and clear of it and of the completion menu.
---@return vim.api.keyset.win_config?
local function place(lines)
  local right = math.min(vim.api.nvim_win_get_width(0), RIGHT_EDGE)
  local widths = vim.tbl_map(vim.api.nvim_strwidth, lines)
  local width = math.min(math.max(1, unpack(widths)), MAX_WIDTH, right - BORDER)
  local first, last = rows_in_use(right - width - BORDER)
  local above, below = first - 1 - BORDER, vim.fn.winheight(0) - last - BORDER
  if width < 1 or math.max(above, below) < 1 then
    return nil
  end
  local height = 0
  for _, line_width in ipairs(widths) do
    height = height + math.max(1, math.ceil(line_width / width))
  end
  local downward = below >= math.min(height, above)
  return {
    relative = 'win',
    win = vim.api.nvim_get_current_win(),
    anchor = downward and 'NE' or 'SE',
    row = downward and last or first - 1,
    col = right,
    width = width,
    height = math.min(height, downward and below or above),
    focusable = false,
    border = 'rounded',
    zindex = 40, -- under the completion menu and signature help
  }
end

local function show(result, changedtick)
  local lines = result and vim.split(result.contents.value, '\n') or {}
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

local function update()
  local buffer = vim.api.nvim_get_current_buf()
  local client = require('gig.attach').client_of(buffer)
  local typing = vim.api.nvim_get_mode().mode:match('^[iRsS]') -- a snippet's tab stop is in select mode
  local wanted = require('gig.buffer').wants(buffer, 'structure') and not DEFINITIONS[vim.b[buffer].gig_language]
  if client and typing and wanted then
    local changedtick = vim.b.changedtick
    hover:ask(client, vim.api.nvim_get_current_win(), function(result)
      show(result, changedtick)
    end)
  else
    M.close()
  end
end

local scheduled = false

-- One key fires several events, some of them while windows may not be changed.
local function update_soon()
  if not scheduled then
    scheduled = true
    vim.schedule(function()
      scheduled = false
      update()
    end)
  end
end

function M.follow(buffer, group)
  local typing = { 'ModeChanged', 'TextChangedI', 'TextChangedP', 'CursorMovedI', 'CompleteChanged' }
  local events = vim.list_extend(typing, { 'BufLeave', 'WinLeave', 'VimResized' })
  vim.api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = update_soon })
  update_soon()
end

function M.toggle()
  local wanted = not require('gig.buffer').wants(0, 'structure')
  vim.b.gig_structure = nil
  vim.g.gig_structure = wanted
  vim.notify('The structure float is ' .. (wanted and 'on.' or 'off.'))
  update_soon()
end

return M
