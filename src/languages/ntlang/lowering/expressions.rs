//! Lowers expressions: operators by their tiers, and what they apply to.

use super::expansion::NameRole;
use super::{Lower, Lowering, Node};
use crate::ast::{BinaryOp, Entry, Expr, Field, Kind, List, Literal, Map};
use crate::diagnostics::{Change, Code, Diag, MAX_DIAGNOSTICS};
use crate::languages::ntlang::role::{Role, Tier};
use crate::parse::precedence::{Pending, Precedence, ShuntingYard};
use crate::source::Span;
use crate::stack;

/// An expression, and the source it came from with any parentheses around it.
struct Operand {
    expr: Expr,
    outer: Span,
}

impl Lowering<'_> {
    pub fn expression(&mut self, node: Node) -> Lower<Expr> {
        let span = node.span();
        Ok(match node.role() {
            Role::Expression => stack::with_room(|| self.operators(node))?,
            Role::Primary | Role::Group => self.expression(node.only()?)?,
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

    fn operators(&mut self, node: Node) -> Lower<Expr> {
        let mut shunt = ShuntingYard::new();
        let mut operand: Option<Operand> = None;
        for part in node.parts() {
            operand = match (part.role(), operand) {
                (Role::Tier(Tier::Prefix), None) => {
                    let op = operator(part, Tier::Prefix)?;
                    shunt.prefix(op, self.language.binding(op.rule(), part.rule(), Tier::Prefix).level);
                    None
                }
                (Role::Tier(Tier::Postfix), Some(operand)) => {
                    Some(self.postfix(operand, operator(part, Tier::Postfix)?)?)
                }
                (Role::Tier(tier), Some(left)) if tier != Tier::Prefix => {
                    let op = operator(part, tier)?;
                    let own = self.language.binding(op.rule(), part.rule(), tier);
                    let binding = match self.language.precedence {
                        Precedence::Tiers => own,
                        Precedence::LeftToRight => Tier::Range.binding(),
                    };
                    if tier == Tier::Compare
                        && let Some(earlier) = shunt.waiting_at(own.level)
                        && self.diags.len() < MAX_DIAGNOSTICS
                    {
                        self.reject(self.chained_comparison(*earlier, &left, op));
                    }
                    shunt.infix(left, op, binding, |pending, right| self.apply(pending, right))?;
                    None
                }
                (_, None) => Some(Operand { expr: self.expression(part)?, outer: part.span() }),
                (_, Some(_)) => return Err(node.unknown_shape()),
            };
        }
        let last = operand.ok_or_else(|| node.unknown_shape())?;
        Ok(shunt.finish(last, |pending, right| self.apply(pending, right))?.expr)
    }

    /// `middle` is the last operand before the `second` operator.
    fn chained_comparison(&self, first: Node, middle: &Operand, second: Node) -> Diag {
        use BinaryOp::{Greater, GreaterOrEqual, Less, LessOrEqual};
        let sources = &self.program.sources;
        let between =
            sources.text(Span { start: first.span().end, end: second.span().start.max(first.span().end) }).trim();
        // A chain in Python evaluates its middle once, and `a < b == c` is no chain in C.
        let is_ordering = |op: Node| matches!(op.role(), Role::Binary(Less | LessOrEqual | Greater | GreaterOrEqual));
        let is_variable = middle.expr.symbol().is_some() && between == sources.text(middle.outer);
        Diag::new(Code::ChainedComparison, "comparisons cannot be chained")
            .label(second.span(), "a second comparison")
            .label(first.span(), "the first")
            .help(format!("join two comparisons with `&&`: `a {} b && b {} c`", first.text(), second.text()))
            .fix_if(
                is_variable && is_ordering(first) && is_ordering(second),
                [Change::before(second.span(), format!("&& {between} "))],
            )
    }

    fn apply(&mut self, pending: Pending<Node, Operand>, right: Operand) -> Lower<Operand> {
        let (left, op) = match pending {
            Pending::Prefix(op) => (None, op),
            Pending::Infix(left, op) => (Some(left), op),
        };
        let span = left.as_ref().map_or(op.span(), |left| left.outer).to(right.outer);
        let expr = match (op.role(), left.map(|left| left.expr)) {
            (Role::Template, left) => self.expand_to_value(op, [left, Some(right.expr)], span)?,
            (_, None) => self.unary(op, right.expr),
            (Role::Binary(binary), Some(left)) => Expr::binary(binary, op.written_at(), left, right.expr),
            (Role::Logical(logical), Some(left)) => Expr::logical(logical, op.written_at(), left, right.expr),
            (_, Some(left)) => self.named_call(op, vec![left, right.expr]),
        };
        Ok(Operand::spanning(expr, span))
    }

    fn unary(&mut self, op: Node, operand: Expr) -> Expr {
        match op.role() {
            Role::Unary(unary) => Expr::unary(unary, op.span(), operand),
            _ => self.named_call(op, vec![operand]),
        }
    }

    fn postfix(&mut self, operand: Operand, op: Node) -> Lower<Operand> {
        let Operand { expr: object, outer } = operand;
        let span = outer.to(op.span());
        let expr = match op.role() {
            Role::Arguments => self.call(object, op, span)?,
            Role::Field => {
                let name = self.name(op.only()?, NameRole::Field)?;
                Kind::Field(Box::new(Field { object, name })).at(span)
            }
            Role::Index => self.index(object, op, span)?,
            Role::Template => self.expand_to_value(op, [Some(object), None], span)?,
            _ => self.unary(op, object),
        };
        Ok(Operand::spanning(expr, span))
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

impl Operand {
    fn spanning(mut expr: Expr, span: Span) -> Self {
        expr.span = span;
        Self { expr, outer: span }
    }
}

/// The operator that a tier's pair holds.
fn operator(node: Node, tier: Tier) -> Lower<Node> {
    let [op] = node.exactly()?;
    let has_operands_inside = op.role() == Role::Call && op.parts().next().is_some();
    if tier.accepts(op.role()) && !has_operands_inside { Ok(op) } else { Err(op.unknown_shape()) }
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
