//! Recognises what other languages write, for a language that lacks it.
//!
//! [`constructs`] knows the forms, once for all languages. Each language only says what it has [`Instead`].

mod constructs;
mod pattern;

pub use constructs::Construct;

use super::advice::Advice;
use super::grammar::{Grammar, Style};
use super::mistake::Mistake;
use super::recovery::Skip;
use crate::diagnostics::{Certainty, Code, Problem, Suggestion};
use constructs::FORMS;
use pattern::Sighting;

/// A language's answer to a [`Construct`] that it does not have.
pub struct Instead {
    help: &'static str,
    /// The same thing in this language, with the holes of the construct's patterns.
    template: Option<(&'static str, Certainty)>,
}

impl Instead {
    pub fn help(help: &'static str) -> Self {
        Self { help, template: None }
    }

    pub fn fix(self, template: &'static str) -> Self {
        Self { template: Some((template, Certainty::Sure)), ..self }
    }

    pub fn guess(self, template: &'static str) -> Self {
        Self { template: Some((template, Certainty::Guess)), ..self }
    }
}

impl Mistake<'_> {
    /// The report on the first construct that explains the mistake, among those that `answer` has an answer to.
    pub fn foreign_construct<G: Grammar>(&self, answer: fn(Construct) -> Option<Instead>) -> Option<Advice> {
        FORMS.iter().find_map(|&(construct, noun, patterns)| {
            let Instead { help, template } = answer(construct)?;
            let sighting = patterns.iter().find_map(|pattern| Sighting::find(self, pattern))?;
            let message = format!("{} has no {}", G::LANGUAGE, noun.replace("{}", self.marked(sighting.mark)));
            let mut problem =
                Problem::new(Code::ForeignSyntax, message).label(sighting.mark, "written here").help(help);
            problem.suggestions.extend(template.and_then(|(template, certainty)| {
                Some(Suggestion::new(sighting.rewritten(template)?, (certainty == Certainty::Guess).into(), certainty))
            }));
            // Where a program is one expression, there is no next statement to go on with.
            let skip = if let Style::Resume(_) = G::RECOVERY { Skip::File } else { Skip::Whole(sighting.first) };
            Some(Advice { problem, skip })
        })
    }
}
