-- Finds gig-lsp, or says how to install it.
local M = {}

-- This file is editors/nvim/lua/gig/executable.lua in a clone, unless the plugin was copied out of it.
local plugin = vim.fn.fnamemodify(vim.fn.resolve(debug.getinfo(1, 'S').source:sub(2)), ':p:h:h:h')
local clone = vim.fn.fnamemodify(plugin, ':h:h')
local in_clone = vim.uv.fs_stat(vim.fs.joinpath(clone, 'gig_lsp')) ~= nil

--- What the user gave to `vim.lsp.config` for 'gig' and '*'.
---@return vim.lsp.Config
function M.user_config()
  vim.lsp.config('gig', {}) -- reading a name that was never set gives nil and logs a warning
  return vim.deepcopy(vim.lsp.config.gig)
end

local function candidates()
  -- Only the plugin as released for one platform has a server inside.
  local found = { vim.fs.joinpath(plugin, 'server', 'gig-lsp'), 'gig-lsp', vim.fs.normalize('~/.local/bin/gig-lsp') }
  if in_clone then
    table.insert(found, vim.fs.joinpath(clone, '.venv', vim.fn.has('win32') == 1 and 'Scripts' or 'bin', 'gig-lsp'))
  end
  return found
end

function M.how_to_install()
  local source = in_clone and vim.fn.shellescape(clone) or 'PATH_OF_YOUR_CLONE'
  return ('Install it with `pipx install %s` (or `pipx install git+URL`, with the URL of its repository), '):format(
    source
  ) .. 'then run :GigRestart. It is not on PyPI.'
end

--- The command that starts the server, or nil and the reason.
---@return string[]|function|nil, string?
function M.command()
  local given = M.user_config().cmd
  if type(given) == 'table' and vim.fn.executable(given[1] or '') == 0 then
    return nil, ("`%s`, the cmd in vim.lsp.config('gig'), is not executable."):format(given[1])
  elseif given then
    return given
  end
  for _, candidate in ipairs(candidates()) do
    if vim.fn.executable(candidate) == 1 then
      return { vim.fn.exepath(candidate) }
    end
  end
  return nil, 'gig-lsp was not found.'
end

--- The command, with what makes it serve the packaged languages too.
function M.with_packages(command)
  local configs = require('gig.packages').configs()
  if type(command) ~= 'table' or #configs == 0 then
    return command
  end
  command = vim.list_extend(vim.deepcopy(command), vim.list_contains(command, 'serve') and {} or { 'serve' })
  for _, config in ipairs(configs) do
    vim.list_extend(command, { '--config', config })
  end
  return command
end

return M
