vim.filetype.add({ extension = { ntl = "ntlang", let = "let", cell = "cell", pest = "pest" } })
