//! Mistakes in a `bits` or `layout` declaration, where people write a C struct or a Rust type.

use crate::diagnostics::Change;
use crate::languages::ntlang::hints::casts::cast_function;
use crate::parse::grammar::RecoveryStyle;
use crate::parse::tokens::TokenKind;
use crate::suggest::syntax::advice::Advice;
use crate::suggest::syntax::context::{ErrorContext, statement_start};
use crate::suggest::syntax::recovery::Skip;

const BITS: &str = "write `bits Control: 32 { enable: [0]; mode: [3:1] }`";
const LAYOUT: &str = "write `layout Header be { magic: u32; name: u8[8] }`; the byte order is `le`, `be` or left out";

#[derive(Clone, Copy)]
enum Declaration {
    Bits,
    Layout,
}

/// The declaration that starts at the token `first`.
fn declaration_at(context: &ErrorContext, first: usize) -> Option<Declaration> {
    match (context.text(first), context.kind(first + 1)) {
        ("bits", TokenKind::Name) => Some(Declaration::Bits),
        ("layout", TokenKind::Name) => Some(Declaration::Layout),
        _ => None,
    }
}

/// A mistake before the `{`.
pub fn heading(context: &ErrorContext) -> Option<Advice> {
    let (first, found) = (context.statement, context.found);
    let declaration = declaration_at(context, first).filter(|_| found > first + 1)?;
    let brace = (found..=context.line_end(found)).find(|&at| context.text(at) == "{")?;
    let advice = match declaration {
        Declaration::Bits if found == first + 2 && found == brace => {
            context.foreign(brace, "a `bits` type needs its width", BITS)
        }
        Declaration::Bits => context.unexpected_with(BITS).naming([":"]),
        Declaration::Layout => {
            let order = (found..brace).find_map(|at| match context.text(at).to_lowercase().as_str() {
                word if word == "be" || word.starts_with("big") => Some(" be "),
                word if word == "le" || word.starts_with("little") => Some(" le "),
                _ => None,
            })?;
            let last = (first..found).rfind(|&at| context.text(at) != ":")?;
            let advice = context.foreign(found, "a layout's byte order is `le` or `be`, after its name", LAYOUT);
            advice.guess([Change::replace(context.between(last, brace), order)])
        }
    };
    Some(advice.skipping(Skip::Whole(first)))
}

/// A mistake in one of the fields.
pub fn member(context: &ErrorContext) -> Option<Advice> {
    let brace = *context.open.iter().rfind(|&&open| context.text(open) == "{")?;
    let keyword = statement_start(context, brace, RecoveryStyle::Lines);
    let starts_member = |&at: &usize| context.starts_line(at) || matches!(context.text(at - 1), "{" | ";" | ",");
    let first = (brace + 1..=context.found).rfind(starts_member)?;
    let advice = match declaration_at(context, keyword)? {
        Declaration::Bits => bit_numbers(context, first)?,
        Declaration::Layout => type_before_name(context, first).or_else(|| rust_array(context, first))?,
    };
    Some(advice.skipping(Skip::Whole(keyword)))
}

/// `mode: 3`, `mode: 3:1` and `mode: [1..3]`.
fn bit_numbers(context: &ErrorContext, first: usize) -> Option<Advice> {
    (context.text(first + 1) == ":" && context.found > first + 1).then_some(())?;
    let help = "write `[3]` for bit 3, and `[7:4]` for bits 7 down to 4; a field has no width of its own";
    let advice = context.foreign(context.found, "a field's bits are given by their numbers, in brackets", help);
    let is_range = context.text(first + 3) == ":" && context.kind(first + 4) == TokenKind::Number;
    let numbers = context.span_over(first + 2, if is_range { first + 4 } else { first + 2 });
    let is_bare = context.kind(first + 2) == TokenKind::Number;
    (is_bare || context.text(context.found) == "..")
        .then(|| advice.guess(Change::wrap(numbers, "[", "]").into_iter().filter(|_| is_bare)))
}

/// C's `uint8_t name[4]`.
fn type_before_name(context: &ErrorContext, first: usize) -> Option<Advice> {
    let name = (first..).take_while(|&at| context.kind(at) == TokenKind::Name).last().filter(|&name| name > first)?;
    (context.text(name + 1) != ":").then_some(())?;
    let words = Vec::from_iter((first..name).map(|at| context.text(at)));
    let of = match words[..] {
        ["int"] => "i32".to_owned(),
        ["char"] => "u8".to_owned(),
        ["float"] => "f32".to_owned(),
        ["double"] => "f64".to_owned(),
        _ => cast_function(&words).unwrap_or_else(|| words[words.len() - 1].to_owned()),
    };
    let help = "write `length: u32`, or `name: u8[8]` for a list";
    let advice = context.foreign(first, "a field's name comes before its type", help);
    Some(advice.guess([context.replace_all(first..=name, &format!("{}: {of}", context.text(name)))]))
}

/// Rust's `[u8; 4]`.
fn rust_array(context: &ErrorContext, first: usize) -> Option<Advice> {
    let open = Some(first + 2).filter(|&open| context.text(open) == "[" && context.text(first + 1) == ":")?;
    let advice = context.foreign(open, "a list's length comes after its type", "write `u8[4]`");
    let change = (context.text(open + 2) == ";")
        .then(|| Change::replace(context.between(first + 1, open + 3), format!(" {}[", context.text(open + 1))));
    Some(advice.guess(change))
}
