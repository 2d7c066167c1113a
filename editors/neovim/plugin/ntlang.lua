vim.lsp.enable("ntlang")
