-- A cheap guess at whether gig-lsp has anything to say about a file, so that other projects never start it.
local M = {}

--- The bundled languages, by extension.
M.filetypes = {
  arith = 'arithmetic',
  dutch = 'dutch',
  english = 'english',
  gig = 'gig',
  lark = 'lark',
  latin = 'latin',
}

local function mentions_gig(pyproject)
  local file = io.open(pyproject, 'rb')
  if not file then
    return false
  end
  local text = file:read('*a') or ''
  file:close()
  -- Without its zero bytes, UTF-16 can be searched too.
  return text:gsub('%z', ''):find('gig-lsp', 1, true) ~= nil
end

--- The nearest file at or above `path` that may configure gig-lsp.
---@return string?
function M.configuration(path)
  for folder in vim.fs.parents(path) do
    local own, shared = vim.fs.joinpath(folder, 'gig.toml'), vim.fs.joinpath(folder, 'pyproject.toml')
    if vim.uv.fs_stat(own) then
      return own
    elseif mentions_gig(shared) then
      return shared
    end
  end
end

--- A language's name, unless that would load Neovim's support for another language of the same name.
function M.free_filetype(name)
  name = name:gsub('[^%w_-]', '_')
  local taken = vim.fn.globpath(vim.env.VIMRUNTIME, ('{syntax,ftplugin,indent}/%s.*'):format(name)) ~= ''
  return taken and 'gig-' .. name or name
end

function M.may_be_claimed(path)
  return M.filetypes[vim.fn.fnamemodify(path, ':e')] ~= nil
    or require('gig.packages').claiming(path) ~= nil
    or vim.fs.basename(path) == 'gig.toml'
    or M.configuration(path) ~= nil
end

return M
