-- The structure as one line: in the window bar, or right of the cursor's line where the user has a bar already.
local cursor = require('gig.cursor')

local M = {}

local BAR = "%{%v:lua.require'gig.line'.bar()%}"

local marks = vim.api.nvim_create_namespace('gig.line')
local shown = {} ---@type table<integer, { row: integer, path: string, missing: string }>
local switches = {} ---@type table<integer, fun(on: boolean)>

local function escaped(text)
  return (text:gsub('%%', '%%%%'))
end

function M.bar()
  local line = shown[vim.api.nvim_get_current_buf()] or { path = '', missing = '' }
  local format = ' %s  %%<%%#GigPath#%s  %%#GigDangling#%s%%*'
  return format:format(escaped(require('gig').status()), escaped(line.path), escaped(line.missing))
end

local function clear(buffer)
  shown[buffer] = nil
  vim.api.nvim_buf_clear_namespace(buffer, marks, 0, -1)
end

--- For the current window. With no structure, as in a string, the line keeps the path that led there.
---@param structure? { path: string[], missing: string[] }
function M.show(structure)
  local buffer, row = vim.api.nvim_get_current_buf(), cursor.row()
  local old = shown[buffer]
  clear(buffer)
  local line = {
    row = row,
    path = structure and table.concat(structure.path, ' › ') or old and old.row == row and old.path or '',
    missing = structure and table.concat(structure.missing, ' ') or '',
  }
  shown[buffer] = line
  if vim.wo.winbar == BAR then
    vim.api.nvim__redraw({ win = 0, winbar = true })
  elseif structure and cursor.is_inserting() then
    vim.api.nvim_buf_set_extmark(buffer, marks, row, 0, {
      virt_text = { { line.path .. ' ', 'GigPath' }, { line.missing, 'GigDangling' } },
      virt_text_pos = 'eol_right_align',
    })
  end
end

--- Make room for the line, or give it back. The bar stays in every mode, or the text would move when it came.
---@param attachment gig.Attachment
function M.reserve(attachment, wanted)
  local buffer = attachment.buffer
  if wanted and not switches[buffer] then
    switches[buffer] = attachment:set_in_windows({ winbar = BAR }, function(options)
      return options.winbar == '' and vim.go.winbar == ''
    end)
    attachment:on_undo(function()
      switches[buffer] = nil
      clear(buffer)
    end)
  elseif switches[buffer] then
    switches[buffer](wanted)
  end
  if not wanted then
    clear(buffer)
  end
end

return M
