//! The rows of a hex dump around some marked bytes.

use std::fmt::Write;
use std::ops::Range;

use miette::GraphicalTheme;

const ROW: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct MarkedBytes {
    /// Each row's offset and bytes. The middle of a long mark is left out.
    rows: Vec<(usize, Vec<u8>)>,
    marked: Range<usize>,
}

/// Sixteen bytes or fewer, in hexadecimal and then as ASCII. `paint` may colour the byte at an index.
pub fn hex_row(bytes: &[u8], paint: impl Fn(usize, String) -> String) -> String {
    let digits = |index: usize| bytes.get(index).map_or("  ".to_owned(), |byte| paint(index, format!("{byte:02x}")));
    let glyph = |(index, &byte): (usize, &u8)| {
        paint(index, char::from(if (b' '..=b'~').contains(&byte) { byte } else { b'.' }).into())
    };
    let [left, right] = [0..ROW / 2, ROW / 2..ROW].map(|half| Vec::from_iter(half.map(digits)).join(" "));
    format!("{left}  {right}  {}", String::from_iter(bytes.iter().enumerate().map(glyph)))
}

/// Where the digits of a row's byte start.
fn column(index: usize) -> usize {
    3 * index + usize::from(index >= ROW / 2)
}

impl MarkedBytes {
    /// An empty mark stands for the place of one byte, which may be past the end.
    pub fn new(data: &[u8], marked: Range<usize>) -> Self {
        let start = marked.start.min(data.len());
        let marked = start..marked.end.min(data.len()).max(start + 1);
        let (first, last) = (marked.start / ROW, (marked.end - 1) / ROW);
        let mut numbers = vec![first.saturating_sub(1), first, (first + 1).min(last), last];
        numbers.extend(((last + 1) * ROW < data.len()).then_some(last + 1));
        numbers.dedup();
        let row = |number: usize| (number * ROW, data[number * ROW..data.len().min((number + 1) * ROW)].to_vec());
        Self { rows: numbers.into_iter().map(row).collect(), marked }
    }

    pub fn draw(&self, file: &str, label: &str, theme: &GraphicalTheme) -> String {
        let (styles, marked) = (&theme.styles, &self.marked);
        let highlight = styles.highlights.first().copied().unwrap_or_default();
        let digits = format!("{:04x}", self.rows.last().map_or(0, |row| row.0)).len();
        let gutter = " ".repeat(digits + 2);
        let mut out = format!("{gutter}╭─[{}]\n", styles.link.style(format!("{file}, offset {:#x}", marked.start)));
        let mut expected = self.rows[0].0;
        for (offset, bytes) in &self.rows {
            if std::mem::replace(&mut expected, offset + ROW) != *offset {
                let _ = writeln!(out, "{gutter}┆");
            }
            let paint = |index, text: String| {
                if marked.contains(&(offset + index)) { highlight.style(text).to_string() } else { text }
            };
            let line = format!(" {} │ {}", styles.linum.style(format!("{offset:0digits$x}")), hex_row(bytes, paint));
            let _ = writeln!(out, "{}", line.trim_end());
            let own = marked.start.max(*offset)..marked.end.min(offset + ROW);
            if own.is_empty() {
                continue;
            }
            let indent = column(own.start - offset);
            let width = column(own.end - 1 - offset) + 2 - indent;
            let is_last = own.end == marked.end;
            let underline = format!("{}{}", if is_last { "┬" } else { "─" }, "─".repeat(width - 1));
            let _ = writeln!(out, "{gutter}· {:indent$}{}", "", highlight.style(underline));
            if is_last {
                // A label that would run off the right goes to the left of its stem.
                let length = label.chars().count() + 4;
                let (indent, text) = match (indent + 1).checked_sub(length).filter(|_| indent + length > 68) {
                    Some(indent) => (indent, format!("{label} ──╯")),
                    None => (indent, format!("╰── {label}")),
                };
                let _ = writeln!(out, "{gutter}· {:indent$}{}", "", highlight.style(text));
            }
        }
        out + &gutter + "╰────\n"
    }
}
