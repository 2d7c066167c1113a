# Adds `<<<` to the grammar: ntlang grammar | sed -f rotate.sed > my.pest
s/{ shift_left/{ call_rotl | shift_left/
$a\
call_rotl = { "<<<" }
