" A line is one level deeper than the line above if that ends by opening a bracket, and one less if it starts by closing one.
function! NtlangIndent() abort
  let above = prevnonblank(v:lnum - 1)
  let opens = getline(above) =~# '[{[(]\s*\(#.*\)\=$'
  let closes = getline(v:lnum) =~# '^\s*[]})]'
  return max([0, indent(above) + shiftwidth() * (opens - closes)])
endfunction

setlocal indentexpr=NtlangIndent() indentkeys=0},0),0],o,O
