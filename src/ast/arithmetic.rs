//! What the operators do to numbers and bools.
//!
//! The evaluator, constant folding and MiniJava's constant expressions all use these, so they
//! cannot disagree. `None` means that the operator fails, or needs more than this module knows.

use super::{BinaryOp, Expr, Kind, LogicalOp, UnaryOp, Word};
use crate::stack;

/// A value that needs no heap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constant {
    None,
    Bool(bool),
    Int(i64),
    Real(f64),
}

impl BinaryOp {
    #[inline(always)]
    pub fn on_ints(self, a: i64, b: i64, word: Word) -> Option<Constant> {
        use BinaryOp::*;
        let int = |value| Some(Constant::Int(value));
        let wrapped = |value| int(word.wrap(value));
        let bool = |value| Some(Constant::Bool(value));
        match self {
            Add | AddNumbers => wrapped(a.wrapping_add(b)),
            Subtract => wrapped(a.wrapping_sub(b)),
            Multiply => wrapped(a.wrapping_mul(b)),
            Divide => (b != 0).then(|| Constant::Int(word.wrap(a.wrapping_div(b)))),
            Remainder => (b != 0).then(|| Constant::Int(a.wrapping_rem(b))),
            Power => wrapped(power(a, u64::try_from(b).ok()?)),
            ShiftLeft | ShiftRight | ShiftArithmetic if b < 0 => None,
            ShiftLeft | ShiftRight if b >= 64 => int(0),
            ShiftLeft => wrapped(a << b),
            ShiftRight => wrapped((word.unsigned(a) >> b) as i64),
            ShiftArithmetic => int(a >> b.min(63)),
            BitAnd => int(a & b),
            BitXor => int(a ^ b),
            BitOr => int(a | b),
            Equal | Same => bool(a == b),
            NotEqual | NotSame => bool(a != b),
            Less => bool(a < b),
            LessOrEqual => bool(a <= b),
            Greater => bool(a > b),
            GreaterOrEqual => bool(a >= b),
            Range | DivideIeee | RemainderIeee => None,
        }
    }

    #[inline(always)]
    pub fn on_reals(self, a: f64, b: f64) -> Option<Constant> {
        use BinaryOp::*;
        let real = |value| Some(Constant::Real(value));
        let bool = |value| Some(Constant::Bool(value));
        match self {
            Add | AddNumbers => real(a + b),
            Subtract => real(a - b),
            Multiply => real(a * b),
            Divide | Remainder if b == 0.0 => None,
            Divide | DivideIeee => real(a / b),
            Remainder | RemainderIeee => real(a % b),
            Power => real(a.powf(b)),
            Equal | Same => bool(a == b),
            NotEqual | NotSame => bool(a != b),
            Less => bool(a < b),
            LessOrEqual => bool(a <= b),
            Greater => bool(a > b),
            GreaterOrEqual => bool(a >= b),
            ShiftLeft | ShiftRight | ShiftArithmetic | BitAnd | BitXor | BitOr | Range => None,
        }
    }

    /// An integer beside a real becomes a real.
    #[inline]
    pub fn on_constants(self, left: Constant, right: Constant, word: Word) -> Option<Constant> {
        use Constant::{Bool, Int, Real};
        match (left, right, self) {
            (Int(a), Int(b), _) => self.on_ints(a, b, word),
            (Int(a), Real(b), _) => self.on_reals(a as f64, b),
            (Real(a), Int(b), _) => self.on_reals(a, b as f64),
            (Real(a), Real(b), _) => self.on_reals(a, b),
            (Bool(a), Bool(b), BinaryOp::Equal | BinaryOp::Same) => Some(Bool(a == b)),
            (Bool(a), Bool(b), BinaryOp::NotEqual | BinaryOp::NotSame) => Some(Bool(a != b)),
            _ => None,
        }
    }
}

impl UnaryOp {
    #[inline(always)]
    pub fn on_constant(self, operand: Constant, word: Word) -> Option<Constant> {
        use Constant::{Bool, Int, Real};
        Some(match (self, operand) {
            (UnaryOp::Negate, Int(value)) => Int(word.wrap(value.wrapping_neg())),
            (UnaryOp::Negate, Real(value)) => Real(-value),
            (UnaryOp::Complement, Int(value)) => Int(!value),
            (UnaryOp::Not, Bool(value)) => Bool(!value),
            (UnaryOp::IsZero, Int(value)) => Bool(value == 0),
            (UnaryOp::ToReal, Int(value)) => Real(value as f64),
            (UnaryOp::ToInt, Real(value)) => Int((value as i32).into()),
            _ => return None,
        })
    }
}

fn power(mut base: i64, mut exponent: u64) -> i64 {
    let mut result = 1_i64;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = result.wrapping_mul(base);
        }
        base = base.wrapping_mul(base);
        exponent >>= 1;
    }
    result
}

impl Expr {
    /// This node's value, if it is a literal.
    pub fn literal(&self) -> Option<Constant> {
        match self.kind {
            Kind::None => Some(Constant::None),
            Kind::Bool(value) => Some(Constant::Bool(value)),
            Kind::Int(value) => Some(Constant::Int(value)),
            Kind::Real(value) => Some(Constant::Real(value)),
            _ => None,
        }
    }

    /// This node's value, if it is made of literals and operators alone.
    pub fn constant(&self, word: Word) -> Option<Constant> {
        self.fold(word, |operand| stack::with_room(|| operand.constant(word)))
    }

    /// This node's value, given a way to learn those of its operands.
    pub fn fold(&self, word: Word, value_of: impl Fn(&Expr) -> Option<Constant>) -> Option<Constant> {
        match &self.kind {
            Kind::Unary(op, operand) => op.on_constant(value_of(operand)?, word),
            Kind::Binary(op, _, pair) => op.on_constants(value_of(&pair[0])?, value_of(&pair[1])?, word),
            Kind::Logical(op, _, pair) => match (value_of(&pair[0])?, value_of(&pair[1])?, op) {
                (Constant::Bool(a), Constant::Bool(b), LogicalOp::And) => Some(Constant::Bool(a && b)),
                (Constant::Bool(a), Constant::Bool(b), LogicalOp::Or) => Some(Constant::Bool(a || b)),
                _ => None,
            },
            _ => self.literal(),
        }
    }
}

impl From<Constant> for Kind {
    fn from(constant: Constant) -> Self {
        match constant {
            Constant::None => Kind::None,
            Constant::Bool(value) => Kind::Bool(value),
            Constant::Int(value) => Kind::Int(value),
            Constant::Real(value) => Kind::Real(value),
        }
    }
}
