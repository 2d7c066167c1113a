//! Judges a change by how far the grammar gets after it.

use std::cmp::Ordering;

use super::costs;
use super::reduce;
use crate::diagnostics::words::{self, BRACKETS};
use crate::diagnostics::{Change, Cost, Suggestion, patch_of};
use crate::parse::grammar::Grammar;
use crate::suggest::syntax::brackets;
use crate::suggest::syntax::context::ErrorContext;

/// How far parsing gets after a change.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Whole,
    /// Through the lines that follow, to what may be another mistake.
    Far,
    NextLine,
}

impl Reach {
    /// The cost that this reach adds to a fix.
    pub fn penalty(self) -> Cost {
        match self {
            Self::Whole => 0,
            Self::Far => costs::LATER_ERROR,
            Self::NextLine => costs::NEARBY_ERROR,
        }
    }
}

pub enum Trial {
    Fixes(Reach),
    /// It stops later in the same line, at this old byte.
    Advances(usize),
    Fails,
}

impl Trial {
    /// With the changes made, parsing has stopped at the old byte `reached`.
    pub fn stopping_at(grammar: &impl Grammar, reached: usize, context: &ErrorContext, changes: &[Change]) -> Self {
        let past = |lines| context.tokens[reduce::past_lines(context, context.found, lines)].start;
        let is_at_end = context.source[reached..].trim().is_empty();
        let effect = effect_on_brackets(grammar, context, changes);
        let written: String = changes.iter().map(|change| brackets::in_code(grammar, &change.text)).collect();
        let writes = |brackets| written.contains(brackets);
        let is_unclosed = |&opener: &usize| context.text(opener) != "{" && context.partners[opener].is_none();
        // An open bracket takes in the next line, whatever that is.
        let leaves_open =
            !writes([')', ']']) && (writes(['(', '[']) || effect.is_eq() && context.open.iter().any(is_unclosed));
        let next_line = context.tokens[context.past_newlines(reduce::past_lines(context, context.found, 0))].start;
        let is_earlier_closer = |change: &Change| {
            matches!(change.text.as_str(), ";" | ")" | "]") && change.span().end < context.span(context.found).start
        };
        let has_ended_line_before = matches!(changes, [only] if is_earlier_closer(only))
            && context.starts_line(context.found)
            && context.tokens.get(context.found + 1).is_some_and(|second| reached > second.start);
        let only_adds = changes.iter().all(|change| context.text_at(change.span()).trim().is_empty());
        // A new `{` would take the `}` of the block around it.
        let opens_block = words::surplus(&written, ["{", "}"]) > 0;
        let is_no_worse = effect.is_le() && (!opens_block || context.unclosed_braces() < 0);
        match () {
            _ if reached <= context.at || context.rest(context.found).is_empty() && !is_at_end => Trial::Fails,
            _ if reached <= past(0) && has_ended_line_before => Trial::Fixes(Reach::Far),
            _ if reached <= past(0) || reached <= next_line && !context.starts_line(context.found) && !is_at_end => {
                Trial::Advances(reached)
            }
            _ if reached > past(reduce::LINES_AFTER) && is_no_worse => Trial::Fixes(Reach::Far),
            _ if is_no_worse && !leaves_open => Trial::Fixes(Reach::NextLine),
            _ if only_adds => Trial::Advances(reached),
            _ => Trial::Fails,
        }
    }
}

/// Whether the changes leave more brackets without a partner than there were, or fewer.
pub fn effect_on_brackets(grammar: &impl Grammar, context: &ErrorContext, changes: &[Change]) -> Ordering {
    let written: String = changes.iter().map(|change| brackets::in_code(grammar, &change.text)).collect();
    let removed: String =
        changes.iter().map(|change| brackets::in_code(grammar, context.text_at(change.span()))).collect();
    let added = |kind| words::surplus(&written, kind) - words::surplus(&removed, kind);
    let before = context.surplus;
    let after = before.into_iter().zip(BRACKETS).map(|(surplus, kind)| (surplus + added(kind)).abs());
    after.sum::<isize>().cmp(&before.map(isize::abs).into_iter().sum())
}

/// Whether two suggestions produce the same text, apart from white space.
pub fn have_same_result(one: &Suggestion, other: &Suggestion, context: &ErrorContext) -> bool {
    let result = |suggestion: &Suggestion| {
        let mut text = patch_of(&suggestion.changes, context.file).apply(context.source);
        text.retain(|character| !character.is_whitespace());
        text
    };
    result(one) == result(other)
}
