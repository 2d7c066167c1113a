//! MiniJava: a subset of Java, with a type checker that lowers as it checks.
//!
//! The checker resolves every name and operator. A field becomes a slot, a method a
//! slot in its class's table, and a static member a global, so the evaluator looks nothing up.

mod builtins;
mod checker;
mod grammar;
mod hints;
mod optimise;
mod vocabulary;

use super::definition::{Definition, Echoes, Notation, Repl, Typing};
use crate::arithmetic::Integers;
use crate::passes::check::Lints;
use crate::passes::resolve::Placement;

pub static DEFINITION: Definition = Definition {
    name: "minijava",
    extensions: &["java"],
    front_end: |_| Box::new(grammar::MiniJava),
    library: builtins::library,
    name_hints: &hints::names::NAME_HINTS,
    runtime_hints: hints::runtime::advise,
    fixed_word: Some(Integers::I32),
    typing: Typing::Static,
    lints: Lints::Basic,
    placement: Placement::Fastest,
    optimise: Some(optimise::optimise),
    echoes: Echoes::Nothing,
    last_value: None,
    notation: Notation::Indented,
    manual: |_| None,
    repl: Repl::Refused { message: "MiniJava has no REPL", help: "put the classes in a `.java` file, and run that" },
};
