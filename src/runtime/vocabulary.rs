//! The words in which a language speaks of values.
//!
//! The engine never asks which language it is running. What differs in printing and in diagnostics
//! is in this table, which each language fills in.

use std::fmt::Write;

use super::{Part, Type};
use crate::ast::BinaryOp;
use crate::diagnostics::{Change, Message, message};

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
    /// How to give that name a value.
    pub how_to_define: fn(&str) -> Message,
    /// The same, where the name is declared but is out of reach.
    pub how_to_reach: fn(&str) -> Message,
    pub foreign_names: &'static [Foreign],
    /// The keywords that can stand alone, which a name may be a slip for.
    pub lone_words: &'static [&'static str],
    /// Help for a name that looks like another language's literal.
    pub as_literal: fn(&str) -> Option<String>,
    pub operands_help: fn(BinaryOp, Type, Type) -> &'static str,
    pub operands_guess: fn(BinaryOp, Type, Type) -> Vec<Change<Part>>,
    pub condition_help: &'static str,
    /// What would make a condition of a value of this type.
    pub condition_guess: fn(Type) -> Vec<Change<Part>>,
    pub call_help: &'static str,
    pub null_help: &'static str,
    /// Where the empty value comes from, if that may be a surprise.
    pub source_of_none: Option<&'static str>,
    /// What looks like an empty container and gives the empty value, and what does make one.
    pub mistaken_for_empty: Option<[&'static str; 2]>,
}

/// Other languages' names for one thing.
pub struct Foreign {
    names: &'static [&'static str],
    /// What can be written in their place, with no other change.
    pub own: Option<&'static str>,
    pub help: &'static str,
}

impl Foreign {
    pub const fn new(names: &'static [&'static str], help: &'static str) -> Self {
        Self { names, own: None, help }
    }

    pub const fn same_as(names: &'static [&'static str], own: &'static str, help: &'static str) -> Self {
        Self { names, own: Some(own), help }
    }
}

impl Vocabulary {
    /// Like [`Self::foreign`], for a name that may be the start of a dotted one, which `written` begins with. Gives the length too.
    pub fn foreign_at(&self, name: &str, written: &str) -> Option<(&'static Foreign, usize)> {
        let fits = |known: &&&str| {
            known
                .strip_prefix(name)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.') && written.starts_with(**known))
        };
        self.foreign_names.iter().find_map(|foreign| Some((foreign, foreign.names.iter().find(fits)?.len())))
    }

    pub fn foreign(&self, name: &str) -> Option<&'static Foreign> {
        self.foreign_names.iter().find(|foreign| foreign.names.contains(&name))
    }

    /// Words that suit most languages. Each replaces those that it has better ones for.
    pub const PLAIN: Vocabulary = Vocabulary {
        type_name,
        none: "none",
        write_real,
        write_quoted,
        write_function: |name, out| out.push_str(&name.map_or("<fn>".to_owned(), |name| format!("<fn {name}>"))),
        write_builtin: |name, out| out.push_str(&format!("<built-in {name}>")),
        undefined: "undefined variable",
        how_to_define: |name| message!("give `{name}` a value first", name),
        how_to_reach: |_| {
            "a name lives only in the part of the program that declares it; declare it further out, before that part"
                .into()
        },
        foreign_names: &[],
        lone_words: &[],
        source_of_none: None,
        mistaken_for_empty: None,
        operands_guess: |_, _, _| Vec::new(),
        condition_guess: |_| Vec::new(),
        as_literal: |_| None,
        operands_help: |_, _, _| "the operator does not take values of these types",
        condition_help: "compare it with something",
        call_help: "only a function can be called",
        null_help: "check first that there is a value",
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
