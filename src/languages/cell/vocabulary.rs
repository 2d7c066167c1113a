//! Cell's words for values, in output and in diagnostics.

use crate::diagnostics::{Change, message};
use crate::runtime::{Foreign, Part, Type, Vocabulary};

/// These print as `<native function>`, and the rest as if they were written in Cell.
const NATIVE: [&str; 7] = ["if", "equals", "set", "print", "concat", "len", "char_at"];

const TRUTH: &str = "Cell uses the numbers 1 and 0";

pub const VOCABULARY: Vocabulary = Vocabulary {
    type_name: |of| if let Type::Real | Type::Integer = of { "number" } else { (Vocabulary::PLAIN.type_name)(of) },
    none: "None",
    write_real,
    write_quoted: |text, out| out.extend(["'", text, "'"]),
    write_function: |_, out| out.push_str("<function>"),
    write_builtin: |name, out| out.push_str(if NATIVE.contains(&name) { "<native function>" } else { "<function>" }),
    undefined: "unknown symbol",
    how_to_define: |name| message!("bind it first with `{name} = ...;`", name),
    how_to_reach: |name| {
        message!(
            "a name lives only in the function that binds it; keep what that gives, as in `{name} = f();`, or bind it further out and change it with `set(\"{name}\", value)`",
            name
        )
    },
    source_of_none: Some("`None` is the empty list, and what `print` gives; test with `equals(x, None)` first"),
    foreign_names: &[
        Foreign::same_as(&["true", "True"], "1", TRUTH),
        Foreign::same_as(&["false", "False"], "0", TRUTH),
        Foreign::same_as(&["null", "nil"], "None", "write `None`"),
        Foreign::same_as(&["car", "fst"], "first", "write `first(p)`"),
        Foreign::same_as(&["cdr", "snd"], "second", "write `second(p)`"),
        // These are as often a variable that has not been bound.
        Foreign::new(
            &["head", "tail", "rest"],
            "bind it first, or for a list's parts write `first(p)` and `second(p)`",
        ),
        Foreign::same_as(&["println", "puts", "echo", "display"], "print", "write `print(value)`"),
        Foreign::same_as(
            &["length", "size", "strlen"],
            "len",
            "write `len(s)` for a string, and count a list with `for`",
        ),
        Foreign::same_as(&["eq", "equal"], "equals", "write `equals(a, b)`"),
        Foreign::new(
            &["range"],
            "write the list out, as in `list3(0, 1, 2)`, or count in a function that calls itself",
        ),
        Foreign::new(&["map", "filter", "reduce"], "write it yourself, with `for(list, f)` or by recursion"),
        Foreign::same_as(&["cons"], "pair", "write `pair(a, b)`"),
        Foreign::new(&["list"], "write `list3(1, 2, 3)`, with the number of items, from 0 to 5"),
        Foreign::new(&["str", "string", "to_string"], "nothing turns a number into a string; print it by itself"),
        Foreign::new(&["while"], "Cell loops by recursion, or with `for(list, f)`"),
        Foreign::new(&["return"], "a function gives the value of its last statement"),
    ],
    operands_help: |_, left, right| match (left, right) {
        (Type::String, Type::String) => "operators take numbers; to join strings, write `concat(s, t)`",
        (Type::Function, _) | (_, Type::Function) => "operators take numbers; to call a function, put `()` after it",
        (Type::String, _) | (_, Type::String) => {
            "operators take numbers, written with no quotes; no number joins a string, so print each by itself"
        }
        _ => "operators take numbers only; a function gives the value of its last statement, and `print` gives `None`",
    },
    operands_guess: |_, left, right| match (left, right) {
        (Type::String, Type::String) => {
            [Change::wrap(Part::Whole, "concat(", ")").as_slice(), &[Change::replace(Part::Between, ", ")]].concat()
        }
        _ => Vec::new(),
    },
    call_help: "parentheses always call; leave them out to use the value, or write `*` to multiply. A function is written `{ body }` or `{:(a, b) body }`",
    ..Vocabulary::PLAIN
};

/// As Python prints a float, less a trailing `.0`.
fn write_real(value: f64, out: &mut String) {
    let text = format!("{value:?}").to_lowercase();
    match text.split_once('e').and_then(|(digits, exponent)| Some((digits, exponent.parse::<i32>().ok()?))) {
        Some((digits, exponent)) => out.push_str(&format!("{digits}e{exponent:+03}")),
        None => out.push_str(text.strip_suffix(".0").unwrap_or(&text)),
    }
}
