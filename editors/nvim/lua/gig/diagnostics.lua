-- Shows diagnostics while typing, but holds back those that only say that the line is not finished.
--
-- Recovery may blame a half-typed line on any place. So while the user is busy, errors go but do not come.
local cursor = require('gig.cursor')
local typing = require('gig.typing')

local M = {}

---@class gig.Calmed
---@field known table<string, true> the messages that stood before this line was typed on
---@field release? fun() shows what is held back
local calmed = {} ---@type table<integer, gig.Calmed>

--- Whether it is about the end of what is typed, or about a block that the cursor's line is in.
---@param diagnostic lsp.Diagnostic
local function is_to_come(diagnostic, encoding)
  local row, last = cursor.row(), diagnostic.range['end']
  if last.line == row then
    return last.character >= vim.str_utfindex(cursor.sides():match('^(.-)%s*$'), encoding)
  elseif diagnostic.code ~= 'dangling-node' or last.line + 1 ~= vim.fn.prevnonblank(row) then
    return false
  end
  local opener = vim.tbl_get(diagnostic, 'relatedInformation', 1, 'location') or diagnostic
  return vim.fn.indent(opener.range.start.line + 1) < vim.fn.indent(row + 1)
end

local function messages_of(diagnostics)
  local messages = {}
  for _, diagnostic in ipairs(diagnostics) do
    messages[diagnostic.message] = true
  end
  return messages
end

--- Wraps the handler of textDocument/publishDiagnostics.
---@param publish lsp.Handler
---@return lsp.Handler
function M.handler(publish)
  local function handle(failure, params, context)
    local buffer = vim.iter(vim.tbl_keys(calmed)):find(function(each)
      return vim.uri_from_bufnr(each) == params.uri
    end)
    local state = calmed[buffer]
    if not state then
      return publish(failure, params, context)
    end
    local function is_overtaken()
      return params.version and params.version ~= vim.lsp.util.buf_versions[buffer]
    end
    local function release()
      state.release = nil
      if not is_overtaken() then
        state.known = messages_of(params.diagnostics)
        publish(failure, params, context)
      end
    end
    if is_overtaken() then
      return
    elseif not typing.is_busy(buffer) then
      return release()
    elseif require('gig.indent').is_pending() then
      state.release = release
      return vim.api.nvim_create_autocmd('SafeState', {
        once = true,
        callback = function()
          handle(failure, params, context)
        end,
      })
    end
    local encoding = assert(vim.lsp.get_client_by_id(context.client_id)).offset_encoding
    local shown = vim.tbl_filter(function(diagnostic)
      return (state.known[diagnostic.message] or typing.is_line_new()) and not is_to_come(diagnostic, encoding)
    end, params.diagnostics)
    state.known, state.release = messages_of(shown), #shown < #params.diagnostics and release or nil
    publish(failure, vim.tbl_extend('force', params, { diagnostics = shown }), context)
  end
  return handle
end

function M.release(buffer)
  local release = vim.tbl_get(calmed, buffer, 'release')
  if release then
    release()
  end
end

---@param attachment gig.Attachment
function M.equip(attachment)
  local buffer, namespace = attachment.buffer, vim.lsp.diagnostic.get_namespace(attachment.client.id)
  -- Neovim shows diagnostics only as signs, and only after insert mode. This touches no other server's.
  local shown = vim.diagnostic.config() or {}
  vim.diagnostic.config({
    update_in_insert = true,
    virtual_text = not (shown.virtual_text or shown.virtual_lines) or nil,
  }, namespace)
  -- A sign column that comes and goes moves the text, and the caret with it.
  attachment:set_in_windows({ signcolumn = 'yes' }, function(options)
    return options.signcolumn == 'auto' and shown.signs ~= false
  end)
  calmed[buffer] = { known = messages_of(vim.diagnostic.get(buffer, { namespace = namespace })) }
  attachment:on_undo(function()
    calmed[buffer] = nil
  end)
end

return M
