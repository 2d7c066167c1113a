//! The limits on a parse, and the errors for exceeding them.

use super::grammar::Grammar;
use super::tree::Tree;
use crate::diagnostics::{Code, Diag};
use crate::source::Span;

pub const MAX_NESTING: usize = 2000;

/// The first place that is nested past the limit.
pub fn too_deep<G: Grammar>(grammar: &G, tree: &Tree<G::Rule>) -> Option<Span> {
    let mut enclosing: Vec<usize> = Vec::new();
    tree.root().descendants().find_map(|(node, depth)| {
        enclosing.truncate(enclosing.partition_point(|&outer| outer < depth));
        enclosing.extend(grammar.nests(node.rule()).then_some(depth));
        (enclosing.len() > MAX_NESTING).then(|| node.first().span())
    })
}

pub fn nesting_limit(span: Span) -> Diag {
    Diag::new(Code::NestingLimit, format!("this is nested past the limit of {MAX_NESTING} levels"))
        .label(span, "too deep")
        .help("give the inner parts names, and use those")
}

pub fn backtracking_limit(span: Span) -> Diag {
    Diag::new(Code::BrokenGrammar, "the grammar is past the limit on backtracking")
        .label(span, "it got no further than this")
        .help("look for two alternatives that begin with the same nested rule, and give them one beginning")
}
