# Adds `unless` to the grammar: ntlang grammar | sed -f unless.sed > my.pest
s/^statement = {/& call_unless |/
$a\
call_unless = { "unless" ~ expression ~ block }
