//! Other languages' operators and punctuation.

use super::translations as translate;
use crate::diagnostics::{Code, Diag, words};
use crate::languages::ntlang::hints::casts::{SIZED_VARIABLE, cast_help, is_sized_type};
use crate::parse::expected::Expected;
use crate::parse::tokens::TokenKind;
use crate::suggest::syntax::advice::Advice;
use crate::suggest::syntax::context::ErrorContext;

/// C's `(uint8_t)x`.
pub fn cast(context: &ErrorContext) -> Option<Advice> {
    let is_cast = |&open: &usize| context.text(open) == "(" && context.kind(open.wrapping_sub(1)) != TokenKind::Name;
    (context.statement..context.found).rev().filter(is_cast).find_map(|open| {
        let close = context.partners[open].filter(|&close| close + 1 >= context.found)?;
        let written: Vec<&str> = (open + 1..close).map(|index| context.text(index)).collect();
        let diag = Diag::new(Code::ForeignSyntax, "NTLang has no casts");
        let diag = diag.label(context.span_over(open, close), "a cast, as in C").help(cast_help(&written)?);
        Some(Advice::from(diag).translated(translate::cast(context, open..=close, &written)))
    })
}

/// `i++`, `++i` and `i--`.
pub fn step(context: &ErrorContext) -> Option<Advice> {
    let found = context.found;
    let minus_minus = found.checked_sub(2).filter(|&index| context.rest(index).starts_with("--"));
    let is_c_loop = context.text(context.statement) == "for";
    let index = (context.text(found) == "++").then_some(found).or(minus_minus).filter(|_| !is_c_loop)?;
    let symbol = &context.rest(index)[..1];
    let mut neighbours = [index.wrapping_sub(1), index + 1].into_iter();
    let name = neighbours.find(|&at| context.kind(at) == TokenKind::Name).map_or("i", |at| context.text(at));
    let is_in_brackets = context.open.last().is_some_and(|&opener| opener >= context.statement);
    let place = if is_in_brackets { ", as a statement of its own" } else { "" };
    let diag = Diag::new(Code::ForeignSyntax, format!("NTLang has no `{symbol}{symbol}` operator"))
        .label(context.span(index).part(0, 2), "written here")
        .help(format!("write `{} {symbol}= 1`{place}", words::shorten(name, 40)));
    Some(Advice::from(diag).translated(translate::step(context, index)))
}

/// Other languages' operators, and the help for each.
const OPERATORS: [(&[&str], &str); 8] = [
    (&["===", "!=="], "write `==` or `!=`"),
    (&["..=", "..."], "a range leaves out its end, so write `a..b + 1`"),
    (&["=>"], "a function is written `fn(x) { x + 1 }`, and at-least is `>=`"),
    (&["->"], "a field is written `a.x`, and a function has no declared type"),
    (&["=<"], "write `<=`"),
    (&["<>", "~="], "write `!=`"),
    (&[">>>"], "`>>` is the logical shift, and `>-` the arithmetic one"),
    (&[":="], "write `x = 1`, or `var x = 1` to declare"),
];

/// The start of such an operator is often one of ours, so it may begin a token before the mistake.
pub fn operator(context: &ErrorContext) -> Option<Advice> {
    let marks = || OPERATORS.iter().flat_map(|(marks, help)| marks.iter().map(move |mark| (mark, help)));
    [context.found.wrapping_sub(1), context.found].into_iter().find_map(|index| {
        let (mark, help) = marks().find(|(mark, _)| context.rest(index).starts_with(**mark))?;
        let diag = Diag::new(Code::ForeignSyntax, format!("NTLang has no `{mark}` operator"));
        let place = context.span(index).part(0, mark.len());
        Some(
            diag.label(place, "written here")
                .help(*help)
                .guess(translate::operator(context, index, place).unwrap_or_default())
                .into(),
        )
    })
}

pub fn symbol(context: &ErrorContext) -> Option<Advice> {
    let found = context.found;
    let rest = context.rest(found);
    let last = found.wrapping_sub(1);
    let first_word = context.text(context.statement);
    let wants_value = context.expects(Expected::Value) || found == context.statement;
    let in_brackets = context.open.last().is_some_and(|&opener| opener >= context.statement);
    let in_heading = context.expects_token("{") || in_brackets && matches!(first_word, "if" | "while");
    let (index, message, help) = match rest.chars().next().unwrap_or('\n') {
        '=' if in_heading && context.text(found) == "=" && !wants_value => {
            (found, "`=` assigns, and cannot be a condition", "write `==` to compare")
        }
        '=' if in_brackets && context.text(found) == "=" && !wants_value => {
            (found, "`=` cannot be used inside brackets", "write `==` to compare")
        }
        ':' if context.expects_token("{") => {
            (found, "a block is written in braces, not after `:`", "write `{` here, and `}` where the block ends")
        }
        ':' if context.expects_token("=") && is_sized_type(context.text(found + 1)) => {
            (found, "variables have no declared types", SIZED_VARIABLE)
        }
        ':' if context.expects_token("=") || first_word == "fn" && in_brackets => {
            (found, "variables have no declared types", "leave out the `:` and the type")
        }
        ':' | ']' if in_brackets && matches!(context.text(last), ":" | "[" | "..") && wants_value => (
            found,
            "expected a value in the brackets",
            "a slice is `xs[a..b]`, `xs[a..]` or `xs[..b]`, and a bit field is `x[high:low]`",
        ),
        '\'' if wants_value
            && context.text(found + 1).starts_with(['h', 'b', 'd'])
            && context.text(found + 1)[1..].chars().all(|digit| digit.is_ascii_hexdigit())
            && context.text(found + 2) != "'"
            && context.kind(found + 2) != TokenKind::Name =>
        {
            (found, "a Verilog number needs its size", "write `8'hFF`, or `0xFF`")
        }
        '`' if wants_value => (found, "a string is written in double quotes", "write `\"text {value}\"`, with no `$`"),
        '\'' if wants_value => (
            found,
            "a string is written in double quotes",
            "write `\"text\"`; single quotes hold one character, and give its code",
        ),
        ',' if !in_brackets
            && !wants_value
            && context.rest(found + 1).starts_with(|c: char| c.is_ascii_digit())
            && context.touches_next(found) =>
        {
            (found, "a number has no commas", "write `1_000` for a thousand, and `1.5` for one and a half")
        }
        ',' if !in_brackets && !wants_value => {
            (found, "`,` belongs in brackets", "several values make a list, `[a, b]`")
        }
        '?' if !wants_value => (found, "NTLang has no `? :` operator", "`if` has a value: `if c { a } else { b }`"),
        '$' if wants_value => (found, "a name does not start with `$`", "leave it out; hexadecimal is written `0xFF`"),
        '|' if wants_value && found > context.statement && matches!(context.text(last), "=" | "," | "(") => {
            (found, "NTLang does not write functions with bars", "write `fn(x) { x + 1 }`")
        }
        '\\' if context.kind(found + 1) == TokenKind::Newline => {
            (found, "`\\` does not continue a line", "a line goes on after an operator, and inside `( )` and `[ ]`")
        }
        '.' if wants_value && context.kind(found + 1) == TokenKind::Number => {
            (found, "a real needs a digit before its point", "write `0.5`")
        }
        _ if context.text(last) == "." && context.kind(last.wrapping_sub(1)) == TokenKind::Number => {
            match context.kind(found) {
                TokenKind::Number => (found, "a real takes no unit", "multiply instead, as in `1.5 * 1K`"),
                _ => (last, "a real needs a digit after its point", "write `2.0`"),
            }
        }
        '"' if matches!(context.text(last), "rb" | "br") => {
            (last, "a string takes one prefix", r#"write `b"\\d"` with its backslashes doubled, or `encode(r"\d")`"#)
        }
        '"' if matches!(context.text(last), "f" | "$" | "u") => {
            (last, "a string takes no prefix", "leave it out; `{value}` works in every string")
        }
        _ if found == context.statement
            && context.kind(found) == TokenKind::Symbol
            && rest.starts_with(|symbol| "+*/%&|^<>.".contains(symbol)) =>
        {
            (found, "a statement cannot start with an operator", "it continues a line only if that ends in a value")
        }
        _ if context.kind(found) == TokenKind::Symbol && context.at > context.tokens[found].start => {
            let message = format!("{} is not an operator", words::code(context.text(found)));
            return Some(context.foreign(
                found,
                message,
                "the operators are ** * / % + - << >> >- & ^ | == != < <= > >= && || and ..",
            ));
        }
        _ => return None,
    };
    Some(context.foreign(index, message, help).translated(translate::symbol(context, index)))
}
