-- Opens the completion menu as a word is typed.
--
-- Neovim's own autotrigger knows no letters, and shows an answer that later keys have overtaken: by then the
-- cursor may be in a string.
local cursor = require('gig.cursor')

local M = {}

local completion = require('gig.latest').new('textDocument/completion')

local function has_completion_plugin()
  return package.loaded['cmp'] or package.loaded['blink.cmp'] or package.loaded['mini.completion']
end

--- Close the menu, if one is open, and leave the text as it is.
function M.close()
  if vim.fn.pumvisible() == 1 then
    vim.fn.complete(vim.fn.col('.'), {})
  end
end

--- Items may start at different columns, and a menu has only one.
---@param items lsp.CompletionItem[]
local function show(items, encoding)
  local before = cursor.sides()
  local function start_of(item)
    return vim.str_byteindex(before, encoding, item.textEdit.range.start.character, false)
  end
  local first = vim.iter(items):map(start_of):fold(#before, math.min)
  table.sort(items, function(one, other)
    return one.sortText < other.sortText
  end)
  local entries, adds = {}, false
  for _, item in ipairs(items) do
    local kept, text = before:sub(first + 1, start_of(item)), item.textEdit.newText
    local is_snippet = item.insertTextFormat == vim.lsp.protocol.InsertTextFormat.Snippet
    local word = kept .. (is_snippet and text:match('^%s*') .. item.label or text)
    adds = adds or is_snippet or word ~= before:sub(first + 1)
    table.insert(entries, {
      word = word,
      abbr = item.label,
      menu = item.detail ~= item.label and item.detail or nil,
      info = type(item.documentation) == 'table' and item.documentation.value or item.documentation,
      icase = 1,
      dup = 1,
      user_data = is_snippet and { gig = { snippet = text, start = start_of(item) } } or nil,
    })
  end
  if adds then
    vim.fn.complete(first + 1, entries)
  else
    M.close()
  end
end

local function ask(attachment, trigger)
  local changedtick, before = vim.b.changedtick, cursor.sides()
  local context = { triggerKind = trigger and 2 or 1, triggerCharacter = trigger }
  completion:ask(attachment.client, 0, function(result)
    local menu = vim.fn.complete_info({ 'mode', 'selected' })
    local is_free = (menu.mode == '' or menu.mode == 'eval') and menu.selected < 0
    local is_fresh = attachment:is_current() and vim.b.changedtick == changedtick and cursor.sides() == before
    if is_fresh and is_free and vim.api.nvim_get_mode().mode:find('^i') then
      show(result and result.items or {}, attachment.client.offset_encoding)
    end
  end, { context = context })
end

local function expand_snippet()
  local chosen = vim.tbl_get(vim.v.completed_item, 'user_data', 'gig')
  if chosen and vim.v.event.reason == 'accept' then
    local length = #cursor.sides() - chosen.start
    require('gig.indent').indent_for_word()
    vim.api.nvim_buf_set_text(0, cursor.row(), #cursor.sides() - length, cursor.row(), #cursor.sides(), {})
    vim.snippet.expand(chosen.snippet)
  end
end

---@param attachment gig.Attachment
function M.equip(attachment)
  if has_completion_plugin() then
    return
  end
  local client, buffer = attachment.client, attachment.buffer
  -- Otherwise a menu that opens by itself would type its first item, or give it to <CR>.
  local options = vim.split(vim.go.completeopt, ',', { trimempty = true })
  for _, needed in ipairs({ 'menuone', 'noselect' }) do
    if not vim.list_contains(options, needed) then
      table.insert(options, needed)
    end
  end
  attachment:set('completeopt', table.concat(options, ','))

  vim.lsp.completion.enable(true, client.id, buffer) -- for snippets from CTRL-X CTRL-O
  attachment:on_undo(function()
    vim.lsp.completion.enable(false, client.id, buffer)
  end)

  local triggers = client.server_capabilities.completionProvider.triggerCharacters or {}
  local typed ---@type string?
  attachment:on('InsertCharPre', function()
    typed = vim.v.char
  end)
  attachment:on({ 'TextChangedI', 'TextChangedP' }, function()
    local key, before = typed, cursor.sides()
    typed = nil
    if not key or not vim.endswith(before, key) or has_completion_plugin() then
      return
    elseif vim.list_contains(triggers, key) then
      ask(attachment, key)
    elseif vim.fn.matchstr(before, [[\k*$]]):find('[%a_\128-\255]') then
      ask(attachment)
    end
  end)
  attachment:on('CompleteDone', expand_snippet)
end

return M
