//! Built-ins on integers and reals.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::Abs;

use crate::arithmetic::{Integers, NumberError, low_bits, low_bits_signed, read_digits, round_to_places, whole_part};
use crate::ast::BinaryOp;
use crate::diagnostics::Code;
use crate::runtime::{
    Args, ArgumentUse, Builtin, Fault, Halt, Items, Machine, Outcome, Part, StaticType, Type, USE_BIG, Value,
    integer_limit,
};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("abs", &["x"], "the size of a number, without its sign", abs)
        .using_argument_as(ArgumentUse::Number)
        .with_unary_fast_path(abs_fast_path),
    Builtin::new("min", &["x", "..."], "the least of some numbers or strings, or of one list of them", |m, args| {
        extreme(m, args, Ordering::Less)
    })
    .with_binary_fast_path(|m, best, other| better(m, best, other, Ordering::Less))
    .using_argument_as(ArgumentUse::Number),
    Builtin::new("max", &["x", "..."], "the greatest of some numbers or strings, or of one list of them", |m, args| {
        extreme(m, args, Ordering::Greater)
    })
    .with_binary_fast_path(|m, best, other| better(m, best, other, Ordering::Greater))
    .using_argument_as(ArgumentUse::Number),
    Builtin::new("floor", &["x"], "the nearest integer at or below", |m, args| to_integer(m, args, f64::floor))
        .returning(StaticType::Integer),
    Builtin::new("ceil", &["x"], "the nearest integer at or above", |m, args| to_integer(m, args, f64::ceil))
        .returning(StaticType::Integer),
    Builtin::new(
        "round",
        &["x", "places?"],
        "the nearest integer, or the nearest number with so many decimal places; a half goes away from zero",
        round,
    ),
    Builtin::new("sum", &["items"], "the numbers in a list or range, added up", sum),
    Builtin::new(
        "int",
        &["x", "base?"],
        "an integer from a real (truncated), a bool, or a string such as \"-12\" or \"0x1F\"; a base is from 2 to 36",
        int,
    )
    .returning(StaticType::Integer)
    .with_unary_fast_path(|_, value| bool_as_int(value)),
    Builtin::new("real", &["x"], "a real from an integer, or from a string such as \"2.5\"", real)
        .returning(StaticType::Real)
        .using_argument_as(ArgumentUse::Number),
    truncation::<8, false>("u8", "the low 8 bits, as an unsigned number"),
    truncation::<16, false>("u16", "the low 16 bits, as an unsigned number"),
    truncation::<32, false>("u32", "the low 32 bits, as an unsigned number"),
    truncation::<64, false>("u64", "the low 64 bits, as an unsigned number"),
    truncation::<128, false>("u128", "the low 128 bits, as an unsigned number"),
    truncation::<8, true>("i8", "the low 8 bits, as a signed number"),
    truncation::<16, true>("i16", "the low 16 bits, as a signed number"),
    truncation::<32, true>("i32", "the low 32 bits, as a signed number"),
    truncation::<64, true>("i64", "the low 64 bits, as a signed number"),
    truncation::<128, true>("i128", "the low 128 bits, as a signed number"),
];

fn abs_fast_path(m: &mut Machine, value: Value) -> Option<Value> {
    match value {
        Value::Int(held) if held >= 0 || m.word.is_unsigned() => Some(value),
        Value::Int(held) => Some(Value::Int(m.word.wrap(held.checked_neg()?))),
        Value::Real(real) => Some(Value::real(real.get().abs())),
        _ => None,
    }
}

fn abs(m: &mut Machine, args: Args) -> Outcome {
    match m.arg(args, 0) {
        value if let Some(size) = abs_fast_path(m, value) => Ok(size),
        Value::Int(_) | Value::Big(_) => m.new_wrapped((&*m.exact_arg(args, 0)?).abs()),
        _ => Ok(Value::real(m.number_arg(args, 0)?.abs())),
    }
}

/// Returns `other` if it compares to `best` as `wanted`, and otherwise `best`. `None` unless both are small integers
/// or both are ordered reals.
#[inline(always)]
fn better(m: &Machine, best: Value, other: Value, wanted: Ordering) -> Option<Value> {
    let order = match (other, best) {
        (Value::Int(other), Value::Int(best)) => m.word.rank(other).cmp(&m.word.rank(best)),
        (Value::Real(other), Value::Real(best)) => other.get().partial_cmp(&best.get())?,
        _ => return None,
    };
    Some(if order == wanted { other } else { best })
}

#[inline(always)]
fn extreme(m: &mut Machine, args: Args, wanted: Ordering) -> Outcome {
    if let &[first, second, third] = m.all_args(args)
        && let Some(best) = better(m, first, second, wanted).and_then(|best| better(m, best, third, wanted))
    {
        Ok(best)
    } else if args.len() > 1 {
        extreme_of(m, args, m.all_args(args).iter().copied(), wanted)
    } else {
        extreme_of(m, args, m.items(m.list_arg(args, 0)?).iter(), wanted)
    }
}

fn extreme_of(m: &Machine, args: Args, values: impl Iterator<Item = Value> + Clone, wanted: Ordering) -> Outcome {
    let Some(mut best) = values.clone().next() else {
        return Err(args
            .bad_value(0, format!("`{}` needs at least one value", args.builtin.name), "this is empty".to_owned())
            .into());
    };
    for (position, value) in values.enumerate() {
        m.poll()?;
        let part = Part::Operand(if args.has(1) { position } else { 0 });
        if m.compare(best, value, part)? == wanted.reverse() {
            best = value;
        }
    }
    Ok(best)
}

#[cold]
pub(super) fn bad_argument(m: &Machine, args: Args, message: &str) -> Box<Halt> {
    args.bad_value(0, message.to_owned(), m.this_is(m.arg(args, 0))).into()
}

#[inline]
fn to_integer(m: &mut Machine, args: Args, round: fn(f64) -> f64) -> Outcome {
    if let whole @ (Value::Int(_) | Value::Big(_)) = m.arg(args, 0) {
        return Ok(whole);
    }
    let rounded = round(m.number_arg(args, 0)?);
    if rounded.abs() < 1e18
        && let Some(held) = m.word.hold((rounded as i64).into())
    {
        return Ok(Value::Int(held));
    }
    let whole = whole_part(rounded).ok_or_else(|| bad_argument(m, args, "only a finite number has a whole part"))?;
    m.new_integer(whole).map_err(|halt| if m.word.is_big() { halt } else { too_large(m, args) })
}

fn round(m: &mut Machine, args: Args) -> Outcome {
    if !args.has(1) {
        return to_integer(m, args, f64::round);
    }
    let places = m.int_arg(args, 1)?.clamp(-400_000, 400);
    let to_tens = |number: &IBig| {
        let unit = IBig::from(10).pow(-places.min(0) as usize);
        (number + number.signum() * &unit / 2) / &unit * unit
    };
    let real = match m.integer(m.arg(args, 0)) {
        Some(number) => return m.new_integer(to_tens(&number)),
        None => m.number_arg(args, 0)?,
    };
    if places < 0 {
        return Ok(Value::real(whole_part(real).map_or(real, |whole| to_tens(&whole).to_f64().value())));
    }
    Ok(Value::real(round_to_places(real, places as usize)))
}

fn sum(m: &mut Machine, args: Args) -> Outcome {
    let list = match m.arg(args, 0) {
        Value::List(list) => list,
        Value::Range(range) => {
            let [start, end] = m.exact_ends(range);
            return m.new_wrapped((start + end - 1) * m.range_length(range) / 2);
        }
        _ => return Err(m.wrong_type(args, 0, &[Type::List, Type::Range]).into()),
    };
    if let Items::Bytes(bytes) = m.items(list) {
        let total: u64 = bytes.iter().map(|&byte| u64::from(byte)).sum();
        return m.new_wrapped(total.into());
    }
    let mut total = Value::Int(0);
    for index in 0..m.items(list).len() {
        m.poll()?;
        let item = m.items(list).at(index).unwrap_or(Value::None);
        let quick = total.constant().zip(item.constant()).and_then(|(a, b)| BinaryOp::Add.on_constants(a, b, m.word));
        total = match quick {
            Some(sum) => sum.into(),
            None if let Some(sum) = m.integer(total).zip(m.integer(item)).map(|(a, b)| &*a + &*b) => {
                m.new_integer(sum)?
            }
            None if let Some((a, b)) = m.number(total).zip(m.number(item)) => Value::real(a + b),
            None => {
                let message = format!("`sum` needs numbers, but item {index} is {}", m.a_type(item.type_of()));
                let fault = Fault::new(Code::WrongType, message).label(Part::Operand(0), m.this_is(m.arg(args, 0)));
                return Err(fault.help("`join` joins strings, and `map(items, int)` converts").into());
            }
        };
    }
    Ok(total)
}

fn too_large(m: &Machine, args: Args) -> Box<Halt> {
    let Some(bits) = m.word.bits() else { return integer_limit().into() };
    let message = format!(
        "this does not fit in {} {bits}-bit integer",
        if m.word.is_unsigned() { "an unsigned" } else { "a signed" }
    );
    let value = m.arg(args, 0);
    args.bad_value(0, message, m.this_is(value)).about(m.shown(value)).help(USE_BIG).into()
}

/// The error for a string that is not a number.
fn unreadable(m: &Machine, args: Args, message: String) -> Box<Halt> {
    let value = m.arg(args, 0);
    args.bad_value(0, message, m.this_is(value)).about(m.shown(value)).into()
}

fn bool_as_int(value: Value) -> Option<Value> {
    matches!(value, Value::True | Value::False).then(|| Value::Int((value == Value::True).into()))
}

fn int(m: &mut Machine, args: Args) -> Outcome {
    let radix = if args.has(1) {
        // A base is allowed only with a string.
        m.text_arg(args, 0)?;
        Some(m.int_arg_in(args, 1, 2..=36)?)
    } else {
        None
    };
    match m.arg(args, 0) {
        Value::Int(_) | Value::Big(_) | Value::Real(_) => to_integer(m, args, f64::trunc),
        flag if let Some(number) = bool_as_int(flag) => Ok(number),
        Value::Userdata(id) if m.userdata(id).class().is_bit_pattern() => m.new_pattern(m.userdata(id).bits.into()),
        Value::String(text)
            if radix.is_none()
                && let Some(held) = small_decimal(m.str(text).as_bytes(), m.word) =>
        {
            Ok(Value::Int(held))
        }
        Value::String(text) => match read_integer(&m.str(text), radix.map(|radix| radix as u32), m.word) {
            Ok(number) => m.new_wrapped(number),
            Err(NumberError::TooLarge) => Err(too_large(m, args)),
            Err(_) => {
                let base = radix.map_or(String::new(), |radix| format!(" in base {radix}"));
                Err(unreadable(m, args, format!("this string is not an integer{base}")))
            }
        },
        _ => Err(m.wrong_type(args, 0, &[Type::Integer, Type::Real, Type::Bool, Type::String]).into()),
    }
}

/// The usual case of `int`: a few decimal digits and nothing else.
fn small_decimal(digits: &[u8], word: Integers) -> Option<i64> {
    let is_plain = (1..=18).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit);
    word.hold(
        is_plain.then(|| digits.iter().fold(0_i64, |number, digit| number * 10 + i64::from(digit - b'0')))?.into(),
    )
}

/// Parses an integer as a script would write it, with an optional sign. A base prefix must agree with `radix`.
fn read_integer(text: &str, radix: Option<u32>, word: Integers) -> Result<IBig, NumberError> {
    let text = text.trim();
    let magnitude = text.strip_prefix(['-', '+']).unwrap_or(text);
    let magnitude = match (magnitude.split_at_checked(2), radix) {
        (Some(("0x" | "0X", digits)), None | Some(16)) => read_digits(digits, 16),
        (Some(("0b" | "0B", digits)), None | Some(2)) => read_digits(digits, 2),
        (Some(("0o" | "0O", digits)), None | Some(8)) => read_digits(digits, 8),
        _ => read_digits(magnitude, radix.unwrap_or(10)),
    }?;
    if !word.is_big() && word.hold_literal(&magnitude).is_none() {
        return Err(NumberError::TooLarge);
    }
    Ok(if text.starts_with('-') { -magnitude } else { magnitude.into() })
}

fn real(m: &mut Machine, args: Args) -> Outcome {
    match m.arg(args, 0) {
        Value::String(text) => {
            let text = m.str(text);
            let text = text.trim();
            match (text.parse(), read_integer(text, None, m.word)) {
                (Ok(real), _) => Ok(Value::real(real)),
                (_, Ok(number)) => m.new_wrapped(number).map(|integer| m.number(integer).map_or(integer, Value::real)),
                _ => Err(unreadable(m, args, "this string is not a number".to_owned())),
            }
        }
        Value::Int(_) | Value::Big(_) | Value::Real(_) => m.number_arg(args, 0).map(Value::real),
        _ => Err(m.wrong_type(args, 0, &[Type::Integer, Type::Real, Type::String]).into()),
    }
}

/// Defines a truncating conversion, such as `u8(x)`.
const fn truncation<const BITS: u32, const IS_SIGNED: bool>(name: &'static str, doc: &'static str) -> Builtin {
    Builtin::new(name, &["x"], doc, truncate::<BITS, IS_SIGNED>)
        .returning(StaticType::Integer)
        .with_unary_fast_path(truncate_fast_path::<BITS, IS_SIGNED>)
}

fn truncate_fast_path<const BITS: u32, const IS_SIGNED: bool>(m: &mut Machine, value: Value) -> Option<Value> {
    let (Value::Int(held), ..=64) = (value, BITS) else { return None };
    if BITS < 64 && !IS_SIGNED && m.word.bits().is_none_or(|bits| BITS < bits) {
        return Some(Value::Int(held & (u64::MAX >> 64_u32.saturating_sub(BITS)) as i64));
    }
    let top = i128::from(held) << (128 - BITS);
    m.word.hold(if IS_SIGNED { top >> (128 - BITS) } else { (top as u128 >> (128 - BITS)) as i128 }).map(Value::Int)
}

fn truncate<const BITS: u32, const IS_SIGNED: bool>(m: &mut Machine, args: Args) -> Outcome {
    if let Some(held) = truncate_fast_path::<BITS, IS_SIGNED>(m, m.arg(args, 0)) {
        return Ok(held);
    }
    let number = m.exact_arg(args, 0)?;
    m.new_integer(if IS_SIGNED { low_bits_signed(&number, BITS) } else { low_bits(&number, BITS).into() })
}
