//! The formatter's properties, on example scripts whose white space has been disturbed.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::cases::{files, read};
use super::seeded;
use crate::Options;
use crate::parse::tokens::TokenKind;
use crate::session::Session;

/// `None` if the text does not parse.
fn formatted(text: &str) -> Option<String> {
    let mut session = Session::new(&Options::default());
    let file = session.add_source("test", text.to_owned()).unwrap();
    let patch = session.format(&file).inspect_err(|errors| assert_ne!(errors[0].code(), "E0004", "{text}"));
    Some(patch.ok()?.apply(&file.text))
}

/// Each token with its kind, white space included.
fn tokens(text: &str) -> Vec<(TokenKind, &str)> {
    let all = Session::new(&Options::default()).front_end.tokens(text);
    all.into_iter().map(|token| (token.kind, &text[token.range()])).collect()
}

/// Each line that is not blank, without its white space.
fn content(text: &str) -> Vec<String> {
    let lines = text.lines().map(|line| line.split_whitespace().collect::<String>());
    lines.filter(|line| !line.is_empty()).collect()
}

fn literals(text: &str) -> Vec<&str> {
    let is_literal =
        |(kind, _): &(TokenKind, &str)| matches!(kind, TokenKind::String | TokenKind::Comment | TokenKind::Name);
    tokens(text).into_iter().filter(is_literal).map(|(_, text)| text.trim_end()).collect()
}

#[test]
fn a_comment_straight_after_an_operator_is_one_token() {
    assert_eq!(literals("a +/* b */c"), ["a", "/* b */", "c"]);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn formatting_is_idempotent_and_keeps_every_token(
        path in select(files("examples", &["ntl"])),
        insertions in prop::collection::vec((any::<Index>(), select(&[" ", "\t  ", "/* a */", " # b \n", "\n\n\n"][..])), 0..6),
    ) {
        let source = read(path);
        let mut pieces = Vec::from_iter(tokens(&source).into_iter().map(|(_, text)| text));
        for (place, text) in insertions {
            pieces.insert(place.index(pieces.len()), text);
            if formatted(&pieces.concat()).is_none() {
                pieces.remove(place.index(pieces.len() - 1));
            }
        }
        let disturbed = pieces.concat();
        if let Some(once) = formatted(&disturbed) {
            prop_assert_eq!(content(&once), content(&disturbed));
            prop_assert_eq!(literals(&once), literals(&disturbed));
            prop_assert_eq!(formatted(&once), Some(once));
        }
    }
}
