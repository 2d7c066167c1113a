//! Parses a file one item at a time, and goes on after a mistake.
//!
//! pest keeps every pair of a match in memory, so parsing a large script whole takes thirty times
//! its size. An item at a time takes next to nothing.

use std::borrow::Cow;

use super::advice::Habits;
use super::grammar::{Entry, Failure, Grammar, Parsed, Style};
use super::limits::{backtracking_limit, nesting_limit, too_deep};
use super::mistake::Mistake;
use super::recovery::{self, Next};
use super::tokens::{self, TokenKind};
use super::tree::Tree;
use super::unfamiliar;
use crate::diagnostics::{MAX_REPORTS, Problem};
use crate::host::Interrupt;
use crate::source::SourceFile;
use crate::stack;

/// Hands each item to `lower`, and gives the problems of both parsing and lowering.
/// An interruption ends it early.
pub fn parse_items<'f, G: Habits>(
    grammar: &G,
    file: &'f SourceFile,
    interrupt: &Interrupt,
    mut lower: impl FnMut(Tree<'f, G::Rule>) -> Result<(), Vec<Problem>>,
) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut text = Cow::Borrowed(file.text.as_str());
    let (mut entry, mut start) = (Entry::Item, 0);
    while problems.len() < MAX_REPORTS && !interrupt.is_raised() {
        let failure = match parse(grammar, entry, &text, start) {
            Ok(_) if entry == Entry::Rest => break,
            Ok(pairing) if pairing.is_empty() || pairing.end == start && start < text.len() => {
                Failure::Expected { at: start, rules: Vec::new() }
            }
            Ok(pairing) => {
                start = pairing.end;
                let tree = pairing.in_file(file);
                match too_deep(grammar, &tree) {
                    Some(span) => problems.push(nesting_limit(span)),
                    None => problems.extend(stack::with_room(|| lower(tree)).err().unwrap_or_default()),
                }
                if start == text.len() {
                    break;
                }
                continue;
            }
            Err(Failure::TooSlow { at }) => {
                problems.push(backtracking_limit(file.span(at..at)));
                break;
            }
            Err(failure) => failure,
        };
        if grammar.is_unfamiliar() {
            problems.push(unfamiliar::report(grammar, file, failure));
            break;
        }
        let mistake = Mistake::new(grammar, file, &text, start, failure);
        let advice = mistake.advise(grammar);
        let next = recovery::plan(&mistake, advice.skip, G::RECOVERY);
        problems.push(advice.problem);
        match next {
            Next::Retry(repair) => repair.apply(text.to_mut()),
            Next::Resume(at) => (entry, start) = (Entry::Rest, at),
            Next::Stop => break,
        }
    }
    problems
}

/// Most items fit the stack that there is. The rest are parsed again on a large one.
fn parse<G: Grammar>(grammar: &G, entry: Entry, text: &str, start: usize) -> Parsed<G::Rule> {
    match grammar.parse(entry, text, start) {
        Err(Failure::TooDeep { .. }) => stack::with_parser_room(|| grammar.parse(entry, text, start)),
        parsed => parsed,
    }
}

/// How near a text is to being a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Completeness {
    Whole,
    /// More text could still mend it.
    Unfinished,
    Broken,
}

pub fn completeness<G: Grammar>(grammar: &G, text: &str) -> Completeness {
    let mut start = 0;
    while start < text.len() {
        match parse(grammar, Entry::Item, text, start) {
            Ok(pairing) if pairing.end > start => start = pairing.end,
            Err(Failure::Expected { at, .. }) if grammar.is_unfamiliar() => {
                return if text[at..].trim().is_empty() { Completeness::Unfinished } else { Completeness::Broken };
            }
            Err(Failure::Expected { at, .. }) if grammar.awaits_more(text, at) => return Completeness::Unfinished,
            Err(Failure::Expected { at, .. }) => {
                let strings_span_lines = G::RECOVERY == Style::Semicolons;
                let stops_short = tokens::split(grammar, text, start).all(|token| match token.kind {
                    TokenKind::Unclosed => strings_span_lines || text[token.range()].starts_with("/*"),
                    TokenKind::Space | TokenKind::Comment | TokenKind::Newline => true,
                    _ => token.end <= at,
                });
                return if stops_short { Completeness::Unfinished } else { Completeness::Broken };
            }
            _ => return Completeness::Broken,
        }
    }
    Completeness::Whole
}
