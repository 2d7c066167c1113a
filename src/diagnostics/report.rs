//! A finished report, and its one-line forms.

use std::fmt::{self, Display};
use std::sync::{Arc, OnceLock};

use serde_json::json;

use super::excerpt::{Excerpt, Window};
use super::{Fix, Problem, Severity, backtrace, human, words};
use crate::source::{Position, SourceMap};

/// The ways to render a [`Diagnostic`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportFormat {
    /// The source with the places marked, help and a backtrace.
    Human,
    /// The same, with terminal colours.
    Colored,
    /// One line: `file:line:column: error[code]: message`.
    Short,
    /// One JSON object on one line.
    Json,
}

/// An error or warning, together with the source that it points into.
#[derive(Clone)]
pub struct Diagnostic {
    problem: Box<Problem>,
    sources: SourceMap,
    /// The file that a report with no label is about.
    subject: Option<String>,
    /// Made when miette first asks for the source.
    excerpt: OnceLock<Arc<Excerpt>>,
}

impl Diagnostic {
    pub(crate) fn new(mut problem: Problem, sources: &SourceMap) -> Self {
        problem.settle(sources);
        Self { problem: Box::new(problem), sources: sources.clone(), subject: None, excerpt: OnceLock::new() }
    }

    /// A report about a whole file, or about none.
    pub(crate) fn unplaced(problem: Problem, file: Option<&str>) -> Self {
        Self { subject: file.map(str::to_owned), ..Self::new(problem, &SourceMap::default()) }
    }

    pub(crate) fn parts(&self) -> (&Problem, &SourceMap) {
        (&self.problem, &self.sources)
    }

    /// The stable code, such as `E0305`.
    pub fn code(&self) -> &'static str {
        self.problem.code.id()
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.problem.code.severity()
    }

    /// The headline.
    pub fn message(&self) -> &str {
        &self.problem.message
    }

    /// Advice on mending it.
    pub fn help(&self) -> Option<&str> {
        self.problem.help.as_deref()
    }

    /// Changes to the source that may mend it, best first. At most one is sure, and then it is alone.
    pub fn fixes(&self) -> Vec<Fix> {
        self.problem.suggestions.iter().map(|suggestion| Fix::new(suggestion, &self.sources)).collect()
    }

    /// Where the main label starts.
    pub fn position(&self) -> Option<Position> {
        Some(self.sources.locate(self.problem.span()?)?.1)
    }

    /// The report as text that ends in a newline.
    pub fn render(&self, format: ReportFormat) -> String {
        self.render_within(format, None)
    }

    /// The same, for a terminal that has so many `columns`.
    pub(crate) fn render_within(&self, format: ReportFormat, columns: Option<usize>) -> String {
        match format {
            ReportFormat::Human => human::render(&self.problem, &self.sources, human::plain(), columns),
            ReportFormat::Colored => human::render(&self.problem, &self.sources, human::colored(), columns),
            ReportFormat::Short => format!("{self}\n"),
            ReportFormat::Json => format!("{}\n", words::json(&self.to_json())),
        }
    }

    fn excerpt(&self) -> &Excerpt {
        self.excerpt.get_or_init(|| Arc::new(Excerpt::new(&self.problem.labels, &self.sources, Window::USUAL)))
    }

    fn file(&self) -> Option<&str> {
        let marked = self.problem.span().and_then(|span| self.sources.file(span));
        marked.map(|file| file.name.as_str()).or(self.subject.as_deref())
    }

    fn to_json(&self) -> serde_json::Value {
        let labels = self.problem.labels.iter().filter_map(|(span, text)| {
            let (file, start) = self.sources.locate(*span)?;
            let (_, end) = self.sources.locate(span.after())?;
            Some(json!({
                "file": file, "line": start.line, "column": start.column,
                "end_line": end.line, "end_column": end.column, "text": text,
            }))
        });
        json!({
            "severity": self.problem.heading(),
            "code": self.code(),
            "message": self.message(),
            "file": self.file(),
            "line": self.position().map(|at| at.line),
            "column": self.position().map(|at| at.column),
            "labels": labels.collect::<Vec<_>>(),
            "help": self.help(),
            "backtrace": backtrace::lines(&self.problem.frames, &self.sources),
            "fixes": self.fixes().iter().map(Fix::to_json).collect::<Vec<_>>(),
        })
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
        let line = format!("{place}{}[{}]: {}", self.problem.heading(), self.code(), self.message());
        formatter.write_str(&words::printable(&line))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        Display::fmt(self, formatter)
    }
}

impl std::error::Error for Diagnostic {}

/// Its source is only the lines that it marks, made safe to draw.
impl miette::Diagnostic for Diagnostic {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.problem.code.id()))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(human::severity(&self.problem))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(words::printable_lines(self.problem.help.as_ref()?)))
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        Some(self.excerpt())
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt().labels()))
    }
}
