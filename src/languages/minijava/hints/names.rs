//! Advice on unknown names in MiniJava.

use crate::suggest::names::{Foreign, NameHints};

pub const NAME_HINTS: NameHints = NameHints {
    foreign_names: &[
        Foreign::same_as(&["None", "nil", "nullptr"], "null", "write `null`"),
        Foreign::new(&["Console", "console", "cout", "fmt"], "to print, write `System.out.println(value)`"),
        Foreign::same_as(&["self"], "this", "write `this`"),
    ],
    ..NameHints::DEFAULT
};
