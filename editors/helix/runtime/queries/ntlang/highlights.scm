(comment) @comment
(string) @string
[(integer) (float)] @constant.numeric
["if" "else" "while" "for" "in" "break" "continue" "return" "import" "as" "try" "match"] @keyword

((identifier) @keyword
 (#any-of? @keyword "var" "fn" "if" "else" "while" "for" "in" "break" "continue" "return" "true" "false" "none" "this"))
