//! Shifts, and `&`, `|` and `^` on integers and on booleans.

use super::types::Type;
use super::{Checker, Node, Rule, Typed};
use crate::arithmetic::{Constant, Integers};
use crate::ast::{BinaryOp, Expr, Kind, Literal, Member, Update, UpdateResult};
use crate::diagnostics::{Code, Diag};
use crate::source::Span;

/// Java uses only the low five bits of a shift's count.
const COUNT_MASK: i64 = 31;

pub fn operator(rule: Rule) -> Option<BinaryOp> {
    Some(match rule {
        Rule::bit_and => BinaryOp::BitAnd,
        Rule::bit_or => BinaryOp::BitOr,
        Rule::bit_xor => BinaryOp::BitXor,
        Rule::shift_left => BinaryOp::ShiftLeft,
        Rule::shift_right => BinaryOp::ShiftArithmetic,
        Rule::shift_unsigned => BinaryOp::ShiftRight,
        _ => return None,
    })
}

fn is_shift(op: BinaryOp) -> bool {
    !matches!(op, BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor)
}

fn masked(op: BinaryOp, count: Expr) -> Expr {
    let span = count.span;
    match count.literal() {
        _ if !is_shift(op) => count,
        Some(Constant::Int(count)) => Literal::Int(count & COUNT_MASK).at(span),
        _ => Expr::binary(BinaryOp::BitAnd, span, count, Literal::Int(COUNT_MASK).at(span)),
    }
}

impl<'t> Checker<'t, '_> {
    /// The shared operator for `rule`, if it accepts these operand types.
    fn suitable(&mut self, symbol: Node, rule: Rule, left: &Typed, right: &Typed) -> Option<BinaryOp> {
        let op = operator(rule).filter(|_| !left.ty.is_unknown() && !right.ty.is_unknown())?;
        if left.ty == right.ty && (left.ty == Type::INT || left.ty == Type::BOOLEAN && !is_shift(op)) {
            return Some(op);
        }
        let [first, second] = [left.ty, right.ty].map(|ty| self.classes.spell(ty));
        let help = match (left.ty, right.ty) {
            _ if is_shift(op) => "a shift takes two `int` values",
            (Type::INT, Type::BOOLEAN) | (Type::BOOLEAN, Type::INT) => {
                "a comparison binds tighter than this does; write `(a & b) == 0`"
            }
            _ => "it takes two `int` values, or two `boolean` values",
        };
        let diag = Diag::new(
            Code::TypeMismatch,
            format!("mismatched types: cannot apply `{}` to {first} and {second}", symbol.text()),
        )
        .label(symbol.span(), "")
        .label(left.expr.span, format!("this is {first}"))
        .label(right.expr.span, format!("this is {second}"));
        self.diags.push(diag.help(help));
        None
    }

    pub fn bits(&mut self, left: Typed<'t>, symbol: Node, right: Typed<'t>) -> Typed<'t> {
        match self.suitable(symbol, symbol.rule(), &left, &right) {
            Some(op) if left.ty == Type::BOOLEAN => {
                Typed::value(self.on_booleans(op, symbol.span(), left.expr, right.expr), left.ty)
            }
            Some(op) => Typed::value(Expr::binary(op, symbol.span(), left.expr, masked(op, right.expr)), left.ty),
            None => Typed::unknown(left.expr.span.to(right.expr.span)),
        }
    }

    /// Lowers `&`, `|` or `^` on booleans. Unlike `&&` and `||`, they always evaluate both sides.
    fn on_booleans(&mut self, op: BinaryOp, symbol: Span, left: Expr, right: Expr) -> Expr {
        let (span, decisive) = (left.span.to(right.span), op == BinaryOp::BitOr);
        let constants = right.constant(Integers::I32).and_then(|right| Some([left.constant(Integers::I32)?, right]));
        match constants {
            _ if op == BinaryOp::BitXor => Expr::binary(BinaryOp::NotEqual, symbol, left, right),
            Some(sides) => Literal::Bool(sides.contains(&Constant::Bool(decisive)) == decisive).at(span),
            None => self.holding("the left side", left, |_, left| {
                let [yes, no] = if decisive {
                    [Literal::Bool(true).at(symbol), left]
                } else {
                    [left, Literal::Bool(false).at(symbol)]
                };
                Expr::branch(right, yes, Some(no), span)
            }),
        }
    }

    pub fn update_bits(&mut self, target: Typed<'t>, symbol: Node, value: Typed<'t>) -> Typed<'t> {
        let span = target.expr.span.to(value.expr.span);
        let Some(op) = self.suitable(symbol, symbol.first().rule(), &target, &value) else {
            return Typed::unknown(span);
        };
        let (symbol, is_boolean) = (symbol.span(), target.ty == Type::BOOLEAN);
        self.store(target, |this, target| match is_boolean {
            true => this.with_parts_held(target, |this, place| {
                Expr::assign(place.clone(), this.on_booleans(op, symbol, place, value.expr))
            }),
            false => Kind::Update(Box::new(Update {
                target,
                op,
                op_span: symbol,
                value: masked(op, value.expr),
                conversion: None,
                result: UpdateResult::New,
            }))
            .at(span),
        })
    }

    /// Lets `body` use an assignable place twice, while its object, array and index are evaluated only once.
    fn with_parts_held(&mut self, mut place: Expr, body: impl FnOnce(&mut Self, Expr) -> Expr) -> Expr {
        let span = place.span;
        match &mut place.kind {
            Kind::Member(member) => self.holding("the object", member.object.take(), |this, object| {
                body(
                    this,
                    Kind::Member(Box::new(Member { object, name: member.name, position: member.position })).at(span),
                )
            }),
            Kind::Index(element) => self.holding("the array", element.container.take(), |this, array| {
                this.holding("the index", element.key.take(), |this, index| body(this, Expr::index(array, index, span)))
            }),
            _ => body(self, place),
        }
    }
}
