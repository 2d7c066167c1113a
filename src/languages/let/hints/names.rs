//! Advice on unknown names in Let.

use crate::diagnostics::message;
use crate::suggest::names::{Foreign, NameHints};

pub const NAME_HINTS: NameHints = NameHints {
    how_to_define: |name| message!("bind it around this expression: `let {name} = ... in ...`", name),
    foreign_names: &[
        Foreign::same_as(&["true", "True"], "iszero(0)", "write `iszero(0)`"),
        Foreign::same_as(&["false", "False"], "iszero(1)", "write `iszero(1)`"),
    ],
    ..NameHints::DEFAULT
};
