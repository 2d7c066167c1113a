//! A syntax error with no sure cure has been got past by guesswork, so what follows from it may be no mistake at all.

use std::ops::RangeInclusive;

use crate::diagnostics::words::opened_by;
use crate::diagnostics::{Code, Diag, Suggestion};
use crate::source::SourceFile;

/// How many other diagnostics one misplaced bracket may cause, however far away.
const REPORTS_PER_BRACKET: usize = 2;

/// Keeps the fixes from being sure that such an error may have misled.
pub fn demote_cascading(diags: &mut [Diag], file: &SourceFile) {
    let line = |diag: &Diag| {
        let span = diag.span().filter(|&span| diag.is_error() && file.whole().contains(span))?;
        Some(file.line_of(span))
    };
    let (mut shadows, mut loose_brackets) = (Vec::new(), Vec::new());
    for (index, diag) in diags.iter().enumerate() {
        let Some(line) = line(diag).filter(|_| !diag.has_automatic_fix()) else { continue };
        let is_syntax_error = diag.code.is_syntax_error();
        shadows.push(if is_syntax_error { with_its_block(line, file) } else { line..=line });
        let is_loose = matches!(diag.code, Code::UnclosedBracket | Code::StrayBracket)
            || is_syntax_error && opened_by(&file.text[file.line_range(line).unwrap_or_default()]) != 0;
        loose_brackets.extend(is_loose.then_some(index));
    }
    for (index, diag) in diags.iter_mut().enumerate() {
        let is_shadowed = line(diag).is_some_and(|line| shadows.iter().any(|lines| lines.contains(&line)));
        let may_pair = loose_brackets.iter().any(|loose| loose.abs_diff(index) <= REPORTS_PER_BRACKET);
        let is_misled = |suggestion: &&mut Suggestion| is_shadowed || may_pair && unbalances(suggestion, file);
        diag.suggestions.iter_mut().filter(is_misled).for_each(Suggestion::demote);
    }
}

/// A line, and those that are indented under it.
fn with_its_block(first: usize, file: &SourceFile) -> RangeInclusive<usize> {
    let text = |line| file.line_range(line).map(|range| &file.text[range]);
    let depth = |text: &str| text.find(|character: char| !character.is_whitespace());
    let heading = text(first).and_then(depth);
    let under = (first + 1..).map_while(text).take_while(|text| depth(text).is_none() || depth(text) > heading);
    first..=first + under.count()
}

fn unbalances(suggestion: &Suggestion, file: &SourceFile) -> bool {
    let own = suggestion.changes.iter().filter(|change| file.whole().contains(change.span()));
    own.map(|change| opened_by(&change.text) - opened_by(&file.text[file.range(change.span())])).sum::<isize>() != 0
}
