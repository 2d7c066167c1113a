//! A foreign construct rewritten in this language, and whether the two certainly mean the same.

use super::token_view::TokenView;
use crate::diagnostics::{Applicability, Change, Suggestion};
use crate::parse::tokens::TokenKind;
use crate::suggest::repair::costs;

/// Only an exact translation is applied automatically. Each of those has a property test in
/// `tests/engine/translations.rs`, which compares it with the meaning of the original.
pub struct Translation {
    changes: Vec<Change>,
    applicability: Applicability,
    assumes_integers: bool,
}

impl Translation {
    pub fn exact(changes: impl IntoIterator<Item = Change>) -> Self {
        Self::exact_if(true, changes)
    }

    pub fn inexact(changes: impl IntoIterator<Item = Change>) -> Self {
        Self::exact_if(false, changes)
    }

    pub fn exact_if(is_exact: bool, changes: impl IntoIterator<Item = Change>) -> Self {
        let applicability = if is_exact { Applicability::MachineApplicable } else { Applicability::MaybeIncorrect };
        Self { changes: changes.into_iter().collect(), applicability, assumes_integers: false }
    }

    /// Notes that it leaves out the declared type `name`.
    pub fn without_type(self, name: &str) -> Self {
        Self { assumes_integers: is_integer_type(name), ..self }
    }

    pub fn into_suggestion(self) -> Suggestion {
        let suggestion = Suggestion::new(self.changes, costs::TRANSLATION, self.applicability);
        Suggestion { assumes_integers: self.assumes_integers, ..suggestion }
    }
}

pub fn is_integer_type(name: &str) -> bool {
    matches!(name, "int" | "integer" | "i32")
}

impl TokenView<'_> {
    /// Whether the token at `index` is a literal, in this language or a well-known one.
    pub fn is_literal(&self, index: usize) -> bool {
        let is_constant = ["true", "false", "none", "null", "nil"].contains(&self.text(index).to_lowercase().as_str());
        is_constant || matches!(self.kind(index), TokenKind::Number | TokenKind::String)
    }

    /// Whether the token at `index` is an operator, as opposed to a separator or the `=` of a binding.
    pub fn is_operator(&self, index: usize) -> bool {
        self.kind(index) == TokenKind::Symbol && !matches!(self.text(index), "," | ";" | "=" | "?" | ":")
    }

    /// Whether the type at `index`, in a declaration such as C's `int n = 0`, converts nothing, and so can be left out.
    pub fn is_redundant_type(&self, index: usize) -> bool {
        let value = index + 3;
        let has_value = self.text(index + 2) == "=";
        let is_lone_number = self.kind(value) == TokenKind::Number
            && (!self.is_operator(value + 1) || self.rest(value + 1).starts_with("//"));
        let is_real = self.text(value).contains('.');
        match self.text(index) {
            "void" | "bool" | "boolean" | "string" | "String" | "str" => true,
            name if is_integer_type(name) => !has_value || is_lone_number && !is_real,
            "double" | "f64" => has_value && is_lone_number && is_real,
            _ => false,
        }
    }
}
