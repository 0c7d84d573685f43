-- The scratch buffers in which a graph is shown as a text tree.
local M = {}

function M.new_buffer()
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].undolevels = -1
  vim.bo[buffer].modifiable = false
  return buffer
end

function M.set_lines(buffer, lines)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
end

function M.colour(window)
  vim.fn.matchadd('GigBranch', '[│├└─]\\+', 10, -1, { window = window })
  vim.fn.matchadd('GigDangling', '⟨[^⟩]*⟩', 10, -1, { window = window })
end

return M
