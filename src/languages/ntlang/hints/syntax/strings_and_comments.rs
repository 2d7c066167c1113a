//! Comments and strings, as other languages write them.

use std::ops::Range;

use crate::diagnostics::{Change, Code, Diag, words};
use crate::frontend::driver;
use crate::host::Interrupt;
use crate::languages::ntlang::grammar::NtLang;
use crate::parse::expected::Expected;
use crate::parse::tokens::{self, TokenKind};
use crate::suggest::repair::costs;
use crate::suggest::syntax::advice::Advice;
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::recovery::Skip;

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
    let after = start + if context.text(start) == "//" { 1 } else { 2 };
    let starts_with_divisor = matches!(context.kind(after), TokenKind::Number | TokenKind::Open)
        || context.text(after + 1) == "if"
        || context.is_break(after + 1);
    if may_divide {
        for comment in &mut advice.diag.suggestions {
            comment.cost += costs::INEXACT_HINT;
            if starts_with_divisor {
                comment.demote();
            }
        }
    }
    // Python's `//` rounds down, and `/` rounds towards zero.
    Some(advice.guess(division))
}

/// A string that goes on past its line. Its closing quote looks like the start of another.
pub fn long_string(context: &ErrorContext) -> Option<Advice> {
    let mut unclosed = (context.statement..context.tokens.len()).filter(|&at| context.kind(at) == TokenKind::Unclosed);
    let (first, second) = unclosed.next().filter(|&first| first <= context.found).zip(unclosed.next())?;
    context.text(second).chars().all(|character| "\"); ".contains(character)).then(|| {
        let diag = Diag::new(Code::UnclosedString, "unclosed string: a string stays on one line")
            .label(context.span(first).part(0, 1), "the string opens here")
            .help(r#"put a string of several lines between `"""` and `"""`, or write `\n` for a line break"#);
        Advice::from(diag).skipping(Skip::Bytes(context.tokens[context.statement].start..context.tokens[second].end))
    })
}

/// In a string, `{` starts an expression.
pub fn brace_in_string(context: &ErrorContext, grammar: &NtLang) -> Option<Advice> {
    let is_broken = |&index: &usize| {
        let text = context.text(index).replace(r"\\", "").replace(r"\{", "");
        let is_inside = index == context.found && context.at > context.tokens[index].start;
        let is_lopsided = index < context.found && text.rfind('{') > text.rfind('}');
        context.kind(index) == TokenKind::String && !text.starts_with(['r', 'b']) && (is_inside || is_lopsided)
    };
    let index = (context.statement..=context.found).find(is_broken)?;
    let reached = context.at.min(context.tokens[index].end) - context.tokens[index].start;
    let brace = context.text(index)[..reached].rfind('{')?;
    let brace_at = context.tokens[index].start + brace;
    let starts_like_code =
        context.text(index)[brace + 1..].starts_with(|first: char| first.is_alphanumeric() || "_(-!~".contains(first));
    if index == context.found
        && starts_like_code
        && let Some(diag) = error_in_value(context, grammar, brace_at..context.tokens[index].end - 1)
    {
        return Some(diag.into());
    }
    if context.text(index + 1) == "." && context.text(index + 2) == "format" {
        let help = r#"put each value between its braces, as in `"{name} is {size:08x}"`"#;
        return Some(context.foreign(index + 2, "a string has no `format` method", help));
    }
    let help = r"put a value between the braces, as in `{x}`, or write `\{` for a plain brace";
    let diag = Diag::new(Code::UnexpectedToken, "expected a value and `}` after `{` in a string")
        .label(context.span(index).part(brace, 1), "this opens a place for a value")
        .help(help)
        .guess([Change::before(context.span(index).part(brace, 1), "\\")]);
    Some(diag.into())
}

/// The diagnostic that the code between a string's braces would get anywhere else. `rest` runs from the `{` to the
/// closing quote.
fn error_in_value(context: &ErrorContext, grammar: &NtLang, rest: Range<usize>) -> Option<Diag> {
    let (file, text) = (context.file, context.source.get(..rest.end)?);
    let code = Vec::from_iter(tokens::split(grammar, text, rest.start).filter(|token| !token.kind.is_trivia()));
    let found = code.iter().position(|token| token.end > context.at).unwrap_or(code.len());
    let found_text = code.get(found).map_or("\"", |token| &text[token.range()]);
    let expected = format!("expected `}}` or an operator, found {}", words::code(found_text));
    let mut depth = 0;
    let close = code.iter().find(|token| {
        depth += isize::from(&text[token.range()] == "{") - isize::from(&text[token.range()] == "}");
        depth == 0
    });
    let Some(close) = close else {
        let last = file.span(code[found.checked_sub(1)?].range());
        let diag = Diag::new(Code::UnclosedBracket, format!("unclosed `{{` in a string: {expected}"))
            .label(last.after(), "`}` may belong here")
            .label(file.span(rest.start..rest.start + 1), "this opens a place for a value")
            .help(r"end the value with `}`, or write `\{` for a plain brace");
        return context.expects(Expected::Operator).then(|| diag.guess([Change::after(last, "}")]));
    };
    // A list such as `{1, 2}` is more likely text than a mistaken value.
    if matches!(found_text, "," | ";") {
        return None;
    }
    // With its braces, the code is a block.
    let block = file.stand_in(file.span(rest.clone()), text[rest.start..close.end].to_owned());
    let mut diag = driver::parse_items(grammar, &block, &Interrupt::default(), |_| Ok(())).diags.into_iter().next()?;
    if diag.code == Code::UnexpectedToken && context.expects(Expected::Operator) && found_text != "}" {
        diag.message = expected.into();
        diag.labels = vec![(file.span(code.get(found)?.range()), "expected `}` or an operator".into())];
    }
    Some(diag)
}
