-- Runs one server, and attaches it to just the buffers that it claims, whatever their 'filetype'.
local project = require('gig.project')

local M = {}

-- What the server says passes through these before Neovim acts on it.
local WRAPPED = {
  ['textDocument/publishDiagnostics'] = 'gig.diagnostics',
  ['textDocument/inlayHint'] = 'gig.hints',
  ['textDocument/rename'] = 'gig.rename',
}

local server ---@type integer? the client's id
local given_up = false -- a server that is missing or has died is reported once, not for each buffer

---@return vim.lsp.Client?
function M.client()
  local client = server and vim.lsp.get_client_by_id(server)
  return client and not client:is_stopped() and client or nil
end

--- The client, if it serves this buffer.
---@return vim.lsp.Client?
function M.client_of(buffer)
  local client = M.client()
  return client and client.initialized and client.attached_buffers[buffer] and client or nil
end

function M.has_given_up()
  return given_up
end

local function is_file(buffer)
  return vim.api.nvim_buf_is_loaded(buffer)
    and vim.bo[buffer].buftype == ''
    and vim.startswith(vim.uri_from_bufnr(buffer), 'file:///')
end

local function give_up(message)
  given_up = true
  vim.schedule(function()
    vim.notify(message, vim.log.levels.WARN)
  end)
end

local function start()
  local executable = require('gig.executable')
  local command, problem = executable.command()
  if not command then
    return give_up(problem .. ' ' .. executable.how_to_install())
  end
  local config = vim.tbl_deep_extend('keep', executable.user_config(), {
    flags = { debounce_text_changes = 0 }, -- a key costs the server little, so it hears of each at once
    handlers = { ['gig/languagesChanged'] = M.review_all },
  })
  config.name, config.cmd = 'gig', executable.with_packages(command)
  for method, module in pairs(WRAPPED) do
    config.handlers[method] = require(module).handler(config.handlers[method] or vim.lsp.handlers[method])
  end
  -- The structure float sizes itself by the text of a hover, which markup would upset.
  config.capabilities = vim.tbl_deep_extend(
    'force',
    config.capabilities or {},
    { textDocument = { hover = { contentFormat = { 'plaintext' } } } },
    require('gig.rename').capabilities
  )
  config.on_init =
    vim.list_extend({ vim.schedule_wrap(M.review_all) }, vim.iter({ config.on_init }):flatten():totable())
  config.on_exit = vim.list_extend({
    function(status, signal, id)
      if id == server and (status ~= 0 or signal ~= 0) then
        give_up('gig-lsp has stopped. :checkhealth gig may say why, and :GigRestart starts it again.')
      end
    end,
  }, vim.iter({ config.on_exit }):flatten():totable())
  server = vim.lsp.start(config, {
    attach = false,
    reuse_client = function()
      return false
    end,
  })
  given_up = server == nil
end

local function settle(client, buffer, language)
  require('gig.buffer').settle(client, buffer, language)
end

--- Attach or detach, as the server now says.
function M.review(buffer)
  if not is_file(buffer) then
    return
  end
  local client = M.client()
  if not client then
    if not given_up and project.may_be_claimed(vim.api.nvim_buf_get_name(buffer)) then
      start()
    end
  elseif client.initialized then
    local uri = vim.uri_from_bufnr(buffer)
    client:request('gig/language', { textDocument = { uri = uri } }, function(failure, language)
      if not failure and is_file(buffer) and vim.uri_from_bufnr(buffer) == uri then
        settle(client, buffer, language)
      end
    end, buffer)
  end
end

function M.review_all()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    M.review(buffer)
  end
end

function M.restart()
  local client = M.client()
  server, given_up = nil, false
  if client then
    for buffer in pairs(vim.deepcopy(client.attached_buffers)) do
      settle(client, buffer, nil)
    end
    client:stop()
  end
  M.review_all()
end

function M.watch()
  local group = vim.api.nvim_create_augroup('gig.attach', {})
  local function on(events, callback)
    vim.api.nvim_create_autocmd(events, {
      group = group,
      callback = function(event)
        callback(event)
      end,
    })
  end

  on({ 'BufReadPost', 'BufNewFile', 'BufFilePost' }, function(event)
    M.review(event.buf)
  end)
  on('BufFilePre', function(event)
    -- The server knows a document by its name, so it must be closed under the old one.
    local client = M.client_of(event.buf)
    if client then
      settle(client, event.buf, nil)
    end
  end)
  -- A running server watches for itself, and says when. These are for the gig.toml that starts it.
  on({ 'BufWritePost', 'FocusGained', 'ShellCmdPost', 'TermLeave', 'VimResume' }, M.review_all)
  on('LspProgress', function(event)
    if event.data.client_id == server then
      vim.cmd('redrawstatus!') -- see gig.status()
    end
  end)
  M.review_all() -- for a plugin manager that loads this late
end

return M
