-- The languages that `gig-lsp package` made into plugins. Each calls `add` as it loads.
local M = {}

---@class gig.Package
---@field name string the server's name for it
---@field filetype string
---@field config string the path of its gig.toml
---@field globs vim.lpeg.Pattern[]

local packages = {} ---@type gig.Package[]

---@return gig.Package?
function M.claiming(path)
  path = vim.fs.normalize(vim.fn.fnamemodify(path, ':p'), { expand_env = false })
  return vim.iter(packages):find(function(package)
    return vim.iter(package.globs):any(function(glob)
      return glob:match(path) ~= nil
    end)
  end)
end

---@param key 'name'|'filetype'
---@return gig.Package?
function M.with(key, value)
  return vim.iter(packages):find(function(package)
    return package[key] == value
  end)
end

function M.configs()
  return vim.tbl_map(function(package)
    return package.config
  end, packages)
end

local function detect(path)
  local package = M.claiming(path)
  return package and package.filetype
end

---@param root string the plugin's folder
function M.add(root)
  local language = vim.json.decode(table.concat(vim.fn.readfile(vim.fs.joinpath(root, 'gig-language.json'))))
  local config = vim.fs.joinpath(root, language.config)
  if vim.list_contains(M.configs(), config) then
    return
  end
  -- One damaged plugin must not keep the server from starting for the others.
  assert(vim.uv.fs_stat(config), config .. ' is missing.')
  table.insert(packages, {
    name = language.name,
    filetype = require('gig.project').free_filetype(language.filetype),
    config = config,
    globs = vim.tbl_map(vim.glob.to_lpeg, language.files),
  })
  -- Patterns are keys of one table, and many plugins write "any path" as `.*`.
  vim.filetype.add({ pattern = { ['.*[^/]'] = { detect, { priority = 1 } } } })
  -- For a plugin manager that loads this late.
  if require('gig.attach').client() then
    require('gig.attach').restart()
  else
    require('gig.attach').review_all()
  end
end

return M
