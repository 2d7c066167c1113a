//! The standard streams.

use std::io::{self, BufWriter, IsTerminal, Write};

use clap::ColorChoice;

use super::args::ErrorFormat;
use crate::diagnostics::{Diagnostic, ReportFormat};
use crate::host::Host;

/// Standard output: a line at a time for a person, and in blocks for a pipe or file.
pub fn output() -> Box<dyn Write> {
    let stdout = io::stdout().lock();
    if stdout.is_terminal() { Box::new(stdout) } else { Box::new(BufWriter::with_capacity(32 << 10, stdout)) }
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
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

    /// Prints reports, and tells a person how to learn more.
    pub fn report(self, reports: &[Diagnostic]) {
        self.report_briefly(reports);
        if let Some(first) = reports.first().filter(|_| self.format == ErrorFormat::Human && io::stderr().is_terminal())
        {
            say(&format!("\nFor an example, run `ntlang explain {}`.\n", first.code()));
        }
    }

    pub fn report_briefly(self, reports: &[Diagnostic]) {
        let (format, gap) = match self.format {
            ErrorFormat::Human if self.uses_color(&io::stderr()) => (ReportFormat::Colored, "\n"),
            ErrorFormat::Human => (ReportFormat::Human, "\n"),
            ErrorFormat::Short => (ReportFormat::Short, ""),
            ErrorFormat::Json => (ReportFormat::Json, ""),
        };
        say(&reports.iter().map(|report| report.render(format)).collect::<Vec<_>>().join(gap));
    }
}

/// Runs `work`, and then ends the line if its output stopped in the middle of one.
/// The next prompt would otherwise wipe that line.
pub fn ending_the_line<T>(host: Host, work: impl FnOnce(Host) -> T) -> T {
    let mut output = LastByte { output: host.output, last: b'\n' };
    let result = work(Host { input: host.input, output: &mut output, system: host.system });
    if output.last != b'\n' {
        let _ = writeln!(output);
    }
    result
}

struct LastByte<'a> {
    output: &'a mut dyn Write,
    last: u8,
}

impl Write for LastByte<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.output.write(bytes)?;
        self.last = bytes[..written].last().copied().unwrap_or(self.last);
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
