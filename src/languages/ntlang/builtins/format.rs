//! The `format` built-in, which also implements `"{x:08x}"`. Its output matches Python's.

use compact_str::CompactString;
use dashu_int::Sign;
use dashu_int::ops::UnsignedAbs;

use super::strings::code_point;
use crate::arithmetic::with_even_tie;
use crate::diagnostics::Code;
use crate::languages::ntlang::format_spec::{Align, Spec, Style};
use crate::runtime::{
    Args, Builtin, Fault, IntFormat, Machine, Outcome, Part, Quoting, Radix, StaticType, StringRef, Type, Value,
};

pub const BUILTINS: &[Builtin] = &[Builtin::new(
    "format",
    &["value", "spec"],
    "a value as a string, laid out by one of Python's format specifications",
    format,
)
.returning(StaticType::String)];

/// A formatted value, split into the parts that padding and digit grouping treat differently.
#[derive(Clone, Copy, Default)]
struct Parts<'t> {
    sign: &'t str,
    prefix: &'t str,
    digits: &'t str,
    /// The fraction and the exponent, or the whole of a value that is not a number.
    tail: &'t str,
}

/// The short specifications that were used last.
#[derive(Default)]
struct ParsedSpecs(Vec<(StringRef, Spec)>);

const MAX_PARSED_SPECS: usize = 16;

fn bad_spec(m: &Machine, args: Args, message: String) -> Fault {
    Fault::new(Code::BadFormat, message).label(Part::Operand(1), m.this_is(m.arg(args, 1))).help(Spec::HELP)
}

fn spec_arg(m: &mut Machine, args: Args) -> Outcome<Spec> {
    let text = m.text_arg(args, 1)?;
    if let Some(&(_, spec)) = m.state::<ParsedSpecs>().0.iter().find(|(known, _)| *known == text) {
        return Ok(spec);
    }
    let spec = Spec::parse(&m.str(text))
        .map_err(|bad| bad_spec(m, args, format!("bad format specification: {}", bad.message)))?;
    // A longer string's handle may come to mean another string.
    if text.is_short() {
        let ParsedSpecs(parsed) = m.state();
        parsed.truncate(MAX_PARSED_SPECS - 1);
        parsed.insert(0, (text, spec));
    }
    Ok(spec)
}

fn format(m: &mut Machine, args: Args) -> Outcome {
    let spec = &spec_arg(m, args)?;
    let value = match m.arg(args, 0) {
        flag @ (Value::True | Value::False) if spec.style.is_some_and(|style| style != Style::Text) => {
            Value::Int((flag == Value::True).into())
        }
        value => value,
    };
    let style = spec.style.unwrap_or_else(|| match value.type_of() {
        Type::Integer => Style::Integer { radix: 10 },
        Type::Real => Style::General,
        _ => Style::Text,
    });
    // Parsing has checked a style that is written.
    if let Some(part) = spec.style.is_none().then(|| spec.conflict(style)).flatten() {
        return Err(bad_spec(m, args, format!("the format of {} takes no {part}", m.a_type(value.type_of()))).into());
    }
    m.build_string(|m, out| {
        let mut write = |parts: Parts| lay_out(m, parts, style, spec, out);
        match (style, value) {
            (Style::Integer { radix }, Value::Int(held)) => {
                let number =
                    if radix == 10 || m.word.is_big() { m.word.number(held) } else { m.word.pattern(held).into() };
                write(integer(number < 0, &small_digits(number.unsigned_abs() as u64, radix), radix, spec))
            }
            (Style::Integer { radix }, _) => {
                let number = m.integer(value).ok_or_else(|| wrong_value(m, value, "an integer"))?;
                let digits = (&*number).unsigned_abs().in_radix(radix as _).to_string();
                write(integer(number.sign() == Sign::Negative, &digits, radix, spec))
            }
            (Style::Text, Value::String(text)) => write(text_parts(&m.str(text), spec)),
            (Style::Text, _) => {
                let mut text = String::new();
                m.display(value, IntFormat::PLAIN, Quoting::Bare, &mut text)?;
                write(text_parts(&text, spec))
            }
            (Style::Character, _) => write(text_parts(code_point(m, args)?.encode_utf8(&mut [0; 4]), spec)),
            _ => {
                let number = m.number(value).ok_or_else(|| wrong_value(m, value, "a number"))?;
                m.fits_a_real(value, Part::Operand(0))?;
                let (sign, figures) = real(number, spec);
                let (digits, tail) = figures.split_at(figures.bytes().take_while(u8::is_ascii_digit).count());
                write(Parts { sign, prefix: "", digits, tail })
            }
        }
    })
}

fn text_parts<'t>(text: &'t str, spec: &Spec) -> Parts<'t> {
    let end = spec.precision.and_then(|most| text.char_indices().nth(most)).map_or(text.len(), |(end, _)| end);
    Parts { tail: &text[..end], ..Parts::default() }
}

fn wrong_value(m: &Machine, value: Value, wanted: &str) -> Fault {
    Fault::new(Code::WrongType, format!("this format needs {wanted}, but got {}", m.a_type(value.type_of())))
        .label(Part::Operand(0), m.this_is(value))
        .about(m.shown(value))
        .help("`d x o b c` take integers, `e f g %` numbers, and `s` anything")
}

fn sign(is_negative: bool, spec: &Spec) -> &'static str {
    if is_negative { "-" } else { spec.plus.unwrap_or("") }
}

/// `radix` is 10 or a power of two.
fn small_digits(number: u64, radix: u32) -> CompactString {
    if radix == 10 {
        return itoa::Buffer::new().format(number).into();
    }
    let (bits, mut digits) = (radix.ilog2(), CompactString::default());
    for position in (0..=number.checked_ilog2().unwrap_or(0) / bits).rev() {
        let digit = (number >> (position * bits)) as usize % radix as usize;
        digits.push_str(&"0123456789abcdef"[digit..=digit]);
    }
    digits
}

fn integer<'t>(is_negative: bool, digits: &'t str, radix: u32, spec: &Spec) -> Parts<'t> {
    let prefix = if spec.is_alternate { Radix::of(radix.into()).map_or("", Radix::prefix) } else { "" };
    Parts { sign: sign(is_negative, spec), prefix, digits, tail: "" }
}

/// The sign of a real, and the rest of it.
fn real(number: f64, spec: &Spec) -> (&'static str, String) {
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
    let sign = sign(number.is_sign_negative() && !number.is_nan() && !(is_zero && spec.drops_negative_zero), spec);
    if let Some(exponent) = exponent {
        figures += &format!("e{exponent:+03}");
    }
    if spec.style == Some(Style::Percent) {
        figures.push('%');
    }
    (sign, figures)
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
    let Parts { sign, prefix, mut digits, tail } = parts;
    let fill = spec.fill.unwrap_or(if spec.pads_with_zeros { '0' } else { ' ' });
    let align = spec.align.unwrap_or(match style {
        Style::Text => Align::Left,
        _ if spec.pads_with_zeros => Align::Inside,
        _ => Align::Right,
    });
    let room = spec
        .width
        .saturating_sub(sign.len() + prefix.len() + if tail.is_ascii() { tail.len() } else { tail.chars().count() });
    let with_separators;
    if let Some(separator) = spec.separator.filter(|_| !digits.is_empty()) {
        let group = if matches!(style, Style::Integer { radix } if radix != 10) { 4 } else { 3 };
        with_separators =
            grouped(digits, separator, group, if (fill, align) == ('0', Align::Inside) { room } else { 0 });
        digits = &with_separators;
    }
    let missing = room.saturating_sub(digits.len());
    let (before, inside) = match align {
        Align::Left => (0, 0),
        Align::Right => (missing, 0),
        Align::Centre => (missing / 2, 0),
        Align::Inside => (0, missing),
    };
    for (padding, part) in [(before, sign), (0, prefix), (inside, digits), (0, tail), (missing - before - inside, "")] {
        (0..padding).for_each(|_| out.push(fill));
        if !part.is_empty() {
            let start = out.len();
            m.append(part, out)?;
            if spec.is_upper_case {
                out[start..].make_ascii_uppercase();
            }
        }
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
