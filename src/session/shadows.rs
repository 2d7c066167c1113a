//! A syntax error with no sure cure has been got past by guesswork, so what follows from it may be no mistake at all.

use std::ops::RangeInclusive;

use crate::diagnostics::words::opened_by;
use crate::diagnostics::{Code, Problem, Suggestion};
use crate::source::SourceFile;

/// How many other reports one misplaced bracket may cause, however far away.
const REPORTS_PER_BRACKET: usize = 2;

/// Keeps the fixes from being sure that such an error may have misled.
pub fn doubt_the_shadowed(problems: &mut [Problem], file: &SourceFile) {
    let line = |problem: &Problem| {
        let span = problem.span().filter(|&span| problem.is_error() && file.whole().contains(span))?;
        Some(file.line_of(span))
    };
    let (mut shadows, mut loose_brackets) = (Vec::new(), Vec::new());
    for (index, problem) in problems.iter().enumerate() {
        let Some(line) = line(problem).filter(|_| !problem.has_sure_fix()) else { continue };
        let is_about_form = problem.code.is_about_form();
        shadows.push(if is_about_form { with_its_block(line, file) } else { line..=line });
        let is_loose = matches!(problem.code, Code::UnclosedBracket | Code::StrayBracket)
            || is_about_form && opened_by(&file.text[file.line_range(line).unwrap_or_default()]) != 0;
        loose_brackets.extend(is_loose.then_some(index));
    }
    for (index, problem) in problems.iter_mut().enumerate() {
        let is_shadowed = line(problem).is_some_and(|line| shadows.iter().any(|lines| lines.contains(&line)));
        let may_pair = loose_brackets.iter().any(|loose| loose.abs_diff(index) <= REPORTS_PER_BRACKET);
        let is_misled = |suggestion: &&mut Suggestion| is_shadowed || may_pair && unbalances(suggestion, file);
        problem.suggestions.iter_mut().filter(is_misled).for_each(Suggestion::doubted);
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
