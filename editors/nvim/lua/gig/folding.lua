-- Folds by the server's ranges, where the user and the filetype have chosen no way to fold.
--
-- vim.lsp.foldexpr() would ask for all of them after each key, and the keys that wait would queue behind that.
local cursor = require('gig.cursor')

local M = {}

local REST = 200 -- milliseconds
local EXPRESSION = "v:lua.require'gig.folding'.expression()"

local levels = {} ---@type table<integer, string[]> what 'foldexpr' gives for each line of each buffer

function M.expression()
  return vim.tbl_get(levels, vim.api.nvim_get_current_buf(), vim.v.lnum) or '0'
end

---@param ranges lsp.FoldingRange[]
local function levels_of(ranges, count)
  local starts, steps = {}, {}
  for _, range in ipairs(ranges) do
    starts[range.startLine] = true
  end
  for _, range in ipairs(ranges) do
    -- A line such as `} else {` belongs to the fold that it starts.
    local beyond = starts[range.endLine] and range.endLine or range.endLine + 1
    steps[range.startLine] = (steps[range.startLine] or 0) + 1
    steps[beyond] = (steps[beyond] or 0) - 1
  end
  local found, level = {}, 0
  for row = 0, count - 1 do
    level = level + (steps[row] or 0)
    found[row + 1] = (starts[row] and '>' or '') .. level
  end
  return found
end

--- Until the next answer, the levels move with their lines, so that closed folds stay closed.
local function moved(old, last, new_last)
  local new = vim.list_slice(old, 1, math.min(last, new_last))
  for lnum = last + 1, new_last do
    new[lnum] = ((old[last] or '0'):gsub('>', ''))
  end
  return vim.list_extend(new, old, last + 1)
end

---@param attachment gig.Attachment
function M.equip(attachment)
  local buffer, timer = attachment.buffer, assert(vim.uv.new_timer())
  local values = { foldmethod = 'expr', foldexpr = EXPRESSION }
  if vim.o.foldlevelstart < 0 then
    values.foldlevel = 99 -- or the file would open with everything folded
  end
  attachment:set_in_windows(values, function(options)
    return options.foldmethod == 'manual' and options.foldexpr == vim.go.foldexpr
  end)

  local function windows()
    return vim.tbl_filter(function(window)
      return vim.wo[window].foldexpr == EXPRESSION and vim.wo[window].foldmethod == 'expr'
    end, vim.fn.win_findbuf(buffer))
  end

  local function ask()
    if not attachment:is_live() or cursor.is_inserting() or #windows() == 0 then
      return
    end
    local changedtick, params = vim.b[buffer].changedtick, { textDocument = { uri = vim.uri_from_bufnr(buffer) } }
    attachment.client:request('textDocument/foldingRange', params, function(_, ranges)
      if ranges and attachment:is_live() and vim.b[buffer].changedtick == changedtick then
        levels[buffer] = levels_of(ranges, vim.api.nvim_buf_line_count(buffer))
        for _, window in ipairs(windows()) do
          vim.wo[window][0].foldexpr = EXPRESSION -- has it evaluated again
        end
      end
    end, buffer)
  end

  -- Diagnostics are published for each change of the text or of its grammar.
  attachment:on({ 'DiagnosticChanged', 'InsertLeave', 'TextChanged', 'BufWinEnter' }, function()
    timer:start(REST, 0, vim.schedule_wrap(ask))
  end)
  vim.api.nvim_buf_attach(buffer, false, {
    on_lines = function(_, _, _, _, last, new_last)
      if not attachment:is_live() then
        return true
      elseif levels[buffer] and last ~= new_last then
        levels[buffer] = moved(levels[buffer], last, new_last)
      end
    end,
  })
  attachment:on_undo(function()
    levels[buffer] = nil
    timer:close()
  end)
  ask()
end

return M
