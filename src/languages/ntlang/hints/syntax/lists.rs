//! Python's and JavaScript's ways to write several targets, named arguments and rest parameters.

use super::translations::last_of_part;
use crate::diagnostics::Change;
use crate::parse::tokens::TokenKind;
use crate::suggest::syntax::advice::Advice;
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::translation::Translation;

/// `a, b = b, a`, `var (a, b) = pair`, `for (k, v) in pairs` and `return a, b`.
pub fn several_targets(context: &ErrorContext) -> Option<Advice> {
    let (found, first_word) = (context.found, context.text(context.statement));
    let first = context.statement + usize::from(matches!(first_word, "var" | "return" | "for"));
    let help = "several values make a list, and a list is taken apart with `[a, b] = pair`";
    let in_brackets = |first: usize, last: usize| match context.partners[first] {
        Some(close) if close == last && context.text(first) == "(" => {
            [context.replace(first, "["), context.replace(last, "]")]
        }
        _ => [Change::before(context.span(first), "["), Change::after(context.span(last), "]")],
    };
    let tuple_end =
        context.partners.get(first).copied().flatten().filter(|&close| context.text(first) == "(" && found <= close);
    let is_bare = context.text(found) == "," && context.open.last().is_none_or(|&opener| opener < context.statement);
    let has_comma = |close: &usize| {
        last_of_part(context, first + 1) + 1 < *close && context.text(last_of_part(context, first + 1) + 1) == ","
    };
    let last = match tuple_end.filter(has_comma) {
        Some(close) => close,
        None if is_bare && first_word != "for" => Some(end_of_list(context, first)).filter(|&last| found <= last)?,
        None => return None,
    };
    let mut changes = Vec::from(in_brackets(first, last));
    match (first_word, context.text(last + 1)) {
        ("return", _) | ("for", "in") => {}
        (_, "=") if context.kind(last + 2) != TokenKind::End => {
            let end = end_of_list(context, last + 2);
            if end != last_of_part(context, last + 2) {
                changes.extend(in_brackets(last + 2, end));
            }
        }
        _ => return None,
    }
    // In C, `int a, b = 1` gives `b` alone a value.
    let translation = Translation::exact_if(first_word != "var" || tuple_end.is_some(), changes);
    Some(context.foreign(found, "several values are written in square brackets", help).translated(Some(translation)))
}

/// The last token of the comma-separated values that start at `first`.
fn end_of_list(context: &ErrorContext, first: usize) -> usize {
    let ends = |index: usize| {
        matches!(context.kind(index), TokenKind::Newline | TokenKind::End | TokenKind::Close)
            || matches!(context.text(index), "=" | ";")
    };
    let mut last = first;
    loop {
        last = context.partners.get(last).copied().flatten().unwrap_or(last).max(last);
        if ends(last + 1) {
            return last;
        }
        last += 1;
    }
}

/// `*args` and `...args`.
pub fn star(context: &ErrorContext) -> Option<Advice> {
    let found = context.found;
    let mark = ["...", "*"].into_iter().find(|mark| context.rest(found).starts_with(mark))?;
    let mark = context.span(found).part(0, mark.len());
    let name = (found..found + 4)
        .find(|&index| context.span(index).start == mark.end && context.kind(index) == TokenKind::Name)?;
    matches!(context.text(found.wrapping_sub(1)), "(" | "[" | ",").then_some(())?;
    let last = context.value_end(name)?;
    let changes = [Change::replace(mark, ""), Change::after(context.span(last), "...")];
    // C's `f(*pointer)` looks the same.
    let is_in_definition = context.text(context.statement) == "fn"
        && context.open.last().is_some_and(|&opener| opener <= context.statement + 2);
    let advice = context.foreign(
        found,
        "`...` comes after the name",
        "write `fn f(parts...)` to collect arguments, and `f(items...)` or `[first, items...]` to spread a list",
    );
    Some(advice.translated(Some(Translation::exact_if(is_in_definition || context.text_at(mark) == "...", changes))))
}

/// `f(fill=0)`.
pub fn keyword_argument(context: &ErrorContext) -> Option<Advice> {
    let (found, opener) = (context.found, *context.open.last()?);
    let callee = opener
        .checked_sub(1)
        .filter(|&callee| context.text(opener) == "(" && context.kind(callee) == TokenKind::Name)?;
    let is_named = context.text(found) == "="
        && context.kind(found - 1) == TokenKind::Name
        && matches!(context.text(found.wrapping_sub(2)), "(" | "," | "\n");
    (is_named && context.text(callee.wrapping_sub(1)) != "fn").then(|| {
        let change = Change::replace(context.between(found - 1, found + 1), ": ");
        // With spaces around it, the `=` is as likely a slip for `==`.
        let translation = Translation::exact_if(context.touches_next(found - 1), [change]);
        let help = "write `f(name: value)`; to compare, write `==`";
        context.foreign(found, "a named argument is written with `:`", help).translated(Some(translation))
    })
}
