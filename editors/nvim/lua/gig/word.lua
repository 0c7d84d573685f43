-- Reads the regular expression for a word. 'iskeyword' can only list characters, so their order is passed over.
local M = {}

local SHORTHANDS = { w = '[%w_]', W = '[^%w_]', d = '%d', D = '%D', s = '%s', S = '%S' }

--- The character or the shorthand at `at`, as a byte or a Lua pattern, and where the next starts.
---@return integer|string, integer
local function atom(regex, at)
  if regex:sub(at, at) ~= '\\' then
    return regex:byte(at), at + 1
  end
  local hex = regex:match('^u(%x%x%x%x)', at + 1) or regex:match('^x(%x%x)', at + 1)
  local property, escaped = regex:match('^[pP]%b{}', at + 1), regex:sub(at + 1, at + 1)
  if hex then
    return tonumber(hex, 16), at + 2 + #hex
  elseif property then
    return '%a', at + 1 + #property
  end
  return SHORTHANDS[escaped] or escaped:byte() or 0, at + 2
end

local function covers(first, last, byte)
  if type(first) == 'string' then
    return string.char(byte):find(first) ~= nil
  end
  return first <= byte and byte <= (tonumber(last) or first)
end

--- Whether the class whose `[` is at `at` has the byte, and where the class ends.
local function class_has(regex, at, byte)
  local negated, found = regex:sub(at + 1, at + 1) == '^', false
  at = at + (negated and 2 or 1)
  while at <= #regex do
    local first, last
    first, at = atom(regex, at)
    if type(first) == 'number' and regex:find('^%-[^%]]', at) then
      last, at = atom(regex, at + 1)
    end
    found = found or covers(first, last, byte)
    if regex:sub(at, at) == ']' then
      break
    end
  end
  return found ~= negated, at + 1
end

local function has(regex, byte)
  local at, found = 1, false
  while at <= #regex and not found do
    local syntax = regex:match('^%(%?<?[:=!]', at) or regex:match('^{[%d,]+}', at) or regex:match('^[()|*+?^$.]', at)
    if syntax then
      at = at + #syntax
    elseif regex:sub(at, at) == '[' then
      found, at = class_has(regex, at, byte)
    else
      local single
      single, at = atom(regex, at)
      found = covers(single, nil, byte)
    end
  end
  return found
end

--- The codes of the ASCII punctuation that a word may hold.
---@return integer[]
function M.punctuation(regex)
  return vim.tbl_filter(function(byte)
    return string.char(byte):find('%p') ~= nil and has(regex, byte)
  end, vim.fn.range(33, 126))
end

return M
