//! Lowers a flat run of operands and operators, by the precedence of each.

use super::expansion::{Author, NameRole};
use super::{Lower, Lowering, Node};
use crate::ast::{BinaryOp, Expr, Field, Kind};
use crate::diagnostics::{Change, Code, Diag, MAX_DIAGNOSTICS};
use crate::languages::ntlang::grammar::NtLang;
use crate::languages::ntlang::holes::{DEFAULT_OPERATOR, Hole};
use crate::languages::ntlang::role::{Role, Tier};
use crate::parse::precedence::{Binding, Fixity, Pending, Precedence, ShuntingYard};
use crate::source::Span;

/// An expression, and the source it came from with any parentheses around it.
struct Operand {
    expr: Expr,
    outer: Span,
    /// Whether it is a hole of a template that no part fills.
    is_absent: bool,
}

pub struct Operator<'t> {
    pub node: Node<'t>,
    pub fixity: Fixity,
    pub binding: Binding,
}

impl NtLang {
    /// The operator that a part of an expression is, or holds in a tier. `None` for an operand.
    #[inline]
    pub fn operator<'t>(&self, part: Node<'t>) -> Lower<Option<Operator<'t>>> {
        let Role::Tier(tier) = part.role() else {
            let fixity = self.edited.as_ref().and_then(|edited| edited.fixities.get(&part.rule().number));
            let binding = || self.binding(part.rule(), part.rule(), Tier::Added);
            return Ok(fixity.map(|&fixity| Operator { node: part, fixity, binding: binding() }));
        };
        let node = part.only()?;
        let has_operands_inside = node.role() == Role::Call && node.parts().next().is_some();
        if !tier.accepts(node.role()) || has_operands_inside {
            return Err(node.unknown_shape());
        }
        let own = self.binding(node.rule(), part.rule(), tier);
        let binding = if tier == Tier::Postfix { Binding { level: u8::MAX, ..own } } else { own };
        Ok(Some(Operator { node, fixity: tier.fixity(), binding }))
    }

    /// How tightly an infix operator binds, given that `--left-to-right` may have levelled them all.
    pub fn infix_binding(&self, operator: &Operator) -> Binding {
        if self.precedence == Precedence::Tiers { operator.binding } else { Tier::Range.binding() }
    }
}

impl Lowering<'_> {
    pub fn operators(&mut self, node: Node) -> Lower<Expr> {
        let mut shunt = ShuntingYard::new();
        let mut operand: Option<Operand> = None;
        for part in node.parts() {
            operand = match (self.language.operator(part)?, operand) {
                (None, None) => Some(Operand {
                    expr: self.expression(part)?,
                    outer: part.span(),
                    is_absent: self.is_empty_hole(part),
                }),
                (Some(op), None) if op.fixity == Fixity::Prefix => {
                    shunt.prefix(op.node, op.binding.level);
                    None
                }
                (Some(op), Some(operand)) if op.fixity == Fixity::Postfix => {
                    let operand =
                        shunt.operand_for_postfix(operand, op.binding.level, |pending, it| self.apply(pending, it))?;
                    Some(self.postfix(operand, op.node)?)
                }
                (Some(op), Some(left)) if op.fixity != Fixity::Prefix => {
                    if op.fixity == Fixity::NonAssociative
                        && let Some(earlier) = shunt.waiting_at(op.binding.level)
                        && self.diags.len() < MAX_DIAGNOSTICS
                    {
                        self.reject(self.chained_comparison(*earlier, &left, op.node));
                    }
                    shunt.infix(left, op.node, self.language.infix_binding(&op), |pending, right| {
                        self.apply(pending, right)
                    })?;
                    None
                }
                _ => return Err(node.unknown_shape()),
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
            Pending::Infix(hole, op) if !matches!(self.author, Author::User) && op.text() == DEFAULT_OPERATOR => {
                return Ok(self.with_default(hole, right, op));
            }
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
        let Operand { expr: object, outer, .. } = operand;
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

    /// `$hole ?? default`.
    fn with_default(&mut self, hole: Operand, default: Operand, op: Node) -> Operand {
        let is_hole = hole.expr.symbol().is_some_and(|name| self.program.name(name).starts_with(Hole::MARK));
        if matches!(self.author, Author::TemplateScan(_)) && !is_hole {
            let diag = Diag::new(Code::BadDirective, "`??` needs a hole alone on its left").label(op.span(), "here");
            self.reject(diag.help("put the hole and its default in parentheses, as in `1 + ($step ?? 1)`"));
        }
        if hole.is_absent { default } else { hole }
    }
}

impl Operand {
    fn spanning(mut expr: Expr, span: Span) -> Self {
        expr.span = span;
        Self { expr, outer: span, is_absent: false }
    }
}
