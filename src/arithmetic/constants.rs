//! Operators on constants: the values that fit in 64 bits.
//!
//! A result of `None` means that the operator fails, or that its result needs the heap.

use super::Integers;
use crate::ast::{BinaryOp, LogicalOp, UnaryOp};

/// A value that needs no heap allocation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constant {
    None,
    Bool(bool),
    Int(i64),
    Real(f64),
}

impl BinaryOp {
    /// Applies the operator to two integers of the type `word`. In `big`, a result past 64 bits is `None`.
    #[inline(always)]
    pub fn on_ints(self, a: i64, b: i64, word: Integers) -> Option<Constant> {
        use BinaryOp::*;
        let int = |value| Some(Constant::Int(value));
        let wrapped = |value| int(word.wrap(value));
        let bool = |value| Some(Constant::Bool(value));
        match self {
            Add | AddNumbers => int(word.result(a.wrapping_add(b), || a.checked_add(b))?),
            Subtract => int(word.result(a.wrapping_sub(b), || a.checked_sub(b))?),
            Multiply => int(word.result(a.wrapping_mul(b), || a.checked_mul(b))?),
            Power if word.is_big() => int(a.checked_pow(b.try_into().ok()?)?),
            Divide | Remainder if b == 0 => None,
            Divide if word.is_unsigned() => int((a as u64 / b as u64) as i64),
            Remainder if word.is_unsigned() => int((a as u64 % b as u64) as i64),
            Divide if b == -1 => UnaryOp::Negate.on_constant(Constant::Int(a), word),
            Divide => int(a / b),
            Remainder => int(a.wrapping_rem(b)),
            Power => (b >= 0 || word.is_unsigned()).then(|| Constant::Int(word.wrap(power(a, b as u64)))),
            ShiftLeft | ShiftRight | ShiftArithmetic if b as u64 >= 64 => self.shift_far(a, b, word).map(Constant::Int),
            ShiftLeft => int(word.result(a << b, || (a << b >> b == a).then_some(a << b))?),
            ShiftRight => int(word.result((word.pattern(a) >> b) as i64, || Some(a >> b))?),
            ShiftArithmetic => wrapped(word.sign_extended(a) >> b),
            BitAnd => int(a & b),
            BitXor => int(a ^ b),
            BitOr => int(a | b),
            Equal | Same => bool(a == b),
            NotEqual | NotSame => bool(a != b),
            Less => bool(word.rank(a) < word.rank(b)),
            LessOrEqual => bool(word.rank(a) <= word.rank(b)),
            Greater => bool(word.rank(a) > word.rank(b)),
            GreaterOrEqual => bool(word.rank(a) >= word.rank(b)),
            Range | FromEnd | DivideIeee | RemainderIeee => None,
        }
    }

    /// Shifts by a count outside the range 0 to 63.
    #[inline(always)]
    fn shift_far(self, value: i64, count: i64, word: Integers) -> Option<i64> {
        match self {
            _ if word.is_big() || count < 0 && !word.is_unsigned() => None,
            BinaryOp::ShiftArithmetic => Some(word.wrap(word.sign_extended(value) >> 63)),
            _ => Some(0),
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
            ShiftLeft | ShiftRight | ShiftArithmetic | BitAnd | BitXor | BitOr | FromEnd | Range => None,
        }
    }

    /// Applies the operator to any two constants. If one operand is a real, an integer is converted to a real.
    #[inline]
    pub fn on_constants(self, left: Constant, right: Constant, word: Integers) -> Option<Constant> {
        use Constant::{Bool, Int, Real};
        match (left, right, self) {
            (Int(a), Int(b), _) => self.on_ints(a, b, word),
            // In `big`, an integer and a real are compared exactly, so the integer must not be rounded here.
            (Int(_), Real(_), _) | (Real(_), Int(_), _) if word.is_big() && self.is_comparison() => None,
            (Int(a), Real(b), _) => self.on_reals(word.to_real(a), b),
            (Real(a), Int(b), _) => self.on_reals(a, word.to_real(b)),
            (Real(a), Real(b), _) => self.on_reals(a, b),
            (Bool(a), Bool(b), BinaryOp::Equal | BinaryOp::Same) => Some(Bool(a == b)),
            (Bool(a), Bool(b), BinaryOp::NotEqual | BinaryOp::NotSame) => Some(Bool(a != b)),
            _ => None,
        }
    }
}

impl LogicalOp {
    pub fn on_constants(self, left: Constant, right: Constant) -> Option<Constant> {
        let (Constant::Bool(left), Constant::Bool(right)) = (left, right) else { return None };
        Some(Constant::Bool(if self == LogicalOp::And { left && right } else { left || right }))
    }
}

impl UnaryOp {
    #[inline(always)]
    pub fn on_constant(self, operand: Constant, word: Integers) -> Option<Constant> {
        use Constant::{Bool, Int, Real};
        Some(match (self, operand) {
            (UnaryOp::Negate, Int(value)) if word.is_big() => Int(value.checked_neg()?),
            (UnaryOp::Negate, Int(value)) => Int(word.wrap(value.wrapping_neg())),
            (UnaryOp::Negate, Real(value)) => Real(-value),
            (UnaryOp::Complement, Int(value)) => Int(word.wrap(!value)),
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
