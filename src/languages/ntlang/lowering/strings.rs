//! Lowers strings.

use super::{Lower, Lowering, Node};
use crate::ast::{Expr, Interpolation, Kind, Literal};
use crate::diagnostics::{Code, Diag, words};
use crate::languages::ntlang::format_spec::Spec;
use crate::languages::ntlang::role::Role;
use crate::source::Span;

impl Lowering<'_> {
    pub fn string(&mut self, node: Node) -> Lower<Expr> {
        let mut pieces = Vec::new();
        let mut run: Option<(String, Span)> = None;
        for part in node.parts() {
            if part.role() == Role::Interpolation {
                pieces.extend(run.take().map(|(text, span)| self.text(&text, span)));
                pieces.push(self.expression(part)?);
                continue;
            }
            let (text, span) = run.get_or_insert((String::new(), part.span()));
            *span = span.to(part.span());
            match part.role() {
                Role::Characters => text.push_str(part.text()),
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
        'u' => {
            let digits: String = characters.filter(char::is_ascii_alphanumeric).collect();
            char::from_u32(u32::from_str_radix(&digits, 16).ok()?)
        }
        literal @ ('\\' | '"' | '\'' | '{' | '}') => Some(literal),
        _ => None,
    }
}

pub fn bad_escape(node: Node) -> Diag {
    let help = match node.text().chars().nth(1) {
        Some('x') => {
            r"a string holds characters, such as `\u{e9}`; bytes are a list, such as `[0x89] + encode(text)`; for a backslash, write `\\`"
        }
        Some('u') => r"write a code point in hexadecimal and braces, as in `\u{e9}`; for a backslash, write `\\`",
        _ => r#"the escapes are \n \t \r \0 \\ \" \{ and \u{...}; for a backslash, write `\\`"#,
    };
    Diag::new(Code::BadEscape, format!("unknown escape {}", words::code(node.text())))
        .label(node.span(), "not an escape")
        .help(help)
}
