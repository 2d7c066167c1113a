//! A program in the terms of its own grammar, before any template has been expanded. Checks walk this tree, and `inspect` draws it.

use std::rc::Rc;

use crate::diagnostics::Diag;
use crate::source::Span;

pub type NodeIndex = usize;

#[derive(Default)]
pub struct SyntaxTree {
    pub nodes: Vec<SyntaxNode>,
    /// The node of each item.
    pub roots: Vec<NodeIndex>,
}

/// One match of a rule. A rule that only wraps another has no node, and an operator's node holds its operands.
#[derive(Default)]
pub struct SyntaxNode {
    pub rule: String,
    pub span: Span,
    pub parent: Option<NodeIndex>,
    pub left: Option<NodeIndex>,
    pub parts: Vec<NodeIndex>,
    pub right: Option<NodeIndex>,
    /// The names by which a hole can find its parts.
    pub named: Vec<(String, NodeIndex)>,
    /// Whether it stands for a tag, whose parts belong to the node that has it among those names.
    pub is_tag: bool,
    /// The position of the rule's check among the grammar's.
    pub check: Option<usize>,
}

impl SyntaxTree {
    /// A node's operands and parts, in the order of the text.
    pub fn all_parts(&self, index: NodeIndex) -> impl DoubleEndedIterator<Item = NodeIndex> {
        let SyntaxNode { left, parts, right, .. } = &self.nodes[index];
        left.iter().chain(parts).chain(right).copied()
    }
}

/// What a run of a grammar's checks is given, and what it finds. It is kept as a state of the machine.
#[derive(Default)]
pub struct Checking {
    pub tree: Rc<SyntaxTree>,
    pub findings: Vec<Diag>,
    /// The node whose check failed.
    pub failed_at: Option<Span>,
}
