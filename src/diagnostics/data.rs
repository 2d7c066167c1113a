//! An excerpt of the data that a script was reading, with the fault marked in it.

use std::fmt::Write;
use std::ops::Range;

use miette::GraphicalTheme;
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::hex::MarkedBytes;
use super::words;

/// How many characters of a line are kept on each side of the mark.
const REACH: usize = 36;
/// The longest text that is kept whole, in case a string literal spells it.
const LONGEST_LITERAL: usize = 1024;

#[derive(Clone, Debug)]
pub struct DataExcerpt {
    /// The file that the data came from, if that is known.
    pub file: Option<String>,
    /// How many bytes of the data come before the mark.
    pub offset: usize,
    label: String,
    view: View,
    /// All of a short text, and the marked bytes of it.
    whole: Option<(String, Range<usize>)>,
}

#[derive(Clone, Debug)]
enum View {
    Line(MarkedLine),
    Bytes(MarkedBytes),
}

#[derive(Clone, Debug)]
struct MarkedLine {
    number: usize,
    column: usize,
    /// The text before the mark, under it, and after it.
    parts: [String; 3],
}

impl DataExcerpt {
    /// About how much memory one takes.
    pub(super) const BYTES: usize = 1024;

    /// Marks some bytes of a whole text.
    pub fn in_text(text: &str, marked: Range<usize>, label: impl Into<String>) -> Self {
        let start = text[..marked.start].rfind('\n').map_or(0, |newline| newline + 1);
        let end = text[marked.start..].find(['\r', '\n']).map_or(text.len(), |length| marked.start + length);
        let number = 1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..start]).count();
        let in_line = marked.start - start..marked.end.min(end) - start;
        let whole = (text.len() <= LONGEST_LITERAL).then(|| (text.to_owned(), marked));
        Self { whole, ..Self::in_line(&text[start..end], number, start, in_line, label) }
    }

    /// Marks some bytes of one line, which has this `number` and starts at `offset`.
    pub fn in_line(line: &str, number: usize, offset: usize, marked: Range<usize>, label: impl Into<String>) -> Self {
        let (before, under, after) = (&line[..marked.start], &line[marked.clone()], &line[marked.end..]);
        let near = match before.char_indices().nth_back(REACH) {
            Some((cut, _)) => format!("…{}", &before[cut..]),
            None => before.to_owned(),
        };
        let parts = [&near, &*words::shorten(under, REACH), &words::shorten(after, REACH)];
        let parts = parts.map(|part| words::printable(&part.replace('\t', "    ")));
        let line = MarkedLine { number, column: before.chars().count() + 1, parts };
        Self { file: None, offset: offset + marked.start, label: label.into(), view: View::Line(line), whole: None }
    }

    /// Marks some bytes of binary data.
    pub fn in_bytes(data: &[u8], marked: Range<usize>, label: String) -> Self {
        Self { file: None, offset: marked.start, label, view: View::Bytes(MarkedBytes::new(data, marked)), whole: None }
    }

    pub fn in_file(self, file: Option<String>) -> Self {
        Self { file, ..self }
    }

    /// The place, in words for a headline.
    pub fn place(&self) -> String {
        let file = self.file.as_ref().map_or(String::new(), |file| format!(" of `{file}`"));
        match &self.view {
            View::Line(line) => format!("line {}, column {}{file}", line.number, line.column),
            View::Bytes(_) => format!("offset {:#x}{file}", self.offset),
        }
    }

    /// If `literal` is a string literal that spells the data with no escapes: the marked bytes of it, and the label.
    pub(super) fn within_literal(&self, literal: &str) -> Option<(Range<usize>, &str)> {
        let (text, marked) = self.whole.as_ref()?;
        let quotes = [("\"", "\""), ("r\"", "\""), ("r\"\"\"", "\"\"\"")];
        let is_around = |(open, close): &(&str, &str)| {
            literal.strip_prefix(open).and_then(|rest| rest.strip_suffix(close)) == Some(text)
        };
        let start = quotes.into_iter().find(is_around)?.0.len();
        Some((start + marked.start..start + marked.end.max(marked.start + 1), &self.label))
    }

    /// Draws the excerpt as miette draws one of a script.
    pub(super) fn draw(&self, theme: &GraphicalTheme) -> String {
        let file = words::printable(self.file.as_deref().unwrap_or("the data"));
        let MarkedLine { number, column, parts: [before, under, after] } = match &self.view {
            View::Line(line) => line,
            View::Bytes(bytes) => return bytes.draw(&file, &words::printable(&self.label), theme),
        };
        let (styles, gutter) = (&theme.styles, " ".repeat(number.to_string().len() + 2));
        let highlight = styles.highlights.first().copied().unwrap_or_default();
        let heading = format!("{file}:{number}:{column}");
        let (indent, width) = (before.width(), under.width().max(1));
        let underline = format!("{}┬{}", "─".repeat(width / 2), "─".repeat(width - width / 2 - 1));
        let label = format!("╰── {}", words::printable(&self.label));
        let mut out = format!("{gutter}╭─[{}]\n", styles.link.style(heading));
        let _ = writeln!(out, " {} │ {before}{under}{}", styles.linum.style(number), after.trim_end());
        let _ = writeln!(out, "{gutter}· {:indent$}{}", "", highlight.style(underline));
        let _ = writeln!(out, "{gutter}· {:1$}{2}", "", indent + width / 2, highlight.style(label));
        out + &gutter + "╰────\n"
    }

    pub(super) fn to_json(&self) -> serde_json::Value {
        let line = if let View::Line(line) = &self.view { Some(line) } else { None };
        let (number, column) = line.map(|line| (line.number, line.column)).unzip();
        json!({ "file": self.file, "offset": self.offset, "line": number, "column": column, "text": self.label })
    }
}
