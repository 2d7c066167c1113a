//! Lowers what stands in square brackets after a value: an index, a slice or a bit field.
//!
//! An open end and a negative literal both need the container a second time. Unless it is a variable, it is bound
//! first, so `f()[1..]` becomes `let whole = f() in whole[1..len(whole)]`.

use super::{Lower, Lowering, Node};
use crate::ast::{Binary, BinaryOp, Bits, Expr, Kind, Literal, Name, UnaryOp};
use crate::ids::Namespace;
use crate::languages::ntlang::role::Role;
use crate::source::Span;

impl Lowering<'_> {
    pub fn index(&mut self, object: Expr, brackets: Node, span: Span) -> Lower<Expr> {
        let Some(dots) = brackets.parts().find(|part| part.role() == Role::OpenEnd) else {
            if let Ok([key]) = brackets.exactly() {
                let key = self.expression(key)?;
                return Ok(self.element(object, key, None, span));
            }
            let [high, low] = brackets.exactly()?;
            let (high, low) = (self.expression(high)?, self.expression(low)?);
            return Ok(Kind::Bits(Box::new(Bits { integer: object, high, low })).at(span));
        };
        let (mut ends, mut side) = ([None, None], 0);
        for part in brackets.parts() {
            match part.role() {
                Role::OpenEnd => side = 1,
                _ => ends[side] = Some(self.expression(part)?),
            }
        }
        let [from, to] = ends;
        let open_end = to.is_none().then_some(dots.span());
        let [left, right] = [from, to].map(|end| end.unwrap_or(Literal::Int(0).at(dots.span())));
        let place = left.span.to(right.span);
        let range = Kind::Binary(Box::new(Binary { left, op: BinaryOp::Range, op_span: dots.written_at(), right }));
        Ok(self.element(object, range.at(place), open_end, span))
    }

    /// If there is an `open_end`, the key is a range whose end is to be the container's length.
    fn element(&mut self, object: Expr, mut key: Expr, open_end: Option<Span>, span: Span) -> Expr {
        let mut indices = match &mut key {
            Expr { kind: Kind::Binary(range), .. } => match &mut **range {
                Binary { op: BinaryOp::Range, left, right, .. } => vec![left, right],
                _ => Vec::new(),
            },
            index => Vec::from_iter(is_negative_literal(index).then_some(index)),
        };
        if open_end.is_none() && !indices.iter().any(|index| is_negative_literal(index)) {
            return Expr::index(object, key, span);
        }
        let variable = object.symbol().filter(|_| open_end.is_none());
        let whole = Name {
            symbol: variable.unwrap_or_else(|| self.program.intern_in(Namespace::LIBRARY, "the whole")),
            span: object.span,
        };
        for index in indices.iter_mut().filter(|index| is_negative_literal(index)) {
            let (left, right, op_span) = (Expr::variable(whole), index.take(), index.span);
            index.kind = Kind::Binary(Box::new(Binary { left, op: BinaryOp::FromEnd, op_span, right }));
        }
        if let (Some(dots), Some(end)) = (open_end, indices.pop()) {
            *end = self.library_call("len", vec![Expr::variable(whole)], dots);
        }
        let element = Expr::index(Expr::variable(whole), key, span);
        if variable.is_some() { element } else { Expr::binding(whole, object, element, span) }
    }
}

fn is_negative_literal(node: &Expr) -> bool {
    let Kind::Unary(unary) = &node.kind else { return false };
    unary.op == UnaryOp::Negate && matches!(unary.operand.kind, Kind::Literal(Literal::Int(number)) if number != 0)
}

/// Takes the binding out of an assignment's target, so that what is left is a place.
pub fn take_binding(mut target: &mut Expr) -> Option<(Name, Expr)> {
    loop {
        if let Kind::Let(binding) = &mut target.kind {
            let (name, value, body) = (binding.name, binding.value.take(), binding.body.take());
            *target = body;
            return Some((name, value));
        }
        target = match &mut target.kind {
            Kind::Index(index) => &mut index.container,
            Kind::Bits(bits) => &mut bits.integer,
            _ => return None,
        };
    }
}

/// Puts an assignment inside the binding that [`take_binding`] took out of its target.
pub fn within_binding(binding: Option<(Name, Expr)>, assignment: Expr) -> Expr {
    let span = assignment.span;
    match binding {
        Some((name, value)) => Expr::binding(name, value, assignment, span),
        None => assignment,
    }
}
