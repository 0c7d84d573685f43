if vim.g.loaded_gig then
  return
end
vim.g.loaded_gig = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('gig-lsp: the plugin needs Neovim 0.11 or later.', vim.log.levels.WARN)
  return
end

vim.filetype.add({ extension = require('gig.project').filetypes })

vim.api.nvim_set_hl(0, 'GigCurrent', { link = 'Visual', default = true })
vim.api.nvim_set_hl(0, 'GigDangling', { link = 'DiagnosticWarn', default = true })
vim.api.nvim_set_hl(0, 'GigUndone', { link = 'Removed', default = true })
vim.api.nvim_set_hl(0, 'GigPath', { link = 'Comment', default = true })
vim.api.nvim_set_hl(0, 'GigBranch', { link = 'Comment', default = true })

vim.api.nvim_create_user_command('GigGraph', function(command)
  require('gig.graph').open(command.smods)
end, { bar = true, desc = 'Show the parse graph at the cursor in a split' })

vim.api.nvim_create_user_command('GigStructure', function(command)
  require('gig.structure').choose(command.fargs[1])
end, {
  bar = true,
  nargs = '?',
  complete = function(typed)
    return vim.tbl_filter(function(style)
      return vim.startswith(style, typed)
    end, require('gig.structure').STYLES)
  end,
  desc = 'Turn the structure off or on, or show it as a tree or a line',
})

vim.api.nvim_create_user_command('GigRestart', function()
  require('gig.attach').restart()
end, { bar = true, desc = 'Start gig-lsp afresh' })

require('gig.attach').watch()
