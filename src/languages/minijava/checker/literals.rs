//! Reads Java's literals.

use super::types::Type;
use super::{Checker, Node, Typed};
use crate::arithmetic::{Integers, NumberError};
use crate::ast::Literal;
use crate::diagnostics::{Code, Diag, words};
use crate::parse::numbers;

impl<'t> Checker<'t, '_> {
    pub fn int_literal(&mut self, node: Node) -> Typed<'t> {
        let (text, span) = (node.text(), node.span());
        if text.ends_with(['l', 'L']) {
            return self.unsupported(span, "the type `long`", "leave out the `L`");
        }
        let (prefix, radix) = match text.get(..2) {
            Some("0x" | "0X") => (2, 16),
            Some("0b" | "0B") => (2, 2),
            _ if text.starts_with('0') => (0, 8),
            _ => (0, 10),
        };
        let diag = match Integers::I32.read(&text[prefix..], radix) {
            // Only the other bases may spell out the sign bit.
            Ok(value) if value >= 0 || radix != 10 => {
                return Typed::value(Literal::Int(value).at(span), Type::INT);
            }
            Err(NumberError::NoDigits) => numbers::no_digits(span),
            Err(NumberError::BadDigit(offset, digit)) => numbers::bad_digit(span, prefix + offset, digit, radix),
            _ => Diag::new(Code::LiteralTooLarge, format!("{} is too large for an `int`", words::code(text)))
                .label(span, "does not fit in 32 bits")
                .help("the largest `int` is 2147483647; for more, use a `double`"),
        };
        self.reject(diag)
    }

    pub fn double_literal(&mut self, node: Node) -> Typed<'t> {
        let (text, span) = (node.text(), node.span());
        if text.ends_with(['f', 'F']) {
            return self.unsupported(span, "the type `float`", "leave out the `f`");
        }
        let value: f64 = text.replace(['_', 'd', 'D'], "").parse().unwrap_or(f64::INFINITY);
        let is_zero = !text.split(['e', 'E']).next().unwrap_or(text).contains(|digit| ('1'..='9').contains(&digit));
        if value.is_finite() && (value != 0.0 || is_zero) {
            return Typed::value(Literal::Real(value).at(span), Type::DOUBLE);
        }
        self.reject(
            Diag::new(Code::LiteralTooLarge, format!("{} is out of range for a `double`", words::code(text)))
                .label(span, "out of range")
                .help("a `double` that is not zero lies between 4.9e-324 and 1.8e308"),
        )
    }

    pub fn string_literal(&mut self, node: Node) -> Typed<'t> {
        let whole = node.text();
        let mut rest = &whole[1..whole.len() - 1];
        // Java's strings are UTF-16, so two `\u` escapes can make one character.
        let mut units: Vec<u16> = Vec::new();
        while let Some((plain, escape)) = rest.split_once('\\') {
            units.extend(plain.encode_utf16());
            let Some((unit, after)) = unescape(escape) else {
                let place = node.span().part(whole.len() - escape.len() - 2, 1 + escape.ceil_char_boundary(1));
                let diag = Diag::new(Code::BadEscape, "unknown escape in a string").label(place, "not an escape");
                return self.reject(diag.help(r"for a backslash, write `\\`"));
            };
            units.push(unit);
            rest = after;
        }
        units.extend(rest.encode_utf16());
        let text = self.program.add_text(&String::from_utf16_lossy(&units));
        Typed::value(Literal::Text(text).at(node.span()), Type::STRING)
    }
}

/// The UTF-16 code unit that the text after a backslash stands for, and the rest of the text.
fn unescape(escape: &str) -> Option<(u16, &str)> {
    let (digits, radix, length) = match escape.bytes().next()? {
        b'u' => (escape.trim_start_matches('u'), 16, 4),
        first @ b'0'..=b'7' => {
            let longest = if first <= b'3' { 3 } else { 2 };
            (escape, 8, escape.bytes().take(longest).take_while(|digit| (b'0'..=b'7').contains(digit)).count())
        }
        letter => {
            let index = br#"btnfrs"'\"#.iter().position(|&known| known == letter)?;
            return Some((b"\x08\t\n\x0c\r \"'\\"[index].into(), &escape[1..]));
        }
    };
    let (number, rest) = digits.split_at_checked(length)?;
    Some((u16::from_str_radix(number, radix).ok()?, rest))
}
