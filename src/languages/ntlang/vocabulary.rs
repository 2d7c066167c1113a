//! NTLang's words in diagnostics.

use crate::ast::BinaryOp;
use crate::diagnostics::{Change, message};
use crate::runtime::{Foreign, Part, Type, Vocabulary};

pub const VOCABULARY: Vocabulary = Vocabulary {
    how_to_define: |name| {
        message!("give it a value first with `{name} = ...`, or define it with `fn {name}(...) {{ ... }}`", name)
    },
    foreign_names: &[
        Foreign::same_as(&["True", "TRUE"], "true", "write `true`"),
        Foreign::same_as(&["False", "FALSE"], "false", "write `false`"),
        Foreign::same_as(&["None", "null", "NULL", "nil", "undefined", "nullptr"], "none", "write `none`"),
        Foreign::same_as(&["self."], "", "leave it out; inside an object's functions, its variables need no prefix"),
        Foreign::same_as(
            &["self"],
            "this",
            "write `this`; inside an object's functions, its variables need no prefix at all",
        ),
        Foreign::same_as(
            &["println", "puts", "echo", "console.log", "System.out.println", "fmt.Println"],
            "print",
            "write `print(value)`, or `print(\"x is {x}\")`",
        ),
        Foreign::new(&["printf", "console", "System", "cout", "fmt"], "write `print(value)`, or `print(\"x is {x}\")`"),
        Foreign::new(&["xrange"], "a range is written `0..10`"),
        Foreign::same_as(&["length", "size", "strlen", "sizeof"], "len", "write `len(x)`"),
        Foreign::same_as(&["append", "add"], "push", "to add to a list, write `push(list, item)`"),
        Foreign::same_as(&["input", "readline", "gets", "scanf"], "read_line", "write `read_line()`"),
        Foreign::same_as(&["float", "double", "parseFloat"], "real", "write `real(x)`"),
        Foreign::same_as(&["parseInt", "atoi", "tonumber"], "int", "write `int(x)`"),
        Foreign::same_as(&["toString", "to_string", "tostring", "String"], "str", "write `str(x)`, or `\"{x}\"`"),
        Foreign::new(&["pow"], "write `a ** b`"),
        Foreign::new(&["sorted"], "write `sort(list)`"),
        Foreign::same_as(&["strip"], "trim", "write `trim(text)`"),
        Foreign::same_as(&["typeof"], "type", "write `type(x)`"),
        Foreign::same_as(&["math.", "Math."], "", "the built-ins need no prefix, as in `sqrt(x)`"),
        Foreign::new(&["not"], "write `!`, as in `!(a == b)`"),
        Foreign::new(&["elif", "elsif", "elseif"], "write `else if`"),
        Foreign::new(&["end", "fi", "endif", "done"], "a block is written `{ ... }`, with no closing word"),
        Foreign::new(&["pass"], "an empty block is just `{ }`"),
        Foreign::same_as(&["quit"], "exit", "write `exit()`"),
    ],
    how_to_reach: |name| {
        message!(
            "a name lives only in the block that declares it; declare it further out and assign it there without `var`, or keep what the function gives, as in `{name} = f()`",
            name
        )
    },
    lone_words: &["true", "false", "none", "this", "return", "break", "continue"],
    as_literal,
    operands_guess,
    operands_help,
    condition_help: "compare it with something, as in `x != 0` or `len(s) > 0`",
    condition_guess: |of| match of {
        Type::Integer | Type::Real => vec![Change::after(Part::Whole, " != 0")],
        Type::String | Type::List | Type::Map => Change::wrap(Part::Whole, "len(", ") > 0").into(),
        Type::None | Type::Object => vec![Change::after(Part::Whole, " != none")],
        _ => Vec::new(),
    },
    call_help: "only a function can be called; to use the value, leave out the `()`; index with `[ ]`, multiply with `*`, and check that no variable has taken a function's name",
    mistaken_for_empty: Some(["{}", "[:]"]),
    source_of_none: Some(
        "`none` comes from a function with no result, such as `push`, which changes its list in place; and from `{}`, where an empty map is `[:]`",
    ),
    null_help: "check first with `x != none`; `none` comes from a function whose last statement has no value (to make an object, end it with `this`), and from `{}` (an empty map is `[:]`)",
    ..Vocabulary::PLAIN
};

/// The help on a cast to the C type that has these words.
pub fn cast_help(c_type: &[&str]) -> Option<String> {
    Some(match cast_function(c_type)?.as_str() {
        "" => "leave it out; an address is just an integer".to_owned(),
        function @ ("real" | "int") => format!("write `{function}(x)`"),
        function => format!("write `{function}(x)`, which cuts a value to that range"),
    })
}

/// The function that does what that cast does. A pointer needs none.
pub fn cast_function(c_type: &[&str]) -> Option<String> {
    // That is how a real is made whole, which `i32` does not do.
    if c_type == ["int"] {
        return Some("int".to_owned());
    }
    let (mut sign, mut bits) = ('i', None);
    for &word in c_type {
        let sized = word.trim_start_matches("__").trim_end_matches("_t").replace("uint", "u").replace("int", "i");
        match word {
            "*" if c_type.len() > 1 && c_type.last() == Some(&"*") => return Some(String::new()),
            "float" | "double" => return Some("real".to_owned()),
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
    Some(format!("{sign}{}", bits?))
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
        Multiply if either(Type::String) => {
            "`int(x)` and `real(x)` read a number from a string; to repeat one, write `join(repeat(text, n))`"
        }
        Multiply if either(Type::List) => "`repeat(value, n)` makes a list of copies",
        Remainder if left == Type::String => "to put a value in a string, write `\"total: {x}\"`",
        BitAnd | BitOr | BitXor if either(Type::Bool) => "for bools, use `&&`, `||` or `!=`",
        ShiftLeft | ShiftRight | ShiftArithmetic | BitAnd | BitOr | BitXor => {
            "bit operators take integers; `int(x)` converts"
        }
        Less | LessOrEqual | Greater | GreaterOrEqual => {
            "only two numbers or two strings have an order; `int(x)` and `real(x)` read a number from a string"
        }
        Range if either(Type::String) => "`..` makes a range; to join strings, write `+`",
        Range => "the ends of a range are integers; `int(x)` converts",
        _ => "this operator takes numbers; `int(x)` and `real(x)` read them from strings",
    }
}

fn operands_guess(op: BinaryOp, left: Type, right: Type) -> Vec<Change<Part>> {
    let sign = |own: &str| vec![Change::replace(Part::Operator, own)];
    let call = |function: &str, operand| Change::wrap(Part::Operand(operand), format!("{function}("), ")").into();
    match (op, left, right) {
        (_, Type::None | Type::Function, _) | (_, _, Type::None | Type::Function) => Vec::new(),
        (BinaryOp::Range, Type::String, Type::String) => sign("+"),
        (BinaryOp::Range, Type::Integer, Type::Real) => call("int", 1),
        (BinaryOp::Add, Type::String, _) => call("str", 1),
        (BinaryOp::Add, Type::Integer | Type::Real | Type::Bool, Type::String) => call("str", 0),
        (BinaryOp::Add, Type::List, _) => Change::wrap(Part::Operand(1), "[", "]").into(),
        (BinaryOp::BitAnd, Type::Bool, Type::Bool) => sign("&&"),
        (BinaryOp::BitOr, Type::Bool, Type::Bool) => sign("||"),
        (BinaryOp::BitXor, Type::Bool, Type::Bool) => sign("!="),
        _ => Vec::new(),
    }
}
