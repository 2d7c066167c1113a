//! Other languages' operators and punctuation.

use super::translations as translate;
use crate::diagnostics::{Code, Diag, words};
use crate::languages::ntlang::vocabulary::cast_help;
use crate::parse::advice::Advice;
use crate::parse::expected;
use crate::parse::mistake::Mistake;
use crate::parse::tokens::TokenKind;

/// C's `(uint8_t)x`.
pub fn cast(mistake: &Mistake) -> Option<Advice> {
    let is_cast = |&open: &usize| mistake.text(open) == "(" && mistake.kind(open.wrapping_sub(1)) != TokenKind::Name;
    (mistake.statement..mistake.found).rev().filter(is_cast).find_map(|open| {
        let close = mistake.partners[open].filter(|&close| close + 1 >= mistake.found)?;
        let written: Vec<&str> = (open + 1..close).map(|index| mistake.text(index)).collect();
        let diag = Diag::new(Code::ForeignSyntax, "NTLang has no casts");
        Some(
            diag.label(mistake.span_over(open, close), "a cast, as in C")
                .help(cast_help(&written)?)
                .fix(translate::cast(mistake, open..=close, &written).unwrap_or_default())
                .into(),
        )
    })
}

/// `i++`, `++i` and `i--`.
pub fn step(mistake: &Mistake) -> Option<Advice> {
    let found = mistake.found;
    let minus_minus = found.checked_sub(2).filter(|&index| mistake.rest(index).starts_with("--"));
    let is_c_loop = mistake.text(mistake.statement) == "for";
    let index = (mistake.text(found) == "++").then_some(found).or(minus_minus).filter(|_| !is_c_loop)?;
    let sign = &mistake.rest(index)[..1];
    let mut neighbours = [index.wrapping_sub(1), index + 1].into_iter();
    let name = neighbours.find(|&at| mistake.kind(at) == TokenKind::Name).map_or("i", |at| mistake.text(at));
    let diag = Diag::new(Code::ForeignSyntax, format!("NTLang has no `{sign}{sign}` operator"))
        .label(mistake.span(index).part(0, 2), "written here")
        .help(format!("write `{} {sign}= 1`", words::shorten(name, 40)));
    Some(diag.fix(translate::step(mistake, index).unwrap_or_default()).into())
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
pub fn operator(mistake: &Mistake) -> Option<Advice> {
    let marks = || OPERATORS.iter().flat_map(|(marks, help)| marks.iter().map(move |mark| (mark, help)));
    [mistake.found.wrapping_sub(1), mistake.found].into_iter().find_map(|index| {
        let (mark, help) = marks().find(|(mark, _)| mistake.rest(index).starts_with(**mark))?;
        let diag = Diag::new(Code::ForeignSyntax, format!("NTLang has no `{mark}` operator"));
        let place = mistake.span(index).part(0, mark.len());
        Some(
            diag.label(place, "written here")
                .help(*help)
                .guess(translate::operator(mistake, index, place).unwrap_or_default())
                .into(),
        )
    })
}

pub fn symbol(mistake: &Mistake) -> Option<Advice> {
    let found = mistake.found;
    let rest = mistake.rest(found);
    let last = found.wrapping_sub(1);
    let first_word = mistake.text(mistake.statement);
    let wants_value = mistake.expects(expected::VALUE) || found == mistake.statement;
    let in_brackets = mistake.open.last().is_some_and(|&opener| opener >= mistake.statement);
    let in_parameters = mistake.open.last().is_some_and(|&opener| {
        mistake.text(opener) == "(" && [1, 2].iter().any(|&back| mistake.text(opener.wrapping_sub(back)) == "fn")
    });
    let in_heading = mistake.expects("`{`") || in_brackets && matches!(first_word, "if" | "while");
    let (index, message, help) = match rest.chars().next().unwrap_or('\n') {
        '=' if in_heading && mistake.text(found) == "=" && !wants_value => {
            (found, "`=` assigns, and cannot be a condition", "write `==` to compare")
        }
        '=' if in_parameters && mistake.text(found) == "=" => {
            (found, "a parameter has no default", "pass the value in every call, or pass `none` and test for that")
        }
        '=' if in_brackets && mistake.text(found) == "=" && !wants_value => {
            (found, "`=` cannot be used inside brackets", "write `==` to compare; arguments have no names or defaults")
        }
        ':' if mistake.expects("`{`") => {
            (found, "a block is written in braces, not after `:`", "write `{` here, and `}` where the block ends")
        }
        ':' if mistake.expects("`=`") || first_word == "fn" && in_brackets => {
            (found, "variables have no declared types", "leave out the `:` and the type")
        }
        ':' | ']' if in_brackets && matches!(mistake.text(last), ":" | "[" | "..") && wants_value => (
            found,
            "expected a value in the brackets",
            "a slice is `xs[a..b]`, `xs[a..]` or `xs[..b]`, and a bit field is `x[high:low]`",
        ),
        '\'' if wants_value
            && mistake.text(found + 1).starts_with(['h', 'b', 'd'])
            && mistake.text(found + 1)[1..].chars().all(|digit| digit.is_ascii_hexdigit())
            && mistake.text(found + 2) != "'"
            && mistake.kind(found + 2) != TokenKind::Name =>
        {
            (found, "a Verilog number needs its size", "write `8'hFF`, or `0xFF`")
        }
        '`' if wants_value => (found, "a string is written in double quotes", "write `\"text {value}\"`, with no `$`"),
        '\'' if wants_value => (
            found,
            "a string is written in double quotes",
            "write `\"text\"`; single quotes hold one character, and give its code",
        ),
        ',' if first_word == "for" && mistake.expects("`in`") => (
            found,
            "a `for` loop takes one name",
            "go through a map's keys, or `0..len(xs)`, and look each up: `for k in m { m[k] }`",
        ),
        ',' if !in_brackets
            && !wants_value
            && mistake.rest(found + 1).starts_with(|c: char| c.is_ascii_digit())
            && mistake.touches_next(found) =>
        {
            (found, "a number has no commas", "write `1_000` for a thousand, and `1.5` for one and a half")
        }
        ',' if !in_brackets && !wants_value => {
            (found, "`,` belongs in brackets", "assign one variable at a time; several values make a list, `[a, b]`")
        }
        '?' if !wants_value => (found, "NTLang has no `? :` operator", "`if` has a value: `if c { a } else { b }`"),
        '$' if wants_value => (found, "a name does not start with `$`", "leave it out; hexadecimal is written `0xFF`"),
        '|' if wants_value && found > mistake.statement && matches!(mistake.text(last), "=" | "," | "(") => {
            (found, "NTLang does not write functions with bars", "write `fn(x) { x + 1 }`")
        }
        '\\' if mistake.kind(found + 1) == TokenKind::Newline => {
            (found, "`\\` does not continue a line", "a line goes on after an operator, and inside `( )` and `[ ]`")
        }
        '.' if wants_value && mistake.kind(found + 1) == TokenKind::Number => {
            (found, "a real needs a digit before its point", "write `0.5`")
        }
        _ if mistake.text(last) == "." && mistake.kind(last.wrapping_sub(1)) == TokenKind::Number => {
            match mistake.kind(found) {
                TokenKind::Number => (found, "a real takes no unit", "multiply instead, as in `1.5 * 1K`"),
                _ => (last, "a real needs a digit after its point", "write `2.0`"),
            }
        }
        '"' if mistake.text(last) == "b" => {
            (last, "a string takes no prefix", "for its bytes, write `encode(\"text\")`")
        }
        '"' if matches!(mistake.text(last), "f" | "$" | "r") => {
            (last, "a string takes no prefix", "leave it out; `{value}` works in every string")
        }
        _ if found == mistake.statement
            && mistake.kind(found) == TokenKind::Symbol
            && rest.starts_with(|sign| "+*/%&|^<>.".contains(sign)) =>
        {
            (found, "a statement cannot start with an operator", "it continues a line only if that ends in a value")
        }
        _ if mistake.kind(found) == TokenKind::Symbol && mistake.at > mistake.tokens[found].start => {
            let message = format!("{} is not an operator", words::code(mistake.text(found)));
            return Some(mistake.foreign(
                found,
                message,
                "the operators are ** * / % + - << >> >- & ^ | == != < <= > >= && || and ..",
            ));
        }
        _ => return None,
    };
    Some(mistake.foreign(index, message, help).fix(translate::symbol(mistake, index).unwrap_or_default()))
}
