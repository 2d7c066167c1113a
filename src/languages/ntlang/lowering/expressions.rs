//! Lowers the expressions that operators apply to.

use super::expansion::{NameRole, as_one};
use super::{Lower, Lowering, Node};
use crate::ast::{Entry, Expr, Kind, List, Literal, Map};
use crate::diagnostics::{Code, Diag};
use crate::languages::ntlang::role::Role;
use crate::stack;

impl Lowering<'_> {
    pub fn expression(&mut self, node: Node) -> Lower<Expr> {
        let span = node.span();
        Ok(match node.role() {
            Role::Expression => stack::with_room(|| self.operators(node))?,
            Role::Primary | Role::Group => self.expression(node.only()?)?,
            Role::Wrapper => as_one(self.statements(node)?, span),
            Role::Text => self.text(node.text(), span),
            Role::Interpolation => self.interpolation(node)?,
            Role::Character => self.character(node),
            Role::Name if let Some(hole) = self.lone_hole(node) => self.fill(hole),
            Role::Name => Expr::variable(self.name(node, NameRole::Used)?),
            Role::Template => stack::with_room(|| self.expand_to_value(node, [None, None], span))?,
            Role::Integer { radix } => self.integer(node, radix.into())?,
            Role::Real => self.real(node)?,
            Role::String => self.string(node)?,
            Role::LongString | Role::RawString => self.special_string(node)?,
            Role::ByteString => self.byte_string(node)?,
            Role::ListTarget => self.target(node)?,
            Role::Constant => self.constant(node)?,
            Role::Bool(value) => Literal::Bool(value).at(span),
            Role::None => Literal::None.at(span),
            Role::This => Kind::This.at(span),
            Role::Collection => self.collection(node)?,
            Role::Block => Expr::block(self.statements(node)?, span),
            Role::Try => self.try_expression(node)?,
            Role::Match => self.match_expression(node)?,
            Role::If => self.branches(node)?,
            Role::Function => {
                let [parameters, body] = node.exactly()?;
                self.function(None, parameters, body, span)?.at(span)
            }
            Role::Call => self.form(node)?,
            _ => return Err(node.unknown_shape()),
        })
    }

    /// Conditions and blocks in turn, and perhaps one last block.
    fn branches(&mut self, node: Node) -> Lower<Expr> {
        let mut parts = node.parts().map(|part| self.expression(part)).collect::<Lower<Vec<_>>>()?;
        let mut chain = if parts.len() % 2 == 1 { parts.pop() } else { None };
        while let (Some(then), Some(condition)) = (parts.pop(), parts.pop()) {
            let start = if parts.is_empty() { node.span() } else { condition.span };
            chain = Some(Expr::branch(condition, then, chain, start.to(node.span().after())));
        }
        chain.ok_or_else(|| node.unknown_shape())
    }

    fn collection(&mut self, node: Node) -> Lower<Expr> {
        let first_entry = node.parts().next();
        let is_map = first_entry.unwrap_or(node).children().any(|child| child.role() == Role::Colon);
        let (mut items, mut entries) = (Vec::new(), Vec::new());
        for entry in node.parts() {
            match entry.expect(Role::Entry)?.parts().filter(|part| part.role() != Role::Ellipsis).count() {
                1 if !is_map => items.extend(self.items(entry, NameRole::Used)?),
                2 if is_map => {
                    let [key, value] = entry.exactly()?;
                    entries.push(Entry { key: self.expression(key)?, value: self.expression(value)? });
                }
                1 | 2 => {
                    return Ok(self.reject(mixed_entries(first_entry.unwrap_or(entry), entry, is_map)));
                }
                _ => return Err(entry.unknown_shape()),
            }
        }
        let kind = if is_map { Kind::Map(Box::new(Map { entries })) } else { Kind::List(Box::new(List { items })) };
        Ok(kind.at(node.span()))
    }
}

fn mixed_entries(first: Node, odd: Node, is_map: bool) -> Diag {
    let (message, this, that) = if is_map {
        ("expected `key: value` in a map, found a value alone", "this has no key", "this makes it a map")
    } else {
        ("expected a value in a list, found `key: value`", "this has a key", "this makes it a list")
    };
    Diag::new(Code::UnexpectedToken, message)
        .label(odd.span(), this)
        .label(first.span(), that)
        .help("give every entry a key, or none of them")
}
