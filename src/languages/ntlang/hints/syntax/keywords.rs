//! Other languages' keywords, which NTLang takes for names.

use super::forms::{MATCH, TRY};
use super::loops;
use super::translations as translate;
use crate::diagnostics::Change;
use crate::languages::ntlang::grammar::Edited;
use crate::languages::ntlang::hints::casts::{SIZED_VARIABLE, is_sized_type};
use crate::languages::ntlang::modules;
use crate::parse::expected::Expected;
use crate::parse::tokens::TokenKind;
use crate::suggest::syntax::advice::Advice;
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::recovery::Skip;
use crate::suggest::syntax::synonyms;

const IMPORT: &str = "write `import \"lib/crc.ntl\"`, and then `crc.name`; every built-in is always there";

const C_TYPES: [&str; 10] = ["int", "float", "double", "long", "bool", "char", "string", "String", "unsigned", "void"];

/// At the start of a statement.
pub fn leading_word(context: &ErrorContext) -> Option<Advice> {
    let first = context.statement;
    let word = context.text(first);
    let follows_directly = first + 1 == context.found;
    let opens_block = follows_directly || matches!(context.text(context.found), "{" | ":");
    let defines_function = context.text(first + 2) == "(";
    let declares_name =
        word != "var" && synonyms::VARIABLE.contains(&word) || C_TYPES.contains(&word) || is_sized_type(word);
    let (help, skip) = match word {
        // An edited grammar may have made it a keyword after all.
        _ if context.kind(first) == TokenKind::Keyword && word != "for" => return None,
        _ if opens_block && word != "fn" && synonyms::FUNCTION.contains(&word) => {
            ("define a function with `fn name(a, b) { ... }`", Skip::Statement)
        }
        _ if declares_name && follows_directly && context.kind(first + 1) == TokenKind::Name => {
            let function = "define a function with `fn name(a, b) { ... }`; there are no types to write";
            let variable =
                if is_sized_type(word) { SIZED_VARIABLE } else { "declare a variable with `var name = value`" };
            (if defines_function { function } else { variable }, Skip::Statement)
        }
        "global" | "nonlocal" if follows_directly => {
            ("leave it out; assigning updates the nearest visible variable", Skip::Statement)
        }
        "foreach" | "each" if opens_block || context.text(first + 1) == "(" => {
            ("write `for x in items { ... }`", Skip::Statement)
        }
        "loop" | "do" | "repeat" | "until" if opens_block => {
            ("write `while condition { ... }`, or `while true { ... }` with `break`", Skip::Whole(first))
        }
        "unless" if opens_block => ("write `if !(condition) { ... }`", Skip::Statement),
        "class" | "struct" if opens_block => {
            ("an object comes from a function that ends in `this`", Skip::Whole(first))
        }
        "switch" | "case" if opens_block => (MATCH, Skip::Whole(first)),
        "throw" | "raise" if opens_block => ("write `fail(message)`, which `try` can catch", Skip::Whole(first)),
        "except" | "rescue" | "finally" if opens_block => (TRY, Skip::Whole(first)),
        "from" | "use" | "require" | "using" | "include" if follows_directly => (IMPORT, Skip::Whole(first)),
        "import" if follows_directly && let Some(advice) = standard_import(context) => return Some(advice),
        "import" if follows_directly => {
            return Some(
                context
                    .foreign(first, "`import` takes the path of a file, in quotes", IMPORT)
                    .skipping(Skip::Whole(first)),
            );
        }
        "print" | "println" if follows_directly && context.text(first + 1) == "!" => {
            return Some(context.foreign(first + 1, "NTLang has no macros", "write `print(\"x is {x}\")`"));
        }
        "echo" | "puts" | "println" if follows_directly => ("write `print(value)`", Skip::Statement),
        "print"
            if follows_directly
                && (matches!(context.kind(first + 1), TokenKind::Name | TokenKind::Number | TokenKind::String)
                    || context.text(first + 1) == "'") =>
        {
            return Some(
                context
                    .foreign(first, "a call needs parentheses", "write `print(value)`")
                    .translated(translate::command(context, "print")),
            );
        }
        "for"
            if context.text(first + 1) == "{"
                || matches!(context.text(context.found), "<" | "<=" | ">" | ">=" | "!=" | "==")
                    && context.expects_token("in") =>
        {
            let own = if context.text(first + 1) == "{" { "while true" } else { "while" };
            let advice = context.foreign(first, "a `for` loop takes no condition", "write `while condition { ... }`");
            return Some(advice.fix([context.replace(first, own)]));
        }
        "for" if context.text(first + 1) == "(" || context.text(first + 2) == "=" => {
            let help = "write `for i in 0..10 { ... }`, with no parentheses";
            return Some(
                context
                    .foreign(first, "a `for` loop takes a name, `in` and what to go through", help)
                    .translated(loops::for_heading(context)),
            );
        }
        _ => return None,
    };
    Some(not_a_keyword(context, first, help).translated(translate::leading_word(context)).skipping(skip))
}

/// `import json, re`, where every name is a standard module.
fn standard_import(context: &ErrorContext) -> Option<Advice> {
    let is_module = |index| modules::ALL.iter().any(|module| module.name == context.text(index));
    let (first, mut last) = (context.statement, context.statement + 1);
    while is_module(last) && context.text(last + 1) == "," {
        last += 2;
    }
    let is_whole = is_module(last) && (context.is_break(last + 1) || context.text(last + 1).is_empty());
    let takes_its_line =
        context.starts_line(first) && context.kind(last + 1) == TokenKind::Newline && context.touches_next(last);
    let deletion = Change::replace(context.span_over(first, last + usize::from(takes_its_line)), "");
    let advice = context.foreign(first, "a standard module needs no import", "delete this; its name is always defined");
    is_whole.then(|| advice.fix([deletion]).skipping(Skip::Whole(first)))
}

/// In the middle of a statement.
pub fn inner_word(context: &ErrorContext) -> Option<Advice> {
    let found = context.found;
    let is_else_if = |&index: &usize| synonyms::ELSE_IF.contains(&context.text(index));
    if let Some(index) = [found, context.statement].into_iter().find(is_else_if) {
        return Some(not_a_keyword(context, index, "write `else if`"));
    }
    let last = found.wrapping_sub(1);
    let (index, help) = match (context.text(last), context.text(found)) {
        (_, word @ ("and" | "or" | "xor" | "mod" | "div" | "is")) => {
            let operator = synonyms::most_common(word)?;
            let message = format!("`{word}` is not a keyword in NTLang");
            return Some(context.foreign(found, message, format!("write `{operator}`")));
        }
        (_, "not") => (found, "write `!=`, or `!contains(items, x)`"),
        ("not", _) => (last, "write `!`, as in `!done` or `!(a == b)`"),
        (_, "then" | "do" | "begin") => (found, "a block is written `{ ... }`"),
        (_, "to") => (found, "a range is written `a..b`, and leaves out its end"),
        (_, "of") => (found, "write `for x in items { ... }`"),
        (_, "as") => (found, "convert with `int(x)`, `real(x)` or `str(x)`"),
        ("lambda", _) => (last, "write `fn(x) { x + 1 }`"),
        ("new", _) => (last, "leave it out, and call the function that makes the object"),
        (")", "{") => {
            let word = context.partners[last]?.checked_sub(1)?;
            (matches!(context.text(word), "function" | "func").then_some(word)?, "write `fn(x) { ... }`")
        }
        (_, "if") if context.expects(Expected::Operator) && !context.starts_line(found) => {
            return Some(context.foreign(
                found,
                "`if` comes before its branches",
                "write `if c { a } else { b }`; before a new statement, put `;`",
            ));
        }
        (_, "for") if context.expects_token("]") && !context.starts_line(found) => {
            return Some(context.foreign(
                found,
                "NTLang has no list comprehensions",
                "write `map(items, fn(x) { x * 2 })`, or use `filter`",
            ));
        }
        (_, "else")
            if found == context.statement && context.open.iter().all(|&opener| context.partners[opener].is_some())
                || context.text(last) == ";" =>
        {
            let help = "it must come straight after the `}` of an `if`, with no `;` between";
            return Some(context.unexpected_with(help).naming(["}", "if", ";"]));
        }
        _ => return None,
    };
    Some(not_a_keyword(context, index, help).translated(translate::inner_word(context, index)))
}

/// A keyword as the built-in grammar spells it, and an overlay does not.
pub fn respelt_keyword(context: &ErrorContext, edited: &Edited) -> Option<Advice> {
    let is_respelt =
        |&index: &usize| context.kind(index) == TokenKind::Name && edited.respelt.contains_key(context.text(index));
    let index = [context.statement, context.found].into_iter().find(is_respelt)?;
    let (word, own) = (context.text(index), &edited.respelt[context.text(index)]);
    let advice = context.foreign(index, format!("`{word}` is not a keyword in this grammar"), format!("write `{own}`"));
    Some(advice.naming([own.as_str()]).fix([context.replace(index, own)]).skipping(Skip::Whole(index)))
}

fn not_a_keyword(context: &ErrorContext, index: usize, help: &'static str) -> Advice {
    context.foreign(index, format!("`{}` is not a keyword in NTLang", context.text(index)), help)
}
