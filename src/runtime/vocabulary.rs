//! The words in which a language speaks of values.
//!
//! The engine never asks which language it is running. What differs in printing and in diagnostics
//! is in this table, which each language fills in.

use super::Type;
use crate::arithmetic::with_even_tie;

pub struct Vocabulary {
    pub type_name: fn(Type) -> &'static str,
    /// How the empty value is written.
    pub none: &'static str,
    pub write_real: fn(f64, &mut String),
    /// Writes a string as it appears inside a container, or when echoed.
    pub write_quoted: fn(&str, &mut String),
    /// Writes a function that the program defined, given its name.
    pub write_function: fn(Option<&str>, &mut String),
    /// Writes a built-in, given its name.
    pub write_builtin: fn(&str, &mut String),

    /// The headline for a name that means nothing, to which the name is added.
    pub undefined: &'static str,
}

impl Vocabulary {
    /// Words that suit most languages. Each replaces those that it has better ones for.
    pub const PLAIN: Vocabulary = Vocabulary {
        type_name,
        none: "none",
        write_real,
        write_quoted,
        write_function: |name, out| out.push_str(&name.map_or("<fn>".to_owned(), |name| format!("<fn {name}>"))),
        write_builtin: |name, out| out.push_str(&format!("<built-in {name}>")),
        undefined: "undefined variable",
    };
}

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
        Type::Stream => "stream",
    }
}

fn write_real(value: f64, out: &mut String) {
    // Rust's debug form is the shortest that reads back, and always has a point or an exponent.
    out.push_str(&if value.is_nan() { "nan".to_owned() } else { with_even_tie(value, format!("{value:?}")) });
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
