//! The same word or sign, as different languages spell it.

use crate::diagnostics::Cost;
use crate::parse::mistake::Mistake;
use crate::parse::tokens::TokenKind;

/// Each row is one thing.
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
pub fn synonyms(mistake: &Mistake, index: usize) -> Vec<(Cost, usize, String)> {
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
        let cost = if written != "not" || is_whole_operand() { 0 } else { 6 };
        let row = SYNONYMS.iter().filter(|row| row.contains(&written) && !alphabet.has(written)).copied().flatten();
        for own in row.filter(|own| own.split(' ').all(|word| alphabet.has(word))) {
            found.push((cost, last, (*own).to_owned()));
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
fn quoted_otherwise(mistake: &Mistake, index: usize) -> Option<(Cost, usize, String)> {
    let quote = Some(mistake.text(index)).filter(|quote| matches!(*quote, "'" | "`") && index == mistake.found)?;
    let (content, _) = mistake.rest(index)[1..].lines().next()?.split_once(quote)?;
    let end = mistake.tokens[index].end + content.len() + 1;
    let last = (index..mistake.tokens.len()).find(|&last| mistake.tokens[last].end >= end)?;
    let cost = if content.contains(['{', '\\']) { 6 } else { 0 };
    (mistake.tokens[last].end == end).then(|| (cost, last, format!("\"{}\"", content.replace('"', "\\\""))))
}
