-- Closes brackets and quotes. Typing the closer replaces the one that was added, so the text is what was typed.
local cursor = require('gig.cursor')

local M = {}

local DESCRIPTION = 'gig-lsp: brackets and quotes'
local added = vim.api.nvim_create_namespace('gig.pairs')

local function command(name, character)
  return ("<Cmd>lua require('gig.pairs').%s(%s)<CR>"):format(name, character and vim.fn.char2nr(character) or '')
end

--- As keys, so that `.` repeats them.
local function type_next(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'in', false)
end

--- Whether the character just typed is outside comments and strings.
local function typed_code()
  local attachment, column = require('gig.attachment').of(), #vim.fn.substitute(cursor.sides(), '.$', '', '')
  return attachment and require('gig.waiting').ask(attachment, 'gig/structure', cursor.row(), column) ~= nil
end

--- The added closer that comes next with only white space before it: its text, row and column.
local function next_added()
  local at = { cursor.row(), #cursor.sides() }
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, added, at, -1, { details = true })) do
    local row, column, details = mark[2], mark[3], mark[4]
    if not details.invalid then
      if table.concat(vim.api.nvim_buf_get_text(0, at[1], at[2], row, column, {})):find('%S') then
        return nil
      end
      return vim.fn.matchstr(vim.fn.getline(row + 1), '.', column), row, column
    end
  end
end

function M.mark_added()
  local before, after = cursor.sides()
  local options = { end_col = #before + #vim.fn.matchstr(after, '.'), invalidate = true, undo_restore = false }
  vim.api.nvim_buf_set_extmark(0, added, cursor.row(), #before, options)
end

function M.add(closer)
  if typed_code() then
    type_next(vim.fn.nr2char(closer) .. '<C-g>U<Left>' .. command('mark_added'))
  end
end

--- Remove the added closer further down, now that it has been typed here.
function M.drop_added()
  if typed_code() then
    local at, _, row, column = vim.api.nvim_win_get_cursor(0), next_added()
    vim.api.nvim_buf_set_text(0, at[1] - 1, at[2], row, column, {})
    vim.api.nvim_win_set_cursor(0, at)
    type_next('<Del>')
  end
end

--- With the cursor before a closer that starts its line, go to a new line above.
function M.open_line()
  local row = cursor.row()
  local indent = vim.fn.getline(row):match('^%s*') .. (vim.bo.expandtab and (' '):rep(vim.fn.shiftwidth()) or '\t')
  vim.api.nvim_buf_set_lines(0, row, row, false, { indent })
  vim.api.nvim_win_set_cursor(0, { row + 1, #indent })
  for _, each in ipairs({ row, row + 1 }) do
    require('gig.indent').indent(each, '\n', 0)
  end
end

--- What each key types.
---@param editing gig.Editing
---@return table<string, fun(): string>
local function actions_for(editing)
  local closers, actions = {}, {}
  for _, pair in ipairs(require('gig.facts').simple_brackets(editing)) do
    if pair[1] ~= '<' then -- as often a comparison
      closers[pair[1]] = pair[2]
    end
  end
  local brackets = vim.deepcopy(closers)
  for _, quote in ipairs(editing.quotes) do
    closers[quote] = vim.fn.strchars(quote) == 1 and quote or nil
  end

  local function is_between(among)
    local before, after = cursor.sides()
    local closer = among[vim.fn.matchstr(before, '.$')]
    return closer ~= nil and vim.startswith(after, closer)
  end

  local function may_close(key)
    local before, after = cursor.sides()
    local following = vim.fn.matchstr(after, '^.')
    if not (following:find('^[%s,;:]?$') or vim.list_contains(vim.tbl_values(brackets), following)) then
      return false
    end
    -- An apostrophe, or the third of three quotes, opens no pair.
    return closers[key] ~= key or not (vim.endswith(before, key) or key == "'" and vim.fn.match(before, [[\k$]]) >= 0)
  end

  local function type_key(key)
    local before, after = cursor.sides()
    local is_escaped = #before:match('\\*$') % 2 == 1
    if is_escaped or vim.api.nvim_get_mode().mode:find('^R') then
      return key
    elseif next_added() == key and vim.startswith(after, key) then
      return '<Del>' .. key
    elseif next_added() == key and not closers[key] then
      return key .. command('drop_added')
    elseif closers[key] and may_close(key) then
      return key .. command('add', closers[key])
    end
    return key
  end

  for open, close in pairs(closers) do
    for _, key in ipairs({ open, close }) do
      actions[key] = function()
        return '<C-]>' .. type_key(key) -- a mapped key expands no abbreviation by itself
      end
    end
  end
  if next(actions) then
    actions['<BS>'] = function()
      return is_between(closers) and next_added() and '<BS><Del>' or '<BS>'
    end
    actions['<CR>'] = function()
      if vim.fn.complete_info({ 'selected' }).selected >= 0 then
        return '<CR>'
      end
      local closer, row = next_added()
      local is_in_the_way = row == cursor.row() and not closers[closer] and cursor.sides():find('%S')
      return '<C-]><CR>' .. ((is_in_the_way or is_between(brackets)) and command('open_line') or '')
    end
  end
  return actions
end

local function unmap(buffer)
  for _, mapping in ipairs(vim.api.nvim_buf_get_keymap(buffer, 'i')) do
    if mapping.desc == DESCRIPTION then
      vim.api.nvim_buf_del_keymap(buffer, 'i', mapping.lhs)
    end
  end
  vim.api.nvim_buf_clear_namespace(buffer, added, 0, -1)
end

---@param attachment gig.Attachment
function M.equip(attachment)
  local actions = actions_for(attachment.editing)
  -- Done on each entry, because an autopair plugin is often loaded only then. Any that there is maps an opener.
  local function map()
    unmap(attachment.buffer)
    local free = vim.tbl_filter(function(key)
      return vim.fn.maparg(key, 'i') == ''
    end, vim.tbl_keys(actions))
    for key in pairs(actions) do
      if vim.fn.strchars(key) == 1 and not vim.list_contains(free, key) then
        return
      end
    end
    for _, key in ipairs(free) do
      vim.keymap.set('i', key, actions[key], { buffer = attachment.buffer, expr = true, desc = DESCRIPTION })
    end
  end
  attachment:on('InsertEnter', map)
  if attachment:is_current() and cursor.is_inserting() then
    map()
  end
  attachment:on_undo(function()
    unmap(attachment.buffer)
  end)
end

return M
