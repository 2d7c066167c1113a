//! NTLang's library and vocabulary.

use std::fmt::Write;

use super::{bits, collections, numbers, program, text};
use crate::ast::BinaryOp;
use crate::runtime::{Library, Type, Vocabulary};

pub fn library() -> Library {
    let groups = [program::BUILTINS, bits::BUILTINS, numbers::BUILTINS, text::BUILTINS, collections::BUILTINS];
    Library { builtins: groups.into_iter().flatten().collect(), constants: &[], vocabulary: &VOCABULARY }
}

pub(super) const VOCABULARY: Vocabulary = Vocabulary {
    type_name,
    none: "none",
    write_real,
    write_quoted,
    write_function: |name, out| out.push_str(&name.map_or("<fn>".to_owned(), |name| format!("<fn {name}>"))),
    write_builtin: |name, out| out.push_str(&format!("<built-in {name}>")),
    undefined: "undefined variable",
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
};

fn type_name(of: Type) -> &'static str {
    match of {
        Type::None => "none",
        Type::Bool => "bool",
        Type::Integer => "integer",
        Type::Real => "real",
        Type::String => "string",
        Type::List => "list",
        Type::Map => "map",
        Type::Range => "range",
        Type::Function => "function",
        Type::Object => "object",
    }
}

fn write_real(value: f64, out: &mut String) {
    // Rust's debug form is the shortest that reads back, and always has a point or an exponent.
    let _ = if value.is_nan() { out.write_str("nan") } else { write!(out, "{value:?}") };
}

fn write_quoted(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            '\r' => out.push_str("\\r"),
            '\0' => out.push_str("\\0"),
            '\\' | '"' | '{' => out.extend(['\\', character]),
            _ if character.is_control() => out.extend(character.escape_unicode()),
            _ => out.push(character),
        }
    }
    out.push('"');
}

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
