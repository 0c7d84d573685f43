-- :checkhealth gig
local M = {}

local PATIENCE = 20000 -- milliseconds

local function check_executable()
  local executable = require('gig.executable')
  local command, problem = executable.command()
  if not command then
    vim.health.error(problem, executable.how_to_install())
    return false
  elseif type(command) == 'table' then
    local arguments = {}
    for _, word in ipairs(command) do
      if word == 'serve' or word == '--stdio' then
        break
      end
      table.insert(arguments, word)
    end
    local ran, result = pcall(function()
      return vim.system(vim.list_extend(arguments, { '--version' }), { text = true }):wait(PATIENCE)
    end)
    if not ran or result.code ~= 0 then
      local cause = vim.trim(ran and result.stderr or tostring(result))
      vim.health.error(('`%s` does not run: %s'):format(command[1], cause), executable.how_to_install())
      return false
    end
    vim.health.ok(('%s (%s)'):format(vim.trim(result.stdout), command[1]))
  end
  return true
end

local function check_buffer(buffer, path)
  local name = vim.fn.fnamemodify(path, ':~:.')
  local configuration = require('gig.project').configuration(path)
  local client = require('gig.attach').client_of(buffer)
  if client then
    vim.health.ok(('%s is attached, as %s'):format(name, vim.b[buffer].gig_language))
    for _, found in ipairs(vim.diagnostic.get(buffer, { namespace = vim.lsp.diagnostic.get_namespace(client.id) })) do
      if found.code == 'grammar' or found.code == 'config' then
        local report = found.severity == vim.diagnostic.severity.ERROR and vim.health.error or vim.health.warn
        report(('%s:%d: %s'):format(name, found.lnum + 1, found.message))
      end
    end
  elseif require('gig.project').may_be_claimed(path) and not require('gig.attach').client() then
    vim.health.error(
      ('%s is not attached, because the server is not running'):format(name),
      { 'Run :GigRestart', 'Its log is ' .. vim.lsp.get_log_path() }
    )
  elseif configuration then
    vim.health.warn(
      ('%s is not attached: no language in %s claims it'):format(name, configuration),
      'Open that file to see any mistakes in it, or add a glob to its `files`.'
    )
  else
    vim.health.info(
      ('%s is not attached: there is no gig.toml above it. `gig-lsp init GRAMMAR --files GLOB` writes one.'):format(
        name
      )
    )
  end
end

function M.check()
  vim.health.start('Server')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('The plugin needs Neovim 0.11 or later.')
  elseif not check_executable() then
    return
  end
  for _, config in ipairs(require('gig.packages').configs()) do
    vim.health.ok('A packaged language: ' .. config)
  end
  vim.health.start('Open files')
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    local path = vim.api.nvim_buf_get_name(buffer)
    if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].buftype == '' and path ~= '' then
      check_buffer(buffer, path)
    end
  end
end

return M
