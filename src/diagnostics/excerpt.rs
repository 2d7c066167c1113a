//! The few lines that a diagnostic shows, made safe to draw.
//!
//! miette never sees the user's file: it would pass control characters to the terminal, count
//! columns in bytes, and panic on a label far along a long line.

use std::collections::BTreeMap;
use std::ops::Range;

use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};
use unicode_width::UnicodeWidthStr;

use super::words;
use crate::source::{SourceFile, SourceMap, Span};

pub const TAB_WIDTH: usize = 4;

/// How much of a line is shown, in bytes.
#[derive(Clone, Copy)]
pub struct Window {
    /// A line of up to this many is shown whole.
    pub whole_line: usize,
    /// How many of a longer one are kept on each side of a label's start and end.
    pub reach: usize,
}

impl Window {
    pub const USUAL: Window = Window { whole_line: 160, reach: 36 };
}

#[derive(Debug, Default)]
pub struct Excerpt {
    text: String,
    lines: Vec<Line>,
    marks: Vec<Mark>,
}

#[derive(Debug)]
struct Line {
    file: String,
    number: usize,
    /// Where it is in the excerpt, with its newline.
    range: Range<usize>,
}

#[derive(Debug)]
struct Mark {
    label: LabeledSpan,
    /// The column in the real file, from 1.
    column: usize,
}

/// A label, as bytes of its file, cut at the end of its first line.
struct Request<'a> {
    range: Range<usize>,
    text: &'a str,
    is_main: bool,
}

impl Excerpt {
    pub fn new(labels: &[(Span, String)], sources: &SourceMap, window: Window) -> Self {
        let mut wanted: BTreeMap<Span, (&SourceFile, usize, Vec<Request>)> = BTreeMap::new();
        for (index, (span, text)) in labels.iter().enumerate() {
            let Some(file) = sources.file(*span) else { continue };
            let range = file.range(*span);
            let marked = file.line_number(range.start);
            for number in marked - 1..=marked + 1 {
                let Some(line) = file.line_range(number) else { continue };
                if number > marked && line.start == file.text.len() {
                    continue;
                }
                let entry = wanted.entry(file.span(line.clone())).or_insert((&**file, number, vec![]));
                if number == marked {
                    let range = range.start..range.end.min(line.end);
                    entry.2.push(Request { range, text, is_main: index == 0 });
                }
            }
        }
        // Runs of adjacent lines are drawn as one snippet, and the main label's comes first.
        let wanted: Vec<_> = wanted.into_iter().collect();
        let mut runs: Vec<_> = wanted.chunk_by(|(line, _), (next, _)| line.end + 1 == next.start).collect();
        runs.sort_by_key(|run| !run.iter().flat_map(|(_, (.., requests))| requests).any(|request| request.is_main));
        let mut excerpt = Self::default();
        for (line, (file, number, requests)) in runs.into_iter().flatten() {
            excerpt.add_line(file, *number, file.range(*line), requests, window);
        }
        excerpt
    }

    pub fn labels(&self) -> impl Iterator<Item = LabeledSpan> {
        self.marks.iter().map(|mark| mark.label.clone())
    }

    fn add_line(&mut self, file: &SourceFile, number: usize, line: Range<usize>, on: &[Request], window: Window) {
        let start = self.text.len();
        let edges = || on.iter().flat_map(|request| [request.range.start, request.range.end]);
        let is_shown = |offset: usize| match on {
            _ if line.len() <= window.whole_line => true,
            [] => offset < line.start + 2 * window.reach,
            _ => edges().any(|edge| edge.abs_diff(offset) <= window.reach),
        };
        let mut moved = BTreeMap::new();
        let mut was_shown = true;
        for (offset, character) in file.text[line.clone()].char_indices() {
            let offset = line.start + offset;
            let shown = is_shown(offset);
            if shown {
                moved.insert(offset, self.text.len());
                self.add_character(character, start);
            } else if was_shown {
                self.text.push('…');
            }
            was_shown = shown;
        }
        let end = self.text.len();
        // The space gives a label on the end of the line something to point at.
        self.text.push_str(" \n");
        for request in on {
            let [from, to] =
                [request.range.start, request.range.end].map(|edge| moved.get(&edge).copied().unwrap_or(end));
            let place = SourceSpan::from(from..self.text.ceil_char_boundary(to.max(from + 1)));
            let text = Some(words::printable(request.text)).filter(|text| !text.is_empty());
            let label = if request.is_main {
                LabeledSpan::new_primary_with_span(text, place)
            } else {
                LabeledSpan::new_with_span(text, place)
            };
            self.marks.push(Mark { label, column: file.position(request.range.start).column });
        }
        let file = words::printable(&file.name);
        self.lines.push(Line { file, number, range: start..self.text.len() });
    }

    fn add_character(&mut self, character: char, line_start: usize) {
        if character == '\t' {
            let spaces = TAB_WIDTH - self.text[line_start..].width() % TAB_WIDTH;
            self.text.extend(std::iter::repeat_n(' ', spaces));
        } else {
            self.text.push(words::visible(character));
        }
    }

    /// Whether line `index` directly follows the one before it in the same file.
    fn follows(&self, index: usize) -> bool {
        let before = index.checked_sub(1).and_then(|before| self.lines.get(before));
        before
            .zip(self.lines.get(index))
            .is_some_and(|(before, line)| before.file == line.file && before.number + 1 == line.number)
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        lines_before: usize,
        lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let line_at = |offset| self.lines.iter().position(|line| line.range.contains(&offset));
        let (mut first, mut last) = line_at(span.offset())
            .zip(line_at(span.offset() + span.len().saturating_sub(1)))
            .filter(|&(first, last)| (first + 1..=last).all(|index| self.follows(index)))
            .ok_or(MietteError::OutOfBounds)?;
        first -= usize::from(lines_before > 0 && self.follows(first));
        last += usize::from(lines_after > 0 && self.follows(last + 1));
        // miette asks for a label with no context only to put its position in the heading.
        let mark = self.marks.iter().find(|mark| lines_before == 0 && mark.label.inner() == span);
        let range = self.lines[first].range.start..self.lines[last].range.end;
        Ok(Box::new(MietteSpanContents::new_named(
            self.lines[first].file.clone(),
            self.text[range.clone()].as_bytes(),
            range.into(),
            self.lines[first].number - 1,
            mark.map_or(0, |mark| mark.column - 1),
            last - first + 1,
        )))
    }
}
