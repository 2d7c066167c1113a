//! Puts reports into the words of the grammar in force.

use foldhash::HashMap;

use super::layers::Layers;
use crate::diagnostics::{Basis, Code, Diag};

impl Layers {
    /// By the built-in spelling, which is the rest of the rule's name.
    pub fn respelt_keywords(&self, built_in: &[String]) -> HashMap<String, String> {
        let spelling = |word: &String| {
            let spellings = self.first_literals(&self.rules.get(&format!("kw_{word}"))?.rule);
            Some((word.clone(), spellings.first().filter(|_| !spellings.contains(word))?.clone()))
        };
        built_in.iter().filter_map(spelling).collect()
    }
}

/// `marked` is the user's own text, which a message may quote.
pub fn respell(diag: &mut Diag, respelt: &HashMap<String, String>, marked: &str) {
    let quoting = std::iter::once(&mut diag.message).chain(diag.labels.iter_mut().map(|(_, text)| text));
    quoting.for_each(|text| *text = in_code(text, |word| respelt.get(word).filter(|_| word != marked)));
    diag.help.iter_mut().for_each(|text| *text = in_code(text, |word| respelt.get(word)));
    for change in diag.suggestions.iter_mut().flat_map(|suggestion| &mut suggestion.changes) {
        change.text = respelt
            .get(change.text.trim())
            .map_or(change.text.clone(), |own| change.text.replace(change.text.trim(), own));
    }
}

/// Replaces the words that are between backticks. A flag such as `--word` is not one.
fn in_code<'a>(text: &str, spelling: impl Fn(&str) -> Option<&'a String>) -> String {
    let is_break = |character: char| !character.is_alphanumeric() && !"_-".contains(character);
    let mut is_code = false;
    let pieces = text.split_inclusive(is_break).map(|piece| {
        let word = piece.trim_end_matches(is_break);
        let replaced = spelling(word).filter(|_| is_code).map_or(piece.to_owned(), |new| piece.replacen(word, new, 1));
        is_code ^= piece.ends_with('`');
        replaced
    });
    pieces.collect()
}

/// Help that shows how to write NTLang is no help in another language.
pub fn drop_ntlang_help(diag: &mut Diag) {
    let plain = match diag.code {
        Code::UndefinedName | Code::UndeclaredAssignment => {
            "check its spelling, and that it is declared where this part of the program can see it"
        }
        Code::WrongType
        | Code::NotABool
        | Code::NotCallable
        | Code::NullAccess
        | Code::UnknownMember
        | Code::MissingKey => "this value does not suit the place where it is used",
        Code::BadTarget | Code::MisplacedJump | Code::ChainedComparison | Code::ForeignSyntax => {
            "the grammar's rule for this form says what it needs"
        }
        _ => return,
    };
    diag.suggestions.retain(|suggestion| suggestion.basis != Basis::Help);
    diag.help = Some(diag.question().unwrap_or(plain.to_owned()));
}
