//! Translates the foreign syntax that the hints recognise, where that takes more than respelling a token.
//!
//! These are only proposals: one is offered if the grammar accepts it.

use std::ops::RangeInclusive;

use crate::diagnostics::Change;
use crate::languages::ntlang::hints::casts::cast_function;
use crate::parse::grammar::RecoveryStyle;
use crate::parse::tokens::TokenKind;
use crate::source::Span;
use crate::suggest::syntax::context::{ErrorContext, statement_start};
use crate::suggest::syntax::synonyms;
use crate::suggest::syntax::translation::Translation;

/// The last token of the statement or argument that the token at `index` is in.
pub fn last_of_part(context: &ErrorContext, mut index: usize) -> usize {
    loop {
        index = context.partners.get(index).copied().flatten().unwrap_or(index).max(index);
        let is_end = matches!(context.kind(index + 1), TokenKind::Newline | TokenKind::End | TokenKind::Close);
        if is_end || matches!(context.text(index + 1), ";" | ",") {
            return index;
        }
        index += 1;
    }
}

pub fn cast(context: &ErrorContext, cast: RangeInclusive<usize>, c_type: &[&str]) -> Option<Translation> {
    let (function, value) = (cast_function(c_type)?, cast.end() + 1);
    let (whole, last) = (context.span(*cast.start()).to(context.span(value).part(0, 0)), context.value_end(value)?);
    // The other types depend on the platform or on the word, and a pointer scales what is added to it.
    let is_exact = matches!(c_type, ["uint8_t" | "int8_t" | "uint16_t" | "int16_t" | "double"]);
    let changes = if function.is_empty() || context.partners[value] == Some(last) {
        vec![Change::replace(whole, function)]
    } else {
        vec![Change::replace(whole, function + "("), Change::after(context.span(last), ")")]
    };
    Some(Translation::exact_if(is_exact, changes))
}

/// `i++` or `++i` at the end of a statement. The operator starts at the token `index`.
pub fn step(context: &ErrorContext, index: usize) -> Option<Translation> {
    let (operator, update) = (context.span(index).part(0, 2), format!(" {}= 1", &context.rest(index)[..1]));
    let next = (index..).find(|&at| context.span(at).start >= operator.end || context.kind(at) == TokenKind::End)?;
    if index == context.statement {
        let last = context.value_end(next)?;
        let changes = [Change::replace(operator, ""), Change::after(context.span(last), update)];
        return Some(Translation::exact_if(last_of_part(context, last) == last, changes));
    }
    // `i++` gives the old value, and `i += 1` the new one.
    let is_whole_statement = context.value_end(context.statement) == index.checked_sub(1);
    let is_exact = is_whole_statement && is_value_unused(context, next - 1);
    (last_of_part(context, next - 1) == next - 1)
        .then(|| Translation::exact_if(is_exact, [Change::replace(operator, update)]))
}

/// Whether nothing can use the value of the statement that ends with the token `last`.
fn is_value_unused(context: &ErrorContext, mut last: usize) -> bool {
    let is_separator = |index: usize| context.kind(index) == TokenKind::Newline || context.text(index) == ";";
    loop {
        let Some(close) = (last + 1..).find(|&index| !is_separator(index)).filter(|&next| context.text(next) == "}")
        else {
            return true;
        };
        // The statement gives its block a value. A loop drops that, and an `if` passes it on.
        let Some(open) = context.partners[close] else { return false };
        match context.text(statement_start(context, open, RecoveryStyle::Lines)) {
            "for" | "while" => return true,
            "if" => last = close,
            _ => return false,
        }
        while context.text(context.past_newlines(last + 1)) == "else" {
            let open = (last + 1..context.tokens.len()).find(|&index| context.text(index) == "{");
            let Some(close) = open.and_then(|open| context.partners[open]) else { return false };
            last = close;
        }
    }
}

pub fn collection(context: &ErrorContext, brace: usize) -> Option<Translation> {
    // `{x: 1}` has the key "x" in some languages, and not in others.
    let is_list = context.text(context.found) == ",";
    (context.kind(context.statement) != TokenKind::Name || is_list).then_some(())?;
    let close = context.partners[brace]?;
    // `{1, 2}` may be a set.
    let has_literal_keys = !is_list && (brace..close).all(|at| context.text(at) != ":" || context.is_literal(at - 1));
    Some(Translation::exact_if(has_literal_keys, [context.replace(brace, "["), context.replace(close, "]")]))
}

/// `print x`, as a call of `function`.
pub fn command(context: &ErrorContext, function: &str) -> Option<Translation> {
    let (first, line_end) = (context.statement, context.line_end(context.statement));
    let first_argument_end = last_of_part(context, first + 1);
    let mut last = first_argument_end;
    while context.text(last + 1) == "," && last + 1 < line_end {
        last = last_of_part(context, last + 2);
    }
    let gap = context.between(first, first + 1);
    let open = if context.text(first) == function {
        Change::replace(gap, "(")
    } else {
        Change::replace(context.span(first).to(gap), format!("{function}("))
    };
    // A second argument of `print` is a base, and other languages have their own ways to put a value in a string.
    let interpolates = |at: usize| context.kind(at) == TokenKind::String && context.text(at).contains(['$', '{']);
    let is_exact = context.text(last + 1) != ","
        && last == first_argument_end
        && (context.text(first) == function || !(first..=last).any(interpolates));
    Some(Translation::exact_if(is_exact, [open, Change::after(context.span(last), ")")]))
}

pub fn leading_word(context: &ErrorContext) -> Option<Translation> {
    let first = context.statement;
    let word = context.text(first);
    let is_declaration = context.kind(first + 1) == TokenKind::Name;
    let is_keyword = synonyms::FUNCTION.contains(&word) || synonyms::VARIABLE.contains(&word);
    let declared_with = |own| {
        Translation::exact_if(is_keyword || context.is_redundant_type(first), [context.replace(first, own)])
            .without_type(word)
    };
    Some(match word {
        "global" | "nonlocal" => Translation::exact([context.delete_all(first..=context.line_end(first))]),
        "loop" => Translation::exact([context.replace(first, "while true")]),
        "switch" if (first..context.tokens.len()).all(|at| context.text(at) != "case") => {
            Translation::exact([context.replace(first, "match")])
        }
        // The error loses its class.
        "throw" | "raise" if let Some(class) = exception_class(context) => {
            Translation::inexact([context.replace_all(first..=class, "fail")])
        }
        "throw" | "raise" => command(context, "fail")?,
        "echo" | "puts" | "println" => command(context, "print")?,
        // `except ValueError` names a class, where `catch e` names a variable.
        "except" | "rescue" => Translation::exact_if(!is_declaration, [context.replace(first, "catch")]),
        "class" | "struct" | "case" | "from" | "use" | "require" | "using" | "include" | "foreach" | "each" => {
            return None;
        }
        "let" if context.text(first + 1) == "mut" => {
            Translation::exact([context.replace_all(first..=first + 1, "var")])
        }
        _ if is_declaration && context.text(first + 2) == "(" => declared_with("fn"),
        _ if is_declaration && context.text(first + 2) == "=" => declared_with("var"),
        _ => return None,
    })
}

/// The token of the class in `throw new Error(...)`.
fn exception_class(context: &ErrorContext) -> Option<usize> {
    let class = context.statement + 1 + usize::from(context.text(context.statement + 1) == "new");
    (context.text(class).starts_with(char::is_uppercase) && context.text(class + 1) == "(").then_some(class)
}

/// The operator at `place`, which starts at the token `index`.
pub fn operator(context: &ErrorContext, index: usize, place: Span) -> Option<Vec<Change>> {
    let own = match context.text_at(place) {
        "=>" if matches!(context.text(context.statement), "if" | "while") => ">=",
        "=>" => return Some(function(context, context.span(index.checked_sub(1)?), place, index + 2)),
        "->" => ".",
        ">>>" => ">>",
        "..=" => {
            let end = (index..context.tokens.len()).find(|&at| context.span(at).start >= place.end)?;
            let last = context.span(context.value_end(end).filter(|_| context.text(end) != "{")?);
            return Some(vec![Change::replace(place, ".."), Change::after(last, " + 1")]);
        }
        _ => return None,
    };
    Some(vec![Change::replace(place, own)])
}

/// `x => body` or `lambda x: body`.
fn function(context: &ErrorContext, parameters: Span, mark: Span, body: usize) -> Vec<Change> {
    let heading = format!("fn({}) {{", context.text_at(parameters));
    let first = if context.text_at(mark) == ":" { context.span(context.found - 1) } else { parameters };
    vec![
        Change::replace(first.to(mark), heading),
        Change::after(context.span(last_of_part(context, body.min(context.tokens.len() - 1))), " }"),
    ]
}

pub fn symbol(context: &ErrorContext, index: usize) -> Option<Translation> {
    let is_in_heading = matches!(context.text(context.statement), "if" | "while") || context.expects_token("{");
    let (next, removal) = (index + 1, [Change::replace(context.span(index), "")]);
    let is_in_index = context.open.last().is_some_and(|&opener| context.text(opener) == "[");
    let is_hexadecimal =
        |digits: &str| digits.len() > 1 && digits.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'A'..=b'F'));
    Some(match context.text(index) {
        // In C, `while (line = next())` does mean to assign. Nobody tests an assignment of a literal.
        "=" if is_in_heading => Translation::exact_if(context.is_literal(next), [context.replace(index, "==")]),
        ":" if context.expects_token("{") => context.add_braces()?,
        ":" | "]" if is_in_index => slice(context)?,
        "`" => template_string(context)?,
        ":" if context.kind(index.wrapping_sub(1)) == TokenKind::Name && context.kind(next) == TokenKind::Name => {
            let is_exact = is_plain_type(context.text(next));
            Translation::exact_if(is_exact, [Change::replace(context.span_over(index, context.value_end(next)?), "")])
        }
        "$" if is_hexadecimal(context.text(next)) => Translation::exact([Change::replace(context.span(index), "0x")]),
        // `$1` is an argument in a shell, and in a string with a prefix, `{{` is a plain brace.
        "rb" | "br" => return None,
        "$" | "f" => Translation::exact_if(
            context.kind(next) != TokenKind::Number && !context.text(next).contains("{{"),
            removal,
        ),
        "\\" => Translation::exact_if(context.is_operator(index.wrapping_sub(1)), removal),
        "." if index < context.found => Translation::exact([Change::after(context.span(index), "0")]),
        "." if context.kind(next) == TokenKind::Number => {
            Translation::exact([Change::before(context.span(index), "0")])
        }
        "?" => conditional(context)?,
        _ => return None,
    })
}

/// Whether a declared type can be dropped with no change of meaning. A type such as `u8` says how a variable wraps.
pub fn is_plain_type(name: &str) -> bool {
    matches!(name, "int" | "i32" | "bool" | "boolean" | "str" | "string" | "String" | "list" | "void" | "None")
}

/// Python's `xs[:n]` and `xs[n:]`.
fn slice(context: &ErrorContext) -> Option<Translation> {
    let (opener, close) = context.open.last().and_then(|&opener| Some((opener, context.partners[opener]?)))?;
    let [colon] = Vec::from_iter((opener..close).filter(|&index| context.text(index) == ":"))[..] else { return None };
    // Python cuts a slice to fit, where NTLang refuses one that is out of range.
    Some(Translation::inexact([Change::replace(context.span(colon), "..")]))
}

/// JavaScript's string between backticks.
fn template_string(context: &ErrorContext) -> Option<Translation> {
    let (content, _) =
        context.rest(context.found)[1..].split_once('`').filter(|(content, _)| !content.contains('\n'))?;
    let pieces = Vec::from_iter(content.split("${").map(|piece| piece.replace('{', "\\{").replace('"', "\\\"")));
    let whole = context.span(context.found).part(0, content.len() + 2);
    // In a shell, backticks run a command.
    let is_exact = pieces.len() > 1 && !content.contains(['\\', '"']);
    Some(Translation::exact_if(is_exact, [Change::replace(whole, format!("\"{}\"", pieces.join("{")))]))
}

/// `c ? a : b`.
fn conditional(context: &ErrorContext) -> Option<Translation> {
    let (question, last) = (context.found, last_of_part(context, context.found));
    let colon = (question..last).find(|&at| context.text(at) == ":")?;
    let mut first = question;
    while first > context.statement && !matches!(context.text(first - 1), "=" | "+=" | "(" | "[" | "," | "return") {
        first = context.partners[first - 1].unwrap_or(first - 1).min(first - 1);
    }
    // The last branch may go on past the end of its line.
    let is_exact = !context.is_operator(context.past_newlines(last + 1));
    let changes = [
        Change::before(context.span(first), "if "),
        Change::replace(context.between(question.checked_sub(1)?, question + 1), " { "),
        Change::replace(context.between(colon - 1, colon + 1), " } else { "),
        Change::after(context.span(last), " }"),
    ];
    Some(Translation::exact_if(is_exact, changes))
}

pub fn inner_word(context: &ErrorContext, index: usize) -> Option<Translation> {
    match context.text(index) {
        "then" | "do" | "begin" if context.text(index + 1) == "{" => Some(Translation::exact([context.delete(index)])),
        "then" | "do" | "begin" => context.add_braces(),
        "lambda" => {
            let colon = (index..context.line_end(index)).find(|&at| context.text(at) == ":")?;
            Some(Translation::exact(function(
                context,
                context.span_over(index + 1, colon - 1),
                context.span(colon),
                colon + 1,
            )))
        }
        "new" => Some(Translation::exact([context.delete(index)])),
        _ => None,
    }
}
