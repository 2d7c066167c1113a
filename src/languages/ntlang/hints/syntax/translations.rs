//! Translates the foreign syntax that the hints recognise, where that takes more than respelling a token.
//!
//! These are only proposals: one is offered if the grammar accepts it.

use std::ops::RangeInclusive;

use crate::diagnostics::Change;
use crate::languages::ntlang::hints::casts::cast_function;
use crate::parse::tokens::TokenKind;
use crate::source::Span;
use crate::suggest::syntax::context::ErrorContext;

type Changes = Option<Vec<Change>>;

/// The last token of the statement or argument that the token at `index` is in.
fn last_of_part(context: &ErrorContext, mut index: usize) -> usize {
    loop {
        index = context.partners.get(index).copied().flatten().unwrap_or(index).max(index);
        let is_end = matches!(context.kind(index + 1), TokenKind::Newline | TokenKind::End | TokenKind::Close);
        if is_end || matches!(context.text(index + 1), ";" | ",") {
            return index;
        }
        index += 1;
    }
}

pub fn cast(context: &ErrorContext, cast: RangeInclusive<usize>, c_type: &[&str]) -> Changes {
    let (function, value) = (cast_function(c_type)?, cast.end() + 1);
    let (whole, last) = (context.span(*cast.start()).to(context.span(value).part(0, 0)), context.value_end(value)?);
    Some(match function.is_empty() || context.partners[value] == Some(last) {
        true => vec![Change::replace(whole, function)],
        false => vec![Change::replace(whole, function + "("), Change::after(context.span(last), ")")],
    })
}

/// `i++` or `++i` as a whole statement. The signs start at `index`.
pub fn step(context: &ErrorContext, index: usize) -> Changes {
    let (operator, update) = (context.span(index).part(0, 2), format!(" {}= 1", &context.rest(index)[..1]));
    let next = (index..).find(|&at| context.span(at).start >= operator.end || context.kind(at) == TokenKind::End)?;
    match index == context.statement {
        true => {
            Some(vec![Change::replace(operator, ""), Change::after(context.span(context.value_end(next)?), update)])
        }
        false => (last_of_part(context, next - 1) == next - 1).then(|| vec![Change::replace(operator, update)]),
    }
}

pub fn collection(context: &ErrorContext, brace: usize) -> Changes {
    // `{x: 1}` has the key "x" in some languages, and not in others.
    (context.kind(context.statement) != TokenKind::Name || context.text(context.found) == ",").then_some(())?;
    Some(vec![context.replace(brace, "["), context.replace(context.partners[brace]?, "]")])
}

/// `print x`, as a call of `function`.
pub fn command(context: &ErrorContext, function: &str) -> Vec<Change> {
    let (first, line_end) = (context.statement, context.line_end(context.statement));
    let mut last = last_of_part(context, first + 1);
    while context.text(last + 1) == "," && last + 1 < line_end {
        last = last_of_part(context, last + 2);
    }
    let gap = context.between(first, first + 1);
    let open = match context.text(first) == function {
        true => Change::replace(gap, "("),
        false => Change::replace(context.span(first).to(gap), format!("{function}(")),
    };
    vec![open, Change::after(context.span(last), ")")]
}

pub fn leading_word(context: &ErrorContext) -> Vec<Change> {
    let first = context.statement;
    let is_declaration = context.kind(first + 1) == TokenKind::Name;
    match context.text(first) {
        "global" | "nonlocal" => vec![context.delete_all(first..=context.line_end(first))],
        "loop" => vec![context.replace(first, "while true")],
        "switch" => vec![context.replace(first, "match")],
        "throw" | "raise" if let Some(class) = exception_class(context) => {
            vec![context.replace_all(first..=class, "fail")]
        }
        "throw" | "raise" => command(context, "fail"),
        "echo" | "puts" | "println" => command(context, "print"),
        "except" | "rescue" => vec![context.replace(first, "catch")],
        "class" | "struct" | "case" | "from" | "use" | "require" | "using" | "include" | "foreach" | "each" => {
            Vec::new()
        }
        "let" if context.text(first + 1) == "mut" => vec![context.replace_all(first..=first + 1, "var")],
        _ if is_declaration && context.text(first + 2) == "(" => vec![context.replace(first, "fn")],
        _ if is_declaration && context.text(first + 2) == "=" => vec![context.replace(first, "var")],
        _ => Vec::new(),
    }
}

/// The token of the class in `throw new Error(...)`.
fn exception_class(context: &ErrorContext) -> Option<usize> {
    let class = context.statement + 1 + usize::from(context.text(context.statement + 1) == "new");
    (context.text(class).starts_with(char::is_uppercase) && context.text(class + 1) == "(").then_some(class)
}

/// `for (x in xs)`, C's loop that counts up by one, and Lua's.
pub fn for_heading(context: &ErrorContext) -> Changes {
    let open = context.statement + 1;
    let text = |first: usize, last: usize| context.text_at(context.span_over(first, last));
    if context.text(open) != "(" {
        let (comma, last) = (last_of_part(context, open + 1) + 1, context.line_end(open) - 1);
        let has_step = (comma + 1..=last).any(|at| context.text(at) == ",");
        if context.text(comma) != "," || comma >= last || has_step {
            return None;
        }
        let range = format!("in {}..{} + 1", text(open + 2, comma - 1), text(comma + 1, last));
        return Some(vec![context.replace_all(open + 1..=last, &range)]);
    }
    let close = context.partners[open]?;
    let name = open + 1 + usize::from(!matches!(context.text(open + 2), "=" | "in" | "of" | ":"));
    let counter = context.text(name);
    let source = match (name..close).filter(|&at| context.text(at) == ";").collect::<Vec<_>>()[..] {
        [] if matches!(context.text(name + 1), "in" | "of" | ":") && name + 2 < close => {
            text(name + 2, close - 1).to_owned()
        }
        [first, second]
            if context.text(name + 1) == "=" && context.text(first + 1) == counter && first + 3 < second =>
        {
            let step_tokens = (second + 1..close).map(|at| context.text(at));
            let step: String = step_tokens.map(|token| if token == counter { "i" } else { token }).collect();
            let is_simple = !(first + 3..second).any(|at| matches!(context.text(at), "&&" | "||"));
            let more = match context.text(first + 2) {
                _ if !is_simple || !["i++", "++i", "i+=1", "i=i+1"].contains(&step.as_str()) => return None,
                "<" => "",
                "<=" => " + 1",
                _ => return None,
            };
            format!("{}..{}{more}", text(name + 2, first - 1), text(first + 3, second - 1))
        }
        _ => return None,
    };
    Some(vec![context.replace_all(open..=close, &format!("{counter} in {source}"))])
}

/// The operator at `place`, which starts at the token `index`.
pub fn operator(context: &ErrorContext, index: usize, place: Span) -> Changes {
    let own = match context.text_at(place) {
        "=>" if matches!(context.text(context.statement), "if" | "while") => ">=",
        "=>" => return function(context, context.span(index.checked_sub(1)?), place, index + 2),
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
fn function(context: &ErrorContext, parameters: Span, mark: Span, body: usize) -> Changes {
    let heading = format!("fn({}) {{", context.text_at(parameters));
    let first = if context.text_at(mark) == ":" { context.span(context.found - 1) } else { parameters };
    Some(vec![
        Change::replace(first.to(mark), heading),
        Change::after(context.span(last_of_part(context, body.min(context.tokens.len() - 1))), " }"),
    ])
}

pub fn symbol(context: &ErrorContext, index: usize) -> Changes {
    let found = context.found;
    let is_in_heading = matches!(context.text(context.statement), "if" | "while") || context.expects_token("{");
    Some(match context.text(index) {
        "=" if is_in_heading => vec![context.replace(index, "==")],
        ":" if context.expects_token("{") => context.add_braces()?,
        ":" if context.kind(index + 1) == TokenKind::Name => {
            vec![Change::replace(context.span_over(index, context.value_end(index + 1)?), "")]
        }
        "$" if context.text(index + 1).len() > 1
            && context.text(index + 1).bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'A'..=b'F')) =>
        {
            vec![Change::replace(context.span(index), "0x")]
        }
        "$" | "\\" | "f" => vec![Change::replace(context.span(index), "")],
        "." if index < found => vec![Change::after(context.span(index), "0")],
        "." if context.kind(index + 1) == TokenKind::Number => vec![Change::before(context.span(index), "0")],
        "?" => conditional(context)?,
        _ => return None,
    })
}

/// `c ? a : b`.
fn conditional(context: &ErrorContext) -> Changes {
    let (question, last) = (context.found, last_of_part(context, context.found));
    let colon = (question..last).find(|&at| context.text(at) == ":")?;
    let mut first = question;
    while first > context.statement && !matches!(context.text(first - 1), "=" | "+=" | "(" | "[" | "," | "return") {
        first = context.partners[first - 1].unwrap_or(first - 1).min(first - 1);
    }
    Some(vec![
        Change::before(context.span(first), "if "),
        Change::replace(context.between(question.checked_sub(1)?, question + 1), " { "),
        Change::replace(context.between(colon - 1, colon + 1), " } else { "),
        Change::after(context.span(last), " }"),
    ])
}

pub fn inner_word(context: &ErrorContext, index: usize) -> Changes {
    match context.text(index) {
        "then" | "do" | "begin" if context.text(index + 1) == "{" => Some(vec![context.delete(index)]),
        "then" | "do" | "begin" => context.add_braces(),
        "lambda" => {
            let colon = (index..context.line_end(index)).find(|&at| context.text(at) == ":")?;
            function(context, context.span_over(index + 1, colon - 1), context.span(colon), colon + 1)
        }
        "new" => Some(vec![context.delete(index)]),
        _ => None,
    }
}
