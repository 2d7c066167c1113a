//! Cuts an item down to the statements near a mistake and the blocks around those, so that it is quick to parse.

use std::ops::Range;

use crate::parse::grammar::Style;
use crate::parse::mistake::Mistake;
use crate::parse::tokens::TokenKind;
use crate::source::Patch;

/// The lines that are kept after the one with the mistake.
pub const LINES_AFTER: usize = 2;

/// The bytes of the statements that are far from the mistake.
pub fn far_statements(mistake: &Mistake, style: Style) -> Vec<Range<usize>> {
    let near = near_tokens(mistake);
    let mut far: Vec<Range<usize>> = Vec::new();
    let mut blocks = Vec::from_iter(Some(0..mistake.tokens.len() - 1));
    while let Some(block) = blocks.pop() {
        let mut run: Option<Range<usize>> = None;
        for statement in statements(mistake, block, style) {
            let is_far = statement.end <= near.start || statement.start >= near.end;
            // A `}` with no partner shows that a `{` is missing.
            let is_spare = |at: usize| mistake.text(at) == "}" && mistake.partners[at].is_none();
            if mistake.starts_line(statement.start)
                && is_far
                && !(mistake.surplus_of_braces() < 0 && statement.clone().any(is_spare))
            {
                run = Some(run.map_or(statement.start, |run| run.start)..statement.end);
                continue;
            }
            far.extend(run.take());
            let mut index = statement.start;
            while index < statement.end {
                if mistake.text(index) == "{" {
                    let close = mistake.partners[index].unwrap_or(statement.end);
                    blocks.push(index + 1..close);
                    index = close;
                }
                index += 1;
            }
        }
        far.extend(run);
    }
    let bytes = |run: Range<usize>| Some(mistake.tokens[run.start].start..mistake.tokens[mistake.before(run.end)?].end);
    far.into_iter().filter_map(bytes).collect()
}

/// Also cuts the statements before the patch, so that a long item is not parsed again for each mistake in it.
pub fn without_settled_part(mistake: &Mistake, patch: Patch, style: Style) -> Patch {
    let first = patch.extent().map_or(0, |extent| extent.start);
    let settled = far_statements(mistake, style).into_iter().filter(|range| range.end < first);
    Patch::new(settled.map(|range| (range, String::new())).chain(patch.changes().iter().cloned()))
}

/// They take in the lines that are indented under the mistake, where no brace shows how far those go.
fn near_tokens(mistake: &Mistake) -> Range<usize> {
    let heading = mistake.before(mistake.found).unwrap_or(0);
    let last = mistake.line_end(mistake.found);
    let has_brace = mistake.text(last) == "{";
    let under = if has_brace { last } else { mistake.next_outdented(last, mistake.indentation(heading)) };
    mistake.before(mistake.statement).unwrap_or(0)..past_lines(mistake, under, LINES_AFTER)
}

/// The token just past the line of the one at `index`, and `more` lines that are not empty.
pub fn past_lines(mistake: &Mistake, index: usize, more: usize) -> usize {
    let end = mistake.tokens.len() - 1;
    let ends_line = |&at: &usize| mistake.kind(at) == TokenKind::Newline && (at == index || !mistake.starts_line(at));
    (index..end).filter(ends_line).nth(more).unwrap_or(end)
}

/// Splits the inside of a block where a line surely starts a statement.
fn statements(mistake: &Mistake, block: Range<usize>, style: Style) -> Vec<Range<usize>> {
    let is_start = |index: usize, last: usize| {
        let may_go_on = matches!(mistake.kind(index), TokenKind::Symbol | TokenKind::Open | TokenKind::Close)
            || matches!(mistake.text(index), "else" | "catch");
        mistake.may_end_statement(last, style) && mistake.starts_line(index) && !may_go_on
    };
    let (mut starts, mut last, mut index) = (Vec::new(), None, block.start);
    while index < block.end {
        if mistake.kind(index) != TokenKind::Newline {
            starts.extend(last.is_none_or(|last| is_start(index, last)).then_some(index));
            index = match mistake.partners[index] {
                Some(close) if close > index => close,
                None if mistake.text(index) == "{" => block.end,
                _ => index,
            };
            last = Some(index);
        }
        index += 1;
    }
    starts.push(block.end);
    starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}
