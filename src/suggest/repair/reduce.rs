//! Cuts an item down to the statements near a mistake and the blocks around those, so that it is quick to parse.

use std::ops::Range;

use crate::parse::grammar::RecoveryStyle;
use crate::parse::tokens::TokenKind;
use crate::source::Patch;
use crate::suggest::syntax::context::ErrorContext;

/// The lines that are kept after the one with the mistake.
pub const LINES_AFTER: usize = 2;
/// The items that are kept on each side of the mistake, in a long list.
const ITEMS_AROUND: usize = 12;

/// The bytes of the statements and list items that are far from the mistake.
pub fn far_parts(context: &ErrorContext, style: RecoveryStyle) -> Vec<Range<usize>> {
    let mut far = far_statements(context, style);
    far.extend(
        context
            .open
            .iter()
            .filter(|&&opener| context.text(opener) != "{")
            .flat_map(|&opener| far_items(context, opener)),
    );
    far
}

/// The runs of items, each with its comma, that are far from the mistake and from the ends of a list around it.
fn far_items(context: &ErrorContext, opener: usize) -> Vec<Range<usize>> {
    let end = context.partners[opener].unwrap_or(context.found);
    let next = |&index: &usize| Some(context.partners[index].unwrap_or(index).max(index) + 1);
    let siblings = std::iter::successors(Some(opener + 1), next).take_while(|&index| index < end);
    let commas: Vec<usize> = siblings.filter(|&index| context.text(index) == ",").collect();
    let (before, after) = commas.split_at(commas.partition_point(|&comma| comma < context.found));
    let long_sides = [before, after].into_iter().filter(|side| side.len() > 2 * ITEMS_AROUND + 1);
    long_sides
        .map(|side| context.tokens[side[ITEMS_AROUND]].end..context.tokens[side[side.len() - 1 - ITEMS_AROUND]].end)
        .collect()
}

fn far_statements(context: &ErrorContext, style: RecoveryStyle) -> Vec<Range<usize>> {
    let near = near_tokens(context);
    let mut far: Vec<Range<usize>> = Vec::new();
    let mut blocks = Vec::from_iter(Some(0..context.tokens.len() - 1));
    while let Some(block) = blocks.pop() {
        let mut run: Option<Range<usize>> = None;
        for statement in statements(context, block, style) {
            let is_far = statement.end <= near.start || statement.start >= near.end;
            // A `}` with no partner shows that a `{` is missing.
            let is_spare = |at: usize| context.text(at) == "}" && context.partners[at].is_none();
            if context.starts_line(statement.start)
                && is_far
                && !(context.unclosed_braces() < 0 && statement.clone().any(is_spare))
            {
                run = Some(run.map_or(statement.start, |run| run.start)..statement.end);
                continue;
            }
            far.extend(run.take());
            let mut index = statement.start;
            while index < statement.end {
                if context.text(index) == "{" {
                    let close = context.partners[index].unwrap_or(statement.end);
                    blocks.push(index + 1..close);
                    index = close;
                }
                index += 1;
            }
        }
        far.extend(run);
    }
    let bytes = |run: Range<usize>| Some(context.tokens[run.start].start..context.tokens[context.before(run.end)?].end);
    far.into_iter().filter_map(bytes).collect()
}

/// Also cuts the statements before the patch, so that a long item is not parsed again for each mistake in it.
pub fn without_parsed_part(context: &ErrorContext, patch: Patch, style: RecoveryStyle) -> Patch {
    let first = patch.extent().map_or(0, |extent| extent.start);
    let parsed = far_parts(context, style).into_iter().filter(|range| range.end < first);
    Patch::new(parsed.map(|range| (range, String::new())).chain(patch.changes().iter().cloned()))
}

/// The tokens near the error. They include the lines indented under it, if no brace shows where those end.
fn near_tokens(context: &ErrorContext) -> Range<usize> {
    let heading = context.before(context.found).unwrap_or(0);
    let last = context.line_end(context.found);
    let has_brace = context.text(last) == "{";
    let under = if has_brace { last } else { context.next_outdented(last, context.indentation(heading)) };
    context.before(context.statement).unwrap_or(0)..past_lines(context, under, LINES_AFTER)
}

/// The token just past the line of the one at `index`, and `more` lines that are not empty.
pub fn past_lines(context: &ErrorContext, index: usize, more: usize) -> usize {
    let end = context.tokens.len() - 1;
    let ends_line = |&at: &usize| context.kind(at) == TokenKind::Newline && (at == index || !context.starts_line(at));
    (index..end).filter(ends_line).nth(more).unwrap_or(end)
}

/// Splits the inside of a block where a line surely starts a statement.
fn statements(context: &ErrorContext, block: Range<usize>, style: RecoveryStyle) -> Vec<Range<usize>> {
    let is_start = |index: usize, last: usize| {
        let may_go_on = matches!(context.kind(index), TokenKind::Symbol | TokenKind::Open | TokenKind::Close)
            || matches!(context.text(index), "else" | "catch");
        context.may_end_statement(last, style) && context.starts_line(index) && !may_go_on
    };
    let (mut starts, mut last, mut index) = (Vec::new(), None, block.start);
    while index < block.end {
        if context.kind(index) != TokenKind::Newline {
            starts.extend(last.is_none_or(|last| is_start(index, last)).then_some(index));
            index = match context.partners[index] {
                Some(close) if close > index => close,
                None if context.text(index) == "{" => block.end,
                _ => index,
            };
            last = Some(index);
        }
        index += 1;
    }
    starts.push(block.end);
    starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}
