//! Cell's words for values, in output and in diagnostics.

use crate::arithmetic::with_even_tie;
use crate::runtime::{Type, Vocabulary};

/// These print as `<native function>`, and the rest as if they were written in Cell.
const NATIVE: [&str; 7] = ["if", "equals", "set", "print", "concat", "len", "char_at"];

pub const VOCABULARY: Vocabulary = Vocabulary {
    type_name: |of| if let Type::Real | Type::Integer = of { "number" } else { (Vocabulary::PLAIN.type_name)(of) },
    none: "None",
    write_real,
    write_quoted: |text, out| out.extend(["'", text, "'"]),
    write_function: |_, out| out.push_str("<function>"),
    write_builtin: |name, out| out.push_str(if NATIVE.contains(&name) { "<native function>" } else { "<function>" }),
    undefined: "unknown symbol",
};

/// As Python prints a float, less a trailing `.0`.
fn write_real(value: f64, out: &mut String) {
    let text = with_even_tie(value, format!("{value:?}")).to_lowercase();
    match text.split_once('e').and_then(|(digits, exponent)| Some((digits, exponent.parse::<i32>().ok()?))) {
        Some((digits, exponent)) => out.push_str(&format!("{digits}e{exponent:+03}")),
        None => out.push_str(text.strip_suffix(".0").unwrap_or(&text)),
    }
}
