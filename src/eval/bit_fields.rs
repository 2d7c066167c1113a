//! Reading and replacing some bits of an integer.

use dashu_int::IBig;

use super::{Evaluator, Flow, Mode, Unwind};
use crate::arithmetic::{Integers, MAX_BITS, low_bits};
use crate::diagnostics::{Change, Code, Message};
use crate::ir::Expr;
use crate::runtime::{Fault, Machine, Outcome, Part, Type, USE_BIG, Value};
use crate::source::Span;

/// Some adjacent bits of an integer.
#[derive(Clone, Copy)]
pub struct BitField {
    low: u32,
    width: u32,
}

#[inline(always)]
fn bit_count(word: Integers) -> i64 {
    word.bits().map_or(MAX_BITS as i64, i64::from)
}

impl BitField {
    #[inline(always)]
    pub fn checked(high: Value, low: Value, machine: &Machine) -> Outcome<Self> {
        match (high, low) {
            (Value::Int(high), Value::Int(low)) if let Some(field) = Self::within(high, low, machine.word) => Ok(field),
            _ => Err(bad_bits(machine, high, low).into()),
        }
    }

    #[inline(always)]
    pub fn within(high: i64, low: i64, word: Integers) -> Option<Self> {
        (0 <= low && low <= high && high < bit_count(word))
            .then(|| Self { low: low as u32, width: (high - low + 1) as u32 })
    }

    /// The part of this field that `inner` selects, as in `x[15:8][3:0]`. It may be empty.
    pub fn narrowed(self, inner: BitField) -> Self {
        let width = inner.width.min(self.width.saturating_sub(inner.low));
        Self { low: if width == 0 { 0 } else { self.low + inner.low }, width }
    }

    /// A mask as wide as the field, or `None` if the field needs a big integer.
    #[inline(always)]
    fn mask(self, word: Integers) -> Option<u64> {
        (self.low + self.width < 64 || !word.is_big()).then(|| u64::MAX.unbounded_shr(64 - self.width))
    }

    #[inline(always)]
    pub fn extract(self, from: Value, machine: &mut Machine) -> Outcome {
        match self.extract_small(from, machine.word) {
            Some(bits) => Ok(bits),
            None => self.extract_exact(from, machine),
        }
    }

    /// The fast path of [`Self::extract`], for an integer and a field that both fit in 64 bits.
    #[inline(always)]
    pub fn extract_small(self, from: Value, word: Integers) -> Option<Value> {
        let mask = self.mask(word)?;
        let Value::Int(from) = from else { return None };
        Some(Value::Int(word.wrap((from as u64 >> self.low & mask) as i64)))
    }

    #[inline(never)]
    fn extract_exact(self, from: Value, machine: &mut Machine) -> Outcome {
        let shifted = &*machine.integer(from).unwrap_or_default() >> self.low as usize;
        machine.new_integer(low_bits(&shifted, self.width).into())
    }

    /// The fast path of [`Self::insert`], for integers and a field that all fit in 64 bits.
    #[inline(always)]
    pub fn insert_small(self, bits: Value, into: Value, word: Integers) -> Option<Value> {
        let mask = self.mask(word)?;
        let (Value::Int(bits), Value::Int(into)) = (bits, into) else { return None };
        Some(Value::Int(word.wrap(into ^ (into ^ bits << self.low) & (mask << self.low) as i64)))
    }

    /// Returns `into` with this field replaced by the low bits of `bits`. Both must be integers.
    pub fn insert(self, bits: Value, into: Value, machine: &mut Machine) -> Outcome {
        if let Some(whole) = self.insert_small(bits, into, machine.word) {
            return Ok(whole);
        }
        let [bits, into] = [bits, into].map(|value| machine.integer(value).unwrap_or_default().into_owned());
        let changes = low_bits(&(&into >> self.low as usize ^ bits), self.width) << self.low as usize;
        machine.new_integer(into ^ IBig::from(changes))
    }
}

impl<M: Mode> Evaluator<'_, M> {
    #[inline(never)]
    pub(super) fn bits_of(&mut self, node: &Expr, integer: Value, high: &Expr, low: &Expr) -> Flow {
        let bits = self.bit_field(node, integer, high, low)?.extract(integer, &mut self.machine);
        self.check(bits, node)
    }

    /// Evaluates the ends of `integer[high:low]`, and checks all three.
    #[inline(always)]
    pub(super) fn bit_field(&mut self, node: &Expr, integer: Value, high: &Expr, low: &Expr) -> Flow<BitField> {
        if integer.type_of() != Type::Integer {
            return Err(self.no_bit_fields(node, integer, Span { start: high.span().end, end: low.span().start }));
        }
        let (high, low) = match (high.literal(), low.literal()) {
            (Some(high), Some(low)) if !M::IS_OBSERVED => (high.into(), low.into()),
            _ => self.computed_ends(integer, high, low)?,
        };
        let field = BitField::checked(high, low, &self.machine);
        self.check(field, node)
    }

    /// `colon` is the source between the two ends.
    #[cold]
    #[inline(never)]
    fn no_bit_fields(&mut self, node: &Expr, value: Value, colon: Span) -> Unwind {
        let mut error = no_bits(&self.machine, value).at(node);
        let is_sliced = matches!(value, Value::List(_) | Value::String(_)) && colon.start < colon.end;
        error.diag = error.diag.guess(is_sliced.then(|| Change::replace(colon, "..")));
        self.stop(error.into())
    }

    #[inline(never)]
    fn computed_ends(&mut self, integer: Value, high: &Expr, low: &Expr) -> Flow<(Value, Value)> {
        self.machine.stack.push(integer);
        let high = self.eval(high)?;
        let low = self.eval_rooting(high, low)?;
        self.machine.stack.pop();
        Ok((high, low))
    }
}

#[cold]
fn no_bits(machine: &Machine, value: Value) -> Fault {
    Fault::new(Code::WrongType, format!("{} has no bit fields", machine.a_type(value.type_of())))
        .label(Part::Operand(0), machine.this_is(value))
        .help("`x[high:low]` takes bits of an integer; a slice of a list or string is `xs[a..b]`")
}

#[cold]
fn bad_bits(machine: &Machine, high: Value, low: Value) -> Fault {
    let top = bit_count(machine.word) - 1;
    let is_bit = |end: Value| matches!(end, Value::Int(bit) if (0..=top).contains(&bit));
    let (part, end) = if is_bit(high) { (Part::Operand(2), low) } else { (Part::Operand(1), high) };
    let shown = |value| machine.shown(value);
    match end {
        _ if is_bit(end) => Fault::new(Code::BadBitField, "a bit field is written from high to low")
            .label(Part::Operand(1), format!("this is {}, which is below {}", shown(high), shown(low)))
            .help(format!("write `[{}:{}]`", shown(low), shown(high))),
        Value::Int(_) | Value::Big(_) => {
            let (bit, whole) =
                (shown(end), machine.word.bits().map_or("any integer".to_owned(), |bits| format!("a {bits}-bit word")));
            let help = format!("bits are numbered from 0, the lowest, to {top}");
            let is_too_high = !machine.word.is_big() && machine.saturated(end) > Some(0);
            Fault::new(Code::BadBitField, format!("bit {bit} is out of range for {whole}"))
                .label(part, format!("this is {bit}"))
                .help(if is_too_high { Message::from(help).then("; ").then(USE_BIG) } else { help.into() })
        }
        _ => Fault::new(
            Code::WrongType,
            format!("a bit position must be an integer, but this is {}", machine.a_type(end.type_of())),
        )
        .label(part, machine.this_is(end))
        .help("`x[3]` is a bit, and `x[7:4]` a field"),
    }
}
