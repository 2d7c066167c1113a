//! What went wrong, where, and how to say so.
//!
//! Every stage describes trouble as a [`Problem`]. Joined with the sources that it points into,
//! a problem becomes a [`Diagnostic`], which can be rendered.

mod backtrace;
mod code;
mod excerpt;
mod human;
mod report;
pub mod words;

pub use backtrace::Frame;
pub use code::{Code, Severity};
pub use report::{Diagnostic, ReportFormat};

use crate::source::Span;

/// Past this many errors, more of them do not help.
pub const MAX_REPORTS: usize = 20;

/// An error or warning. `P` is how its labels name a place.
#[derive(Clone, Debug)]
pub struct Problem<P = Span> {
    pub code: Code,
    pub message: String,
    /// The first label is the main one.
    pub labels: Vec<(P, String)>,
    pub help: Option<String>,
    /// The calls in progress, innermost first.
    pub frames: Vec<Frame>,
    pub tone: Tone,
}

/// How a report is headed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    /// As an error or a warning, by its code.
    Report,
    /// As an aside to a run that went well.
    Note,
}

impl<P> Problem<P> {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), labels: Vec::new(), help: None, frames: Vec::new(), tone: Tone::Report }
    }

    pub fn label(mut self, place: P, text: impl Into<String>) -> Self {
        self.labels.push((place, text.into()));
        self
    }

    /// Adds a label if there is a place for it.
    pub fn label_if(self, place: Option<P>, text: impl Into<String>) -> Self {
        match place {
            Some(place) => self.label(place, text),
            None => self,
        }
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    /// The same problem with its places named another way.
    pub fn placed<Q>(self, mut place: impl FnMut(P) -> Q) -> Problem<Q> {
        let labels = self.labels.into_iter().map(|(at, text)| (place(at), text)).collect();
        let Self { code, message, help, frames, tone, .. } = self;
        Problem { code, message, labels, help, frames, tone }
    }

    pub fn heading(&self) -> &'static str {
        match (self.tone, self.code.severity()) {
            (Tone::Note, _) => "note",
            (_, Severity::Error) => "error",
            (_, Severity::Warning) => "warning",
        }
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}

impl Problem {
    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        512 + self.message.len() + 64 * self.frames.len()
    }

    /// The place of the main label.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|(span, _)| *span)
    }
}
