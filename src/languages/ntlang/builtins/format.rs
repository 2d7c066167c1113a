//! The `format` built-in, which also implements `"{x:08x}"`. Its output matches Python's.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign};

use super::strings::code_point;
use crate::arithmetic::with_even_tie;
use crate::diagnostics::Code;
use crate::languages::ntlang::format_spec::{Align, Spec, Style};
use crate::runtime::{
    Args, Builtin, Fault, IntFormat, Machine, Outcome, Part, Quoting, Radix, StaticType, Type, Value,
};

pub const BUILTINS: &[Builtin] = &[Builtin::new(
    "format",
    &["value", "spec"],
    "a value as a string, laid out by one of Python's format specifications",
    format,
)
.returning(StaticType::String)];

/// A formatted value, split into the parts that padding and digit grouping treat differently.
#[derive(Default)]
struct Parts {
    /// The sign, and a base's prefix.
    head: String,
    digits: String,
    /// The fraction and the exponent, or the whole of a value that is not a number.
    tail: String,
}

fn format(m: &mut Machine, args: Args) -> Outcome {
    let bad_spec = |message| {
        Fault::new(Code::BadFormat, message).label(Part::Operand(1), m.this_is(m.arg(args, 1))).help(Spec::HELP)
    };
    let spec = Spec::parse(&m.str_arg(args, 1)?)
        .map_err(|bad| bad_spec(format!("bad format specification: {}", bad.message)))?;
    let value = match m.arg(args, 0) {
        flag @ (Value::True | Value::False) if spec.style.is_some_and(|style| style != Style::Text) => {
            Value::Int((flag == Value::True).into())
        }
        value => value,
    };
    let style = spec.style.unwrap_or(match value.type_of() {
        Type::Integer => Style::Integer { radix: 10 },
        Type::Real => Style::General,
        _ => Style::Text,
    });
    if let Some(part) = spec.conflict(style) {
        return Err(bad_spec(format!("the format of {} takes no {part}", m.a_type(value.type_of()))).into());
    }
    let parts = match (style, m.integer(value), m.number(value)) {
        (Style::Text, ..) => {
            let mut text = String::new();
            m.display(value, IntFormat::PLAIN, Quoting::Bare, &mut text)?;
            text.truncate(
                spec.precision.and_then(|most| text.char_indices().nth(most)).map_or(text.len(), |(end, _)| end),
            );
            Parts { tail: text, ..Parts::default() }
        }
        (Style::Character, ..) => Parts { tail: code_point(m, args)?.into(), ..Parts::default() },
        (Style::Integer { radix }, Some(number), _) => match value {
            Value::Int(held) if radix != 10 && !m.word.is_big() => integer(&m.word.pattern(held).into(), radix, &spec),
            _ => integer(&number, radix, &spec),
        },
        (Style::Integer { .. }, ..) => return Err(wrong_value(m, value, "an integer").into()),
        (_, _, Some(number)) => m.fits_a_real(value, Part::Operand(0)).map(|()| real(number, &spec))?,
        _ => return Err(wrong_value(m, value, "a number").into()),
    };
    m.build_string(|m, out| lay_out(m, parts, style, &spec, out))
}

fn wrong_value(m: &Machine, value: Value, wanted: &str) -> Fault {
    Fault::new(Code::WrongType, format!("this format needs {wanted}, but got {}", m.a_type(value.type_of())))
        .label(Part::Operand(0), m.this_is(value))
        .about(m.shown(value))
        .help("`d x o b c` take integers, `e f g %` numbers, and `s` anything")
}

fn sign(is_negative: bool, spec: &Spec) -> String {
    if is_negative { "-" } else { spec.plus.unwrap_or("") }.to_owned()
}

fn integer(number: &IBig, radix: u32, spec: &Spec) -> Parts {
    let prefix = Radix::of(radix.into()).filter(|_| spec.is_alternate).map_or("", Radix::prefix);
    let size = number.unsigned_abs();
    let digits = match (u64::try_from(&size), radix) {
        (Ok(small), 10) => itoa::Buffer::new().format(small).to_owned(),
        (Ok(small), 16) => format!("{small:x}"),
        _ => size.in_radix(radix as _).to_string(),
    };
    Parts { head: sign(number.sign() == Sign::Negative, spec) + prefix, digits, tail: String::new() }
}

fn real(number: f64, spec: &Spec) -> Parts {
    let size = number.abs() * if spec.style == Some(Style::Percent) { 100.0 } else { 1.0 };
    let precision = spec.precision.unwrap_or(6);
    let (mut figures, exponent) = match spec.style {
        _ if !size.is_finite() => (size.to_string().to_lowercase(), None),
        Some(Style::Fixed | Style::Percent) => (format!("{size:.precision$}"), None),
        Some(Style::Exponent) => split_exponent(&format!("{size:.precision$e}")),
        _ => general(size, spec),
    };
    if spec.is_alternate && size.is_finite() && !figures.contains('.') {
        figures.push('.');
    }
    let is_zero = figures.chars().all(|figure| matches!(figure, '0' | '.'));
    let head = sign(number.is_sign_negative() && !number.is_nan() && !(is_zero && spec.drops_negative_zero), spec);
    let mut tail = figures.split_off(figures.find(|figure: char| !figure.is_ascii_digit()).unwrap_or(figures.len()));
    if let Some(exponent) = exponent {
        tail += &format!("e{exponent:+03}");
    }
    if spec.style == Some(Style::Percent) {
        tail.push('%');
    }
    Parts { head, digits: figures, tail }
}

fn split_exponent(scientific: &str) -> (String, Option<i32>) {
    let (figures, exponent) = scientific.split_once('e').unwrap_or((scientific, ""));
    (figures.to_owned(), exponent.parse().ok())
}

/// Formats a real for the type `g`, or for no type, in which case a whole number keeps its `.0`.
fn general(size: f64, spec: &Spec) -> (String, Option<i32>) {
    let significant = spec.precision.or(spec.style.map(|_| 6)).map(|precision| precision.max(1) as i32);
    let scientific = significant
        .map_or_else(|| with_even_tie(size, format!("{size:e}")), |count| format!("{size:.0$e}", count as usize - 1));
    let (mut figures, mut exponent) = split_exponent(&scientific);
    let plain_below = significant.map_or(16, |count| count - i32::from(spec.style.is_none()));
    if let Some(power) = exponent.take_if(|power| (-4..plain_below).contains(power)) {
        figures = significant.map_or_else(
            || with_even_tie(size, size.to_string()),
            |count| format!("{size:.0$}", (count - 1 - power) as usize),
        );
    }
    if figures.contains('.') && !spec.is_alternate {
        figures.truncate(figures.trim_end_matches('0').trim_end_matches('.').len());
    }
    if spec.style.is_none() && exponent.is_none() && !figures.contains('.') {
        figures.push_str(".0");
    }
    (figures, exponent)
}

fn lay_out(m: &Machine, parts: Parts, style: Style, spec: &Spec, out: &mut String) -> Outcome<()> {
    let Parts { mut head, mut digits, mut tail } = parts;
    if spec.is_upper_case {
        head.make_ascii_uppercase();
        digits.make_ascii_uppercase();
        tail.make_ascii_uppercase();
    }
    let fill = spec.fill.unwrap_or(if spec.pads_with_zeros { '0' } else { ' ' });
    let align = spec.align.unwrap_or(match style {
        Style::Text => Align::Left,
        _ if spec.pads_with_zeros => Align::Inside,
        _ => Align::Right,
    });
    let room = spec.width.saturating_sub(head.len() + tail.chars().count());
    if let Some(separator) = spec.separator.filter(|_| !digits.is_empty()) {
        let group = if matches!(style, Style::Integer { radix } if radix != 10) { 4 } else { 3 };
        digits = grouped(&digits, separator, group, if (fill, align) == ('0', Align::Inside) { room } else { 0 });
    }
    let missing = room.saturating_sub(digits.len());
    let (before, inside) = match align {
        Align::Left => (0, 0),
        Align::Right => (missing, 0),
        Align::Centre => (missing / 2, 0),
        Align::Inside => (0, missing),
    };
    for (padding, part) in [(before, &*head), (inside, &digits), (0, &tail), (missing - before - inside, "")] {
        out.extend(std::iter::repeat_n(fill, padding));
        m.append(part, out)?;
    }
    Ok(())
}

/// Inserts separators between groups of digits. Pads with grouped zeros to at least `least` characters.
fn grouped(digits: &str, separator: char, group: usize, least: usize) -> String {
    let mut backward = String::new();
    for (count, digit) in digits.chars().rev().chain(std::iter::repeat('0')).enumerate() {
        if count >= digits.len() && backward.len() >= least {
            break;
        }
        if count > 0 && count % group == 0 {
            backward.push(separator);
        }
        backward.push(digit);
    }
    backward.chars().rev().collect()
}
