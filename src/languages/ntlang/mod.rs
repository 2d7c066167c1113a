//! NTLang: a calculator for bases and bits that grows into a scripting language.

mod builtins;
mod data_role;
mod format_spec;
mod formatter;
mod grammar;
mod hints;
mod holes;
mod layouts;
mod lowering;
mod manual;
mod modules;
mod overlay;
mod role;
mod syntax_tree;
mod template;

use super::definition::{Definition, Echoes, Notation, Repl, Typing};
use crate::passes::check::Lints;
use crate::passes::resolve::Placement;
use grammar::NtLang;

pub static DEFINITION: Definition = Definition {
    name: "ntlang",
    extensions: &["ntl"],
    front_end: |precedence| Box::new(NtLang::built_in(precedence)),
    library: || builtins::library().with_modules(modules::ALL),
    name_hints: &hints::names::NAME_HINTS,
    runtime_hints: hints::runtime::advise,
    fixed_word: None,
    typing: Typing::Dynamic,
    lints: Lints::All,
    placement: Placement::Fastest,
    optimise: None,
    echoes: Echoes::Expressions,
    last_value: Some("_"),
    notation: Notation::Indented,
    manual: manual::section,
    repl: Repl::Offered,
};
