//! Rewrites that make a tree cheaper to evaluate, and change no result or report.

use crate::ast::{Expr, Word};

pub fn before_children(_node: &mut Expr) {}

pub fn after_children(node: &mut Expr, word: Word) {
    // An operation that would fail folds to nothing, and so still fails when it is reached.
    if let Some(constant) = node.fold(word, Expr::literal) {
        node.kind = constant.into();
    }
}
