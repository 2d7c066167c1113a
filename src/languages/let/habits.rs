//! What newcomers bring to Let from other languages.

use super::grammar::Let;
use crate::diagnostics::words;
use crate::parse::advice::{Advice, Habits};
use crate::parse::expected;
use crate::parse::grammar::Grammar;
use crate::parse::mistake::Mistake;
use crate::parse::tokens::TokenKind;

impl Habits for Let {
    fn habit(&self, mistake: &Mistake) -> Option<Advice> {
        let found = mistake.found;
        let no_comments = "Let has no comments; remove this one";
        if let Some(advice) = mistake.foreign_comment(found, Self::LANGUAGE, no_comments) {
            return Some(advice);
        }
        let wants_value = mistake.expects(expected::VALUE);
        let next = match mistake.kind(found + 1) {
            TokenKind::Name | TokenKind::Number => words::shorten(mistake.text(found + 1), 20),
            _ => "x".into(),
        };
        let previous = mistake.before(found).map_or("", |index| mistake.text(index));
        let (message, help) = match mistake.text(found) {
            "-" if wants_value => ("Let has no negative literals", format!("write `minus(0, {next})`")),
            "-" => ("Let has no `-` operator", "write `minus(a, b)`".to_owned()),
            "+" => ("Let has no `+` operator", "write `minus(a, minus(0, b))` to add".to_owned()),
            "*" | "/" => ("Let cannot multiply or divide", "its only arithmetic is `minus(a, b)`".to_owned()),
            "=" | "<" | ">" if !mistake.expects("`=`") && previous != "let" && previous != "=" => {
                ("Let has no comparison operators", "write `iszero(minus(a, b))` to test for equality".to_owned())
            }
            "(" if wants_value => {
                ("parentheses do not group in Let", "leave them out; every form shows where it ends".to_owned())
            }
            "(" => {
                let guess = words::did_you_mean(previous, ["minus", "iszero"]);
                (
                    "Let has no functions to call",
                    guess.unwrap_or("only `minus` and `iszero` take parentheses".to_owned()),
                )
            }
            _ => return None,
        };
        Some(mistake.foreign(found, message.to_owned(), &help))
    }
}
