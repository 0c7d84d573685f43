-- Keeps the structure at the cursor in view, as a tree or as a line.
local Attachment = require('gig.attachment')
local Latest = require('gig.latest')
local float = require('gig.float')
local line = require('gig.line')
local settings = require('gig.settings')

local M = {}

M.STYLES = { 'tree', 'line', 'off' }

-- In these a hover explains a name, and shows no structure.
local DEFINITIONS = { gig = true, lark = true, ['gig-config'] = true }

local structure, glance = Latest.new('gig/structure'), Latest.new('gig/glance')
local before_off ---@type string? the style that :GigStructure turns on again

local function is_off(buffer)
  return not settings.wants(buffer, 'structure') or settings.get(buffer, 'structure') == 'off'
end

---@param attachment gig.Attachment?
local function style_of(attachment)
  if not attachment or DEFINITIONS[attachment.language.name] or is_off(attachment.buffer) then
    return 'off'
  end
  local chosen = settings.get(attachment.buffer, 'structure')
  return vim.list_contains(M.STYLES, chosen) and chosen or attachment.language.notation == 'gig' and 'tree' or 'line'
end

local function update()
  local attachment, window = Attachment.of(), vim.api.nvim_get_current_win()
  local style = style_of(attachment)
  local typing = vim.api.nvim_get_mode().mode:match('^[iRsS]') -- a snippet's tab stop is in select mode
  structure:cancel()
  glance:cancel()
  if attachment then
    line.reserve(attachment, style == 'line')
  end
  if style ~= 'tree' or not typing then
    float.close()
  end
  if style == 'off' or style == 'tree' and not typing then
    return
  end
  local client, changedtick = attachment.client, vim.b.changedtick
  local typed_last = Latest.typed_last(client, window)
  if style == 'line' then
    return structure:ask(client, window, function(found)
      if attachment:is_current() then
        line.show(found)
      end
    end, typed_last)
  end
  structure:ask(client, window, function(found)
    if found and attachment:is_current() then
      glance:ask(client, window, function(result)
        float.show(result, changedtick)
      end, typed_last)
    else
      float.close() -- in a comment or a string
    end
  end)
end

local update_soon = require('gig.soon')(update)

---@param attachment gig.Attachment
function M.equip(attachment)
  line.reserve(attachment, style_of(attachment) == 'line')
  attachment:on({ 'TextChanged', 'TextChangedI', 'TextChangedP', 'CursorMoved', 'CursorMovedI' }, update_soon)
  attachment:on({ 'ModeChanged', 'CompleteChanged', 'BufEnter', 'BufLeave', 'WinLeave', 'VimResized' }, update_soon)
  attachment:on_undo(update_soon)
  update_soon()
end

--- :GigStructure. With no style, turn it off or on again.
function M.choose(style)
  if style and not vim.list_contains(M.STYLES, style) then
    return vim.notify(':GigStructure takes tree, line or off.', vim.log.levels.ERROR)
  end
  local was_off = is_off(0)
  if not was_off then
    before_off = settings.get(0, 'structure')
  end
  vim.b.gig_structure = nil
  vim.g.gig_structure = style or was_off and (before_off or true)
  if not style then
    vim.notify('The structure is ' .. (was_off and 'on.' or 'off.'))
  end
  update_soon()
end

return M
