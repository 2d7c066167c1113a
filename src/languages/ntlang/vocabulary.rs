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
        (&["xrange"], "a range is written `0..10`"),
        (&["length", "size", "strlen", "sizeof"], "write `len(x)`"),
        (&["append", "add"], "to add to a list, write `push(list, item)`"),
        (&["input", "readline", "gets", "scanf"], "write `read_line()`"),
        (&["float", "double", "parseFloat"], "write `real(x)`"),
        (&["parseInt", "atoi", "tonumber"], "write `int(x)`"),
        (&["toString", "to_string", "tostring", "String"], "write `str(x)`, or `\"{x}\"`"),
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
    as_literal,
    operands_help,
    condition_help: "compare it with something, as in `x != 0` or `len(s) > 0`",
    call_help: "only a function can be called; index with `[ ]`, multiply with `*`, and check that no variable has taken a function's name",
    null_help: "check first with `x != none`; `none` comes from a function whose last statement has no value, and from `{}` (an empty map is `[:]`)",
    ..Vocabulary::PLAIN
};

/// What to write for a cast to the C type that has these words.
pub fn cast_help(c_type: &[&str]) -> Option<String> {
    let (mut sign, mut bits) = ('i', None);
    for &word in c_type {
        let sized = word.trim_start_matches("__").trim_end_matches("_t").replace("uint", "u").replace("int", "i");
        match word {
            "*" if c_type.len() > 1 && c_type.last() == Some(&"*") => {
                return Some("leave it out; an address is just an integer".to_owned());
            }
            "float" | "double" => return Some("write `real(x)`".to_owned()),
            "const" | "volatile" | "signed" | "void" => {}
            "unsigned" => (sign, bits) = ('u', bits.or(Some(32))),
            "int" => bits = bits.or(Some(32)),
            "char" => bits = Some(8),
            "short" => bits = Some(16),
            "long" => bits = Some(64),
            "size_t" | "uintptr_t" => (sign, bits) = ('u', Some(64)),
            _ if let Some((kind @ ("u" | "i" | "s"), size)) = sized.split_at_checked(1)
                && let Ok(size @ (8 | 16 | 32 | 64 | 128)) = size.parse() =>
            {
                (sign, bits) = (if kind == "u" { 'u' } else { 'i' }, Some(size));
            }
            _ if c_type.last() == Some(&"*") && word.starts_with(char::is_alphabetic) => {}
            _ => return None,
        }
    }
    Some(format!("write `{sign}{}(x)`, which cuts a value to that range", bits?))
}

/// `FFh`, `deadbeef` and `uint8_t` are names to the grammar.
fn as_literal(name: &str) -> Option<String> {
    let digits = name.strip_suffix(['h', 'H']).unwrap_or(name);
    let is_plain_word = digits.len() < 4 && digits == name && name.chars().all(|letter| letter.is_ascii_lowercase());
    let is_hex = digits.len() >= 2 && !is_plain_word && digits.chars().all(|digit| digit.is_ascii_hexdigit());
    let as_hex = || format!("for hexadecimal, write `0x{digits}`; for a variable, give it a value first");
    is_hex.then(as_hex).or_else(|| cast_help(&[name]))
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
