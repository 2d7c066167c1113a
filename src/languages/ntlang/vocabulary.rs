//! NTLang's words in reports.

use crate::ast::BinaryOp;
use crate::runtime::{Type, Vocabulary};

pub const VOCABULARY: Vocabulary = Vocabulary {
    how_to_define: "give it a value first with `NAME = ...`, or define it with `fn NAME(...) { ... }`",
    foreign_names: &[
        (&["True", "TRUE"], "write `true`"),
        (&["False", "FALSE"], "write `false`"),
        (&["None", "null", "NULL", "nil", "undefined", "nullptr"], "write `none`"),
        (&["self"], "write `this`; inside an object's functions, its variables need no prefix at all"),
        (
            &["println", "printf", "puts", "echo", "console", "System", "cout", "fmt"],
            "write `print(value)`, or `print(\"x is {x}\")`",
        ),
        (&["range", "xrange"], "a range is written `0..10`"),
        (&["length", "size", "strlen", "sizeof"], "write `len(x)`"),
        (&["append", "add"], "to add to a list, write `push(list, item)`"),
        (&["input", "readline", "gets", "scanf"], "write `read_line()`"),
        (&["float", "double", "parseFloat"], "write `real(x)`"),
        (&["parseInt", "atoi", "tonumber"], "write `int(x)`"),
        (&["toString", "to_string", "tostring", "String", "format"], "write `str(x)`, or `\"{x}\"`"),
        (&["pow"], "write `a ** b`"),
        (&["sorted"], "write `sort(list)`"),
        (&["strip"], "write `trim(text)`"),
        (&["typeof"], "write `type(x)`"),
        (&["math", "Math"], "the built-ins need no prefix, as in `sqrt(x)`"),
        (&["not"], "write `!`, as in `!(a == b)`"),
        (&["elif", "elsif", "elseif"], "write `else if`"),
        (&["end", "fi", "endif", "done"], "a block is written `{ ... }`, with no closing word"),
        (&["pass"], "an empty block is just `{ }`"),
        (&["quit"], "write `exit()`"),
    ],
    operands_help,
    condition_help: "compare it with something, as in `x != 0` or `len(s) > 0`",
    call_help: "only a function can be called; index with `[ ]`, multiply with `*`, and check that no variable has taken a function's name",
    null_help: "check first with `x != none`; `none` comes from a function whose last statement has no value, and from `{}` (an empty map is `[:]`)",
    ..Vocabulary::PLAIN
};

fn operands_help(op: BinaryOp, left: Type, right: Type) -> &'static str {
    use BinaryOp::*;
    let either = |wanted| left == wanted || right == wanted;
    match op {
        _ if either(Type::None) => "a function gives `none` if its last statement has no value",
        _ if either(Type::Function) => "to call a function, put `()` after it",
        Add if either(Type::String) => {
            "convert with `str(x)` or `int(x)`, or put the value in the string: `\"total: {x}\"`"
        }
        Add if either(Type::List) => "`+` joins two lists; to add one item, write `push(list, item)`",
        Add => "`+` adds two numbers, or joins two strings or two lists",
        Multiply if either(Type::String) || either(Type::List) => {
            "`repeat(value, n)` makes a list of copies, and `join` makes a string of those"
        }
        Remainder if left == Type::String => "to put a value in a string, write `\"total: {x}\"`",
        BitAnd | BitOr | BitXor if either(Type::Bool) => "for bools, use `&&`, `||` or `!=`",
        ShiftLeft | ShiftRight | ShiftArithmetic | BitAnd | BitOr | BitXor => {
            "bit operators take integers; `int(x)` converts"
        }
        Less | LessOrEqual | Greater | GreaterOrEqual => "only two numbers or two strings have an order",
        Range => "the ends of a range are integers; `int(x)` converts",
        _ => "this operator takes numbers; `int(x)` and `real(x)` read them from strings",
    }
}
