-- One key fires several events, some of them while windows may not be changed.

--- A function that has `action` run once when Neovim is next free, however often it is called until then.
---@param action fun()
return function(action)
  local scheduled = false
  return function()
    if not scheduled then
      scheduled = true
      vim.schedule(function()
        scheduled = false
        action()
      end)
    end
  end
end
