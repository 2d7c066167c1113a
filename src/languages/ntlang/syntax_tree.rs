//! Builds a program's [`SyntaxTree`] from its pairs.

use super::grammar::NtLang;
use super::lowering::{Node, Operator};
use super::role::{PROGRAM, Role, part_name};
use crate::frontend::{NodeIndex, SyntaxNode, SyntaxTree};
use crate::parse::grammar::Entry;
use crate::parse::items;
use crate::parse::limits::too_deep;
use crate::parse::precedence::{Fixity, Pending, ShuntingYard};
use crate::source::SourceFile;
use crate::stack;

/// `None` if the file has a syntax error.
pub fn build(language: &NtLang, file: &SourceFile) -> Option<SyntaxTree> {
    let (mut builder, mut start) = (Builder { language, tree: SyntaxTree::default() }, 0);
    loop {
        let pairs = items::next(language, Entry::Item, &file.text, start).ok()?;
        start = pairs.end;
        let pairs = Some(pairs.in_file(file)).filter(|pairs| too_deep(language, pairs).is_none())?;
        let root = pairs.root();
        for item in if language.name(root.rule()) == PROGRAM { Vec::from_iter(root.parts()) } else { vec![root] } {
            let node = builder.node(item)?;
            builder.tree.roots.push(node);
        }
        if start == file.text.len() {
            return Some(builder.tree);
        }
    }
}

struct Builder<'a> {
    language: &'a NtLang,
    tree: SyntaxTree,
}

impl Builder<'_> {
    fn check_of(&self, pair: Node) -> Option<usize> {
        self.language.edited.as_ref()?.checks.get_index_of(&pair.rule().number)
    }

    fn node(&mut self, pair: Node) -> Option<NodeIndex> {
        stack::with_room(|| match (pair.role(), self.check_of(pair), pair.only()) {
            (Role::Expression, None, _) => self.operators(pair),
            (Role::Expression, check, _) => {
                let parts = vec![self.operators(pair)?];
                Some(self.add(SyntaxNode { parts, check, ..self.leaf(pair) }))
            }
            (
                Role::Item | Role::Statement | Role::ExpressionStatement | Role::Primary | Role::Wrapper,
                None,
                Ok(only),
            ) => self.node(only),
            _ => self.with_operands(pair, None, None),
        })
    }

    fn leaf(&self, pair: Node) -> SyntaxNode {
        SyntaxNode {
            rule: part_name(self.language.name(pair.rule())).to_owned(),
            span: pair.span(),
            ..SyntaxNode::default()
        }
    }

    fn add(&mut self, node: SyntaxNode) -> NodeIndex {
        let index = self.tree.nodes.len();
        let owned = node.named.iter().map(|(_, part)| part).chain(&node.left).chain(&node.parts).chain(&node.right);
        owned.for_each(|&part| self.tree.nodes[part].parent = Some(index));
        self.tree.nodes.push(node);
        index
    }

    fn with_operands(&mut self, pair: Node, left: Option<NodeIndex>, right: Option<NodeIndex>) -> Option<NodeIndex> {
        let mut node = SyntaxNode { left, right, check: self.check_of(pair), ..self.leaf(pair) };
        node.span = left.iter().chain(&right).fold(node.span, |span, &operand| span.to(self.tree.nodes[operand].span));
        let is_literal = matches!(pair.role(), Role::Integer { .. } | Role::String)
            && pair.parts().all(|part| part.role() != Role::Interpolation);
        if !is_literal {
            self.add_children(pair, &mut node)?;
        }
        Some(self.add(node))
    }

    fn add_children(&mut self, pair: Node, owner: &mut SyntaxNode) -> Option<()> {
        for child in pair.children() {
            let mut node = self.leaf(child);
            let name = node.rule.clone();
            let index = match child.role() {
                Role::Label => {
                    stack::with_room(|| self.add_children(child, &mut node))?;
                    owner.parts.extend(&node.parts);
                    node.is_tag = true;
                    self.add(node)
                }
                role if role.is_part() => *owner.parts.push_mut(self.node(child)?),
                _ => self.add(node),
            };
            owner.named.push((name, index));
        }
        Some(())
    }

    fn operators(&mut self, pair: Node) -> Option<NodeIndex> {
        let (mut shunt, mut operand) = (ShuntingYard::new(), None);
        for part in pair.parts() {
            operand = match (self.language.operator(part).ok()?, operand) {
                (None, None) => Some(self.node(part)?),
                (Some(Operator { node, fixity: Fixity::Prefix, binding }), None) => {
                    shunt.prefix(node, binding.level);
                    None
                }
                (Some(Operator { node, fixity: Fixity::Postfix, binding }), Some(left)) => {
                    let left =
                        shunt.operand_for_postfix(left, binding.level, |pending, it| self.apply(pending, it)).ok()?;
                    Some(self.with_operands(node, Some(left), None)?)
                }
                (Some(op), Some(left)) => {
                    shunt
                        .infix(left, op.node, self.language.infix_binding(&op), |pending, it| self.apply(pending, it))
                        .ok()?;
                    None
                }
                _ => return None,
            };
        }
        shunt.finish(operand?, |pending, right| self.apply(pending, right)).ok()
    }

    fn apply(&mut self, pending: Pending<Node, NodeIndex>, right: NodeIndex) -> Result<NodeIndex, ()> {
        let (left, operator) = match pending {
            Pending::Prefix(operator) => (None, operator),
            Pending::Infix(left, operator) => (Some(left), operator),
        };
        self.with_operands(operator, left, Some(right)).ok_or(())
    }
}
