//! Adapts diagnostics to the keywords and syntax of the grammar in use.

use super::layers::Layers;
use crate::diagnostics::{Basis, Code, Diag, Help, KeywordSpellings};

impl Layers {
    /// By the built-in spelling, which is the rest of the rule's name.
    pub fn respelt_keywords(&self, built_in: &[String]) -> KeywordSpellings {
        let spelling = |word: &String| {
            let spellings = self.first_literals(&self.rules.get(&format!("kw_{word}"))?.rule);
            Some((word.clone(), spellings.first().filter(|_| !spellings.contains(word))?.clone()))
        };
        built_in.iter().filter_map(spelling).collect()
    }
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
        Code::BadTarget => "only a variable, or a part of one, can be given a value",
        Code::MisplacedJump => "move it into the function or the loop that it is meant to leave",
        Code::ChainedComparison => "make two comparisons, or put one in parentheses",
        Code::ForeignSyntax => "the grammar's rule for this form says what it needs",
        _ => return,
    };
    diag.suggestions.retain(|suggestion| suggestion.basis != Basis::Help);
    diag.help = Some(diag.did_you_mean().unwrap_or(Help::Text(plain.into())));
}
