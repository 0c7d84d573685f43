-- A buffer that the server serves. Features change it through this, so that detaching can undo it all.

---@class gig.Editing
---@field line_comment? string
---@field block_comment? [string, string]
---@field brackets [string, string][]
---@field quotes string[]
---@field word? string

---@class gig.Language
---@field name string
---@field notation? 'gig'|'lark'
---@field editing? gig.Editing

---@class gig.Attachment
---@field buffer integer
---@field client vim.lsp.Client
---@field language gig.Language
---@field editing gig.Editing
---@field private group integer
---@field private undoers fun()[]
local Attachment = {}
Attachment.__index = Attachment

local attachments = {} ---@type table<integer, gig.Attachment>

---@param buffer? integer the current one by default
---@return gig.Attachment?
function Attachment.of(buffer)
  return attachments[buffer or vim.api.nvim_get_current_buf()]
end

function Attachment.new(buffer, client, language)
  attachments[buffer] = setmetatable({
    buffer = buffer,
    client = client,
    language = language,
    editing = vim.tbl_extend('keep', language.editing or {}, { brackets = {}, quotes = {} }),
    group = vim.api.nvim_create_augroup('gig.buffer.' .. buffer, {}),
    undoers = {},
  }, Attachment)
  return attachments[buffer]
end

--- Whether it has not been undone.
function Attachment:is_live()
  return attachments[self.buffer] == self
end

function Attachment:is_current()
  return Attachment.of() == self
end

function Attachment:on(events, callback)
  vim.api.nvim_create_autocmd(events, {
    group = self.group,
    buffer = self.buffer,
    callback = function(event)
      callback(event) -- a true result would delete the autocommand
    end,
  })
end

function Attachment:on_undo(undoer)
  table.insert(self.undoers, undoer)
end

function Attachment:undo()
  attachments[self.buffer] = nil
  vim.api.nvim_del_augroup_by_id(self.group)
  for index = #self.undoers, 1, -1 do
    self.undoers[index]()
  end
end

--- Whether a filetype plugin, a modeline or the like gave the buffer a value of its own.
function Attachment:has_own(option)
  return vim.bo[self.buffer][option] ~= vim.go[option]
end

function Attachment:set(option, value)
  local options = vim.bo[self.buffer]
  local old = options[option]
  options[option] = value
  self:on_undo(function()
    if options[option] == value then
      options[option] = old
    end
  end)
end

--- Set options in each window that shows the buffer, now or later, and for which `is_free` holds.
---@param is_free fun(options: vim.wo): boolean
---@return fun(on: boolean) switch takes them away, or sets them again
function Attachment:set_in_windows(values, is_free)
  local on, changed = true, false
  local function apply()
    for _, window in ipairs(vim.fn.win_findbuf(self.buffer)) do
      local options = vim.wo[window][0]
      local sets = on and vim.api.nvim_win_get_config(window).relative == '' and is_free(options)
      changed = changed or sets
      for option, value in pairs(values) do
        if sets then
          options[option] = value
        elseif changed and not on and options[option] == value then
          vim.fn.win_execute(window, ('setlocal %s<'):format(option))
        end
      end
    end
  end
  local function switch(wanted)
    on = wanted
    apply()
  end
  apply()
  self:on('BufWinEnter', apply)
  self:on_undo(function()
    switch(false)
    -- A hidden buffer brings its last window's options along to the next.
    if #vim.fn.win_findbuf(self.buffer) == 0 then
      vim.api.nvim_create_autocmd('BufWinEnter', { buffer = self.buffer, once = true, callback = apply })
    end
  end)
  return switch
end

return Attachment
