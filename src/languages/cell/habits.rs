//! What newcomers bring to Cell from other languages.

use super::grammar::Cell;
use super::vocabulary::VOCABULARY;
use crate::diagnostics::{Change, Code, Problem, words};
use crate::parse::advice::{Advice, Habits};
use crate::parse::expected;
use crate::parse::grammar::Grammar;
use crate::parse::mistake::Mistake;
use crate::parse::recovery::Skip;
use crate::parse::tokens::TokenKind;

impl Habits for Cell {
    fn habit(&self, mistake: &Mistake) -> Option<Advice> {
        let found = mistake.found;
        let last = found.saturating_sub(1);
        let no_comments = "Cell has no comments; write a string as a statement: `\"like this\";`";
        let comment_at = |index| mistake.foreign_comment(index, Self::LANGUAGE, None, no_comments);
        if let Some(advice) = comment_at(last).or_else(|| comment_at(found)) {
            return Some(advice);
        }
        if mistake.kind(last) == TokenKind::String && mistake.text(last).contains('\n') {
            let problem = Problem::new(Code::UnclosedString, "unclosed string")
                .label(mistake.span(last).part(0, 1), "the string opens here")
                .label(mistake.span(found), "and runs on to just before this")
                .help("a string may span lines, so a missing quote pairs up with the next one");
            let first_line = mistake.text(last).lines().next().unwrap_or_default();
            let end = mistake.span(last).part(first_line.trim_end_matches([')', ';', '}', ',', ' ']).len(), 0);
            return Some(Advice::from(problem).guess([Change::replace(end, &first_line[..1])]).skipping(Skip::File));
        }
        if let Some(advice) = update(mistake).or_else(|| keyword(mistake)) {
            return Some(advice);
        }
        let wants_value = mistake.expects(expected::VALUE) || found == mistake.statement;
        let (message, help) = match (mistake.text(last), mistake.text(found)) {
            (_, "-") if wants_value => ("Cell has no unary minus", "subtract from zero: `0 - 5`"),
            ("{", "(") => {
                let problem = Problem::new(Code::UnexpectedToken, "expected `:` before the parameters")
                    .label(mistake.span(found), "a `:` goes before this");
                return Some(
                    problem
                        .help("write `{:(a, b) body }`; parentheses do not group")
                        .fix([Change::before(mistake.span(found), ":")])
                        .into(),
                );
            }
            (")", "{")
                if let Some(open) = mistake.partners[last].filter(|&open| {
                    open > 0 && matches!(mistake.text(open - 1), "function" | "fn" | "func" | "def")
                }) =>
            {
                let parameters = mistake.marked(mistake.span(open).to(mistake.span(last)));
                let advice = mistake.foreign(
                    open - 1,
                    "Cell has no keyword for functions".to_owned(),
                    "write `{:(a, b) body }`",
                );
                return Some(advice.fix([mistake.replace_all(open - 1..=found, &format!("{{:{parameters}"))]));
            }
            (_, "(") if wants_value => (
                "parentheses do not group in Cell",
                "give the inner part a name first, or call a function: `{ 1 + 2 }() * 3`",
            ),
            ("=", "=") if found > 0 => ("Cell has no `==` operator", "write `equals(a, b)`"),
            (_, "<" | ">" | "!") => ("Cell has no comparison operators", "use `equals(a, b)` and `not(n)`"),
            (":", _) if mistake.expects("`(`") => {
                return Some(mistake.unexpected().help("parameters go in parentheses: `{:(a, b) body }`").into());
            }
            (_, "%") => ("Cell has no `%` operator", "its operators are `+ - * /`; subtract in a recursion instead"),
            (_, "[") if !wants_value => (
                "Cell has no indexing",
                "write `char_at(0, s)` for a string, and `first(xs)` or `second(xs)` for a list",
            ),
            (_, "[") => ("Cell has no list literals", "write `list3(1, 2, 3)`, or use `prepend`"),
            (")", "{") if !mistake.starts_line(found) => {
                ("a block cannot follow a call in Cell", "pass blocks as arguments: `if(test, { yes; }, { no; });`")
            }
            _ => return None,
        };
        let advice = mistake.foreign(found, message.to_owned(), help);
        Some(match mistake.text(found) {
            "-" => advice.guess([mistake.replace(found, "0 - ")]),
            "=" if last == mistake.statement + 1 => advice,
            "=" => advice.fix(mistake.as_call(last..=found, "equals", ")").into_iter().flatten()),
            "!" if mistake.text(found + 1) == "=" => {
                advice.fix(mistake.as_call(found..=found + 1, "not(equals", "))").into_iter().flatten())
            }
            _ => advice,
        })
    }
}

/// `x += 1` and `x++`.
fn update(mistake: &Mistake) -> Option<Advice> {
    let (name, sign) = (mistake.found.checked_sub(2)?, mistake.text(mistake.found - 1));
    let is_update =
        matches!((sign, mistake.text(mistake.found)), ("+" | "-" | "*" | "/", "=") | ("+", "+") | ("-", "-"));
    let touches = mistake.tokens[name + 1].end == mistake.tokens[mistake.found].start;
    (is_update && touches && mistake.kind(name) == TokenKind::Name).then(|| {
        let variable = words::shorten(mistake.text(name), 40);
        let help = format!("write `{variable} = {variable} {sign} 1;`, or for an outer variable `set(\"{variable}\", {variable} {sign} 1);`");
        let message = format!("Cell has no `{sign}{}` operator", mistake.text(mistake.found));
        let step = if mistake.text(mistake.found) == "=" { "" } else { " 1" };
        let spelt_out = format!("{0} = {0} {sign}{step}", mistake.text(name));
        mistake.foreign(name + 1, message, &help).guess([mistake.replace_all(name..=mistake.found, &spelt_out)])
    })
}

/// Another language's keyword, which Cell took for a name.
fn keyword(mistake: &Mistake) -> Option<Advice> {
    let first = mistake.found.checked_sub(1)?;
    let word = mistake.text(first);
    let help = match word {
        _ if !matches!(mistake.kind(mistake.found), TokenKind::Name | TokenKind::Number | TokenKind::String) => {
            return None;
        }
        "var" | "let" | "const" | "local" => "leave it out; `name = value;` binds a name",
        "def" | "fn" | "func" | "function" => "write `name = {:(a, b) body };`",
        _ => VOCABULARY.foreign(word).filter(|foreign| foreign.own.is_none())?.help,
    };
    Some(mistake.foreign(first, format!("`{word}` is not a keyword in Cell"), help))
}
