//! Explains the usual mistakes in pest's notation, each with its fix.

use super::tokens::grammar_tokens;
use crate::diagnostics::{Change, Code, Diag};
use crate::parse::tokens::{Token, TokenKind};
use crate::source::SourceFile;

/// The diagnostic for a grammar that pest's own grammar has refused at byte `at`, if the mistake is a known one.
pub fn explain(file: &SourceFile, at: usize) -> Option<Diag> {
    let is_code = |token: &Token| !token.kind.is_trivia() && token.kind != TokenKind::Newline;
    let tokens = Vec::from_iter(grammar_tokens(&file.text).into_iter().filter(is_code));
    let found = tokens.partition_point(|token| token.end <= at);
    let text = |index: usize| tokens.get(index).map_or("", |token| &file.text[token.range()]);
    let kind = |index: usize| tokens.get(index).map(|token| token.kind);
    let span = |index: usize| file.span(tokens.get(index).map_or(at..at, |token| token.range()));
    let mistake = |index: usize, message: &str, help: &'static str| {
        Diag::new(Code::BrokenGrammar, format!("in the grammar: {message}")).label(span(index), "here").help(help)
    };
    let last = found.wrapping_sub(1);
    let open = |opener: &str, closer: &str| {
        let count = |wanted: &str| (0..found).filter(|&index| text(index) == wanted).count();
        count(opener) > count(closer)
    };
    let is_in_rule = open("{", "}");
    let is_in_single_quotes =
        |&index: &usize| text(index).starts_with('\'') && text(index + 1) != "." && text(index.wrapping_sub(1)) != ".";
    if let Some(index) = [found, last].into_iter().find(is_in_single_quotes) {
        let content = text(index).strip_prefix('\'')?.strip_suffix('\'')?;
        let diag = mistake(
            index,
            "literal text is written in double quotes",
            "single quotes are only for a range, as in `'a'..'z'`",
        );
        return Some(diag.fix_if(!content.contains('"'), [Change::replace(span(index), format!("\"{content}\""))]));
    }
    let ends_term = matches!(kind(last), Some(TokenKind::Name | TokenKind::String))
        || matches!(text(last), ")" | "*" | "+" | "?" | "}");
    let starts_term = matches!(kind(found), Some(TokenKind::Name | TokenKind::String))
        || matches!(text(found), "(" | "!" | "&" | "^" | "#");
    let starts_rule = kind(found) == Some(TokenKind::Name) && text(found + 1) == "=";
    Some(match text(found) {
        _ if is_in_rule
            && ends_term
            && (starts_rule || kind(found).is_none() || file.text[at..].starts_with("///")) =>
        {
            let diag = mistake(last, "expected `}` at the end of this rule", "a rule's pattern is in braces");
            diag.fix_if(!open("(", ")"), [Change::after(span(last), " }")])
        }
        _ if is_in_rule && ends_term && starts_term => {
            let diag = mistake(
                found,
                "expected `~` or `|` before this",
                "write `a ~ b` for one after the other, and `a | b` for either",
            );
            diag.guess([Change::after(span(last), " ~")])
        }
        "}" if open("(", ")") => {
            mistake(found, "expected `)` before the end of this rule", "a `(` in it is never closed")
        }
        "/" if is_in_rule => mistake(found, "alternatives are separated by `|`", "write `a | b`")
            .fix([Change::replace(span(found), "|")]),
        "," if is_in_rule => {
            mistake(found, "a sequence is joined by `~`", "write `a ~ b`, or `\",\"` to match a comma")
                .guess([Change::replace(span(found), " ~")])
        }
        ";" if !is_in_rule => {
            mistake(found, "a rule does not end with `;`", "leave it out").fix([Change::replace(span(found), "")])
        }
        "[" if is_in_rule => mistake(
            found,
            "a pattern has no square brackets",
            "write `'a'..'z'` for a range of characters, and `(a ~ b)?` for something optional",
        ),
        _ if text(last) == "=" && starts_term => mistake(
            found,
            "expected `{` before a rule's pattern",
            "a rule is written `name = { \"text\" ~ other_rule }`",
        ),
        ":" | "<" | "-" if !is_in_rule && kind(last) == Some(TokenKind::Name) => {
            mistake(found, "expected `=` after a rule's name", "a rule is written `name = { \"text\" ~ other_rule }`")
        }
        _ => return None,
    })
}
