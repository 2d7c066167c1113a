//! Comments and strings, as other languages write them.

use crate::diagnostics::{Change, Code, Diag};
use crate::parse::tokens::TokenKind;
use crate::suggest::repair::costs;
use crate::suggest::syntax::advice::Advice;
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::recovery::Skip;

/// Python's way to write a long comment.
pub fn docstring(context: &ErrorContext) -> Option<Advice> {
    const QUOTES: &str = r#"""""#;
    let (first, start) = (context.statement, context.tokens[context.statement].start);
    let inside = context.rest(first).strip_prefix(QUOTES)?;
    let end = inside.find(QUOTES).map_or(context.source.len(), |length| start + length + 2 * QUOTES.len());
    let advice = context.foreign(first, "NTLang has no triple-quoted strings", "a comment starts with `#`");
    Some(advice.skipping(Skip::Bytes(start..end)))
}

pub fn comment(context: &ErrorContext) -> Option<Advice> {
    let dashes = context.rest(context.statement).starts_with("-- ").then_some(context.statement);
    let slashes = context.rest(context.found).starts_with("//").then_some(context.found);
    let start = dashes.or(slashes)?;
    let may_divide = start != context.statement && context.rest(start).starts_with("//");
    let help = match may_divide {
        true => "a comment starts with `#`; to divide, write `/`, which truncates integers",
        false => "a comment starts with `#` and runs to the end of the line",
    };
    let division = may_divide.then(|| Change::replace(context.span(start).part(0, 2), "/"));
    let mut advice = context.foreign_comment(start, "NTLang", Some("#"), help)?;
    // If what follows reads as a value, it probably is one.
    if may_divide {
        for comment in &mut advice.diag.suggestions {
            comment.cost += costs::INEXACT_HINT;
        }
    }
    Some(advice.fix(division))
}

/// A string that goes on past its line. Its closing quote looks like the start of another.
pub fn long_string(context: &ErrorContext) -> Option<Advice> {
    let mut unclosed = (context.statement..context.tokens.len()).filter(|&at| context.kind(at) == TokenKind::Unclosed);
    let (first, second) = unclosed.next().filter(|&first| first <= context.found).zip(unclosed.next())?;
    context.text(second).chars().all(|character| "\"); ".contains(character)).then(|| {
        let diag = Diag::new(Code::UnclosedString, "unclosed string: a string stays on one line")
            .label(context.span(first).part(0, 1), "the string opens here")
            .help(r"write `\n` for a line break, and join long strings with `+`");
        Advice::from(diag).skipping(Skip::Bytes(context.tokens[context.statement].start..context.tokens[second].end))
    })
}

/// In a string, `{` starts an expression.
pub fn brace_in_string(context: &ErrorContext) -> Option<Advice> {
    let is_broken = |&index: &usize| {
        let text = context.text(index).replace(r"\\", "").replace(r"\{", "");
        let is_inside = index == context.found && context.at > context.tokens[index].start;
        let is_lopsided = index < context.found && text.rfind('{') > text.rfind('}');
        context.kind(index) == TokenKind::String && (is_inside || is_lopsided)
    };
    let index = (context.statement..=context.found).find(is_broken)?;
    let reached = context.at.min(context.tokens[index].end) - context.tokens[index].start;
    let brace = context.text(index)[..reached].rfind('{')?;
    let help = r"put a value between the braces, as in `{x}`, or write `\{` for a plain brace";
    let diag = Diag::new(Code::UnexpectedToken, "expected a value and `}` after `{` in a string")
        .label(context.span(index).part(brace, 1), "this opens a place for a value")
        .help(help)
        .guess([Change::before(context.span(index).part(brace, 1), "\\")]);
    Some(diag.into())
}
