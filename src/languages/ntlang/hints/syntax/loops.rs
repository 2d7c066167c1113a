//! Translates other languages' `for` loops.

use std::ops::Range;

use super::translations::last_of_part;
use crate::parse::tokens::TokenKind;
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::translation::Translation;

/// `for (x of xs)`, C's loop that counts up by one, or Lua's.
pub fn for_heading(context: &ErrorContext) -> Option<Translation> {
    let open = context.statement + 1;
    if context.text(open) != "(" {
        return lua_loop(context, open);
    }
    let close = context.partners[open]?;
    let name = open + 1 + usize::from(!matches!(context.text(open + 2), "=" | "in" | "of" | ":"));
    let heading = |source: &str| [context.replace_all(open..=close, &format!("{} in {source}", context.text(name)))];
    match (name..close).filter(|&at| context.text(at) == ";").collect::<Vec<_>>()[..] {
        [] if matches!(context.text(name + 1), "in" | "of" | ":") && name + 2 < close => {
            // In JavaScript, `in` goes through the indexes of an array.
            let converts = context.text(name + 1) == ":"
                && context.text(open + 1) != "auto"
                && !context.is_redundant_type(open + 1);
            let is_exact = context.text(name + 1) != "in" && !converts;
            Some(Translation::exact_if(is_exact, heading(text_of(context, name + 2..close))))
        }
        [first, second] if context.text(name + 1) == "=" && first + 3 < second => {
            let counted = CountingLoop { context, name, start: name + 2..first, bound: first + 3..second, close };
            Some(Translation::exact_if(counted.is_same_as_range(), heading(&counted.range()?)))
        }
        _ => None,
    }
}

/// `for i = 1, n`, which evaluates its bound once, as a range does.
fn lua_loop(context: &ErrorContext, name: usize) -> Option<Translation> {
    let (comma, last) = (last_of_part(context, name + 1) + 1, context.line_end(name) - 1);
    let has_step = (comma + 1..=last).any(|at| context.text(at) == ",");
    if context.text(comma) != "," || comma >= last || has_step {
        return None;
    }
    let (start, bound) = (name + 2..comma, comma + 1..last + 1);
    let range = format!("in {}..{} + 1", text_of(context, start.clone()), text_of(context, bound.clone()));
    // Lua's `/` gives a real.
    let is_exact = is_arithmetic(context, bound.clone()) && start.chain(bound).all(|at| context.text(at) != "/");
    Some(Translation::exact_if(is_exact, [context.replace_all(name + 1..=last, &range)]))
}

/// C's `for (int name = start; name < bound; name++)`, as indexes of tokens.
struct CountingLoop<'c> {
    context: &'c ErrorContext<'c>,
    name: usize,
    start: Range<usize>,
    bound: Range<usize>,
    close: usize,
}

impl CountingLoop<'_> {
    /// The range that it counts through. `None` unless it counts up by one.
    fn range(&self) -> Option<String> {
        let (context, counter) = (self.context, self.context.text(self.name));
        let step_tokens = (self.bound.end + 1..self.close).map(|at| context.text(at));
        let step: String = step_tokens.map(|token| if token == counter { "i" } else { token }).collect();
        let is_one_test = !self.bound.clone().any(|at| matches!(context.text(at), "&&" | "||"));
        if context.text(self.start.end + 1) != counter
            || !is_one_test
            || !["i++", "++i", "i+=1", "i=i+1"].contains(&step.as_str())
        {
            return None;
        }
        let more = match context.text(self.start.end + 2) {
            "<" => "",
            "<=" => " + 1",
            _ => return None,
        };
        Some(format!("{}..{}{more}", text_of(context, self.start.clone()), text_of(context, self.bound.clone())))
    }

    /// A range reads its bound once, ignores assignments to its variable, and keeps that variable to itself. The loop
    /// must not depend on any of those differences.
    fn is_same_as_range(&self) -> bool {
        let context = self.context;
        let open = context.past_newlines(self.close + 1);
        let Some(close) = context.partners[open].filter(|_| context.text(open) == "{") else { return false };
        let names_in_bound: Vec<&str> =
            self.bound.clone().filter(|&at| context.kind(at) == TokenKind::Name).map(|at| context.text(at)).collect();
        let counter = context.text(self.name);
        let has_own_counter = matches!(context.text(self.name - 1), "int" | "long" | "size_t" | "let" | "auto");
        let is_fixed = |at: usize| context.text(at) == counter || names_in_bound.contains(&context.text(at));
        let is_call = |at: usize| context.kind(at) == TokenKind::Name && context.text(at + 1) == "(";
        // A call, or an assignment through another name, may change what the bound reads.
        let may_change_bound = |at: usize| is_call(at) && context.text(at) != "print" && !names_in_bound.is_empty();
        let reads_only_variables = self.bound.clone().all(|at| {
            !matches!(context.text(at), "." | "[")
                && (!is_call(at) || context.text(at) == "len")
                && context.text(at) != counter
        });
        let adds_keys = names_in_bound.contains(&"len")
            && (open..close).any(|at| context.text(at) == "]" && is_assigned(context, at));
        has_own_counter
            && is_arithmetic(context, self.bound.clone())
            && reads_only_variables
            && !adds_keys
            && (open..close).all(|at| {
                let captures = context.text(at) == "fn";
                let hides_code = context.kind(at) == TokenKind::String
                    && context.text(at).contains('(')
                    && !names_in_bound.is_empty();
                !(is_fixed(at) && is_assigned(context, at) || may_change_bound(at) || captures || hides_code)
            })
    }
}

/// Whether the value that starts or ends at the token `index` may be assigned, or have its bits assigned.
fn is_assigned(context: &ErrorContext, index: usize) -> bool {
    let after = context.value_end(index).unwrap_or(index) + 1;
    let is_step = |at: usize| context.rest(at).starts_with("++") || context.rest(at).starts_with("--");
    let is_comparison = ["==", "!=", "<=", ">="].iter().any(|operator| context.rest(after).starts_with(operator));
    let assigns = context.kind(after) == TokenKind::Symbol && context.text(after).ends_with('=') && !is_comparison;
    assigns || is_step(after) || is_step(index.wrapping_sub(1)) || is_step(index.wrapping_sub(2))
}

/// Whether some tokens have no operator that binds looser than `+`, so that ` + 1` can follow them.
fn is_arithmetic(context: &ErrorContext, tokens: Range<usize>) -> bool {
    let is_tight = |at: usize| matches!(context.text(at), "+" | "-" | "*" | "/" | "%" | "." | ",");
    tokens.filter(|&at| context.kind(at) == TokenKind::Symbol).all(is_tight)
}

fn text_of<'c>(context: &ErrorContext<'c>, tokens: Range<usize>) -> &'c str {
    context.text_at(context.span_over(tokens.start, tokens.end - 1))
}
