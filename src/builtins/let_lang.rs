//! Let's vocabulary. It has no built-ins.

use super::ntlang;
use crate::runtime::{Library, Type, Vocabulary};

pub fn library() -> Library {
    Library { builtins: Vec::new(), constants: &[], vocabulary: &VOCABULARY }
}

const VOCABULARY: Vocabulary = Vocabulary {
    type_name: |of| if of == Type::Bool { "boolean" } else { "number" },
    undefined: "unbound identifier",
    how_to_define: "bind it around this expression: `let NAME = ... in ...`",
    foreign_names: &[(&["true"], "write `iszero(0)`"), (&["false"], "write `iszero(1)`")],
    operands_help: |_, _, _| "`minus` takes two numbers; `if b then 1 else 0` turns a boolean into one",
    condition_help: "test a number with `iszero(...)`",
    ..ntlang::VOCABULARY
};
