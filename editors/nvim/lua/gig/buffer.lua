-- Attaches a buffer, and turns on for it what Neovim leaves off.
local Attachment = require('gig.attachment')
local packages = require('gig.packages')
local settings = require('gig.settings')

local M = {}

-- Each module has an `equip`. A gig.toml, or a file whose grammar does not load, gets no feature that needs one.
local FEATURES = {
  { module = 'facts', setting = 'editing', needs_grammar = true },
  { module = 'indent', setting = 'indent', needs_grammar = true },
  { module = 'pairs', setting = 'pairs', needs_grammar = true },
  { module = 'folding', setting = 'folding', needs_grammar = true },
  { module = 'uses', setting = 'highlight_uses', needs_grammar = true },
  { module = 'completion', setting = 'completion' },
  { module = 'hints', setting = 'inlay_hints' },
  { module = 'diagnostics', setting = 'live_diagnostics' },
  { module = 'typing' },
  { module = 'colours' },
  { module = 'structure' },
}

-- What Neovim calls a file when it has no idea.
local NO_LANGUAGE = { [''] = true, text = true, conf = true }

local function filetype_for(language)
  local package = packages.with('name', language.name)
  return package and package.filetype or require('gig.project').free_filetype(language.name)
end

local function equip(buffer, client, language)
  local old = Attachment.of(buffer)
  if old then
    old:undo()
  end
  local attachment = Attachment.new(buffer, client, language)
  -- These two come first, so that the user's FileType and LspAttach settings count as the buffer's own.
  -- A project's gig.toml may give a packaged language's file to another language.
  local filetype = vim.bo[buffer].filetype
  local package = packages.with('filetype', filetype)
  if NO_LANGUAGE[filetype] or (package and package.name ~= language.name) then
    attachment:set('filetype', filetype_for(language))
  end
  vim.lsp.buf_attach_client(buffer, client.id)
  for _, feature in ipairs(FEATURES) do
    local is_wanted = not feature.setting or settings.wants(buffer, feature.setting)
    if is_wanted and (language.notation or not feature.needs_grammar) then
      require('gig.' .. feature.module).equip(attachment)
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
      if attachment:is_live() then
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
