//! Writes diagnostics and notes to standard error, and chooses the behaviour that depends on a terminal.

use std::io::{self, IsTerminal, Write};

use clap::ColorChoice;

use super::args::ErrorFormat;
use crate::diagnostics::{Diagnostic, ReportFormat};
use crate::runtime::Presentation;
use crate::session::Purpose;

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn write_stderr(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Prints a note, but only on a terminal, since some programs read both streams as one.
pub fn note(text: &str) {
    if io::stderr().is_terminal() {
        write_stderr(&format!("note: {text}\n"));
    }
}

/// The purpose that `-e` and the REPL compile for. The overflow lint runs only on a terminal.
pub fn calculator_purpose() -> Purpose {
    if io::stderr().is_terminal() { Purpose::RunAndLint } else { Purpose::Run }
}

/// How `--bits` lays out an integer.
pub fn bits_view() -> Presentation {
    let columns = || terminal_size::terminal_size_of(io::stdout()).map_or(80, |(width, _)| width.0.into());
    if io::stdout().is_terminal() { Presentation::Fully { columns: columns() } } else { Presentation::EveryBase }
}

#[derive(Clone, Copy)]
pub struct Reporter {
    format: ErrorFormat,
    color: ColorChoice,
}

impl Reporter {
    pub fn new(format: ErrorFormat, color: ColorChoice) -> Self {
        Self { format, color }
    }

    pub fn uses_color(self, stream: &impl IsTerminal) -> bool {
        let variable = |name| std::env::var_os(name).unwrap_or_default();
        match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => stream.is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb",
        }
    }

    /// Prints diagnostics. On a terminal, also suggests `ntlang explain`.
    pub fn report(self, diagnostics: &[Diagnostic]) {
        self.report_briefly(diagnostics);
        if let Some(first) =
            diagnostics.first().filter(|_| self.format == ErrorFormat::Human && io::stderr().is_terminal())
        {
            write_stderr(&format!("\nFor an example, run `ntlang explain {}`.\n", first.code()));
        }
    }

    pub fn report_briefly(self, diagnostics: &[Diagnostic]) {
        let (format, gap) = match self.format {
            ErrorFormat::Human if self.uses_color(&io::stderr()) => (ReportFormat::Colored, "\n"),
            ErrorFormat::Human => (ReportFormat::Human, "\n"),
            ErrorFormat::Short => (ReportFormat::Short, ""),
            ErrorFormat::Json => (ReportFormat::Json, ""),
        };
        let columns = terminal_size::terminal_size_of(io::stderr()).map(|(width, _)| width.0.into());
        write_stderr(
            &diagnostics
                .iter()
                .map(|diagnostic| diagnostic.render_within(format, columns))
                .collect::<Vec<_>>()
                .join(gap),
        );
    }
}
