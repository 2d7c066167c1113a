//! Let's words for values and nodes.

use crate::diagnostics::{Change, message};
use crate::languages::definition::Label;
use crate::runtime::{Foreign, Part, Type, Vocabulary};

pub const VOCABULARY: Vocabulary = Vocabulary {
    type_name: |of| if of == Type::Bool { "boolean" } else { "number" },
    undefined: "unbound identifier",
    how_to_define: |name| message!("bind it around this expression: `let {name} = ... in ...`", name),
    foreign_names: &[
        Foreign::same_as(&["true", "True"], "iszero(0)", "write `iszero(0)`"),
        Foreign::same_as(&["false", "False"], "iszero(1)", "write `iszero(1)`"),
    ],
    operands_help: |_, _, _| "`minus` takes two numbers; `if b then 1 else 0` turns a boolean into one",
    condition_help: "test a number with `iszero(...)`",
    condition_guess: |_| Change::wrap(Part::Whole, "iszero(", ")").into(),
    ..Vocabulary::PLAIN
};

/// The names that courses on Let give the nodes.
pub fn constructor((kind, detail): Label) -> Label {
    let quoted = detail.as_ref().map(|name| format!("\"{name}\""));
    match kind {
        "Let" => ("LetExp", quoted),
        "Variable" => ("VarExp", quoted),
        "Integer" => ("ConstExp", detail),
        "Binary" => ("DiffExp", None),
        "Unary" => ("IsZeroExp", None),
        "If" => ("IfExp", None),
        _ => (kind, detail),
    }
}
