//! The diagnostic for people, drawn by miette.

use std::fmt::{self, Display};

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, SourceCode, ThemeStyles};
use unicode_width::UnicodeWidthStr;

use super::excerpt::{Excerpt, Window};
use super::{Rendered, Severity, backtrace, fix_preview, words};
use crate::source::SourceMap;

pub fn plain() -> GraphicalTheme {
    GraphicalTheme::unicode_nocolor()
}

pub fn colored() -> GraphicalTheme {
    GraphicalTheme { styles: ThemeStyles::ansi(), ..plain() }
}

/// With `columns`, long lines are cut down until they and their underlines do not wrap.
pub fn render(diag: &Rendered, sources: &SourceMap, theme: GraphicalTheme, columns: Option<usize>) -> String {
    let window = columns.map_or(Window::USUAL, |columns| fitting_window(diag, sources, columns));
    let mut text = draw(diag, sources, theme.clone(), window);
    if let Some(data) = &diag.data {
        text.push_str(&data.draw(&theme));
        if let Some(help) = &diag.help {
            text.push_str(&format!("{}{}\n", theme.styles.help.style("  help: "), words::printable(help)));
        }
    }
    text.push_str(&fix_preview::render(&diag.suggestions, sources, &theme, window));
    if !diag.frames.is_empty() {
        text.push_str("  backtrace, innermost call first:\n");
        for line in backtrace::lines(&diag.frames, sources) {
            text.push_str(&format!("    {line}\n"));
        }
    }
    text
}

fn draw(diag: &Rendered, sources: &SourceMap, theme: GraphicalTheme, window: Window) -> String {
    // Wrapping would split the code in a message, and a search for the message would miss it.
    let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false);
    let report = Report { diag, excerpt: Excerpt::new(&diag.labels, sources, window) };
    let mut drawn = String::new();
    if handler.render_report(&mut drawn, &report).is_err() {
        drawn = format!("{}\n\n  {report}\n", diag.code.id());
    }
    drawn.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}

/// The widest window in which the source and its labels fit, or else the source alone.
fn fitting_window(diag: &Rendered, sources: &SourceMap, columns: usize) -> Window {
    let narrower = [columns.saturating_sub(12), columns / 2].into_iter().flat_map(|whole_line| {
        [36, 28, 20, 14, 9, 5, 2].map(|reach| Window { whole_line: whole_line.min(Window::USUAL.whole_line), reach })
    });
    let windows = || std::iter::once(Window::USUAL).chain(narrower.clone());
    let fits = |window: &Window, gutters: &[char]| {
        let is_in_snippet =
            |line: &&str| line.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit()).starts_with(gutters);
        draw(diag, sources, plain(), *window).lines().filter(is_in_snippet).all(|line| line.width() <= columns)
    };
    let fitting =
        windows().find(|window| fits(window, &['│', '·'])).or_else(|| windows().find(|window| fits(window, &['│'])));
    fitting.unwrap_or(Window { whole_line: 0, reach: 2 })
}

pub fn severity(diag: &Rendered) -> miette::Severity {
    if diag.code.severity() == Severity::Error { miette::Severity::Error } else { miette::Severity::Warning }
}

#[derive(Debug)]
struct Report<'a> {
    diag: &'a Rendered,
    excerpt: Excerpt,
}

impl Display for Report<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&words::printable_lines(&self.diag.message))
    }
}

impl std::error::Error for Report<'_> {}

impl miette::Diagnostic for Report<'_> {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(format!("{}[{}]", self.diag.heading(), self.diag.code.id())))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(severity(self.diag))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        // An excerpt of data goes before the help, so `render` writes both.
        Some(Box::new(words::printable_lines(self.diag.help.as_ref().filter(|_| self.diag.data.is_none())?)))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(&self.excerpt)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt.labels()))
    }
}
