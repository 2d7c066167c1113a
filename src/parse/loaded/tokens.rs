//! The tokens of a `.pest` file.

use crate::diagnostics::words::is_in_name;
use crate::parse::tokens::{Token, TokenKind};

/// Splits a `.pest` file into tokens. pest's own grammar cannot, since it refuses broken text and drops comments.
pub fn grammar_tokens(text: &str) -> Vec<Token> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let mut is_escaped = false;
        let ends_string = |character| {
            let ends = character == first && !is_escaped || character == '\n';
            is_escaped = character == '\\' && !is_escaped;
            ends
        };
        let (kind, length) = match first {
            _ if rest.starts_with("//") => (TokenKind::Comment, rest.find('\n')),
            _ if rest.starts_with("/*") => (TokenKind::Comment, rest.find("*/").map(|at| at + 2)),
            '"' | '\'' => (TokenKind::String, rest[1..].find(ends_string).map(|at| at + 2)),
            _ if is_in_name(first) => (TokenKind::Name, rest.find(|next| !is_in_name(next))),
            '\n' => (TokenKind::Newline, Some(1)),
            _ => (if first.is_whitespace() { TokenKind::Space } else { TokenKind::Symbol }, Some(first.len_utf8())),
        };
        let end = start + length.unwrap_or(rest.len());
        tokens.push(Token { kind, start: std::mem::replace(&mut start, end), end });
    }
    tokens
}
