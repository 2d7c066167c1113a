//! Let's words for values and nodes.

use crate::languages::definition::Label;
use crate::runtime::{Type, Vocabulary};

pub const VOCABULARY: Vocabulary = Vocabulary {
    type_name: |of| if of == Type::Bool { "boolean" } else { "number" },
    undefined: "unbound identifier",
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
