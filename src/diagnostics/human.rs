//! The report for people, drawn by miette.

use std::fmt::{self, Display};

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, SourceCode, ThemeStyles};

use super::excerpt::Excerpt;
use super::{Problem, Severity, backtrace, words};
use crate::source::SourceMap;

pub fn plain() -> GraphicalTheme {
    GraphicalTheme::unicode_nocolor()
}

pub fn colored() -> GraphicalTheme {
    GraphicalTheme { styles: ThemeStyles::ansi(), ..plain() }
}

pub fn render(problem: &Problem, sources: &SourceMap, theme: GraphicalTheme) -> String {
    let report = Report { problem, excerpt: Excerpt::new(&problem.labels, sources) };
    // Wrapping would split the code in a message, and a search for the message would miss it.
    let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false);
    let mut drawn = String::new();
    if handler.render_report(&mut drawn, &report).is_err() {
        drawn = format!("{}\n\n  {report}\n", problem.code.id());
    }
    let mut text: String = drawn.lines().flat_map(|line| [line.trim_end(), "\n"]).collect();
    if !problem.frames.is_empty() {
        text.push_str("  backtrace, innermost call first:\n");
        for line in backtrace::lines(&problem.frames, sources) {
            text.push_str(&format!("    {line}\n"));
        }
    }
    text
}

#[derive(Debug)]
struct Report<'a> {
    problem: &'a Problem,
    excerpt: Excerpt,
}

impl Display for Report<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&words::printable_lines(&self.problem.message))
    }
}

impl std::error::Error for Report<'_> {}

impl miette::Diagnostic for Report<'_> {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        let word = if self.problem.is_error() { "error" } else { "warning" };
        Some(Box::new(format!("{word}[{}]", self.problem.code.id())))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.problem.code.severity() {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
        })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(words::printable_lines(self.problem.help.as_ref()?)))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(&self.excerpt)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt.labels()))
    }
}
