//! Finds the unreachable patterns of a `match`: those that an earlier pattern covers.

use dashu_int::IBig;

use crate::arithmetic::{Integers, low_bits, size_in_bits};
use crate::diagnostics::{Code, Diag, MAX_DIAGNOSTICS};
use crate::ir::{Expr, Kind, Match, Pattern, Test};

/// Each pattern is compared with this many before it, which keeps a generated table quick.
const LOOK_BACK: usize = 500;

/// The values that a pattern fits.
enum Values<'t> {
    All,
    /// An inclusive range.
    Integers(IBig, IBig),
    Bits {
        bits: IBig,
        free: IBig,
    },
    One(&'t Kind),
    Unknown,
}

pub fn hidden_patterns(choice: &Match, word: Integers) -> Vec<Diag> {
    let patterns = choice.arms.iter().flat_map(|arm| &arm.patterns);
    let patterns: Vec<(&Pattern, Values)> =
        patterns.map(|pattern| (pattern, Values::of(&pattern.test, word))).collect();
    let hidden = patterns.iter().enumerate().filter_map(|(index, (pattern, values))| {
        if matches!(values, Values::Integers(least, most) if least > most) {
            let diag = Diag::new(Code::HiddenArm, "this range is empty").label(pattern.span, "never chosen");
            return Some(diag.help(format!(
                "a range goes up to, but leaves out, its end; in the word `{word}`, this end is not above its start"
            )));
        }
        let (first, _) =
            patterns[index.saturating_sub(LOOK_BACK)..index].iter().find(|(_, earlier)| earlier.cover(values, word))?;
        let diag = Diag::new(Code::HiddenArm, "an earlier pattern hides this one")
            .label(pattern.span, "never chosen")
            .label(first.span, "this fits all the same values");
        Some(diag.help("arms are tried in order; put the narrower one first, or remove it"))
    });
    hidden.take(MAX_DIAGNOSTICS).collect()
}

impl<'t> Values<'t> {
    fn of(test: &'t Test, word: Integers) -> Self {
        let integer = |literal: &Expr| match &literal.kind {
            Kind::Int(held) => Some(IBig::from(word.number(*held))),
            Kind::Big(number) => Some((**number).clone()),
            _ => None,
        };
        match test {
            Test::Any => Self::All,
            Test::Equal(literal) => {
                integer(literal).map_or(Self::One(&literal.kind), |one| Self::Integers(one.clone(), one))
            }
            Test::Between(ends) => integer(&ends[0])
                .zip(integer(&ends[1]))
                .map_or(Self::Unknown, |(low, end)| Self::Integers(low, end - 1)),
            &Test::Bits { bits, free } => Self::Bits { bits: bits.into(), free: free.into() },
            Test::WideBits(masks) => Self::Bits { bits: masks[0].clone(), free: masks[1].clone() },
        }
    }

    fn cover(&self, other: &Self, word: Integers) -> bool {
        use Values::*;
        match (self, other) {
            (All, _) => true,
            (Integers(low, high), Integers(least, most)) => low <= least && most <= high,
            (Integers(low, high), Bits { bits, free }) => {
                let (least, most) = (word.wrapped_number(bits), word.wrapped_number(&(bits | free)));
                *low <= least && least <= most && most <= *high
            }
            (Bits { bits, free }, Bits { bits: own, free: open }) => (open & !free).is_zero() && own & !free == *bits,
            (Bits { .. }, Integers(least, most)) if (*least < IBig::ZERO) == (*most < IBig::ZERO) => {
                // Between two numbers, every bit varies that is at or below the highest in which they differ.
                let free: IBig = (IBig::ONE << size_in_bits(&(least ^ most))) - 1;
                let bits = word.bits().map_or(least.clone(), |size| low_bits(least, size).into());
                self.cover(&Bits { bits: bits & !&free, free }, word)
            }
            (One(Kind::Text(one)), One(Kind::Text(same))) => one == same,
            (One(Kind::Real(one)), One(Kind::Real(same))) => one == same,
            (One(Kind::Bool(one)), One(Kind::Bool(same))) => one == same,
            (One(Kind::None), One(Kind::None)) => true,
            _ => false,
        }
    }
}
