//! Keeps `--fix` away from errors that may only be the effect of another.
//!
//! The parser gets past a syntax error that has no automatic fix by guessing. If it guesses wrongly about
//! `if (a > 1 {`, the "errors" in that block and a later spare `)` are not real, so their fixes are only suggested.

use std::ops::RangeInclusive;

use crate::diagnostics::words::opened_by;
use crate::diagnostics::{Code, Diag, Suggestion};
use crate::parse::tokens::{self, Token};
use crate::source::SourceFile;

/// How many other diagnostics one misplaced bracket may cause, however far away they are.
const DIAGNOSTICS_PER_BRACKET: usize = 2;

/// Demotes the fixes that another error may have misled. `tokenise` splits a text in the file's language.
pub fn demote_cascading(diags: &mut [Diag], file: &SourceFile, tokenise: impl Fn(&str) -> Vec<Token>) {
    if diags.iter().all(|diag| diag.suggestions.is_empty()) {
        return;
    }
    let code_only = |text: &str| tokens::code_only(text, tokenise(text));
    let error_line = |diag: &Diag| {
        let span = diag.span().filter(|&span| diag.is_error() && file.whole().contains(span))?;
        Some(file.line_of(span))
    };
    let mut code = None;
    let mut suspect_lines = Vec::new();
    let (mut syntax_errors, mut bracket_errors) = (Vec::new(), Vec::new());
    for (index, diag) in diags.iter().enumerate() {
        let Some(line) = error_line(diag).filter(|_| !diag.has_automatic_fix()) else { continue };
        if !diag.code.is_syntax_error() {
            suspect_lines.push(line..=line);
            continue;
        }
        let code: &str = code.get_or_insert_with(|| code_only(&file.text));
        suspect_lines.push(with_its_block(line, file, code));
        syntax_errors.push(index);
        let is_unbalanced = opened_by(&code[file.line_range(line).unwrap_or_default()]) != 0;
        if is_unbalanced || matches!(diag.code, Code::UnclosedBracket | Code::StrayBracket) {
            bracket_errors.push(index);
        }
    }
    for (index, diag) in diags.iter_mut().enumerate() {
        let is_suspect = error_line(diag).is_some_and(|line| suspect_lines.iter().any(|lines| lines.contains(&line)));
        // Any syntax error may have hidden a brace, whose partner is then reported some lines away.
        let is_on_a_bracket = matches!(diag.code, Code::UnclosedBracket | Code::StrayBracket);
        let is_on_a_brace =
            is_on_a_bracket && diag.span().is_some_and(|span| matches!(&file.text[file.range(span)], "{" | "}"));
        let causes = if is_on_a_brace { &syntax_errors } else { &bracket_errors };
        let is_near_bracket_error = causes.iter().any(|other| other.abs_diff(index) <= DIAGNOSTICS_PER_BRACKET);
        for suggestion in &mut diag.suggestions {
            if is_suspect || is_near_bracket_error && changes_balance(suggestion, file, code_only) {
                suggestion.demote();
            }
        }
    }
}

/// The line `first`, and the lines that are indented under it. `code` is the file's text without comments.
fn with_its_block(first: usize, file: &SourceFile, code: &str) -> RangeInclusive<usize> {
    let text = |line| file.line_range(line).map(|range| &code[range]);
    let depth = |text: &str| text.find(|character: char| !character.is_whitespace());
    let heading = text(first).and_then(depth);
    let under = (first + 1..).map_while(text).take_while(|text| depth(text).is_none() || depth(text) > heading);
    first..=first + under.count()
}

/// Whether a suggestion changes the number of open brackets.
fn changes_balance(suggestion: &Suggestion, file: &SourceFile, code_only: impl Fn(&str) -> String) -> bool {
    let mut opened = 0;
    for change in suggestion.changes.iter().filter(|change| file.whole().contains(change.span())) {
        let old = &file.text[file.range(change.span())];
        opened += opened_by(&code_only(&change.text)) - opened_by(&code_only(old));
    }
    opened != 0
}
