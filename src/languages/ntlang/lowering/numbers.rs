//! Lowers numbers: our own, and those pasted from C, Verilog, assemblers and linker scripts.

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::strings::{bad_escape, unescape};
use super::{Lower, Lowering, Node};
use crate::arithmetic::{Integers, MAX_BITS, NumberError, read_digits};
use crate::ast::{Expr, Literal};
use crate::diagnostics::{Code, Diag, Message, message, words};
use crate::languages::ntlang::role::Role;
use crate::parse::numbers;
use crate::runtime::USE_BIG;
use crate::source::Span;

/// What may follow the digits. Letter case is free, except in the units that end in `iB`.
#[derive(Clone, Copy, PartialEq)]
enum Suffix {
    Plain,
    /// C's `L`, which asks for 64 bits.
    Long,
    /// A power of 1024.
    Unit(usize),
}

impl Suffix {
    fn of(text: &str) -> Option<Self> {
        let unit = text.trim_start().strip_suffix("iB").unwrap_or(text).to_ascii_uppercase();
        match (&*text.to_ascii_lowercase(), ["K", "M", "G", "T"].iter().position(|known| *known == unit)) {
            ("" | "u", _) => Some(Self::Plain),
            ("l" | "ll" | "ul" | "ull" | "lu" | "llu", _) => Some(Self::Long),
            (_, power) => power.map(|power| Self::Unit(power + 1)),
        }
    }
}

/// Some digits, and where they are.
#[derive(Clone, Copy)]
struct Digits<'t> {
    text: &'t str,
    span: Span,
    radix: u32,
}

/// Reads an integer in any form that a script may write, without its sign.
pub fn integer_literal(text: &str, word: Integers) -> Option<UBig> {
    let mut inside_quotes = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or("").chars();
    if let (Some(character), None) = (inside_quotes.next(), inside_quotes.next()) {
        return Some(u32::from(character).into());
    }
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (digits, 16),
        Some(("0b" | "0B", digits)) => (digits, 2),
        Some(("0o" | "0O", digits)) => (digits, 8),
        _ => (text.starts_with(|first: char| first.is_ascii_digit()).then_some(text)?, 10),
    };
    let span = Span::default();
    IntegerReader { word, warnings: &mut Vec::new() }.magnitude(text, span, Digits { text: digits, span, radix }).ok()
}

struct IntegerReader<'w> {
    word: Integers,
    warnings: &'w mut Vec<Diag>,
}

impl IntegerReader<'_> {
    fn magnitude(&mut self, whole: &str, span: Span, digits: Digits) -> Result<UBig, Diag> {
        if let Some(hex) = whole.strip_suffix(['h', 'H'])
            && let Ok(number) = read_digits(hex, 16)
        {
            return Ok(number);
        }
        if let Some((size, rest)) = whole.split_once('\'') {
            return self.sized(size, rest, span);
        }
        let end = digits.text.find(|character: char| !character.is_digit(digits.radix) && character != '_');
        let (number, after) = digits.text.split_at(end.unwrap_or(digits.text.len()));
        // `0xFG` is far more likely a typo than 15 GiB.
        let is_typo = digits.radix != 10 && ["G", "T"].iter().any(|unit| unit.eq_ignore_ascii_case(after));
        let Some(suffix) = Suffix::of(after).filter(|_| !is_typo && (!number.is_empty() || after.is_empty())) else {
            let mut diag = self.read(digits, span).err().unwrap_or_else(|| numbers::no_digits(span));
            if let Some(help) = foreign_suffix(digits, number, after) {
                diag = diag.help(help);
            }
            return Err(diag);
        };
        let value = self.read(Digits { text: number, ..digits }, span)?;
        if digits.radix == 10 && number.starts_with('0') && value >= UBig::from(8_u8) {
            self.warnings.push(leading_zero(span, number, &value));
        }
        match suffix {
            Suffix::Long if self.word.bits().is_some_and(|bits| bits < 64) => Err(needs_long(span, after, self.word)),
            Suffix::Unit(power) => Ok(value << (10 * power)),
            _ => Ok(value),
        }
    }

    fn read(&self, digits: Digits, literal: Span) -> Result<UBig, Diag> {
        read_digits(digits.text, digits.radix).map_err(|error| match error {
            NumberError::NoDigits => numbers::no_digits(literal),
            NumberError::TooLarge => too_large(literal, digits.text, self.word),
            NumberError::BadDigit(offset, digit) => numbers::bad_digit(digits.span, offset, digit, digits.radix),
        })
    }

    /// Verilog's `8'hFF`.
    fn sized(&self, size: &str, rest: &str, span: Span) -> Result<UBig, Diag> {
        let bases = [("b", 2), ("o", 8), ("d", 10), ("h", 16)];
        let base =
            bases.iter().find(|(letter, _)| rest.get(..1).is_some_and(|first| first.eq_ignore_ascii_case(letter)));
        let (Some(&(_, radix)), Ok(bits @ 1..)) = (base, size.parse::<usize>()) else {
            let diag = Diag::new(Code::BadNumber, "expected a size in bits, `'`, and one of `b`, `o`, `d` and `h`");
            let help = "a sized number is written `8'hFF`; to group digits, write `1_000_000`";
            return Err(diag.label(span.part(size.len(), 1), "not a sized number").help(help));
        };
        let digits = Digits { text: &rest[1..], span: span.part(size.len() + 2, rest.len() - 1), radix };
        let number = self.read(digits, span)?;
        if number.bit_len() <= bits {
            return Ok(number);
        }
        Err(Diag::new(
            Code::LiteralTooLarge,
            format!("this does not fit its stated size of {}", words::count(bits, "bit")),
        )
        .label(digits.span, format!("this needs {} bits", number.bit_len()))
        .help(format!("mend the digits, or write the size as `{}'`", number.bit_len())))
    }
}

impl Lowering<'_> {
    pub fn integer(&mut self, node: Node, radix: u32) -> Lower<Expr> {
        let digits = node.parts().find(|part| part.role() == Role::Digits).unwrap_or(node);
        let digits = Digits { text: digits.text(), span: digits.span(), radix };
        let mut reader = IntegerReader { word: self.word(), warnings: &mut self.warnings };
        Ok(match reader.magnitude(node.text(), node.span(), digits) {
            Ok(number) => self.literal(number, node.span(), digits.text),
            Err(diag) => self.reject(diag),
        })
    }

    fn literal(&mut self, number: UBig, span: Span, written: &str) -> Expr {
        match self.word().hold_literal(&number) {
            Some(held) => Literal::Int(held).at(span),
            None if self.word().is_big() && number.bit_len() <= MAX_BITS => {
                Literal::Big(Box::new(number.into())).at(span)
            }
            None => self.reject(too_large(span, written, self.word())),
        }
    }

    /// `'A'` is the code point. It has C's escapes too.
    pub fn character(&mut self, node: Node) -> Expr {
        let mut inside = node.text().chars();
        let _quotes = (inside.next(), inside.next_back());
        let code = match inside.as_str().strip_prefix('\\') {
            None => inside.next().map(u32::from),
            Some(escape) => match escape.strip_prefix('x') {
                Some(digits) => u32::from_str_radix(digits, 16).ok(),
                None if let Some(index) = ["a", "b", "v", "f", "e"].iter().position(|letter| *letter == escape) => {
                    Some([7, 8, 11, 12, 27][index])
                }
                None => u32::from_str_radix(escape, 8).ok().or(unescape(inside.as_str()).map(u32::from)),
            },
        };
        match code {
            Some(code) => self.literal(code.into(), node.span(), node.text()),
            None => self.reject(bad_escape(node)),
        }
    }

    pub fn real(&mut self, node: Node) -> Lower<Expr> {
        let value: f64 =
            node.text().trim_end_matches(['f', 'F']).replace('_', "").parse().map_err(|_| node.unknown_shape())?;
        if value.is_finite() {
            return Ok(Literal::Real(value).at(node.span()));
        }
        let diag = Diag::new(Code::LiteralTooLarge, format!("overflows a real: {}", words::shorten(node.text(), 40)))
            .label(node.span(), "too large")
            .help("the largest real is about 1.8e308");
        Ok(self.reject(diag))
    }
}

/// Help for digits with something after them that is no suffix of ours.
fn foreign_suffix(digits: Digits, number: &str, suffix: &str) -> Option<String> {
    let is_short = digits.radix == 10 && digits.text.len() <= 17;
    let unit = suffix.to_ascii_uppercase();
    Some(match unit.as_str() {
        "KB" | "MB" | "GB" | "TB" => {
            let letter = &unit[..1];
            let zeros = "_000".repeat(1 + "KMGT".find(letter)?);
            format!(
                "for powers of 1024, write `{number}{letter}` or `{number}{letter}iB`; for powers of 1000, `{number}{zeros}`"
            )
        }
        "HZ" | "KHZ" | "MHZ" | "GHZ" => {
            let zeros = "_000".repeat("HKMG".find(&unit[..1])?);
            format!("a number has no unit; write `{number}{zeros}`")
        }
        _ if suffix.starts_with(['u', 'i']) && suffix.parse::<Integers>().is_ok() => {
            format!("to cut a value to a range, write `{suffix}(x)`")
        }
        _ if is_short && digits.text.chars().all(|digit| digit.is_ascii_hexdigit()) => {
            format!("for hexadecimal, write `0x{}`", digits.text)
        }
        _ if is_short && suffix.len() == 1 => {
            format!("to multiply, write `{number} * {suffix}`; a name cannot start with a digit")
        }
        _ => return None,
    })
}

fn leading_zero(span: Span, digits: &str, value: &UBig) -> Diag {
    let help = match read_digits(digits, 8) {
        Ok(_) => format!("for octal, as in C, write `0o{}`", digits.trim_start_matches(['0', '_'])),
        Err(_) => "leave out the zero".to_owned(),
    };
    Diag::new(Code::LeadingZero, "a leading zero does not make a number octal")
        .label(span, format!("this is {}", words::shorten(&value.to_string(), 40)))
        .help(help)
}

fn needs_long(span: Span, suffix: &str, word: Integers) -> Diag {
    let wide = if suffix.contains(['u', 'U']) { "u64" } else { "i64" };
    Diag::new(Code::LiteralTooLarge, format!("`{suffix}` needs a word of 64 bits, but the word is `{word}`"))
        .label(span, "a 64-bit integer")
        .help(message!("start with `word {wide}` or `word big`, or pass `--word {wide}`", wide))
}

pub fn too_large(span: Span, digits: &str, word: Integers) -> Diag {
    let Some(bits) = word.bits() else {
        let diag = Diag::new(Code::IntegerLimit, format!("an integer is past the limit of {MAX_BITS} bits"));
        return diag.label(span, "too large").help("keep so large a number in parts");
    };
    Diag::new(Code::LiteralTooLarge, format!("overflows uint{bits}_t: {}", words::shorten(digits, 70)))
        .label(span, format!("does not fit in {bits} bits"))
        .help(
            Message::from(format!(
                "integers have {bits} bits here, so the largest that can be written is {0}, or {0:#X}; ",
                word.pattern(-1)
            ))
            .then(USE_BIG),
        )
}
