//! Gives the advice in [`crate::suggest`] what it needs from a session.

use std::rc::Rc;

use super::Session;
use crate::diagnostics::Diag;
use crate::frontend::FrontEnd;
use crate::ids::Symbol;
use crate::runtime::{RuntimeError, Value};
use crate::source::Span;
use crate::suggest::file_tokens::FileTokens;
use crate::suggest::names::Advisor;

impl Session {
    /// Runs `work` with an advisor for the file that holds `place`.
    pub(super) fn with_advisor<T>(&self, place: Span, work: impl FnOnce(Advisor) -> T) -> T {
        let tokens = self.tokens_around(place);
        let name_hints = self.language.name_hints;
        work(Advisor { program: &self.program, library: &self.library, name_hints, tokens: &tokens })
    }

    /// The diagnostic for an error that has ended a run.
    pub(super) fn advise(&self, error: RuntimeError) -> Diag {
        let exists =
            |global: Symbol| self.memory.globals.get(global.0 as usize).is_some_and(|&value| value != Value::Unset);
        let place = error.diag.span().unwrap_or(Span::NOWHERE);
        self.with_advisor(place, |advisor| advisor.advise(error.uncaught(), self.language.runtime_hints, &exists))
    }

    /// The front end that read the file which holds `place`.
    pub(super) fn front_end_at(&self, place: Span) -> Rc<dyn FrontEnd> {
        let dialect = self.dialects.iter().rfind(|(file, _)| file.contains(place));
        dialect.map_or(&self.front_end, |(_, front_end)| front_end).clone()
    }

    /// The tokens of the file that holds `place`, by the grammar that it was read with.
    pub(super) fn tokens_around(&self, place: Span) -> FileTokens {
        let front_end = self.front_end_at(place);
        FileTokens::new(self.program.sources.file(place).cloned(), Box::new(move |text| front_end.code_tokens(text)))
    }
}
