-- Sets the options that a filetype plugin would, from what the server says of the language.
local M = {}

local function as_list_item(text)
  return (text:gsub('[,\\]', '\\%0'))
end

---@param editing gig.Editing
local function commentstring(editing)
  if editing.line_comment then
    return editing.line_comment .. ' %s'
  end
  return editing.block_comment and table.concat(editing.block_comment, ' %s ')
end

---@param editing gig.Editing
local function comments(editing)
  local parts = {}
  if editing.block_comment then
    local open, close = unpack(vim.tbl_map(as_list_item, editing.block_comment))
    parts = { (vim.endswith(open, '*') and 's1:%s,mb:*,ex:%s' or 's:%s,m: ,e:%s'):format(open, close) }
  end
  if editing.line_comment then
    table.insert(parts, ':' .. as_list_item(editing.line_comment))
  end
  return #parts > 0 and table.concat(parts, ',') or nil
end

--- The brackets that are one character each.
---@param editing gig.Editing
---@return [string, string][]
function M.simple_brackets(editing)
  return vim.tbl_filter(function(pair)
    return vim.fn.strchars(pair[1]) == 1 and vim.fn.strchars(pair[2]) == 1 and pair[1] ~= pair[2]
  end, editing.brackets)
end

local function matchpairs(editing)
  local items = vim.split(vim.go.matchpairs, ',', { trimempty = true })
  for _, pair in ipairs(M.simple_brackets(editing)) do
    local item = table.concat(pair, ':')
    if not vim.list_contains(items, item) and not item:find(',') then
      table.insert(items, item)
    end
  end
  return table.concat(items, ',')
end

local function iskeyword(editing)
  local punctuation = editing.word and require('gig.word').punctuation(editing.word)
  return punctuation and table.concat(vim.list_extend({ '@', '48-57', '192-255' }, punctuation), ',')
end

---@param attachment gig.Attachment
function M.equip(attachment)
  local options = { commentstring = commentstring, comments = comments, matchpairs = matchpairs, iskeyword = iskeyword }
  for option, derive in pairs(options) do
    local value = derive(attachment.editing)
    if value and not attachment:has_own(option) then
      attachment:set(option, value)
    end
  end
end

return M
