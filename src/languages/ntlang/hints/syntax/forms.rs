//! NTLang's own forms, with a part missing or in another language's shape.

use super::translations as translate;
use crate::diagnostics::{Change, Code, Diag, message, words};
use crate::languages::ntlang::grammar::NtLang;
use crate::parse::expected::Expected;
use crate::parse::tokens::TokenKind;
use crate::suggest::syntax::advice::Advice;
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::foreign::{Alternative, Construct};
use crate::suggest::syntax::recovery::Skip;
use crate::suggest::syntax::translation::Translation;

pub const MATCH: &str = "write `match x { 0 => \"zero\"; 1..10, -1 => \"small\"; _ => \"other\" }`";
pub const TRY: &str = "write `try { ... } catch e { ... }`";

/// With no `catch` after its block, `try` was taken for a name.
pub fn try_without_catch(context: &ErrorContext) -> Option<Advice> {
    let (found, word) = (context.found, context.found.checked_sub(1).filter(|&word| context.text(word) == "try")?);
    let after = context.partners[found].map(|close| context.past_newlines(close + 1));
    let means_catch = |at| {
        let word = context.text(at);
        matches!(word, "except" | "rescue") || word != "match" && words::nearest(word, ["catch"]).is_some()
    };
    let diag = match (context.text(found), after) {
        ("{", None) => {
            let diag = Diag::new(Code::UnclosedBracket, "unclosed `{`: expected `}` and then `catch`");
            return Some(
                Advice::from(diag.label(context.span(found), "this is never closed").help(TRY)).skipping(Skip::File),
            );
        }
        ("{", Some(catch)) if context.text(catch) == "catch" => {
            let diag = Diag::new(Code::ForeignSyntax, "expected a name or `{` after `catch`, and then a block")
                .label(context.span(catch + 1), "no parentheses or type go here");
            let close = context.partners[catch + 1].filter(|_| context.text(catch + 1) == "(");
            // A class says which errors are caught, and `catch` here takes them all.
            let own = close.map(|close| {
                let is_exact = close == catch + 3
                    || close == catch + 4 && matches!(context.text(catch + 2), "Exception" | "Throwable");
                let name = if context.kind(close - 1) == TokenKind::Name { context.text(close - 1) } else { "" };
                Translation::exact_if(is_exact, [context.replace_all(catch + 1..=close, name)])
            });
            return Some(Advice::from(diag.help(TRY)).translated(own).skipping(Skip::Whole(word)));
        }
        ("{", Some(other)) if means_catch(other) || matches!(context.text(other), "finally" | "else") => {
            // `except ValueError` names a class, where `catch e` names a variable.
            let names_class = context.text(other + 1).starts_with(char::is_uppercase);
            let own =
                means_catch(other).then(|| Translation::exact_if(!names_class, [context.replace(other, "catch")]));
            let diag = Diag::new(
                Code::ForeignSyntax,
                message!("expected `catch`, found `{found}`", found = context.text(other)),
            );
            return Some(
                Advice::from(diag.label(context.span(other), "`try` needs `catch` here").help(TRY))
                    .translated(own)
                    .skipping(Skip::Whole(word)),
            );
        }
        ("{" | ":", _) => Diag::new(Code::UnexpectedToken, "expected a block and then `catch` after `try`")
            .label(context.span(word), "this has no `catch`"),
        _ => return None,
    };
    Some(Advice::from(diag.help(TRY)).skipping(Skip::Whole(word)))
}

/// Whether the line of the mistake opens a block of arms, which would not read as statements once that line is skipped.
pub fn has_arms(context: &ErrorContext) -> bool {
    let brace = (context.found..=context.line_end(context.found)).rfind(|&at| context.text(at) == "{");
    brace.is_some_and(|brace| (brace..context.line_end(brace + 2)).any(|at| context.rest(at).starts_with("=>")))
}

pub fn arm(context: &ErrorContext) -> Option<Advice> {
    let (found, brace) = (context.found, *context.open.last()?);
    let mut heading =
        (0..brace).rev().take_while(|&index| context.kind(index) != TokenKind::Newline && context.text(index) != "{");
    let word = heading.find(|&index| context.text(index) == "match").filter(|_| context.text(brace) == "{");
    let (help, named): (_, &[&str]) = match context.text(found) {
        _ if word.is_none() || context.partners[brace].is_none() => return None,
        _ if [found.wrapping_sub(1), found].iter().any(|&at| context.text(at) == "..") => {
            ("a range in a pattern has both ends; `_` takes all the rest", &["_"])
        }
        "else" => ("the pattern that fits everything is `_`", &["_"]),
        "|" => ("to list several patterns, put commas between them", &[]),
        "if" => ("an arm has no guard; put the `if` after its `=>`", &["if", "=>"]),
        _ if context.expects(Expected::Pattern) => {
            ("a pattern is a literal, a named constant, a range of two, bits such as `0b1??0`, or `_`", &["_"])
        }
        _ if context.expects_token("=>") => (MATCH, &[]),
        _ => return None,
    };
    let own = match context.text(found) {
        "else" => Some(context.replace(found, "_")),
        "|" => Some(Change::replace(context.span(found - 1).after().to(context.span(found)), ",")),
        _ => None,
    };
    Some(context.unexpected_with(help).naming(named.iter().copied()).fix(own).skipping(Skip::Whole(word?)))
}

pub fn map_in_braces(context: &ErrorContext) -> Option<Advice> {
    let brace = *context.open.last().filter(|&&opener| context.text(opener) == "{")?;
    let is_first_key = context.before(context.statement) == Some(brace) && context.statement + 1 == context.found;
    let help = r#"a map is written `["a": 1, "b": 2]`, and a list `[1, 2]`"#;
    (is_first_key
        && matches!(context.text(context.found), ":" | ",")
        && context
            .before(brace)
            .is_some_and(|at| matches!(context.text(at), "=" | "(" | "," | ":" | "[" | "return" | "in")))
    .then(|| {
        context
            .foreign(brace, "braces make a block, not a map or list", help)
            .translated(translate::collection(context, brace))
            .skipping(Skip::Whole(brace))
    })
}

/// `fn f() -> i32 {` and `fn f(): number {`.
pub fn result_type(context: &ErrorContext) -> Option<Advice> {
    let found = context.found;
    let has_mark = context.rest(found).starts_with("->")
        || context.text(found) == ":" && context.kind(found + 1) == TokenKind::Name;
    let follows_parameters = context.text(found.wrapping_sub(1)) == ")"
        && context.expects_token("{")
        && context.text(context.statement) == "fn";
    let brace = (found..=context.line_end(found))
        .find(|&index| context.text(index) == "{")
        .filter(|_| has_mark && follows_parameters)?;
    let written = context.text(brace - 1);
    let translation = Translation::exact_if(
        super::translations::is_plain_type(written),
        [Change::replace(context.between(found - 1, brace), " ")],
    );
    Some(
        context
            .foreign(found, "a function has no declared result type", "leave out the type")
            .translated(Some(translation)),
    )
}

pub fn typed_parameter(context: &ErrorContext) -> Option<Advice> {
    context.foreign_construct::<NtLang>(|construct| {
        matches!(construct, Construct::TypedParameter).then(|| Alternative::help("leave out the type").fix("$name"))
    })
}

/// `(a, b) => a + b`, and `x => x * 2` as an argument.
pub fn arrow_function(context: &ErrorContext) -> Option<Advice> {
    let candidates = [context.found.checked_sub(1), context.open.last().and_then(|&open| context.partners[open])];
    let is_in_call = context.open.last().is_some_and(|&open| context.text(open) == "(");
    let is_bare = |at: usize| {
        is_in_call && context.kind(at) == TokenKind::Name && matches!(context.text(at.wrapping_sub(1)), "(" | ",")
    };
    let close = candidates
        .into_iter()
        .flatten()
        .find(|&at| (context.text(at) == ")" || is_bare(at)) && context.rest(at + 1).starts_with("=>"))?;
    let open = context.partners[close].filter(|&open| context.kind(open.wrapping_sub(1)) != TokenKind::Name);
    let (open, [before, after]) = if is_bare(close) { (close, ["fn(", ") "]) } else { (open?, ["fn", " "]) };
    (!matches!(context.text(context.statement), "if" | "while")).then_some(())?;
    let body = close + 3;
    let mut changes =
        vec![Change::before(context.span(open), before), Change::replace(context.between(close, body), after)];
    if context.text(body) != "{" {
        changes[1].text.push_str("{ ");
        changes.push(Change::after(context.span(translate::last_of_part(context, body)), " }"));
    }
    let diag = Diag::new(Code::ForeignSyntax, "NTLang does not write functions with `=>`")
        .label(context.span(close + 1).part(0, 2), "written here")
        .help("write `fn(a, b) { a + b }`");
    Some(diag.guess(changes).into())
}

/// Python's `xs[::-1]` and `xs[a:b:2]`.
pub fn slice_with_step(context: &ErrorContext) -> Option<Advice> {
    let open = *context.open.last().filter(|&&open| context.text(open) == "[")?;
    let close = context.partners[open].filter(|_| context.value_end(open.wrapping_sub(1)).is_some())?;
    let [_, second] = Vec::from_iter((open..close).filter(|&at| context.text(at) == ":"))[..] else { return None };
    let help = match context.text(second + 1) {
        "-" => "write `reverse(copy(items))`, since `reverse` changes a list in place",
        _ => {
            "go through the indexes with `for i in range(start, end, step)`, or cut the list with `chunks(items, size)`"
        }
    };
    Some(context.foreign(second, "a slice has no step", help))
}

/// In `while { ... }`, the block is taken for the condition.
pub fn missing_condition(context: &ErrorContext) -> Option<Advice> {
    let block_end =
        context.before(context.found).filter(|&last| context.text(last) == "}" && context.expects_token("{"))?;
    let brace = context.partners[block_end]?;
    let keyword = context.text(brace.checked_sub(1)?);
    matches!(keyword, "if" | "while").then(|| {
        let diag = Diag::new(Code::UnexpectedToken, format!("expected a condition after `{keyword}`, found `{{`"))
            .label(context.span(brace), "expected a condition before this")
            .help(format!("write `{keyword} x > 0 {{ ... }}`"));
        Advice::from(diag).skipping(Skip::UpToError)
    })
}
