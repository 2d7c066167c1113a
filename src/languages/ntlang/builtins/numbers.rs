//! Built-ins on integers and reals.

use std::cmp::Ordering;

use crate::ast::{NumberError, Word};
use crate::diagnostics::Code;
use crate::runtime::{Args, Builtin, Fault, Halt, Machine, Outcome, Part, Type, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("abs", &["x"], "the size of a number, without its sign", abs),
    Builtin::new("min", &["x", "..."], "the least of some numbers or strings, or of one list of them", |m, args| {
        extreme(m, args, Ordering::Less)
    }),
    Builtin::new("max", &["x", "..."], "the greatest of some numbers or strings, or of one list of them", |m, args| {
        extreme(m, args, Ordering::Greater)
    }),
    Builtin::new("sqrt", &["x"], "the square root, as a real", sqrt),
    Builtin::new("floor", &["x"], "the nearest integer at or below", |m, args| to_integer(m, args, f64::floor)),
    Builtin::new("ceil", &["x"], "the nearest integer at or above", |m, args| to_integer(m, args, f64::ceil)),
    Builtin::new("round", &["x"], "the nearest integer; a half goes away from zero", |m, args| {
        to_integer(m, args, f64::round)
    }),
    Builtin::new("log2", &["x"], "the logarithm to base 2, as a real", log2),
    Builtin::new(
        "int",
        &["x"],
        "an integer from a real (truncated), a bool, or a string such as \"-12\" or \"0x1F\"",
        int,
    ),
    Builtin::new("real", &["x"], "a real from an integer, or from a string such as \"2.5\"", real),
];

fn abs(m: &mut Machine, args: Args) -> Outcome {
    Ok(match m.arg(args, 0) {
        Value::Int(value) => Value::Int(m.word.wrap(value.wrapping_abs())),
        _ => Value::real(m.number_arg(args, 0)?.abs()),
    })
}

fn extreme(m: &mut Machine, args: Args, wanted: Ordering) -> Outcome {
    let values = if args.has(1) { m.all_args(args) } else { &m.items(m.list_arg(args, 0)?)[..] };
    let Some(&(mut best)) = values.first() else {
        return Err(args
            .bad_value(0, format!("`{}` needs at least one value", args.builtin.name), "this is empty".to_owned())
            .into());
    };
    for (position, &value) in values.iter().enumerate() {
        m.poll()?;
        let part = Part::Operand(if args.has(1) { position } else { 0 });
        if m.order(value, best).ok_or_else(|| no_order(m, best, value, part))? == wanted {
            best = value;
        }
    }
    Ok(best)
}

#[cold]
pub(super) fn no_order(m: &Machine, first: Value, second: Value, part: Part) -> Box<Halt> {
    let (a, b) = (m.a_type(first.type_of()), m.a_type(second.type_of()));
    Fault::new(Code::WrongType, format!("cannot put {a} and {b} in order"))
        .label(part, format!("there is {b} here"))
        .help("only numbers among themselves, and strings among themselves, have an order")
        .into()
}

fn sqrt(m: &mut Machine, args: Args) -> Outcome {
    match m.number_arg(args, 0)? {
        value if value < 0.0 => Err(refuse(m, args, "a negative number has no square root")),
        value => Ok(Value::real(value.sqrt())),
    }
}

fn log2(m: &mut Machine, args: Args) -> Outcome {
    match m.number_arg(args, 0)? {
        value if value <= 0.0 => Err(refuse(m, args, "only a number above zero has a logarithm")),
        value => Ok(Value::real(value.log2())),
    }
}

#[cold]
fn refuse(m: &Machine, args: Args, message: &str) -> Box<Halt> {
    args.bad_value(0, message.to_owned(), m.this_is(m.arg(args, 0))).into()
}

#[inline]
fn to_integer(m: &Machine, args: Args, round: fn(f64) -> f64) -> Outcome {
    if let whole @ Value::Int(_) = m.arg(args, 0) {
        return Ok(whole);
    }
    let rounded = round(m.number_arg(args, 0)?);
    let bound = (1_u64 << (m.word.bits() - 1)) as f64;
    if (-bound..bound).contains(&rounded) { Ok(Value::Int(rounded as i64)) } else { Err(too_large(m, args)) }
}

fn too_large(m: &Machine, args: Args) -> Box<Halt> {
    refuse(m, args, &format!("this does not fit in a {}-bit integer", m.word.bits()))
}

fn int(m: &mut Machine, args: Args) -> Outcome {
    match m.arg(args, 0) {
        Value::Int(_) | Value::Real(_) => to_integer(m, args, f64::trunc),
        flag @ (Value::True | Value::False) => Ok(Value::Int((flag == Value::True).into())),
        Value::Text(text) => match read_integer(m.str(text), m.word) {
            Ok(value) => Ok(Value::Int(value)),
            Err(NumberError::TooLarge) => Err(too_large(m, args)),
            Err(_) => Err(refuse(m, args, "this string is not an integer")),
        },
        _ => Err(m.wrong_type(args, 0, &[Type::Integer, Type::Real, Type::Bool, Type::String]).into()),
    }
}

/// Reads an integer written as in a script, with a sign if it has one.
fn read_integer(text: &str, word: Word) -> Result<i64, NumberError> {
    let text = text.trim();
    let magnitude = text.strip_prefix(['-', '+']).unwrap_or(text);
    let value = match magnitude.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => word.read(digits, 16),
        Some(("0b" | "0B", digits)) => word.read(digits, 2),
        Some(("0o" | "0O", digits)) => word.read(digits, 8),
        _ => word.read(magnitude, 10),
    }?;
    Ok(if text.starts_with('-') { word.wrap(value.wrapping_neg()) } else { value })
}

fn real(m: &mut Machine, args: Args) -> Outcome {
    match m.arg(args, 0) {
        Value::Text(text) => {
            let text = m.str(text).trim();
            let value = text.parse().ok().or_else(|| Some(read_integer(text, m.word).ok()? as f64));
            value.map(Value::real).ok_or_else(|| refuse(m, args, "this string is not a number"))
        }
        other => other
            .number()
            .map(Value::real)
            .ok_or_else(|| m.wrong_type(args, 0, &[Type::Integer, Type::Real, Type::String]).into()),
    }
}
