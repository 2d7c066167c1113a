//! NTLang: a calculator for bases and bits that grows into a scripting language.

mod builtins;
mod grammar;
mod habits;
mod lowering;
mod role;
mod survey;
mod vocabulary;

use super::definition::{Definition, Echoes, Notation, Repl};
use crate::passes::resolve::Placement;
use grammar::NtLang;

pub static DEFINITION: Definition = Definition {
    name: "ntlang",
    extensions: &["ntl"],
    front_end: |dialect| Box::new(NtLang::built_in(dialect)),
    edited_front_end: Some(|dialect, file| Ok(Box::new(NtLang::edited(dialect, file)?))),
    library: builtins::library,
    fixed_word: None,
    placement: Placement::Fastest,
    echoes: Echoes::Expressions,
    last_value: Some("_"),
    notation: Notation::Indented,
    repl: Repl::Offered,
};
