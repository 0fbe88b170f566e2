-- Starts `stepcheck lsp` for files written in ecmarkup. It runs the stepcheck that npm
-- has installed in the working directory, or else the one on the PATH.
-- Settings go in vim.g.stepcheck, such as { onlyNew = true }.

local client

local function start()
  local installed = vim.fn.exepath('./node_modules/.bin/stepcheck')
  local config = {
    name = 'stepcheck',
    cmd = { installed ~= '' and installed or 'stepcheck', 'lsp' },
    root_dir = vim.fn.getcwd(),
    init_options = vim.g.stepcheck,
    on_exit = function() client = nil end,
  }
  return (vim.lsp.start or vim.lsp.start_client)(config)
end

vim.api.nvim_create_autocmd({ 'BufReadPost', 'BufWritePost' }, {
  group = vim.api.nvim_create_augroup('stepcheck', {}),
  pattern = { '*.emu', '*.html' },
  callback = function(event)
    if vim.fn.search('<emu-', 'cnw') > 0 then
      client = client or start()
      if client then vim.lsp.buf_attach_client(event.buf, client) end
    end
  end,
})
