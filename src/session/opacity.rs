//! Keeps a language's library and templates out of its users' diagnostics.
//!
//! Say that a script calls the library's `car`, which calls `require_pair`, which fails. The diagnostic then marks the
//! script's call, and its backtrace starts with the script's function around that.

use super::Session;
use crate::diagnostics::{Code, Diag, Frame};
use crate::source::Span;

impl Session {
    /// The name of the language that a grammar file has defined for the session's scripts.
    pub fn language_name(&self) -> Option<&str> {
        self.front_end.extras()?.language.as_deref()
    }

    /// The source of the libraries that diagnostics and views leave out. `None` if they hide nothing.
    pub fn hidden_libraries(&self) -> Option<Vec<Span>> {
        let front_ends = std::iter::once(&self.front_end).chain(self.dialects.last().map(|(_, front_end)| front_end));
        let extras = front_ends.filter_map(|front_end| front_end.extras()).find(|extras| extras.language.is_some())?;
        (!self.shows_library).then(|| extras.libraries.iter().map(|library| library.whole()).collect())
    }

    /// `None` if the diagnostic has no place in the user's own source, and so must stay as it is.
    pub(super) fn without_library(&self, diag: &Diag) -> Option<Diag> {
        let libraries = self.hidden_libraries().filter(|_| !diag.code.is_about_grammar())?;
        let is_in_library = |span: Span| libraries.iter().any(|library| library.contains(span));
        let is_users = |span: Span| !self.grammar_files.iter().any(|file| file.contains(span));
        let mut diag = diag.clone();
        let is_library_error = is_in_library(diag.span()?);
        diag.labels.retain(|&(span, _)| is_users(span));
        if is_library_error {
            let call = diag.frames.iter().find(|frame| frame.is_call() && is_users(frame.call))?.call;
            diag.labels.insert(0, (call, if diag.labels.is_empty() { "here" } else { "" }.into()));
            diag.suggestions.clear();
        } else if let (Code::Failed, [(_, label)]) = (diag.code, &mut diag.labels[..]) {
            *label = "here".into();
        }
        // The help is about the library's own code, unless it is about a limit.
        if diag.code == Code::Failed
            || is_library_error && diag.code.can_be_caught() && diag.code != Code::DivisionByZero
        {
            diag.help = None;
        }
        // A frame is one of the library's if the place that its function had reached is in the library.
        let mut is_librarys = is_library_error;
        let mut frames: Vec<Frame> = Vec::new();
        for frame in std::mem::take(&mut diag.frames) {
            let is_called_by_library = is_in_library(frame.call);
            match frames.last_mut() {
                Some(callback) if is_librarys && is_in_library(callback.call) => callback.call = frame.call,
                _ if is_librarys => {}
                _ => frames.push(frame),
            }
            is_librarys = is_called_by_library;
        }
        Some(Diag { frames, ..diag }).filter(|diag| !diag.labels.is_empty())
    }
}
