//! Gets past a mistake that no small change mends, so that the next one is found too.
//!
//! The broken statement is overwritten with spaces in a copy of the text, and the same grammar
//! parses the item again. Offsets stay put, and the blocks in the statement are left standing so
//! that mistakes inside them are still reported.

use std::ops::Range;

use super::brackets::closer_of;
use super::expected;
use super::grammar::Style;
use super::mistake::{Mistake, statement_start};
use super::tokens::TokenKind;
use crate::diagnostics::Change;
use crate::source::Patch;

/// How much source a diagnostic accounts for.
pub enum Skip {
    /// The statement, but not the blocks in it.
    Statement,
    /// The statement that the token at this index is in, blocks and all.
    Whole(usize),
    /// The statement so far. The token found starts the next.
    UpToMistake,
    Bytes(Range<usize>),
    /// Anything reported after this would be a guess.
    File,
}

pub enum Next {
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

pub fn plan(mistake: &Mistake, skip: Skip, style: Style) -> Next {
    let found = mistake.found;
    let blanking = match (skip, style) {
        (Skip::File, _) => return Next::Stop,
        (Skip::Bytes(range), _) => Blanking { blanks: vec![range], marks: Vec::new() },
        _ if mistake.kind(found) == TokenKind::End => return Next::Stop,
        (_, Style::Resume(anchors)) => {
            // A keyword that stands where a name should is the mistake, and no anchor.
            let from = found.max(1) + usize::from(mistake.expects(expected::NAME));
            let anchor = (from..mistake.tokens.len()).find(|&at| {
                anchors.contains(&mistake.text(at)) && (mistake.text(at) != "," || !mistake.open.is_empty())
            });
            return anchor.map_or(Next::Stop, |at| Next::Resume(mistake.tokens[at].start));
        }
        (Skip::UpToMistake, _) if mistake.text(found) != "else" => blank(mistake, mistake.statement..found, found),
        (Skip::Whole(index), _) => {
            let start = statement_start(mistake, index, style);
            let end = statement_end(mistake, start, index);
            blank(mistake, start..end, end)
        }
        _ => blank(mistake, mistake.statement..statement_end(mistake, mistake.statement, found), found),
    };
    if blanking.blanks.is_empty() { Next::Stop } else { Next::Retry(blanking.patch(mistake.source)) }
}

/// Blanks some tokens, but for the blocks that open at or after `keep_from`.
fn blank(mistake: &Mistake, tokens: Range<usize>, keep_from: usize) -> Blanking {
    let mut blanking = Blanking::default();
    let mut after_block = false;
    let mut index = tokens.start;
    while index < tokens.end {
        let is_block = index >= keep_from && index > tokens.start && mistake.text(index) == "{";
        match mistake.partners[index] {
            Some(close) if is_block && !after_block => (index, after_block) = (close, true),
            _ if mistake.kind(index) == TokenKind::Newline => {}
            _ => {
                let token = mistake.tokens[index];
                blanking.blanks.push(token.range());
                blanking.marks.extend(std::mem::take(&mut after_block).then_some(token.start));
            }
        }
        index += 1;
    }
    blanking
}

/// The index just past the statement that begins at `start` and goes wrong at `from`.
fn statement_end(mistake: &Mistake, start: usize, from: usize) -> usize {
    let mut around = mistake.open.iter().copied().filter(|opener| (start..from).contains(opener));
    let closed = around.clone().find(|&opener| !mistake.is_unclosed(opener));
    let goes_on = |next: usize| {
        matches!(mistake.text(next), "else" | "{")
            || mistake.starts_line(next) && mistake.indentation(next) > mistake.indentation(start)
    };
    let is_next_statement = from > start && mistake.starts_line(from) && !goes_on(from);
    if closed.is_none() && around.next().is_some() && is_next_statement {
        return from;
    }
    let mut index = closed.and_then(|opener| mistake.partners[opener]).map_or(from, |close| close + 1);
    loop {
        match (mistake.kind(index), mistake.partners[index]) {
            (TokenKind::End, _) => return index,
            (TokenKind::Close, Some(_)) if mistake.text(index) == "}" => return index,
            (TokenKind::Open, Some(close)) => index = close + 1,
            (kind, _) if kind == TokenKind::Newline || mistake.text(index) == ";" => {
                match mistake.past_newlines(index + 1) {
                    next if kind == TokenKind::Newline && goes_on(next) || mistake.text(next) == "else" => index = next,
                    _ => return index,
                }
            }
            _ => index += 1,
        }
    }
}

/// Drops the broken statement and all that follows, and closes the brackets around it.
pub fn give_up(mistake: &Mistake) -> Change {
    let around = mistake.open.iter().rev().filter(|&&opener| opener < mistake.statement);
    let closers: String = around.flat_map(|&opener| ["\n", closer_of(mistake.text(opener))]).collect();
    Change::replace(mistake.span(mistake.statement).to(mistake.file.whole().after()), closers)
}
