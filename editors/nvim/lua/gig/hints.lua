-- Shows dangling nodes as inlay hints, but never before the caret, which they would push along.
local cursor = require('gig.cursor')
local typing = require('gig.typing')

local M = {}

---@class gig.Hinted
---@field known table<string, true> the hints that showed last
---@field altered? boolean whether any is held back, or is not in its own place
local hinted = {} ---@type table<integer, gig.Hinted>

local function key_of(hint)
  return hint.position.character .. vim.inspect(hint.label)
end

--- The hint as it may show in insert mode, if it may.
---@param hint lsp.InlayHint
local function calm(hint, state, buffer, encoding)
  if hint.position.line ~= cursor.row() then
    return (state.known[key_of(hint)] or not typing.is_busy(buffer)) and hint or nil
  end
  local before = cursor.sides()
  local column = vim.str_utfindex(before, encoding)
  if hint.position.character >= column then
    return hint
  elseif not before:find('%S', vim.str_byteindex(before, encoding, hint.position.character, false) + 1) then
    return vim.tbl_extend('force', hint, { position = { line = cursor.row(), character = column } })
  end
end

--- Wraps the handler of textDocument/inlayHint.
---@param show lsp.Handler
---@return lsp.Handler
function M.handler(show)
  return function(failure, hints, context)
    local buffer, client = context.bufnr, vim.lsp.get_client_by_id(context.client_id)
    local state = hinted[buffer]
    if not (state and hints and client) or context.version ~= vim.lsp.util.buf_versions[buffer] then
      return show(failure, hints, context)
    end
    local inserting = buffer == vim.api.nvim_get_current_buf() and cursor.is_inserting()
    local shown, known = {}, {}
    state.altered = false
    for _, hint in ipairs(hints) do
      local calmed = not inserting and hint or calm(hint, state, buffer, client.offset_encoding)
      state.altered = state.altered or calmed ~= hint
      if calmed then
        if calmed ~= hint and not vim.deep_equal(calmed.position, vim.tbl_get(shown, #shown, 'position')) then
          calmed.paddingLeft = false -- the space just typed is enough
        end
        table.insert(shown, calmed)
        known[key_of(hint)] = true
      end
    end
    state.known = known
    show(failure, shown, context)
  end
end

local function ask_again(buffer)
  if vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
end

function M.release(buffer)
  if vim.tbl_get(hinted, buffer, 'altered') then
    ask_again(buffer)
  end
end

---@param attachment gig.Attachment
function M.equip(attachment)
  local buffer = attachment.buffer
  hinted[buffer] = { known = {} }
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  attachment:on('InsertEnter', function()
    if next(hinted[buffer].known) then
      ask_again(buffer)
    end
  end)
  attachment:on_undo(function()
    hinted[buffer] = nil
  end)
end

return M
