-- Asks before a rename that the server is not sure of. Neovim 0.11 would apply it without a word.
local M = {}

M.capabilities = {
  workspace = { workspaceEdit = { documentChanges = true, changeAnnotationSupport = { groupsOnLabel = false } } },
}

local function counted(number, noun)
  return ('%d %s%s'):format(number, noun, number == 1 and '' or 's')
end

---@param edit lsp.WorkspaceEdit
local function is_confirmed(edit)
  local places = 0
  for _, change in ipairs(edit.documentChanges) do
    places = places + #change.edits
  end
  local extent = ('%s in %s'):format(counted(places, 'place'), counted(#edit.documentChanges, 'file'))
  return vim.iter(vim.tbl_values(edit.changeAnnotations)):all(function(annotation)
    local question = ('%s\n%s (%s)?'):format(annotation.description or '', annotation.label, extent)
    return not annotation.needsConfirmation or vim.fn.confirm(question, '&Yes\n&No', 2) == 1
  end)
end

function M.handler(apply)
  return function(failure, edit, ...)
    if failure then
      return vim.notify(failure.message, vim.log.levels.WARN)
    elseif edit and edit.changeAnnotations then
      if not is_confirmed(edit) then
        return
      end
      -- Or a later Neovim would ask again.
      edit.changeAnnotations = nil
      for _, change in ipairs(edit.documentChanges) do
        for _, each in ipairs(change.edits) do
          each.annotationId = nil
        end
      end
    end
    return apply(failure, edit, ...)
  end
end

return M
