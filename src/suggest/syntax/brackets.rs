//! Pairs up the brackets of broken source as its author probably meant them.

use crate::diagnostics::words::BRACKETS;
use crate::parse::grammar::Grammar;
use crate::parse::tokens::{self, Token, TokenKind};

/// For each of [`BRACKETS`], how many more open than close.
pub fn surplus(tokens: &[Token], text: &str) -> [isize; 3] {
    let brackets = || tokens.iter().filter(|token| matches!(token.kind, TokenKind::Open | TokenKind::Close));
    let count = |bracket| brackets().filter(|token| &text[token.range()] == bracket).count() as isize;
    BRACKETS.map(|[open, close]| count(open) - count(close))
}

/// The brackets of a piece of source, in order, without those in its strings and comments.
pub fn in_code(grammar: &impl Grammar, text: &str) -> String {
    const ALL: [char; 6] = ['(', ')', '[', ']', '{', '}'];
    // The search asks this of every candidate, and most are too short to hide a bracket.
    if text.len() == 1 || !text.contains(ALL) {
        return text.matches(ALL).collect();
    }
    tokens::code_only(text, tokens::split(grammar, text, 0)).matches(ALL).collect()
}

/// For each token that is a bracket, the index of its partner if it has one.
pub fn partners(tokens: &[Token], text: &str) -> Vec<Option<usize>> {
    /// How far down the open brackets a closing one looks for its own kind.
    const REACH: usize = 100;
    let mut partners = vec![None; tokens.len()];
    let mut open: Vec<usize> = Vec::new();
    let text_of = |index: usize| &text[tokens[index].range()];
    for (index, token) in tokens.iter().enumerate() {
        if token.kind == TokenKind::Open {
            open.push(index);
        } else if token.kind == TokenKind::Close {
            // A `}` gives up on the brackets inside its block, but nothing gives up on a `{`.
            let nearest = open
                .iter()
                .enumerate()
                .rev()
                .take(REACH)
                .find(|&(_, &opener)| closer_of(text_of(opener)) == text_of(index) || text_of(opener) == "{");
            if let Some((depth, &opener)) = nearest
                && closer_of(text_of(opener)) == text_of(index)
            {
                open.truncate(depth);
                (partners[opener], partners[index]) = (Some(index), Some(opener));
            }
        }
    }
    partners
}

pub fn closer_of(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}
