//! Panic-mode recovery: skips an error that no small change fixes, so that the next one is found too.
//!
//! The broken statement is overwritten with spaces in a copy of the text, and the same grammar
//! parses the item again. Offsets stay put, and the blocks in the statement are left standing so
//! that mistakes inside them are still reported.

use std::ops::Range;

use super::brackets::closer_of;
use super::context::{ErrorContext, statement_start};
use crate::diagnostics::Change;
use crate::parse::expected::Expected;
use crate::parse::grammar::RecoveryStyle;
use crate::parse::tokens::TokenKind;
use crate::source::Patch;

/// How much source a diagnostic accounts for.
pub enum Skip {
    /// The statement, but not the blocks in it.
    Statement,
    /// The statement that the token at this index is in, blocks and all.
    Whole(usize),
    /// The statement so far. The token found starts the next.
    UpToError,
    Bytes(Range<usize>),
    /// Anything reported after this would be a guess.
    File,
}

pub enum Recovery {
    Retry(Patch),
    Resume(usize),
    Stop,
}

#[derive(Default)]
struct Blanking {
    blanks: Vec<Range<usize>>,
    /// Bytes that become a `;`, to keep the blocks left standing apart.
    marks: Vec<usize>,
}

impl Blanking {
    fn patch(self, text: &str) -> Patch {
        Patch::new(self.blanks.into_iter().map(|range| {
            let blank = |(at, byte)| match byte {
                _ if self.marks.contains(&at) => ';',
                b'\n' => '\n',
                _ => ' ',
            };
            (range.clone(), range.clone().zip(text[range].bytes()).map(blank).collect())
        }))
    }
}

pub fn plan(context: &ErrorContext, skip: Skip, style: RecoveryStyle) -> Recovery {
    let found = context.found;
    let blanking = match (skip, style) {
        (Skip::File, _) => return Recovery::Stop,
        (Skip::Bytes(range), _) => Blanking { blanks: vec![range], marks: Vec::new() },
        _ if context.kind(found) == TokenKind::End => return Recovery::Stop,
        (_, RecoveryStyle::Resume(anchors)) => {
            // A keyword that stands where a name should is the mistake, and no anchor.
            let from = found.max(1) + usize::from(context.expects(Expected::Name));
            let anchor = (from..context.tokens.len()).find(|&at| {
                anchors.contains(&context.text(at)) && (context.text(at) != "," || !context.open.is_empty())
            });
            return anchor.map_or(Recovery::Stop, |at| Recovery::Resume(context.tokens[at].start));
        }
        (Skip::UpToError, _) if context.text(found) != "else" => blank(context, context.statement..found, found),
        (Skip::Whole(index), _) => {
            let start = statement_start(context, index, style);
            let end = statement_end(context, start, index);
            blank(context, start..end, end)
        }
        _ => blank(context, context.statement..statement_end(context, context.statement, found), found),
    };
    if blanking.blanks.is_empty() { Recovery::Stop } else { Recovery::Retry(blanking.patch(context.source)) }
}

/// Blanks some tokens, but for the blocks that open at or after `keep_from`.
fn blank(context: &ErrorContext, tokens: Range<usize>, keep_from: usize) -> Blanking {
    let mut blanking = Blanking::default();
    let mut after_block = false;
    let mut index = tokens.start;
    while index < tokens.end {
        let is_block = index >= keep_from && index > tokens.start && context.text(index) == "{";
        match context.partners[index] {
            Some(close) if is_block && !after_block => (index, after_block) = (close, true),
            _ if context.kind(index) == TokenKind::Newline => {}
            _ => {
                let token = context.tokens[index];
                blanking.blanks.push(token.range());
                blanking.marks.extend(std::mem::take(&mut after_block).then_some(token.start));
            }
        }
        index += 1;
    }
    blanking
}

/// The index just past the statement that begins at `start` and goes wrong at `from`.
fn statement_end(context: &ErrorContext, start: usize, from: usize) -> usize {
    let mut around = context.open.iter().copied().filter(|opener| (start..from).contains(opener));
    let closed = around.clone().find(|&opener| !context.is_unclosed(opener));
    let goes_on = |next: usize| {
        matches!(context.text(next), "else" | "{")
            || context.starts_line(next) && context.indentation(next) > context.indentation(start)
    };
    let is_next_statement = from > start && context.starts_line(from) && !goes_on(from);
    if closed.is_none() && around.next().is_some() && is_next_statement {
        return from;
    }
    let mut index = closed.and_then(|opener| context.partners[opener]).map_or(from, |close| close + 1);
    loop {
        match (context.kind(index), context.partners[index]) {
            (TokenKind::End, _) => return index,
            (TokenKind::Close, Some(_)) if context.text(index) == "}" => return index,
            (TokenKind::Open, Some(close)) => index = close + 1,
            (kind, _) if kind == TokenKind::Newline || context.text(index) == ";" => {
                match context.past_newlines(index + 1) {
                    next if kind == TokenKind::Newline && goes_on(next) || context.text(next) == "else" => index = next,
                    _ => return index,
                }
            }
            _ => index += 1,
        }
    }
}

/// Drops the broken statement and all that follows, and closes the brackets around it.
pub fn give_up(context: &ErrorContext) -> Change {
    let around = context.open.iter().rev().filter(|&&opener| opener < context.statement);
    let closers: String = around.flat_map(|&opener| ["\n", closer_of(context.text(opener))]).collect();
    Change::replace(context.span(context.statement).to(context.file.whole().after()), closers)
}
