-- :GigGraph, a split with the graph around the cursor as a text tree, redrawn on each key.
local attach = require('gig.attach')
local Latest = require('gig.latest')
local tree = require('gig.tree')

local M = {}

local QUIET_MS = 150 -- the readings are counted only once the keys pause

local picture = Latest.new('gig/picture')
local marks = vim.api.nvim_create_namespace('gig.graph')

---@class gig.View
---@field buffer integer the tree
---@field source integer the window whose cursor is followed
---@field place? integer[] the buffer, its changedtick and the cursor, as last drawn
---@field reading? integer the one chosen for that place
---@field readings? integer
---@field shown? { buffer: integer, lines: { text: string, range: lsp.Range }[], encoding: string }
local view ---@type gig.View?

local function say(message)
  view.shown, view.readings = nil, nil
  vim.api.nvim_buf_clear_namespace(view.buffer, marks, 0, -1)
  tree.set_lines(view.buffer, { message })
end

local function draw(result, buffer, client)
  local nodes, undone = result and result.lines or {}, result and result.undone or {}
  if #nodes + #undone == 0 then
    return say('Nothing to show here.')
  end
  view.shown = { buffer = buffer, lines = nodes, encoding = client.offset_encoding }
  local lines = vim.tbl_map(function(node)
    return node.text
  end, nodes)
  view.readings = result.readings
  if (result.readings or 1) > 1 then
    local count = (result.more and 'at least ' or '') .. result.readings
    local what = result.kind == 'rule' and 'Rule' or 'Reading'
    vim.list_extend(lines, { '', ('%s %d of %s: ]r and [r show the others'):format(what, result.reading, count) })
  end
  for index, caption in ipairs(undone) do
    vim.list_extend(lines, { index == 1 and '' or nil })
    table.insert(lines, 'Undone: ' .. caption)
  end
  vim.api.nvim_buf_clear_namespace(view.buffer, marks, 0, -1)
  tree.set_lines(view.buffer, lines)
  for row = #lines - #undone, #lines - 1 do
    vim.api.nvim_buf_set_extmark(view.buffer, marks, row, 0, { line_hl_group = 'GigUndone' })
  end
  if type(result.current) == 'number' then
    vim.api.nvim_buf_set_extmark(view.buffer, marks, result.current, 0, { line_hl_group = 'GigCurrent' })
    for _, window in ipairs(vim.fn.win_findbuf(view.buffer)) do
      if window ~= vim.api.nvim_get_current_win() then
        if #undone > 0 then
          vim.api.nvim_win_set_cursor(window, { #lines, 0 }) -- scrolls to them, if the lexeme can stay in view
        end
        vim.api.nvim_win_set_cursor(window, { result.current + 1, 0 })
      end
    end
  end
end

local function update()
  if not view then
    return
  end
  if attach.client_of(vim.api.nvim_get_current_buf()) then
    view.source = vim.api.nvim_get_current_win()
  end
  local buffer = vim.api.nvim_win_is_valid(view.source) and vim.api.nvim_win_get_buf(view.source)
  local client = buffer and attach.client_of(buffer)
  if not client then
    picture:cancel()
    return say('gig-lsp is not attached to this file. See :checkhealth gig')
  end
  local place = { buffer, vim.b[buffer].changedtick, unpack(vim.api.nvim_win_get_cursor(view.source)) }
  if not vim.deep_equal(place, view.place) then
    view.place, view.reading = place, nil
    vim.defer_fn(function()
      if view and view.place == place then
        view.reading = 1
        update()
      end
    end, QUIET_MS)
  end
  local params = vim.tbl_extend('error', Latest.typed_last(client, view.source) or {}, { reading = view.reading })
  picture:ask(client, view.source, function(result)
    draw(result, buffer, client)
  end, params)
end

local function turn(by)
  return function()
    if view.reading and view.readings then
      view.reading = (view.reading - 1 + by * vim.v.count1) % view.readings + 1
      update()
    end
  end
end

local function jump()
  local shown = view.shown
  local line = shown and shown.lines[vim.fn.line('.')]
  if line and type(line.range) == 'table' and vim.api.nvim_win_is_valid(view.source) then
    vim.api.nvim_set_current_win(view.source)
    vim.lsp.util.show_document({ uri = vim.uri_from_bufnr(shown.buffer), range = line.range }, shown.encoding)
  end
end

local function new_view()
  local buffer = tree.new_buffer()
  vim.api.nvim_buf_set_name(buffer, 'gig://graph')
  vim.keymap.set('n', '<CR>', jump, { buffer = buffer, desc = "Go to the node's text" })
  vim.keymap.set('n', ']r', turn(1), { buffer = buffer, desc = 'Show the next reading' })
  vim.keymap.set('n', '[r', turn(-1), { buffer = buffer, desc = 'Show the previous reading' })
  vim.keymap.set('n', 'q', '<Cmd>quit<CR>', { buffer = buffer, desc = 'Close the graph' })

  local group = vim.api.nvim_create_augroup('gig.graph', {})
  local update_soon = require('gig.soon')(update)
  -- DiagnosticChanged stands for a change of grammar, which moves no cursor.
  local events = { 'CursorMoved', 'CursorMovedI', 'TextChanged', 'TextChangedI', 'TextChangedP', 'BufEnter' }
  vim.api.nvim_create_autocmd(vim.list_extend(events, { 'DiagnosticChanged', 'LspAttach', 'LspDetach' }), {
    group = group,
    callback = function(event)
      if event.buf ~= buffer then
        update_soon()
      end
    end,
  })
  vim.api.nvim_create_autocmd('BufWipeout', {
    group = group,
    buffer = buffer,
    callback = function()
      view = nil
      picture:cancel()
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
  return { buffer = buffer, source = vim.api.nvim_get_current_win() }
end

--- `modifiers` are the command's, so that `:horizontal GigGraph` and `:leftabove GigGraph` work.
function M.open(modifiers)
  view = view or new_view()
  if vim.fn.bufwinid(view.buffer) == -1 then
    local before = modifiers.split == 'aboveleft' or modifiers.split == 'topleft'
    local sides = modifiers.horizontal and { 'above', 'below' } or { 'left', 'right' }
    local window = vim.api.nvim_open_win(view.buffer, false, { split = sides[before and 1 or 2] })
    local options = { number = false, relativenumber = false, wrap = false, list = false, spell = false }
    for name, value in pairs(vim.tbl_extend('error', options, { signcolumn = 'no', winfixbuf = true })) do
      vim.wo[window][0][name] = value
    end
    tree.colour(window)
    vim.bo[view.buffer].filetype = 'giggraph'
  end
  update()
end

return M
