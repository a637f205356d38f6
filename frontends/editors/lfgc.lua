-- Starts `lfgc lsp` for grammars and suites. For Neovim 0.7 and later; put it in ~/.config/nvim/plugin/.
local client

local function attach()
  vim.bo.filetype = "lfg"
  vim.bo.commentstring = "// %s"
  vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.keymap.set("n", "gd", vim.lsp.buf.definition, { buffer = true })
  vim.keymap.set("n", "gr", vim.lsp.buf.references, { buffer = true })
  vim.keymap.set("n", "gO", vim.lsp.buf.document_symbol, { buffer = true })
  vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = true })

  -- One server serves every grammar, so it has no root folder.
  local config = { name = "lfgc", cmd = { "lfgc", "lsp" } }
  if vim.lsp.start then
    vim.lsp.start(config)
  else
    client = client or vim.lsp.start_client(config)
    vim.lsp.buf_attach_client(0, client)
  end
end

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = { "*.lfg", "*.lfg.glue", "*.lfg.new", "*.suite" },
  callback = attach,
})
