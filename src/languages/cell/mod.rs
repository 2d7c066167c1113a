//! Cell: numbers, strings, functions, and nothing else.

mod builtins;
mod grammar;
mod hints;
mod lowering;
mod optimise;
mod vocabulary;

use super::definition::{Definition, Echoes, Notation, Repl, Typing};
use crate::arithmetic::Integers;
use crate::passes::check::Lints;
use crate::passes::resolve::Placement;

pub static DEFINITION: Definition = Definition {
    name: "cell",
    extensions: &["cell"],
    front_end: |_| Box::new(grammar::Cell),
    library: builtins::library,
    name_hints: &hints::names::NAME_HINTS,
    runtime_hints: hints::runtime::advise,
    fixed_word: Some(Integers::I32),
    typing: Typing::Dynamic,
    // `set` can name any variable, from anywhere.
    lints: Lints::Basic,
    placement: Placement::ByName,
    optimise: Some(optimise::optimise),
    echoes: Echoes::Statements,
    last_value: None,
    notation: Notation::Indented,
    manual: |_| None,
    repl: Repl::Offered,
};
