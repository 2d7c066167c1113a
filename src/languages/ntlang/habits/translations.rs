//! The NTLang for what the habits recognise, where that takes more than another spelling of a token.
//!
//! These are only proposals: one is offered if the grammar accepts it.

use std::ops::RangeInclusive;

use crate::diagnostics::Change;
use crate::languages::ntlang::vocabulary::cast_function;
use crate::parse::mistake::Mistake;
use crate::parse::tokens::TokenKind;
use crate::source::Span;

type Changes = Option<Vec<Change>>;

/// The last token of the statement or argument that the token at `index` is in.
fn last_of_part(mistake: &Mistake, mut index: usize) -> usize {
    loop {
        index = mistake.partners.get(index).copied().flatten().unwrap_or(index).max(index);
        let is_end = matches!(mistake.kind(index + 1), TokenKind::Newline | TokenKind::End | TokenKind::Close);
        if is_end || matches!(mistake.text(index + 1), ";" | ",") {
            return index;
        }
        index += 1;
    }
}

pub fn cast(mistake: &Mistake, cast: RangeInclusive<usize>, c_type: &[&str]) -> Changes {
    let (function, value) = (cast_function(c_type)?, cast.end() + 1);
    let (whole, last) = (mistake.span(*cast.start()).to(mistake.span(value).part(0, 0)), mistake.value_end(value)?);
    Some(match function.is_empty() || mistake.partners[value] == Some(last) {
        true => vec![Change::replace(whole, function)],
        false => vec![Change::replace(whole, function + "("), Change::after(mistake.span(last), ")")],
    })
}

/// `i++` or `++i` as a whole statement. The signs start at `index`.
pub fn step(mistake: &Mistake, index: usize) -> Changes {
    let (signs, update) = (mistake.span(index).part(0, 2), format!(" {}= 1", &mistake.rest(index)[..1]));
    let next = (index..).find(|&at| mistake.span(at).start >= signs.end || mistake.kind(at) == TokenKind::End)?;
    match index == mistake.statement {
        true => Some(vec![Change::replace(signs, ""), Change::after(mistake.span(mistake.value_end(next)?), update)]),
        false => (last_of_part(mistake, next - 1) == next - 1).then(|| vec![Change::replace(signs, update)]),
    }
}

pub fn collection(mistake: &Mistake, brace: usize) -> Changes {
    // `{x: 1}` has the key "x" in some languages, and not in others.
    (mistake.kind(mistake.statement) != TokenKind::Name || mistake.text(mistake.found) == ",").then_some(())?;
    Some(vec![mistake.replace(brace, "["), mistake.replace(mistake.partners[brace]?, "]")])
}

/// `print x`, as a call of `function`.
pub fn command(mistake: &Mistake, function: &str) -> Vec<Change> {
    let (first, line_end) = (mistake.statement, mistake.line_end(mistake.statement));
    let mut last = last_of_part(mistake, first + 1);
    while mistake.text(last + 1) == "," && last + 1 < line_end {
        last = last_of_part(mistake, last + 2);
    }
    let gap = mistake.between(first, first + 1);
    let open = match mistake.text(first) == function {
        true => Change::replace(gap, "("),
        false => Change::replace(mistake.span(first).to(gap), format!("{function}(")),
    };
    vec![open, Change::after(mistake.span(last), ")")]
}

pub fn leading_word(mistake: &Mistake) -> Vec<Change> {
    let first = mistake.statement;
    let is_declaration = mistake.kind(first + 1) == TokenKind::Name;
    match mistake.text(first) {
        "global" | "nonlocal" => vec![mistake.delete_all(first..=mistake.line_end(first))],
        "loop" => vec![mistake.replace(first, "while true")],
        "switch" => vec![mistake.replace(first, "match")],
        "throw" | "raise" if let Some(class) = exception_class(mistake) => {
            vec![mistake.replace_all(first..=class, "fail")]
        }
        "throw" | "raise" => command(mistake, "fail"),
        "echo" | "puts" | "println" => command(mistake, "print"),
        "except" | "rescue" => vec![mistake.replace(first, "catch")],
        "class" | "struct" | "case" | "from" | "use" | "require" | "using" | "include" | "foreach" | "each" => {
            Vec::new()
        }
        "let" if mistake.text(first + 1) == "mut" => vec![mistake.replace_all(first..=first + 1, "var")],
        _ if is_declaration && mistake.text(first + 2) == "(" => vec![mistake.replace(first, "fn")],
        _ if is_declaration && mistake.text(first + 2) == "=" => vec![mistake.replace(first, "var")],
        _ => Vec::new(),
    }
}

/// The token of the class in `throw new Error(...)`.
fn exception_class(mistake: &Mistake) -> Option<usize> {
    let class = mistake.statement + 1 + usize::from(mistake.text(mistake.statement + 1) == "new");
    (mistake.text(class).starts_with(char::is_uppercase) && mistake.text(class + 1) == "(").then_some(class)
}

/// `for (x in xs)`, C's loop that counts up by one, and Lua's.
pub fn for_heading(mistake: &Mistake) -> Changes {
    let open = mistake.statement + 1;
    let text = |first: usize, last: usize| mistake.marked(mistake.span_over(first, last));
    if mistake.text(open) != "(" {
        let (comma, last) = (last_of_part(mistake, open + 1) + 1, mistake.line_end(open) - 1);
        (mistake.text(comma) == "," && comma < last && !text(comma + 1, last).contains(',')).then_some(())?;
        let range = format!("in {}..{} + 1", text(open + 2, comma - 1), text(comma + 1, last));
        return Some(vec![mistake.replace_all(open + 1..=last, &range)]);
    }
    let close = mistake.partners[open]?;
    let name = open + 1 + usize::from(!matches!(mistake.text(open + 2), "=" | "in" | "of" | ":"));
    let counter = mistake.text(name);
    let source = match (name..close).filter(|&at| mistake.text(at) == ";").collect::<Vec<_>>()[..] {
        [] if matches!(mistake.text(name + 1), "in" | "of" | ":") && name + 2 < close => {
            text(name + 2, close - 1).to_owned()
        }
        [first, second]
            if mistake.text(name + 1) == "=" && mistake.text(first + 1) == counter && first + 3 < second =>
        {
            let step = text(second + 1, close - 1).replace(counter, "i").replace(' ', "");
            let is_simple = !(first + 3..second).any(|at| matches!(mistake.text(at), "&&" | "||"));
            let more = match mistake.text(first + 2) {
                _ if !is_simple || !["i++", "++i", "i+=1", "i=i+1"].contains(&step.as_str()) => return None,
                "<" => "",
                "<=" => " + 1",
                _ => return None,
            };
            format!("{}..{}{more}", text(name + 2, first - 1), text(first + 3, second - 1))
        }
        _ => return None,
    };
    Some(vec![mistake.replace_all(open..=close, &format!("{counter} in {source}"))])
}

/// The operator at `place`, which starts at the token `index`.
pub fn operator(mistake: &Mistake, index: usize, place: Span) -> Changes {
    let own = match mistake.marked(place) {
        "=>" if matches!(mistake.text(mistake.statement), "if" | "while") => ">=",
        "=>" => return function(mistake, mistake.span(index.checked_sub(1)?), place, index + 2),
        "->" => ".",
        ">>>" => ">>",
        "..=" => {
            let end = (index..mistake.tokens.len()).find(|&at| mistake.span(at).start >= place.end)?;
            let last = mistake.span(mistake.value_end(end).filter(|_| mistake.text(end) != "{")?);
            return Some(vec![Change::replace(place, ".."), Change::after(last, " + 1")]);
        }
        _ => return None,
    };
    Some(vec![Change::replace(place, own)])
}

/// `x => body` or `lambda x: body`.
fn function(mistake: &Mistake, parameters: Span, mark: Span, body: usize) -> Changes {
    let heading = format!("fn({}) {{", mistake.marked(parameters));
    let first = if mistake.marked(mark) == ":" { mistake.span(mistake.found - 1) } else { parameters };
    Some(vec![
        Change::replace(first.to(mark), heading),
        Change::after(mistake.span(last_of_part(mistake, body.min(mistake.tokens.len() - 1))), " }"),
    ])
}

pub fn symbol(mistake: &Mistake, index: usize) -> Changes {
    let found = mistake.found;
    let is_in_heading = matches!(mistake.text(mistake.statement), "if" | "while") || mistake.expects("`{`");
    Some(match mistake.text(index) {
        "=" if is_in_heading => vec![mistake.replace(index, "==")],
        ":" if mistake.expects("`{`") => mistake.add_braces()?,
        ":" if mistake.kind(index + 1) == TokenKind::Name => {
            vec![Change::replace(mistake.span_over(index, mistake.value_end(index + 1)?), "")]
        }
        "$" if mistake.text(index + 1).len() > 1
            && mistake.text(index + 1).bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'A'..=b'F')) =>
        {
            vec![Change::replace(mistake.span(index), "0x")]
        }
        "$" | "\\" | "f" => vec![Change::replace(mistake.span(index), "")],
        "." if index < found => vec![Change::after(mistake.span(index), "0")],
        "." if mistake.kind(index + 1) == TokenKind::Number => vec![Change::before(mistake.span(index), "0")],
        "?" => conditional(mistake)?,
        _ => return None,
    })
}

/// `c ? a : b`.
fn conditional(mistake: &Mistake) -> Changes {
    let (question, last) = (mistake.found, last_of_part(mistake, mistake.found));
    let colon = (question..last).find(|&at| mistake.text(at) == ":")?;
    let mut first = question;
    while first > mistake.statement && !matches!(mistake.text(first - 1), "=" | "+=" | "(" | "[" | "," | "return") {
        first = mistake.partners[first - 1].unwrap_or(first - 1).min(first - 1);
    }
    Some(vec![
        Change::before(mistake.span(first), "if "),
        Change::replace(mistake.between(question.checked_sub(1)?, question + 1), " { "),
        Change::replace(mistake.between(colon - 1, colon + 1), " } else { "),
        Change::after(mistake.span(last), " }"),
    ])
}

pub fn inner_word(mistake: &Mistake, index: usize) -> Changes {
    match mistake.text(index) {
        "then" | "do" | "begin" if mistake.text(index + 1) == "{" => Some(vec![mistake.delete(index)]),
        "then" | "do" | "begin" => mistake.add_braces(),
        "lambda" => {
            let colon = (index..mistake.line_end(index)).find(|&at| mistake.text(at) == ":")?;
            function(mistake, mistake.span_over(index + 1, colon - 1), mistake.span(colon), colon + 1)
        }
        "new" => Some(vec![mistake.delete(index)]),
        _ => None,
    }
}
