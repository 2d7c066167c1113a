//! The diagnostic for a syntax error in a user-defined language, of which only the grammar is known.

use crate::diagnostics::{Code, Diag, words};
use crate::parse::expectations;
use crate::parse::expected::Expected;
use crate::parse::grammar::{Failure, Grammar};
use crate::parse::limits::{backtracking_limit, nesting_limit};
use crate::source::SourceFile;

pub fn diagnose(grammar: &impl Grammar, file: &SourceFile, failure: Failure) -> Diag {
    let (at, attempts) = match failure {
        Failure::Expected { at, attempts } => (at, attempts),
        Failure::TooDeep { at } => return nesting_limit(file.span(at..at)),
        Failure::TooSlow { at } => return backtracking_limit(file.span(at..at)),
    };
    let (before, rest) = file.text.split_at(at);
    let word = rest.find(|character| !words::is_in_name(character)).unwrap_or(rest.len());
    let (found, place) = match rest.chars().next() {
        None => ("the end of the input".to_owned(), file.span(0..before.trim_end().len()).after()),
        Some('\n') => (Expected::LineEnd.to_string(), file.span(at..at)),
        Some(first) => {
            let length = word.max(first.len_utf8());
            (words::code(&rest[..length]), file.span(at..at + length))
        }
    };
    let wanted = match expectations::describe_by_rule_names(&attempts, grammar).as_slice() {
        [] => "something else".to_owned(),
        phrases => words::list(phrases, "or"),
    };
    Diag::new(Code::UnexpectedToken, format!("expected {wanted}, found {found}"))
        .label(place, format!("expected {wanted}"))
        .help("no rule of the grammar can go on from here")
}
