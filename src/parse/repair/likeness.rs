//! What is known of how people write, in any language.

use std::ops::Range;

use crate::diagnostics::Doubt;
use crate::parse::mistake::Mistake;
use crate::parse::tokens::TokenKind;

/// Each row is one thing, as different languages spell it.
const SYNONYMS: [&[&str]; 16] = [
    &["&&", "and"],
    &["||", "or"],
    &["!", "not"],
    &["^", "xor"],
    &["%", "mod"],
    &["/", "div"],
    &["else if", "elif", "elsif", "elseif"],
    &["!=", "<>", "~=", "!==", "is not"],
    &["==", "===", "is"],
    &["<=", "=<"],
    &["=", ":="],
    &["fn", "def", "func", "function", "fun", "sub", "proc"],
    &["var", "let", "const", "local", "my", "auto", "val"],
    &["final", "const"],
    &["for", "foreach"],
    &["in", "of"],
];

/// Words that begin a statement in some languages, where others have none.
const NEEDLESS: [&str; 7] = ["var", "let", "const", "local", "def", "return", "call"];

/// The grammar's own spellings of what is written from `index` on: the doubt, the last token, and the spelling.
pub fn synonyms(mistake: &Mistake, index: usize) -> Vec<(Doubt, usize, String)> {
    let (alphabet, mut found) = (&mistake.spellings.alphabet, Vec::new());
    for last in (index..index + 3).take_while(|&last| mistake.kind(last) != TokenKind::End) {
        let written = mistake.marked(mistake.span_over(index, last));
        // `not a == b` is not `!a == b`.
        let is_whole_operand = || {
            mistake.value_end(last + 1).is_some_and(|end| {
                mistake.kind(end + 1) != TokenKind::Symbol
                    || matches!(mistake.text(end + 1), "&&" | "||" | ":" | ";" | ",")
            })
        };
        let doubt = if written != "not" || is_whole_operand() { 0 } else { 6 };
        let row = SYNONYMS.iter().filter(|row| row.contains(&written) && !alphabet.has(written)).copied().flatten();
        for own in row.filter(|own| own.split(' ').all(|word| alphabet.has(word))) {
            found.push((doubt, last, (*own).to_owned()));
        }
    }
    let word = mistake.text(index);
    if found.is_empty() && matches!(word, "in" | "of") && !alphabet.has(word) {
        found.push((1, index, ":".to_owned()));
    }
    if found.is_empty() && index == mistake.statement && NEEDLESS.contains(&word) && !alphabet.has(word) {
        found.push((2, index, String::new()));
    }
    found.extend(quoted_otherwise(mistake, index));
    found
}

/// A string in single quotes or backticks.
fn quoted_otherwise(mistake: &Mistake, index: usize) -> Option<(Doubt, usize, String)> {
    let quote = Some(mistake.text(index)).filter(|quote| matches!(*quote, "'" | "`") && index == mistake.found)?;
    let (content, _) = mistake.rest(index)[1..].lines().next()?.split_once(quote)?;
    let end = mistake.tokens[index].end + content.len() + 1;
    let last = (index..mistake.tokens.len()).find(|&last| mistake.tokens[last].end >= end)?;
    let doubt = if content.contains(['{', '\\']) { 6 } else { 0 };
    (mistake.tokens[last].end == end).then(|| (doubt, last, format!("\"{}\"", content.replace('"', "\\\""))))
}

/// Whether parentheses around the tokens `inside` would change nothing.
pub fn is_pointless_group(mistake: &Mistake, before: Option<usize>, inside: Range<usize>, after: usize) -> bool {
    let is_operator =
        |index: usize| mistake.kind(index) == TokenKind::Symbol && !matches!(mistake.text(index), "," | ";" | "=");
    let is_call = before.is_some_and(|last| match mistake.kind(last) {
        TokenKind::Keyword => !matches!(mistake.text(last), "return" | "in"),
        kind => matches!(kind, TokenKind::Name | TokenKind::Close),
    });
    let is_one_value = mistake.value_end(inside.start).is_some_and(|end| end + 1 == inside.end);
    !is_call && (is_one_value || !before.is_some_and(is_operator) && !is_operator(after))
}

/// Whether the `(` at `opener` is hard against something that can be called.
pub fn is_call(mistake: &Mistake, opener: usize) -> bool {
    let Some(last) = opener.checked_sub(1) else { return false };
    match mistake.kind(last) {
        TokenKind::Keyword => mistake.text(last) != "return",
        TokenKind::Name => mistake.touches_next(last),
        _ => false,
    }
}

/// Whether the author puts a token at the start of a line sooner than at the end of one.
pub fn leads_lines(mistake: &Mistake, token: &str) -> bool {
    let uses = || (0..mistake.tokens.len()).filter(|&index| mistake.text(index) == token);
    let trailing = uses().filter(|&index| mistake.kind(index + 1) == TokenKind::Newline).count();
    uses().filter(|&index| mistake.starts_line(index)).count() > trailing
}

/// Whether the `(` at `opener` neither calls anything nor groups anything.
pub fn is_odd_group(mistake: &Mistake, opener: usize) -> bool {
    let follows_value = matches!(
        mistake.kind(opener.wrapping_sub(1)),
        TokenKind::Name | TokenKind::Number | TokenKind::String | TokenKind::Close
    );
    let has_no_operator = || {
        mistake
            .value_end(opener + 1)
            .is_none_or(|end| mistake.kind(end + 1) != TokenKind::Symbol || matches!(mistake.text(end + 1), "," | ";"))
    };
    !is_call(mistake, opener) && (follows_value || has_no_operator())
}
