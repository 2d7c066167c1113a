//! Matches a text's items, one at a time.

use super::grammar::{Entry, Failure, Grammar, Parsed};
use crate::stack;

/// A match that reads nothing is a failure, unless nothing is left.
pub fn next<G: Grammar>(grammar: &G, entry: Entry, text: &str, start: usize) -> Parsed<G::Rule> {
    // Most items fit the stack that there is. The rest are parsed again on a large one.
    let pairs = match grammar.parse(entry, text, start) {
        Err(Failure::TooDeep { .. }) => stack::with_parser_room(|| grammar.parse(entry, text, start)),
        parsed => parsed,
    }?;
    let is_stuck = entry == Entry::Item && (pairs.is_empty() || pairs.end == start && start < text.len());
    if is_stuck { Err(Failure::Expected { at: start, attempts: Vec::new() }) } else { Ok(pairs) }
}

/// The start of the first item from byte `start` on that does not match, and why.
pub fn first_failure(grammar: &impl Grammar, text: &str, mut start: usize) -> Option<(usize, Failure)> {
    loop {
        match next(grammar, Entry::Item, text, start) {
            Ok(pairs) if pairs.end == text.len() => return None,
            Ok(pairs) => start = pairs.end,
            Err(failure) => return Some((start, failure)),
        }
    }
}
