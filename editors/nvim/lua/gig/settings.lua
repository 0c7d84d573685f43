-- The user's `gig_` variables.
local M = {}

--- `b:gig_NAME`, or else `g:gig_NAME`.
function M.get(buffer, name)
  local value = vim.b[buffer]['gig_' .. name]
  if value == nil then
    return vim.g['gig_' .. name]
  end
  return value
end

--- Each feature is on unless its variable is false or 0.
function M.wants(buffer, name)
  local value = M.get(buffer, name)
  return value ~= false and value ~= 0
end

return M
