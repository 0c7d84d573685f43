-- Indents with textDocument/onTypeFormatting, for which Neovim 0.11 has no client.
--
-- The next key must wait for the answer: a <BS> dedents or joins lines, depending on it. But 'indentexpr' may
-- not wait, because other plugins' callbacks would then run while the text is locked. So it only notes the line,
-- and puts a command ahead of the keys to come.
local Attachment = require('gig.attachment')
local cursor = require('gig.cursor')
local waiting = require('gig.waiting')

local M = {}

local CATCH_UP = vim.keycode("<Cmd>lua require('gig.indent').catch_up()<CR>")
local EXPRESSION = "v:lua.require'gig.indent'.expression()"

local marks = vim.api.nvim_create_namespace('gig.indent')
local noted = {} ---@type { buffer: integer, mark: integer, key: string, typed: integer, chosen: boolean? }[]
local visited ---@type { lnum: integer, text: string, indent: integer }? the line that the cursor was on last

--- Whether a line has yet to get its indentation.
function M.is_pending()
  return waiting.is_waiting() or #noted > 0
end

--- Indent a line of the current buffer, as when `key` ended the first `typed` bytes of its text.
---@return boolean answered
function M.indent(row, key, typed)
  local attachment = Attachment.of()
  if not attachment or vim.bo.indentexpr ~= EXPRESSION then
    return false
  end
  local old = vim.fn.getline(row + 1):match('^[ \t]*')
  local edits, answered = waiting.ask(attachment, 'textDocument/onTypeFormatting', row, #old + typed, {
    ch = key,
    options = { tabSize = vim.fn.shiftwidth(), insertSpaces = vim.bo.expandtab },
  })
  local edit = edits and edits[1]
  if edit then
    local new = old:sub(1, edit.range.start.character) .. edit.newText .. old:sub(edit.range['end'].character + 1)
    local at = vim.api.nvim_win_get_cursor(0)
    if new ~= old then
      require('gig.completion').close() -- the menu holds on to a column
      vim.api.nvim_buf_set_text(0, row, 0, row, #old, { new })
      if at[1] == row + 1 then
        vim.api.nvim_win_set_cursor(0, { at[1], #new + math.max(0, at[2] - #old) })
      end
    end
  end
  return answered
end

function M.catch_up()
  local lines, going = noted, true
  noted = {}
  for _, line in ipairs(lines) do
    if vim.api.nvim_buf_is_loaded(line.buffer) then
      local row = vim.api.nvim_buf_get_extmark_by_id(line.buffer, marks, line.mark, {})[1]
      vim.api.nvim_buf_del_extmark(line.buffer, marks, line.mark)
      -- A snippet that has just been expanded is about to select columns of the line as it is.
      local is_held = line.chosen and vim.snippet.active()
      if going and row and not is_held and line.buffer == vim.api.nvim_get_current_buf() then
        -- `.` and `gq` may have left a line blank by now.
        if vim.fn.getline(row + 1):find('%S') or (row == cursor.row() and cursor.is_inserting()) then
          going = M.indent(row, line.key, line.typed)
        end
      end
    end
  end
end

local function note(row, key, typed, chosen)
  local buffer = vim.api.nvim_get_current_buf()
  local mark = vim.api.nvim_buf_set_extmark(buffer, marks, row, 0, { right_gravity = false })
  table.insert(noted, { buffer = buffer, mark = mark, key = key, typed = typed, chosen = chosen })
  if #noted == 1 then
    vim.api.nvim_feedkeys(CATCH_UP, 'in', false)
    -- An error or an interrupt flushes the keys to come.
    vim.api.nvim_create_autocmd('SafeState', { once = true, callback = M.catch_up })
  end
end

--- The line's first word, if the cursor is at its end.
local function first_word()
  return cursor.sides():match('^%s*(%S*)$')
end

local function last_character(word)
  return vim.fn.matchstr(word, '.$')
end

--- Indent at once, as if the word before the cursor had been typed.
function M.indent_for_word()
  local word = first_word() or ''
  if word ~= '' then
    M.indent(cursor.row(), last_character(word), #word)
  end
end

function M.expression()
  -- Enter before a line's text only pushes it down. In an indented language, its depth is the author's to choose.
  local lnum = vim.v.lnum
  if visited and visited.lnum < lnum and vim.fn.prevnonblank(lnum - 1) < visited.lnum and cursor.is_inserting() then
    if visited.text ~= '' and visited.text == vim.trim(vim.fn.getline(lnum)) then
      return visited.indent
    end
  end
  local is_new = cursor.is_inserting() or not vim.fn.getline(lnum):find('%S')
  note(lnum - 1, is_new and '\n' or '', 0)
  return -1
end

---@param attachment gig.Attachment
function M.equip(attachment)
  local provider = attachment.client.server_capabilities.documentOnTypeFormattingProvider
  local options = vim.bo[attachment.buffer]
  if not provider or options.indentexpr ~= '' or options.lisp or options.cindent and attachment:has_own('cindent') then
    return
  end
  require('gig.unit').equip(attachment)
  attachment:set('autoindent', true)
  attachment:set('indentexpr', EXPRESSION)
  attachment:set('indentkeys', 'o,O,!^F')
  attachment:on({ 'InsertEnter', 'CursorMovedI' }, function()
    visited = { lnum = vim.fn.line('.'), text = vim.trim(vim.fn.getline('.')), indent = vim.fn.indent('.') }
  end)
  -- 'indentkeys' would miss the keys that are typed while the menu is open.
  attachment:on('InsertCharPre', function()
    local key, word = vim.v.char, first_word()
    if word and (word .. key):find('%S') and vim.list_contains(provider.moreTriggerCharacter or {}, key) then
      note(cursor.row(), key, #word + #key)
    end
  end)
  attachment:on('CompleteDone', function()
    local word = first_word() or ''
    if word ~= '' and vim.v.completed_item.word then
      note(cursor.row(), last_character(word), #word, true)
    end
  end)
end

return M
