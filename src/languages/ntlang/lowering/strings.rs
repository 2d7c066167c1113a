//! Lowers strings.

use std::borrow::Cow;

use super::expansion::Author;
use super::margins::Margins;
use super::{Lower, Lowering, Node};
use crate::ast::{Expr, Interpolation, Kind, List, Literal};
use crate::diagnostics::{Change, Code, Diag, words};
use crate::languages::ntlang::format_spec::Spec;
use crate::languages::ntlang::role::Role;
use crate::source::Span;

impl Lowering<'_> {
    pub fn string(&mut self, node: Node) -> Lower<Expr> {
        self.string_of(node, |part| part.text().into())
    }

    /// A raw string or a string of several lines.
    pub fn special_string(&mut self, node: Node) -> Lower<Expr> {
        if node.first().role() != Role::TripleQuote {
            return self.string(node);
        }
        let margins = Margins::of(node);
        if let Some(diag) =
            node.parts().filter(|part| part.role() == Role::Characters).find_map(|part| margins.misfit(part))
        {
            return Ok(self.reject(diag));
        }
        self.string_of(node, |part| margins.remove_from(part).into())
    }

    /// A list of bytes, which is new each time it is evaluated.
    pub fn byte_string(&mut self, node: Node) -> Lower<Expr> {
        let mut bytes = Vec::new();
        for part in node.parts() {
            let text = part.text();
            match (
                part.role(),
                hexadecimal_escape(text).or(unescape(text).filter(char::is_ascii).map(|ascii| ascii as u8)),
            ) {
                (Role::Escape, Some(byte)) => bytes.push(byte),
                (Role::Escape, None) if unescape(text).is_none() => return Ok(self.reject(bad_escape(part))),
                (Role::Characters, _) if text.is_ascii() => bytes.extend(text.bytes()),
                _ => {
                    let diag =
                        Diag::new(Code::BadEscape, "a byte string holds only ASCII").label(part.span(), "not ASCII");
                    return Ok(self.reject(
                        diag.help(r"write each byte as an escape such as `\xE9`, or get UTF-8 with `encode(text)`"),
                    ));
                }
            }
        }
        let items = bytes.into_iter().map(|byte| Literal::Int(self.word().wrap(byte.into())).at(node.span())).collect();
        Ok(Kind::List(Box::new(List { items })).at(node.span()))
    }

    /// `text_of` gives the text that a run of plain characters stands for.
    fn string_of<'t>(&mut self, node: Node<'t>, text_of: impl Fn(Node<'t>) -> Cow<'t, str>) -> Lower<Expr> {
        let mut pieces = Vec::new();
        let mut run: Option<(String, Span)> = None;
        for part in node.parts() {
            if part.role() == Role::Interpolation {
                pieces.extend(run.take().map(|(text, span)| self.text(&text, span)));
                if node.role() != Role::FormatSpec && matches!(self.author, Author::User) {
                    self.warnings.extend(braces_meant_as_text(part));
                }
                pieces.push(self.expression(part)?);
                continue;
            }
            let (text, span) = run.get_or_insert((String::new(), part.span()));
            *span = span.to(part.span());
            match part.role() {
                Role::Characters => text.push_str(&text_of(part)),
                Role::Escape => match unescape(part.text()) {
                    Some(character) => text.push(character),
                    None => _ = self.reject(bad_escape(part)),
                },
                _ => return Err(node.unknown_shape()),
            }
        }
        if pieces.is_empty() {
            return Ok(self.text(&run.unwrap_or_default().0, node.span()));
        }
        pieces.extend(run.map(|(text, span)| self.text(&text, span)));
        Ok(Kind::Interpolation(Box::new(Interpolation { parts: pieces })).at(node.span()))
    }

    /// `{value}`, or `{value:spec}`, which is a call of `format`.
    pub fn interpolation(&mut self, node: Node) -> Lower<Expr> {
        let Ok([value, spec]) = node.exactly() else { return self.expression(node.only()?) };
        let spec = spec.expect(Role::FormatSpec)?;
        if let Ok([written]) = spec.exactly()
            && written.role() == Role::Characters
            && let Err(bad) = Spec::parse(written.text())
        {
            let diag = Diag::new(Code::BadFormat, format!("bad format specification: {}", bad.message));
            return Ok(
                self.reject(diag.label(written.span().part(bad.at.start, bad.at.len()), "here").help(Spec::HELP))
            );
        }
        let arguments = vec![self.expression(value)?, self.string(spec)?];
        Ok(self.library_call("format", arguments, node.span()))
    }

    pub fn text(&mut self, text: &str, span: Span) -> Expr {
        Literal::Text(self.program.add_text(text)).at(span)
    }
}

pub fn unescape(escape: &str) -> Option<char> {
    let mut characters = escape.chars().skip(1);
    match characters.next()? {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        '0' => Some('\0'),
        'x' => hexadecimal_escape(escape).filter(u8::is_ascii).map(char::from),
        'u' => {
            let digits: String = characters.filter(char::is_ascii_alphanumeric).collect();
            char::from_u32(u32::from_str_radix(&digits, 16).ok()?)
        }
        literal @ ('\\' | '"' | '\'' | '{' | '}') => Some(literal),
        _ => None,
    }
}

/// The byte of an escape such as `\x7F`.
fn hexadecimal_escape(escape: &str) -> Option<u8> {
    u8::from_str_radix(escape.strip_prefix(r"\x").filter(|digits| digits.len() == 2)?, 16).ok()
}

/// Warns of `"{0}"` and of Python's `"{{"`, which put a value in the string where braces were meant.
fn braces_meant_as_text(interpolation: Node) -> Option<Diag> {
    let value = interpolation.only().ok()?.only().ok()?.only().ok()?;
    let (span, inner) = (interpolation.span(), value.span());
    let diag = |label| Diag::new(Code::BracesInString, "these braces will not be in the string").label(span, label);
    match value.role() {
        Role::Integer { radix: 10 } if value.text().bytes().all(|digit| digit.is_ascii_digit()) => Some(
            diag("this puts in the number alone")
                .help(r#"write `\{` for a plain brace, or use a raw string such as `r"a{2}"`; to put in a value, write its name"#)
                .guess([Change::before(span, "\\")]),
        ),
        Role::Block if inner.start == span.start + 1 && inner.end + 1 == span.end => Some(
            diag("the inner pair is a block")
                .help(r"`{{` is no escape here; write `\{` for a plain `{`, and `}` for a plain `}`")
                .guess([Change::replace(span.part(0, 1), "\\"), Change::replace(Span { start: inner.end, ..span }, "")]),
        ),
        _ => None,
    }
}

pub fn bad_escape(node: Node) -> Diag {
    let help = match node.text().chars().nth(1) {
        Some('x') => {
            r#"`\x` takes two digits, up to 7F in a string; write `\u{e9}` for a character, `b"\x89"` for bytes, or `\\` for a backslash"#
        }
        Some('u') => r"write a code point in hexadecimal and braces, as in `\u{e9}`; for a backslash, write `\\`",
        _ => {
            r#"the escapes are \n \t \r \0 \\ \" \{ \x1b and \u{...}; for a backslash, write `\\`, or use a raw string such as `r"\d"`"#
        }
    };
    Diag::new(Code::BadEscape, format!("unknown escape {}", words::code(node.text())))
        .label(node.span(), "not an escape")
        .help(help)
}
