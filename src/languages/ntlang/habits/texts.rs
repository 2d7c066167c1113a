//! Comments and strings, as other languages write them.

use crate::diagnostics::{Change, Code, Cost, Diag};
use crate::parse::advice::Advice;
use crate::parse::mistake::Mistake;
use crate::parse::recovery::Skip;
use crate::parse::tokens::TokenKind;

/// Python's way to write a long comment.
pub fn docstring(mistake: &Mistake) -> Option<Advice> {
    const QUOTES: &str = r#"""""#;
    let (first, start) = (mistake.statement, mistake.tokens[mistake.statement].start);
    let inside = mistake.rest(first).strip_prefix(QUOTES)?;
    let end = inside.find(QUOTES).map_or(mistake.source.len(), |length| start + length + 2 * QUOTES.len());
    let advice = mistake.foreign(first, "NTLang has no triple-quoted strings", "a comment starts with `#`");
    Some(advice.skipping(Skip::Bytes(start..end)))
}

pub fn comment(mistake: &Mistake) -> Option<Advice> {
    let dashes = mistake.rest(mistake.statement).starts_with("-- ").then_some(mistake.statement);
    let slashes = mistake.rest(mistake.found).starts_with("//").then_some(mistake.found);
    let start = dashes.or(slashes)?;
    let may_divide = start != mistake.statement && mistake.rest(start).starts_with("//");
    let help = match may_divide {
        true => "a comment starts with `#`; to divide, write `/`, which truncates integers",
        false => "a comment starts with `#` and runs to the end of the line",
    };
    let division = may_divide.then(|| Change::replace(mistake.span(start).part(0, 2), "/"));
    let mut advice = mistake.foreign_comment(start, "NTLang", Some("#"), help)?;
    // If what follows reads as a value, it probably is one.
    advice.diag.suggestions.iter_mut().for_each(|comment| comment.cost += Cost::from(may_divide));
    Some(advice.fix(division))
}

/// A string that goes on past its line. Its closing quote looks like the start of another.
pub fn long_string(mistake: &Mistake) -> Option<Advice> {
    let mut unclosed = (mistake.statement..mistake.tokens.len()).filter(|&at| mistake.kind(at) == TokenKind::Unclosed);
    let (first, second) = unclosed.next().filter(|&first| first <= mistake.found).zip(unclosed.next())?;
    mistake.text(second).chars().all(|character| "\"); ".contains(character)).then(|| {
        let diag = Diag::new(Code::UnclosedString, "unclosed string: a string stays on one line")
            .label(mistake.span(first).part(0, 1), "the string opens here")
            .help(r"write `\n` for a line break, and join long strings with `+`");
        Advice::from(diag).skipping(Skip::Bytes(mistake.tokens[mistake.statement].start..mistake.tokens[second].end))
    })
}

/// In a string, `{` starts an expression.
pub fn brace_in_string(mistake: &Mistake) -> Option<Advice> {
    let is_broken = |&index: &usize| {
        let text = mistake.text(index).replace(r"\\", "").replace(r"\{", "");
        let is_inside = index == mistake.found && mistake.at > mistake.tokens[index].start;
        let is_lopsided = index < mistake.found && text.rfind('{') > text.rfind('}');
        mistake.kind(index) == TokenKind::String && (is_inside || is_lopsided)
    };
    let index = (mistake.statement..=mistake.found).find(is_broken)?;
    let reached = mistake.at.min(mistake.tokens[index].end) - mistake.tokens[index].start;
    let brace = mistake.text(index)[..reached].rfind('{')?;
    let help = r"put a value between the braces, as in `{x}`, or write `\{` for a plain brace";
    let diag = Diag::new(Code::UnexpectedToken, "expected a value and `}` after `{` in a string")
        .label(mistake.span(index).part(brace, 1), "this opens a place for a value")
        .help(help)
        .guess([Change::before(mistake.span(index).part(brace, 1), "\\")]);
    Some(diag.into())
}
