//! The words in which a language speaks of values.
//!
//! The engine never asks which language it is running. What differs in printing and in reports
//! is in this table, which each language fills in.

use super::Type;
use crate::ast::BinaryOp;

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
    /// How to give that name a value. `NAME` stands for it.
    pub how_to_define: &'static str,
    /// Other languages' names, and the help for each.
    pub foreign_names: &'static [(&'static [&'static str], &'static str)],
    pub operands_help: fn(BinaryOp, Type, Type) -> &'static str,
    pub condition_help: &'static str,
    pub call_help: &'static str,
    pub null_help: &'static str,
}
