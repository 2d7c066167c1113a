//! Creating and reading integer values, small or big, and ranges of them.

use std::borrow::Cow;

use dashu_int::{IBig, UBig};

use super::arena::{Arena, Object};
use super::heap::Range;
use super::{Fault, Machine, Outcome, Part, RangeId, Value};
use crate::arithmetic::{MAX_BITS, low_bits, size_in_bits};
use crate::diagnostics::{Code, words};

/// The help for any error that comes from too narrow an integer type.
pub const USE_BIG: &str = "for exact integers, start with `word big`, or pass `--word big`";

/// An iterator over a range whose ends fit in 64 bits.
#[derive(Clone, Copy)]
pub struct Counter {
    next: i64,
    end: i64,
}

impl Counter {
    pub fn left(self) -> u64 {
        self.end.wrapping_sub(self.next) as u64
    }
}

impl Iterator for Counter {
    type Item = Value;

    #[inline(always)]
    fn next(&mut self) -> Option<Value> {
        let value = self.next;
        (value != self.end).then(|| {
            self.next = value.wrapping_add(1);
            Value::Int(value)
        })
    }
}

impl Machine<'_> {
    /// The number that a value represents, if it is an integer.
    #[inline]
    pub fn integer(&self, value: Value) -> Option<Cow<'_, IBig>> {
        match value {
            Value::Int(held) => Some(Cow::Owned(self.word.number(held).into())),
            Value::Big(big) => Some(Cow::Borrowed(&self.memory.heap.bigs[big])),
            _ => None,
        }
    }

    /// An integer for use as a count or an index, clamped to the range of `i64`.
    #[inline(always)]
    pub fn saturated(&self, value: Value) -> Option<i64> {
        match value {
            Value::Int(held) => Some(if held < 0 && self.word.is_unsigned() { i64::MAX } else { held }),
            Value::Big(big) => Some(if self.memory.heap.bigs[big] < IBig::ZERO { i64::MIN } else { i64::MAX }),
            _ => None,
        }
    }

    /// An integer or a real, as a real.
    #[inline(always)]
    pub fn number(&self, value: Value) -> Option<f64> {
        match value {
            Value::Int(held) => Some(self.word.to_real(held)),
            Value::Real(real) => Some(real.get()),
            Value::Big(big) => Some(self.memory.heap.bigs[big].to_f64().value()),
            _ => None,
        }
    }

    /// Fails if `value` is an integer that is too large to convert to a real.
    #[inline(always)]
    pub fn fits_a_real(&self, value: Value, part: Part) -> Outcome<()> {
        if matches!(value, Value::Big(_)) && self.number(value).is_some_and(f64::is_infinite) {
            let fault = Fault::new(Code::BadValue, "this integer is too large for a real")
                .label(part, self.this_is(value))
                .about(self.shown(value));
            return Err(fault.help("the largest real is about 1.8e308; stay with integers").into());
        }
        Ok(())
    }

    /// Makes an integer value. Fails if the number is out of range for the integer type.
    pub fn new_integer(&mut self, number: IBig) -> Outcome {
        if let Some(held) = i128::try_from(&number).ok().and_then(|number| self.word.hold(number)) {
            return Ok(Value::Int(held));
        }
        if size_in_bits(&number) > MAX_BITS {
            return Err(integer_limit().into());
        }
        if !self.word.is_big() {
            return Err(self.overflow_error(&number.to_string()).into());
        }
        self.charge(Arena::<IBig>::OVERHEAD + number.extra_bytes())?;
        let (big, slot) = self.memory.heap.bigs.allocate();
        *slot = number;
        Ok(Value::Big(big))
    }

    /// Makes an integer value from a length or a size. Fails if it is out of range for the integer type.
    #[inline(always)]
    pub fn new_count(&mut self, count: u64) -> Outcome {
        self.word.hold(count.into()).map_or_else(|| self.new_integer(count.into()), |held| Ok(Value::Int(held)))
    }

    /// Makes an integer value, wrapping it to the integer type as an operator would.
    pub fn new_wrapped(&mut self, number: IBig) -> Outcome {
        match self.word.bits() {
            Some(bits) => Ok(Value::Int(self.word.wrap(u64::try_from(low_bits(&number, bits)).unwrap_or(0) as i64))),
            None => self.new_integer(number),
        }
    }

    /// Makes an integer value from a bit pattern, which may set the sign bit as a literal may.
    pub fn new_pattern(&mut self, bits: UBig) -> Outcome {
        self.word.hold_literal(&bits).map_or_else(|| self.new_integer(bits.into()), |held| Ok(Value::Int(held)))
    }

    #[cold]
    pub fn overflow_error(&self, result: &str) -> Fault {
        Fault::new(Code::BadValue, format!("{} does not fit the word `{}`", words::shorten(result, 48), self.word))
            .label(Part::Whole, "this gives it")
            .help(USE_BIG)
    }

    pub fn new_range(&mut self, ends: [Value; 2]) -> Outcome {
        self.with_roots(ends, |machine| machine.charge(Arena::<Range>::OVERHEAD))?;
        let (handle, slot) = self.memory.heap.ranges.allocate();
        *slot = Range(ends);
        Ok(Value::Range(handle))
    }

    #[inline(always)]
    pub fn ends(&self, range: RangeId) -> [Value; 2] {
        self.memory.heap.ranges[range].0
    }

    pub fn exact_ends(&self, range: RangeId) -> [IBig; 2] {
        self.ends(range).map(|end| self.integer(end).unwrap_or_default().into_owned())
    }

    #[inline(always)]
    pub fn counter(&self, range: RangeId) -> Option<Counter> {
        self.counter_between(self.ends(range))
    }

    #[inline(always)]
    pub fn counter_between(&self, ends: [Value; 2]) -> Option<Counter> {
        let [Value::Int(next), Value::Int(end)] = ends else { return None };
        Some(Counter { next, end: if self.word.rank(end) < self.word.rank(next) { next } else { end } })
    }
}

#[cold]
pub fn integer_limit() -> Fault {
    Fault::new(Code::IntegerLimit, format!("an integer is past the limit of {MAX_BITS} bits"))
        .label(Part::Whole, "this would make it")
        .help("if only the low bits or a remainder are wanted, apply `&` or `%` at each step")
}
