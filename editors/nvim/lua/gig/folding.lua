-- Folds by the server's ranges, where the user and the filetype have chosen no way to fold.
local M = {}

---@param attachment gig.Attachment
function M.equip(attachment)
  local values = { foldmethod = 'expr', foldexpr = 'v:lua.vim.lsp.foldexpr()' }
  if vim.o.foldlevelstart < 0 then
    values.foldlevel = 99 -- or the file would open with everything folded
  end
  attachment:set_in_windows(values, function(options)
    return options.foldmethod == 'manual'
  end)
end

return M
