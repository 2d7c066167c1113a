//! How unlikely it is that a bracket was forgotten in some place, or that a token is one too many.

use std::ops::Range;

use super::costs;
use crate::diagnostics::Cost;
use crate::diagnostics::words::BRACKETS;
use crate::parse::expected::Expected;
use crate::parse::tokens::TokenKind;
use crate::suggest::syntax::context::ErrorContext;

impl ErrorContext<'_> {
    /// Whether `index` is where parsing stopped, or the end of the line before that.
    pub(super) fn is_at_error(&self, index: usize) -> bool {
        self.before(index) == self.before(self.found)
    }

    /// Whether `index` is at the error, or just before it.
    pub(super) fn is_near_error(&self, index: usize) -> bool {
        self.before(self.found).is_none_or(|last| index >= last)
    }

    /// Whether parsing stopped at the start of a line, and `index` is on either side of that break.
    pub(super) fn is_at_line_break(&self, index: usize) -> bool {
        self.found > 0 && self.starts_line(self.found) && self.is_at_error(index)
    }
}

pub fn of_new_opener(context: &ErrorContext, index: usize, open: &str) -> Cost {
    let mut close = index;
    while !matches!(context.kind(close), TokenKind::Close | TokenKind::End) {
        close = context.partners[close].unwrap_or(close) + 1;
    }
    match () {
        _ if open == "(" && index == close && context.kind(index.wrapping_sub(1)) == TokenKind::Name => {
            costs::EMPTY_CALL
        }
        _ if open == "(" && is_pointless_group(context, index.checked_sub(1), index..close, close + 1) => {
            costs::POINTLESS_BRACKET
        }
        _ if index > 0 && context.text(index - 1) == ")" && open != "{" || index == close => costs::UNUSUAL_BRACKET,
        _ if open == "{" && !context.expects_token("{") => costs::UNUSUAL_BRACKET,
        _ if context.is_at_error(index) => costs::BRACKET_AT_ERROR,
        _ => costs::OPENER_EARLIER,
    }
}

pub fn of_new_closer(context: &ErrorContext, index: usize) -> Cost {
    let is_open =
        |&at: &usize| context.kind(at) == TokenKind::Open && context.partners[at].is_none_or(|close| close >= index);
    let Some(opener) = (0..index).rfind(is_open) else { return costs::POINTLESS_BRACKET };
    let is_head = |at: usize| context.kind(at) == TokenKind::Name || context.text(at) == ".";
    let is_statement =
        opener > context.statement && (context.statement..opener).all(is_head) && context.text(opener) == "(";
    match context.text(opener) {
        // Only indentation can say where a block of several lines ends.
        "{" if context.kind(opener + 1) == TokenKind::Newline => costs::IMPLAUSIBLE_CLOSER,
        // A line that goes on from another is indented under it.
        _ if context.line_end(opener) < index - 1
            && context.indentation(index - 1) <= context.indentation(opener)
            && !(context.starts_line(index - 1) && context.kind(index - 1) == TokenKind::Close) =>
        {
            costs::IMPLAUSIBLE_CLOSER
        }
        "(" if is_pointless_group(context, opener.checked_sub(1), opener + 1..index, index)
            && !context.is_at_error(index) =>
        {
            costs::POINTLESS_BRACKET
        }
        "(" if index == opener + 2 && !is_call(context, opener) && context.starts_line(index + 1) => {
            costs::CLOSER_EARLIER
        }
        "(" if index <= opener + 2 && !is_call(context, opener) => costs::UNUSUAL_BRACKET,
        _ if context.text(index - 1) == "," && !context.starts_line(index + 1) => costs::UNUSUAL_BRACKET,
        "{" if index == opener + 1 || context.kind(index - 1) == TokenKind::Name && context.text(index - 2) == ";" => {
            costs::UNUSUAL_BRACKET
        }
        "(" if context.text(opener + 1) == "(" && context.partners[opener + 1] == Some(index - 1) => {
            costs::UNUSUAL_BRACKET
        }
        // A `(` that has been open for several lines, and has no purpose, is likelier to be stray.
        _ if context.line_end(opener) < index - 1
            && is_purposeless_paren(context, opener)
            && context.kind(opener + 1) != TokenKind::Newline =>
        {
            costs::UNUSUAL_BRACKET
        }
        _ if context.is_at_error(index) => costs::BRACKET_AT_ERROR,
        // A call that is a whole statement is no operand, and a result is seldom called or indexed.
        _ if is_statement || matches!(context.text(index), "(" | "[") || index == opener + 1 => {
            costs::IMPLAUSIBLE_CLOSER
        }
        _ => costs::CLOSER_EARLIER,
    }
}

/// The cost of deleting the token at `index`. `None` if that is not worth trying.
pub fn of_deletion(context: &ErrorContext, index: usize) -> Option<Cost> {
    let text = context.text(index);
    let last = if context.kind(index) == TokenKind::Keyword { context.before(index) } else { index.checked_sub(1) };
    let is_doubled = last.is_some_and(|last| context.text(last) == text);
    let surplus = |side: usize| BRACKETS.iter().position(|pair| pair[side] == text).map(|kind| context.surplus[kind]);
    Some(match context.kind(index) {
        _ if surplus(0).is_some_and(|surplus| surplus <= 0) || surplus(1).is_some_and(|surplus| surplus >= 0) => {
            return context.is_near_error(index).then_some(costs::DELETED_MATCHED_BRACKET);
        }
        TokenKind::Open | TokenKind::Close if is_doubled && context.touches_next(index - 1) => costs::DOUBLED_BRACKET,
        _ if text == "}" && context.text(index.wrapping_sub(1)) == ";" => costs::DELETED_SYMBOL,
        TokenKind::Close
            if index == context.found
                && !context.expects(Expected::Value)
                && index != context.statement
                && context.text(index + 1) != "("
                && context.kind(index.wrapping_sub(1)) != TokenKind::Open =>
        {
            costs::SPARE_CLOSER
        }
        TokenKind::Open if text == "(" && is_purposeless_paren(context, index) => costs::PURPOSELESS_OPENER,
        // If the line reads as well without it, it need not have been meant to open a block.
        TokenKind::Open if text == "{" && context.line_end(index) != index => costs::PURPOSELESS_OPENER,
        TokenKind::Open | TokenKind::Close => costs::DELETED_SYMBOL,
        // What stood between two signs may have been lost.
        TokenKind::Symbol if is_doubled && !context.touches_next(index - 1) => costs::UNCLEAR_DOUBLE,
        _ if is_doubled
            && !context.starts_line(index)
            && context.tokens[index].start - context.tokens[index - 1].end > 1 =>
        {
            costs::UNCLEAR_DOUBLE
        }
        // In other languages, these are operators.
        _ if is_doubled && matches!(text, "*" | "/" | "<" | ">") => costs::UNCLEAR_DOUBLE,
        TokenKind::Name | TokenKind::Number | TokenKind::String if is_doubled && context.expects_token(",") => {
            costs::DOUBLED_ARGUMENT
        }
        _ if is_doubled => costs::DOUBLED_TOKEN,
        _ if index + 3 < context.found && index != context.statement => return None,
        _ if text == ";" && context.is_at_line_break(index + 1) && context.kind(context.found) == TokenKind::Open => {
            costs::JOINED_LINES
        }
        TokenKind::Symbol | TokenKind::Stray => costs::DELETED_SYMBOL,
        _ => costs::DELETED_WORD,
    })
}

/// Whether parentheses around the tokens `inside` would change nothing.
fn is_pointless_group(context: &ErrorContext, before: Option<usize>, inside: Range<usize>, after: usize) -> bool {
    let is_operator =
        |index: usize| context.kind(index) == TokenKind::Symbol && !matches!(context.text(index), "," | ";" | "=");
    let is_call = before.is_some_and(|last| match context.kind(last) {
        TokenKind::Keyword => !matches!(context.text(last), "return" | "in"),
        kind => matches!(kind, TokenKind::Name | TokenKind::Close),
    });
    let is_one_value = context.value_end(inside.start).is_some_and(|end| end + 1 == inside.end);
    !is_call && (is_one_value || !before.is_some_and(is_operator) && !is_operator(after))
}

/// Whether the `(` at `opener` is hard against something that can be called.
fn is_call(context: &ErrorContext, opener: usize) -> bool {
    let Some(last) = opener.checked_sub(1) else { return false };
    match context.kind(last) {
        TokenKind::Keyword => context.text(last) != "return",
        TokenKind::Name => context.touches_next(last),
        _ => false,
    }
}

/// Whether the `(` at `opener` neither calls anything nor groups anything.
fn is_purposeless_paren(context: &ErrorContext, opener: usize) -> bool {
    let follows_value = matches!(
        context.kind(opener.wrapping_sub(1)),
        TokenKind::Name | TokenKind::Number | TokenKind::String | TokenKind::Close
    );
    let has_no_operator = || {
        context
            .value_end(opener + 1)
            .is_none_or(|end| context.kind(end + 1) != TokenKind::Symbol || matches!(context.text(end + 1), "," | ";"))
    };
    !is_call(context, opener) && (follows_value || has_no_operator())
}
