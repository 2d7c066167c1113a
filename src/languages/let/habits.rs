//! What newcomers bring to Let from other languages.

use super::grammar::Let;
use crate::diagnostics::{Change, words};
use crate::parse::advice::{Advice, Habits};
use crate::parse::expected;
use crate::parse::grammar::Grammar;
use crate::parse::mistake::Mistake;
use crate::parse::tokens::TokenKind;

impl Habits for Let {
    fn habit(&self, mistake: &Mistake) -> Option<Advice> {
        let found = mistake.found;
        let no_comments = "Let has no comments; remove this one";
        if let Some(advice) = mistake.foreign_comment(found, Self::LANGUAGE, None, no_comments) {
            return Some(advice);
        }
        let wants_value = mistake.expects(expected::VALUE);
        let next = match mistake.kind(found + 1) {
            TokenKind::Name | TokenKind::Number => words::shorten(mistake.text(found + 1), 20),
            _ => "x".into(),
        };
        let previous = mistake.before(found).map_or("", |index| mistake.text(index));
        let (message, help) = match mistake.text(found) {
            "?" if previous == "zero" => ("Let has no `zero?`", "write `iszero`".to_owned()),
            "-" if mistake.text(found + 1) == "(" && wants_value => {
                ("Let has no `-` operator", "write `minus(a, b)`".to_owned())
            }
            "-" if wants_value => ("Let has no negative literals", format!("write `minus(0, {next})`")),
            "-" => ("Let has no `-` operator", "write `minus(a, b)`".to_owned()),
            "+" => ("Let has no `+` operator", "write `minus(a, minus(0, b))` to add".to_owned()),
            "*" | "/" => ("Let cannot multiply or divide", "its only arithmetic is `minus(a, b)`".to_owned()),
            "=" if !mistake.expects("`then`") && mistake.text(found + 1) != "=" => return None,
            "=" | "<" | ">" if !mistake.expects("`=`") && previous != "let" && previous != "=" => {
                ("Let has no comparison operators", "write `iszero(minus(a, b))` to test for equality".to_owned())
            }
            "," if mistake.expects("`)`") => {
                let help = "`minus` takes two arguments and `iszero` one; nest them, as in `minus(minus(a, b), c)`";
                return Some(mistake.unexpected().help(help).into());
            }
            "(" if mistake.text(found + 1) == "*" => ("`(*` does not start a comment in Let", no_comments.to_owned()),
            "." if mistake.kind(found + 1) == TokenKind::Number => {
                ("Let has only integers", "leave out the point and what follows it".to_owned())
            }
            _ if matches!(previous, "proc" | "fun" | "fn" | "lambda") => {
                ("Let has no functions", "write the body where it is used, or bind its value with `let`".to_owned())
            }
            "(" if wants_value
                && matches!(mistake.text(found + 1), "minus" | "iszero")
                && mistake.text(found + 2) != "(" =>
            {
                (
                    "parentheses do not group in Let",
                    "write `minus(a, b)` or `iszero(n)`, with the name outside".to_owned(),
                )
            }
            "(" if wants_value => {
                ("parentheses do not group in Let", "leave them out; every form shows where it ends".to_owned())
            }
            "," if mistake.expects("`in`") && mistake.text(found + 2) == "=" => {
                let problem =
                    mistake.unexpected().help("a `let` binds one name; nest them: `let x = 1 in let y = 2 in ...`");
                return Some(problem.fix([mistake.replace(found, " in let")]).into());
            }
            "(" if matches!(previous, "plus" | "add" | "sum") => {
                ("Let has no functions to call", "write `minus(a, minus(0, b))` to add".to_owned())
            }
            "(" => {
                let guess = words::did_you_mean(previous, ["minus", "iszero"]);
                (
                    "Let has no functions to call",
                    guess.unwrap_or("only `minus(a, b)` and `iszero(n)` take parentheses".to_owned()),
                )
            }
            _ => return None,
        };
        let (advice, changes) =
            (mistake.foreign(found, message.to_owned(), &help), translation(mistake).unwrap_or_default());
        Some(if mistake.text(found) == "=" && mistake.text(found + 1) != "=" {
            advice.guess(changes)
        } else {
            advice.fix(changes)
        })
    }
}

fn translation(mistake: &Mistake) -> Option<Vec<Change>> {
    let (found, wants_value) = (mistake.found, mistake.expects(expected::VALUE));
    let compared = found + usize::from(mistake.text(found + 1) == "=");
    Some(match mistake.text(found) {
        "?" => vec![mistake.replace_all(found - 1..=found, "iszero")],
        "-" if wants_value && mistake.text(found + 1) == "(" => vec![mistake.replace(found, "minus")],
        "-" if wants_value => {
            vec![mistake.replace(found, "minus(0, "), Change::after(mistake.span(mistake.value_end(found + 1)?), ")")]
        }
        "-" => mistake.as_call(found..=found, "minus", ")")?.into(),
        "+" => {
            let [open, comma, close] = mistake.as_call(found..=found, "minus", "))")?;
            vec![open, Change { text: ", minus(0, ".to_owned(), ..comma }, close]
        }
        "=" if mistake.text(compared + 1) == "0" => {
            let [open, comma, close] = mistake.as_call(found..=compared, "iszero", ")")?;
            vec![open, Change::replace(comma.place.to(close.place), ")")]
        }
        "=" => mistake.as_call(found..=compared, "iszero(minus", "))")?.into(),
        _ => return None,
    })
}
