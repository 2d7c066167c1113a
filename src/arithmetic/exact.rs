//! Operators on arbitrary-precision integers.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig, Word};

use super::integers::MAX_BITS;
use crate::ast::BinaryOp;

/// Why an operation on arbitrary-precision integers has no result.
pub enum ExactError {
    /// The operator fails on these operands, or its result is not an integer.
    Undefined,
    /// The result would have more than [`MAX_BITS`] bits, so it was not computed.
    TooLarge,
}

/// The number of bits in the magnitude of `number`.
pub fn size_in_bits(number: &IBig) -> usize {
    let (_, words) = number.as_sign_words();
    words.last().map_or(0, |top| size_of_val(words) * 8 - top.leading_zeros() as usize)
}

/// The number of bits that `number` needs in two's complement. Only a negative number needs a sign bit.
pub fn needed_bits(number: &IBig) -> usize {
    if number.sign() == Sign::Negative { size_in_bits(&!number) + 1 } else { size_in_bits(number) }
}

impl BinaryOp {
    pub fn on_exact(self, a: &IBig, b: &IBig) -> Result<IBig, ExactError> {
        use BinaryOp::*;
        if let Some([a, b]) = self.without_cancelling_words(a, b) {
            return self.on_exact(&a, &b);
        }
        let count = || usize::try_from(b).unwrap_or(usize::MAX);
        let within_limit = |least_bits: usize| if least_bits > MAX_BITS { Err(ExactError::TooLarge) } else { Ok(()) };
        Ok(match self {
            Add | AddNumbers => a + b,
            Subtract => a - b,
            Multiply => within_limit((size_in_bits(a) + size_in_bits(b)).saturating_sub(1)).map(|()| a * b)?,
            Divide if !b.is_zero() => a / b,
            Remainder if !b.is_zero() => a % b,
            BitAnd => a & b,
            BitXor => a ^ b,
            BitOr => a | b,
            _ if b.sign() == Sign::Negative => return Err(ExactError::Undefined),
            // 0, 1 and -1 stay small under any power.
            Power if size_in_bits(a) <= 1 && !b.is_zero() => a.pow(2 - usize::from(b.unsigned_abs().bit(0))),
            Power => {
                within_limit(size_in_bits(a).saturating_sub(1).saturating_mul(count())).map(|()| a.pow(count()))?
            }
            ShiftLeft if a.is_zero() => IBig::ZERO,
            ShiftLeft => within_limit(size_in_bits(a).saturating_add(count())).map(|()| a << count())?,
            ShiftRight | ShiftArithmetic => a >> count().min(size_in_bits(a) + 1),
            _ => return Err(ExactError::Undefined),
        })
    }

    /// The operands without the high words that cancel out, if many do. Otherwise the result would get a buffer as long
    /// as they are. Shrinking that leaves a hole just too small for the next one, so memory would grow unseen.
    fn without_cancelling_words(self, a: &IBig, b: &IBig) -> Option<[IBig; 2]> {
        use Sign::Positive;
        const MIN_CANCELLED_WORDS: usize = 16;
        let ((a_sign, a), (b_sign, b)) = (a.as_sign_words(), b.as_sign_words());
        let cancels: fn(Word, Word) -> bool = match (self, a_sign, b_sign) {
            (Self::BitAnd, Positive, Positive) => |x, y| x & y == 0,
            _ if a.len() != b.len() => return None,
            (Self::BitXor, Positive, Positive) => |x, y| x == y,
            (Self::Subtract, ..) if a_sign == b_sign => |x, y| x == y,
            (Self::Add | Self::AddNumbers, ..) if a_sign != b_sign => |x, y| x == y,
            _ => return None,
        };
        let cancelled = a.iter().zip(b).rev().take_while(|&(&x, &y)| cancels(x, y)).count();
        let kept = a.len().min(b.len()) - cancelled;
        let low_part = |sign, words: &[Word]| IBig::from_parts(sign, UBig::from_words(&words[..kept]));
        (cancelled >= MIN_CANCELLED_WORDS).then(|| [low_part(a_sign, a), low_part(b_sign, b)])
    }

    /// The result of this comparison for operands in the given order. `None` if the operator is not a comparison.
    #[inline(always)]
    pub fn on_order(self, order: Ordering) -> Option<bool> {
        use BinaryOp::*;
        Some(match self {
            Equal | Same => order.is_eq(),
            NotEqual | NotSame => order.is_ne(),
            Less => order.is_lt(),
            LessOrEqual => order.is_le(),
            Greater => order.is_gt(),
            GreaterOrEqual => order.is_ge(),
            _ => return None,
        })
    }
}

/// Truncates a real to an integer. `None` for an infinity or NaN.
pub fn whole_part(real: f64) -> Option<IBig> {
    IBig::try_from(real.trunc()).ok()
}
