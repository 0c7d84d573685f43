-- Attaches a buffer, and turns on for it what Neovim leaves off.
local Attachment = require('gig.attachment')
local settings = require('gig.settings')

local M = {}

-- Each is a module with an `equip`, beside the variable that turns it off.
local FEATURES = {
  { 'facts', 'editing' },
  { 'indent', 'indent' },
  { 'pairs', 'pairs' },
  { 'completion', 'completion' },
  { 'folding', 'folding' },
  { 'uses', 'highlight_uses' },
  { 'hints', 'inlay_hints' },
  { 'diagnostics', 'live_diagnostics' },
  { 'typing' },
  { 'colours' },
  { 'structure' },
}

-- What Neovim calls a file when it has no idea.
local NO_LANGUAGE = { [''] = true, text = true, conf = true }

--- The language's name, unless that would load Neovim's support for another language of the same name.
local function filetype_for(language)
  local name = language.name:gsub('[^%w_-]', '_')
  local taken = vim.fn.globpath(vim.env.VIMRUNTIME, ('{syntax,ftplugin,indent}/%s.*'):format(name)) ~= ''
  return taken and 'gig-' .. name or name
end

local function equip(buffer, client, language)
  local old = Attachment.of(buffer)
  if old then
    old:undo()
  end
  local attachment = Attachment.new(buffer, client, language)
  -- These two come first, so that the user's FileType and LspAttach settings count as the buffer's own.
  if NO_LANGUAGE[vim.bo[buffer].filetype] then
    attachment:set('filetype', filetype_for(language))
  end
  vim.lsp.buf_attach_client(buffer, client.id)
  for _, feature in ipairs(FEATURES) do
    if not feature[2] or settings.wants(buffer, feature[2]) then
      require('gig.' .. feature[1]).equip(attachment)
    end
  end

  attachment:on('LspDetach', function(event)
    if event.data.client_id == client.id then
      attachment:undo()
    end
  end)
  attachment:on(
    'FileType',
    require('gig.soon')(function()
      if Attachment.of(buffer) == attachment then
        equip(buffer, client, language)
      end
    end)
  )
end

--- Attach, detach or refit the buffer for the language that it now has, if any.
---@param client vim.lsp.Client
---@param language gig.Language?
function M.settle(client, buffer, language)
  vim.b[buffer].gig_language = language and language.name
  local attachment = Attachment.of(buffer)
  if not language then
    if client.attached_buffers[buffer] then
      vim.lsp.buf_detach_client(buffer, client.id)
    end
  elseif not (attachment and attachment.client == client and vim.deep_equal(attachment.language, language)) then
    equip(buffer, client, language)
  end
end

return M
