//! Recognises what other languages write, for a language that lacks it.
//!
//! [`constructs`] knows the forms, once for all languages. Each language only says what it has instead, in an [`Alternative`].

mod constructs;
mod pattern;

pub use constructs::Construct;

use super::advice::Advice;
use super::context::ErrorContext;
use super::recovery::Skip;
use super::translation::is_integer_type;
use crate::diagnostics::{Applicability, Change, Code, Diag, Message, Suggestion};
use crate::parse::grammar::{Grammar, RecoveryStyle};
use crate::suggest::repair::costs;
use constructs::FORMS;
use pattern::PatternMatch;

/// A language's answer to a [`Construct`] that it does not have.
pub struct Alternative {
    help: &'static str,
    /// How to write the construct in this language, using the placeholders of its patterns.
    template: Option<(&'static str, Applicability)>,
}

impl Alternative {
    pub fn help(help: &'static str) -> Self {
        Self { help, template: None }
    }

    pub fn fix(self, template: &'static str) -> Self {
        Self { template: Some((template, Applicability::MachineApplicable)), ..self }
    }

    pub fn guess(self, template: &'static str) -> Self {
        Self { template: Some((template, Applicability::MaybeIncorrect)), ..self }
    }
}

impl ErrorContext<'_> {
    /// A diagnostic that the token at `index` is from some other language.
    pub fn foreign(&self, index: usize, message: impl Into<Message>, help: impl Into<Message>) -> Advice {
        let diag = Diag::new(Code::ForeignSyntax, message);
        diag.label(self.span(index), "written here").help(help).into()
    }

    /// A diagnostic on a comment at `index` that this language does not read as one. `own` starts one that it does.
    pub fn foreign_comment(
        &self,
        index: usize,
        language: &str,
        own: Option<&str>,
        help: &'static str,
    ) -> Option<Advice> {
        let rest = self.rest(index);
        let marks = [("//", "\n"), ("/*", "*/"), ("(*", "*)"), ("#", "\n"), ("--", "\n"), ("% ", "\n"), (";; ", "\n")];
        let (mark, end) =
            marks.into_iter().find(|(mark, end)| rest.starts_with(mark) && (*mark != "(*" || rest.contains(end)))?;
        let length = rest.find(end).map_or(rest.len(), |at| at + end.trim().len());
        let mark = mark.trim_end();
        let message = format!("`{mark}` does not start a comment in {language}");
        let place = self.span(index).part(0, mark.len());
        let diag = Diag::new(Code::ForeignSyntax, message).label(place, "not a comment mark").help(help);
        let start = self.tokens[index].start;
        let replacement = own.filter(|_| end == "\n").map(|own| Change::replace(place, own));
        let before = self.source[..start].trim_end_matches([' ', '\t']).len();
        let removed = own.is_none().then(|| Change::replace(self.file.span(before..start + length), ""));
        Some(Advice::from(diag).fix(replacement).guess(removed).skipping(Skip::Bytes(start..start + length)))
    }

    /// The diagnostic on the first construct that explains the mistake, among those that `answer` has an answer to.
    pub fn foreign_construct<G: Grammar>(&self, answer: fn(Construct) -> Option<Alternative>) -> Option<Advice> {
        FORMS.iter().find_map(|&(construct, noun, patterns)| {
            let Alternative { help, template } = answer(construct)?;
            let matched = patterns.iter().find_map(|pattern| PatternMatch::find(self, pattern))?;
            let message = format!("{} has no {}", G::LANGUAGE, noun.replace("{}", self.text_at(matched.mark)));
            let mut diag = Diag::new(Code::ForeignSyntax, message).label(matched.mark, "written here").help(help);
            if let Some((template, applicability)) = template
                && let Some(changes) = matched.rewritten(template)
            {
                let cost = if applicability == Applicability::MaybeIncorrect {
                    costs::INEXACT_HINT
                } else {
                    costs::TRANSLATION
                };
                let mut suggestion = Suggestion::new(changes, cost, applicability);
                suggestion.assumes_integers = matched.declared_type().is_some_and(is_integer_type);
                if !matched.is_self_contained() {
                    suggestion.demote();
                }
                diag.suggestions.push(suggestion);
            }
            // Where a program is one expression, there is no next statement to go on with.
            let skip = if let RecoveryStyle::Resume(_) = G::RECOVERY { Skip::File } else { Skip::Whole(matched.first) };
            Some(Advice::from(diag).skipping(skip))
        })
    }
}
