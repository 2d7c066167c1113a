---@type vim.lsp.Config
return {
  cmd = { "ntlang", "lsp" },
  filetypes = { "ntlang", "let", "cell", "pest" },
  root_markers = { ".git" },
}
