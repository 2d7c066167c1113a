//! `x in items`, `x not in items` and `255 in hex`.

use crate::diagnostics::Change;
use crate::parse::expected::Expected;
use crate::parse::tokens::TokenKind;
use crate::suggest::syntax::advice::Advice;
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::translation::Translation;

pub fn membership(context: &ErrorContext) -> Option<Advice> {
    let found =
        Some(context.found).filter(|&found| found > context.statement && context.expects(Expected::Operator))?;
    if let Some(advice) = conversion_to_base(context) {
        return Some(advice);
    }
    let (negation, right) = match (context.text(found), context.text(found + 1)) {
        ("in", _) => ("", found + 1),
        ("not", "in") => ("!", found + 2),
        _ => return None,
    };
    let advice = context.foreign(found, "`in` belongs to `for` alone", format!("write `{negation}contains(items, x)`"));
    let (first, last) = (operand_start(context), operand_end(context, right));
    let translation = last.map(|last| {
        let [item, items] =
            [(first, found - 1), (right, last)].map(|(first, last)| context.text_at(context.span_over(first, last)));
        // Python's `not` takes in all of the test, and `!` would not.
        let is_exact = context.text(first.wrapping_sub(1)) != "!";
        Translation::exact_if(
            is_exact,
            [Change::replace(context.span_over(first, last), format!("{negation}contains({items}, {item})"))],
        )
    });
    Some(advice.translated(translation))
}

fn conversion_to_base(context: &ErrorContext) -> Option<Advice> {
    let found = context.found;
    let function = match context.text(found + 1) {
        _ if !matches!(context.text(found), "in" | "to" | "as") || context.line_end(found) != found + 1 => return None,
        "hex" | "hexadecimal" => "hex",
        "bin" | "binary" => "bin",
        "oct" | "octal" => "oct",
        "dec" | "decimal" => "str",
        _ => return None,
    };
    let value = context.span_over(operand_start(context), found - 1);
    let call = format!("{function}({})", context.text_at(value));
    let advice = context.foreign(found, "a function writes a number in another base", format!("write `{call}`"));
    Some(advice.guess([Change::replace(value.to(context.span(found + 1)), call)]))
}

/// Whether the token at `index` binds more loosely than a comparison, and so ends an operand of one.
fn ends_operand(context: &ErrorContext, index: usize) -> bool {
    let is_value = matches!(context.text(index), "true" | "false" | "none" | "this");
    matches!(context.kind(index), TokenKind::Newline | TokenKind::End)
        || context.kind(index) == TokenKind::Keyword && !is_value
        || matches!(context.text(index), "&&" | "||" | "!" | "=" | "," | ";" | ":" | "{" | "}" | "and" | "or" | "not")
}

fn operand_start(context: &ErrorContext) -> usize {
    let mut first = context.found;
    while first > context.statement && !ends_operand(context, first - 1) && context.kind(first - 1) != TokenKind::Open {
        first = context.partners[first - 1].unwrap_or(first - 1).min(first - 1);
    }
    first.min(context.found - 1)
}

fn operand_end(context: &ErrorContext, first: usize) -> Option<usize> {
    let mut next = first;
    while !ends_operand(context, next) && context.kind(next) != TokenKind::Close {
        next = context.partners[next].unwrap_or(next).max(next) + 1;
    }
    (next > first).then(|| next - 1)
}
