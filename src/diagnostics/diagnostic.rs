//! A finished diagnostic, and its one-line forms.

use std::fmt::{self, Display};
use std::sync::{Arc, OnceLock};

use serde_json::json;

use super::excerpt::{Excerpt, Window};
use super::{Diag, Fix, KeywordSpellings, Rendered, Severity, backtrace, human, words};
use crate::source::{Position, SourceMap};

/// The ways to render a [`Diagnostic`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportFormat {
    /// The source with the places marked, help and a backtrace.
    Human,
    /// [`Human`](Self::Human), with terminal colours.
    Colored,
    /// One line: `file:line:column: error[code]: message`.
    Short,
    /// One JSON object on one line.
    Json,
}

/// An error or warning, together with the source that it points into.
#[derive(Clone)]
pub struct Diagnostic {
    diag: Box<Rendered>,
    sources: SourceMap,
    /// The file that a diagnostic with no label is about.
    subject: Option<String>,
    /// Made when miette first asks for the source.
    excerpt: OnceLock<Arc<Excerpt>>,
}

impl Diagnostic {
    pub(crate) fn new(diag: Diag, sources: &SourceMap) -> Self {
        Self::with_keywords(diag, sources, &KeywordSpellings::default())
    }

    /// A diagnostic in a file whose grammar spells some keywords its own way.
    pub(crate) fn with_keywords(diag: Diag, sources: &SourceMap, spellings: &KeywordSpellings) -> Self {
        let diag = diag.render(sources, spellings);
        Self { diag: Box::new(diag), sources: sources.clone(), subject: None, excerpt: OnceLock::new() }
    }

    /// A diagnostic about a whole file, or about none.
    pub(crate) fn unplaced(diag: Diag, file: Option<&str>) -> Self {
        Self { subject: file.map(str::to_owned), ..Self::new(diag, &SourceMap::default()) }
    }

    pub(crate) fn parts(&self) -> (&Rendered, &SourceMap) {
        (&self.diag, &self.sources)
    }

    /// The stable code, such as `E0305`.
    pub fn code(&self) -> &'static str {
        self.diag.code.id()
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.diag.code.severity()
    }

    /// The headline.
    pub fn message(&self) -> &str {
        &self.diag.message
    }

    /// Advice on fixing it.
    pub fn help(&self) -> Option<&str> {
        self.diag.help.as_deref()
    }

    /// Changes to the source that may fix it, best first. If one is [sure](Fix::sure), it is the only one.
    pub fn fixes(&self) -> Vec<Fix> {
        self.diag.suggestions.iter().map(|suggestion| Fix::new(suggestion, &self.sources)).collect()
    }

    /// Where the main label starts.
    pub fn position(&self) -> Option<Position> {
        Some(self.sources.locate(self.diag.span()?)?.1)
    }

    /// The diagnostic as text that ends in a newline.
    pub fn render(&self, format: ReportFormat) -> String {
        self.render_within(format, None)
    }

    /// Like [`Self::render`], for a terminal that is `columns` wide.
    pub(crate) fn render_within(&self, format: ReportFormat, columns: Option<usize>) -> String {
        match format {
            ReportFormat::Human => human::render(&self.diag, &self.sources, human::plain(), columns),
            ReportFormat::Colored => human::render(&self.diag, &self.sources, human::colored(), columns),
            ReportFormat::Short => format!("{self}\n"),
            ReportFormat::Json => format!("{}\n", words::json(&self.to_json())),
        }
    }

    fn excerpt(&self) -> &Excerpt {
        self.excerpt.get_or_init(|| Arc::new(Excerpt::new(&self.diag.labels, &self.sources, Window::USUAL)))
    }

    fn file(&self) -> Option<&str> {
        let marked = self.diag.span().and_then(|span| self.sources.file(span));
        marked.map(|file| file.name.as_str()).or(self.subject.as_deref())
    }

    fn to_json(&self) -> serde_json::Value {
        let labels = self.diag.labels.iter().filter_map(|(span, text)| {
            let (file, start) = self.sources.locate(*span)?;
            let (_, end) = self.sources.locate(span.after())?;
            Some(json!({
                "file": file, "line": start.line, "column": start.column,
                "end_line": end.line, "end_column": end.column, "text": text,
            }))
        });
        let mut object = json!({
            "severity": self.diag.heading(),
            "code": self.code(),
            "message": self.message(),
            "file": self.file(),
            "line": self.position().map(|at| at.line),
            "column": self.position().map(|at| at.column),
            "labels": labels.collect::<Vec<_>>(),
            "help": self.help(),
            "backtrace": backtrace::lines(&self.diag.frames, &self.sources),
            "fixes": self.fixes().iter().map(Fix::to_json).collect::<Vec<_>>(),
        });
        if let Some(data) = &self.diag.data {
            object["data"] = data.to_json();
        }
        object
    }
}

/// The short form, without a newline.
impl Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let place = match (self.file(), self.position()) {
            (Some(file), Some(at)) => format!("{file}:{}:{}: ", at.line, at.column),
            (Some(file), None) => format!("{file}: "),
            (None, _) => String::new(),
        };
        let line = format!("{place}{}[{}]: {}", self.diag.heading(), self.code(), self.message());
        formatter.write_str(&words::printable(&line))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        Display::fmt(self, formatter)
    }
}

impl std::error::Error for Diagnostic {}

/// The source that miette sees is only the marked lines, made safe to draw.
impl miette::Diagnostic for Diagnostic {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.diag.code.id()))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(human::severity(&self.diag))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(words::printable_lines(self.diag.help.as_ref()?)))
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        Some(self.excerpt())
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt().labels()))
    }
}
