//! What went wrong, where, and how to say so.
//!
//! Every stage describes trouble as a [`Diag`]. Joined with the sources that it points into,
//! a diagnostic becomes a [`Diagnostic`], which can be rendered.

mod applicable;
mod backtrace;
mod code;
mod data;
mod diagnostic;
mod excerpt;
mod fix;
mod fix_preview;
mod hex;
mod human;
mod message;
mod spelling;
mod suggestion;
pub mod words;

pub use applicable::applicable_fixes;
pub use backtrace::Frame;
pub use code::{Code, Severity};
pub use data::DataExcerpt;
pub use diagnostic::{Diagnostic, ReportFormat};
pub use fix::{Edit, Fix};
pub use hex::hex_row;
pub(crate) use message::message;
pub use message::{KeywordSpellings, Message};
pub use spelling::{Fluency, spelling_suggestions};
pub use suggestion::{Applicability, Basis, CLEAR_LEAD, Change, Cost, Side, Suggestion, patch_of};

use crate::source::{SourceMap, Span};

/// Past this many errors, more of them do not help.
pub const MAX_DIAGNOSTICS: usize = 20;

/// An error or warning. `P` is how its labels name a place.
#[derive(Clone, Debug)]
pub struct Diag<P = Span> {
    pub code: Code,
    pub message: Message,
    /// The first label is the main one.
    pub labels: Vec<(P, Message)>,
    pub help: Option<Help>,
    pub suggestions: Vec<Suggestion<P>>,
    /// The calls in progress, innermost first.
    pub frames: Vec<Frame>,
    pub level: Level,
    pub subject: Option<Subject>,
    pub data: Option<Box<DataExcerpt>>,
}

/// What a diagnostic is about, for code that must know without reading its message.
#[derive(Clone, Debug)]
pub enum Subject {
    /// A name that means nothing.
    Name(String),
    /// The value that the headline calls "this", as it prints.
    Value(String),
}

#[derive(Clone, Debug)]
pub enum Help {
    Text(Message),
    /// "did you mean `x`?". The name is the best spelling suggestion so far, and a better one may replace it.
    DidYouMean(String),
}

impl Help {
    pub fn render(&self, spellings: &KeywordSpellings) -> String {
        match self {
            Help::Text(text) => text.render(spellings),
            Help::DidYouMean(name) => format!("did you mean {}?", words::code(name)),
        }
    }
}

/// A diagnostic whose suggestions are ranked and whose texts are final.
#[derive(Clone, Debug)]
pub struct Rendered {
    pub code: Code,
    pub message: String,
    pub labels: Vec<(Span, String)>,
    pub help: Option<String>,
    pub suggestions: Vec<Suggestion>,
    pub frames: Vec<Frame>,
    pub level: Level,
    pub data: Option<Box<DataExcerpt>>,
}

impl Rendered {
    pub fn heading(&self) -> &'static str {
        match (self.level, self.code.severity()) {
            (Level::Note, _) => "note",
            (_, Severity::Error) => "error",
            (_, Severity::Warning) => "warning",
        }
    }

    /// The place of the main label.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|(span, _)| *span)
    }
}

/// How a diagnostic is headed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// As an error or a warning, by its code.
    ByCode,
    /// As an aside to a run that went well.
    Note,
}

impl<P> Diag<P> {
    pub fn new(code: Code, message: impl Into<Message>) -> Self {
        let (labels, help, suggestions, frames, subject, data) = Default::default();
        Self { code, message: message.into(), labels, help, suggestions, frames, level: Level::ByCode, subject, data }
    }

    pub fn label(mut self, place: P, text: impl Into<Message>) -> Self {
        self.labels.push((place, text.into()));
        self
    }

    /// Adds a label if there is a place for it.
    pub fn label_if(self, place: Option<P>, text: impl Into<Message>) -> Self {
        match place {
            Some(place) => self.label(place, text),
            None => self,
        }
    }

    pub fn help(mut self, text: impl Into<Message>) -> Self {
        self.help = Some(Help::Text(text.into()));
        self
    }

    pub fn about(mut self, subject: Subject) -> Self {
        self.subject = Some(subject);
        self
    }

    /// Shows the place in some data that is at fault.
    pub fn in_data(mut self, excerpt: DataExcerpt) -> Self {
        self.data = Some(Box::new(excerpt));
        self
    }

    pub fn suggest(mut self, suggestion: Suggestion<P>) -> Self {
        self.suggestions.extend((!suggestion.changes.is_empty()).then_some(suggestion));
        self
    }

    /// Offers changes, if there are any, as a fix that may be applied automatically.
    pub fn fix(self, changes: impl IntoIterator<Item = Change<P>>) -> Self {
        self.suggest(Suggestion::new(changes, 0, Applicability::MachineApplicable))
    }

    /// Offers changes, if there are any, that only the author can judge.
    pub fn guess(self, changes: impl IntoIterator<Item = Change<P>>) -> Self {
        self.suggest(Suggestion::new(changes, 1, Applicability::MaybeIncorrect))
    }

    /// Offers changes as a [`fix`](Self::fix) if they certainly keep the meaning, and otherwise as a [`guess`](Self::guess).
    pub fn fix_if(self, is_exact: bool, changes: impl IntoIterator<Item = Change<P>>) -> Self {
        if is_exact { self.fix(changes) } else { self.guess(changes) }
    }

    /// Offers [`spelling_suggestions`], and asks about the best in place of any help.
    pub fn with_spelling_suggestions(mut self, suggestions: Vec<Suggestion<P>>) -> Self {
        self.suggestions.extend(suggestions);
        self.help = self.did_you_mean().or(self.help);
        self
    }

    /// The help that asks about the first spelling suggestion, if there is one.
    pub fn did_you_mean(&self) -> Option<Help> {
        let best = self.suggestions.iter().find(|suggestion| suggestion.basis == Basis::Spelling)?;
        Some(Help::DidYouMean(best.changes.first()?.text.clone()))
    }

    /// Converts every place in the diagnostic.
    pub fn map_places<Q>(self, mut place: impl FnMut(P) -> Q) -> Diag<Q> {
        let labels = self.labels.into_iter().map(|(at, text)| (place(at), text)).collect();
        let suggestions = self.suggestions.into_iter().map(|suggestion| suggestion.map_places(&mut place)).collect();
        let Self { code, message, help, frames, level, subject, data, .. } = self;
        Diag { code, message, labels, help, suggestions, frames, level, subject, data }
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}

impl Diag {
    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        512 + self.message.bytes()
            + self.data.as_ref().map_or(0, |_| DataExcerpt::BYTES)
            + Frame::BYTES * self.frames.len()
    }

    /// Adds another use of the same unknown name.
    pub fn also_at(&mut self, place: Span) {
        const MAX_LABELS: usize = 4;
        self.labels.extend((self.labels.len() < MAX_LABELS).then(|| (place, "also used here".into())));
        for suggestion in self.suggestions.iter_mut().filter(|suggestion| suggestion.basis == Basis::Spelling) {
            suggestion.changes.push(Change { place, ..suggestion.changes[0].clone() });
        }
    }

    pub fn has_automatic_fix(&self) -> bool {
        let mut suggestions = self.suggestions.clone();
        suggestion::rank(&mut suggestions);
        suggestions.first().is_some_and(|best| best.applicability == Applicability::MachineApplicable)
    }

    fn render(mut self, sources: &SourceMap, spellings: &KeywordSpellings) -> Rendered {
        self.rank_suggestions(sources);
        self.mark_data_in_literal(sources);
        Rendered {
            code: self.code,
            message: self.message.render(spellings),
            labels: self.labels.iter().map(|(span, text)| (*span, text.render(spellings))).collect(),
            help: self.help.map(|help| help.render(spellings)),
            suggestions: self.suggestions,
            frames: self.frames,
            level: self.level,
            data: self.data,
        }
    }

    /// Data that is written out in the script is marked there, and needs no excerpt of its own.
    fn mark_data_in_literal(&mut self, sources: &SourceMap) {
        let (Some(data), Some(span)) = (&self.data, self.span()) else { return };
        if let Some((marked, label)) = data.within_literal(sources.text(span)) {
            self.labels[0] = (span.part(marked.start, marked.len()), label.to_owned().into());
            self.data = None;
        }
    }

    /// Ranks the suggestions. If one stands out, the diagnostic marks its line and its help describes it.
    fn rank_suggestions(&mut self, sources: &SourceMap) {
        let question = self.did_you_mean();
        let Some(best) = suggestion::rank(&mut self.suggestions) else { return };
        let line = |span| sources.locate(span).map(|(_, position)| position.line);
        let is_marked = |change: &Change| self.span().and_then(line) == line(change.span());
        if best.basis == Basis::Search && !best.changes.iter().any(is_marked) {
            self.labels.insert(0, (best.changes[0].span(), "the mistake seems to be here".into()));
        }
        match best.basis {
            Basis::Spelling if matches!(self.help, Some(Help::DidYouMean(_))) => {
                self.help = self.did_you_mean().or(question)
            }
            Basis::Search if !self.suggestions.is_empty() && !best.is_covered_by_help => {
                self.help = Some(Help::Text(best.reason(sources).into()))
            }
            _ => {}
        }
    }

    /// The place of the main label.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|(span, _)| *span)
    }
}
