//! Let: six forms, for studying lexical scope.

mod grammar;
mod hints;
mod lowering;
mod vocabulary;

use super::definition::{Definition, Echoes, Notation, Repl, Typing};
use crate::arithmetic::Integers;
use crate::passes::check::Lints;
use crate::passes::resolve::Placement;
use crate::runtime::Library;

pub static DEFINITION: Definition = Definition {
    name: "let",
    extensions: &["let"],
    front_end: |_| Box::new(grammar::Let),
    library: || Library::new(Vec::new(), &[], &vocabulary::VOCABULARY),
    name_hints: &hints::names::NAME_HINTS,
    runtime_hints: hints::runtime::advise,
    fixed_word: Some(Integers::I32),
    typing: Typing::Dynamic,
    lints: Lints::Basic,
    placement: Placement::Fastest,
    optimise: None,
    echoes: Echoes::Result,
    last_value: None,
    notation: Notation::Constructors(vocabulary::constructor),
    manual: |_| None,
    repl: Repl::Offered,
};
