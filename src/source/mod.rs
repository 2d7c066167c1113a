//! Source text: decoding, source files, spans and the source map.

mod columns;
mod decode;
mod encode;
mod lines;
mod mixed;
mod patch;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use columns::Counts;
pub use decode::{NotText, decode, decoding_overhead, normalize};
pub use encode::patch_bytes;
pub use lines::LineReader;
pub use patch::Patch;

/// The largest source file, in bytes.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// The limit on the total size of one interpreter's sources. A node has only 30 bits for an offset.
const MAX_TOTAL_BYTES: usize = 1 << 30;

/// A range of bytes in a [`SourceMap`]. Files occupy disjoint offsets, so a span also identifies its file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// A dummy span that lies in no file.
    pub const NOWHERE: Span = Span { start: MAX_TOTAL_BYTES as u32 - 1, end: MAX_TOTAL_BYTES as u32 - 1 };

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    /// The `length` bytes that begin `offset` bytes into this span.
    pub fn part(self, offset: usize, length: usize) -> Span {
        let start = self.start + offset as u32;
        Span { start, end: start + length as u32 }
    }

    /// The empty span just past this one.
    pub fn after(self) -> Span {
        Span { start: self.end, end: self.end }
    }
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
}

/// One script, REPL entry or grammar.
#[derive(Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
    base: u32,
    line_starts: OnceLock<Vec<u32>>,
    counts: Counts,
}

/// Spaces in place of all of a text but its line ends, so that offsets and line numbers stay as they are.
pub fn blanked(text: &str) -> String {
    text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect()
}

impl SourceFile {
    /// Whether the file is too long to be parsed repeatedly, as the search for fixes does.
    pub fn is_long(&self) -> bool {
        self.text.len() >= 50_000
    }

    /// The span of a range of this file's bytes.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span { start: self.base + range.start as u32, end: self.base + range.end as u32 }
    }

    /// The bytes of this file that `span` covers.
    pub fn range(&self, span: Span) -> Range<usize> {
        let offset = |at: u32| self.text.floor_char_boundary(at.saturating_sub(self.base) as usize);
        offset(span.start)..offset(span.end.max(span.start))
    }

    /// A substitute file with different text, whose offsets begin at `start`. Spans into it point into this file.
    pub fn stand_in(&self, start: Span, text: String) -> SourceFile {
        SourceFile {
            name: self.name.clone(),
            text,
            base: start.start,
            line_starts: Default::default(),
            counts: Counts::default(),
        }
    }

    /// A substitute file that keeps only `parts`, which must be in order, and blanks out the text between them.
    pub fn only(&self, parts: &[Span]) -> SourceFile {
        let whole = parts.iter().copied().reduce(Span::to).unwrap_or(self.span(0..0));
        let mut text = String::new();
        let mut done = self.range(whole).start;
        for part in parts.iter().map(|&part| self.range(part)) {
            text.push_str(&blanked(&self.text[done..part.start]));
            done = part.end;
            text.push_str(&self.text[part]);
        }
        self.stand_in(whole, text)
    }

    pub fn whole(&self) -> Span {
        self.span(0..self.text.len())
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_number(offset);
        let start = self.line_starts()[line - 1] as usize;
        Position { line, column: self.counts.between(&self.text, start..offset).characters + 1 }
    }

    /// How many UTF-16 code units come before `offset` on its line.
    pub fn utf16_column(&self, offset: usize) -> usize {
        self.counts.between(&self.text, self.line_around(offset).start..offset).utf16_units
    }

    pub fn line_number(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start as usize <= offset)
    }

    /// The number of the line that a span starts on.
    pub fn line_of(&self, span: Span) -> usize {
        self.line_number(self.range(span).start)
    }

    /// The byte range of the line that contains `offset`, without its line ending.
    pub fn line_around(&self, offset: usize) -> Range<usize> {
        self.line_range(self.line_number(offset)).unwrap_or_default()
    }

    /// The byte range of the line with this number, without its line ending.
    pub fn line_range(&self, number: usize) -> Option<Range<usize>> {
        let starts = self.line_starts();
        let start = *starts.get(number.checked_sub(1)?)? as usize;
        Some(start..starts.get(number).map_or(self.text.len(), |&next| next as usize - 1))
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_newlines = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(after_newlines).collect()
        })
    }
}

/// Every source that an interpreter has read, so that a diagnostic can point into an earlier one.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    /// The files, sorted by offset.
    files: Vec<Arc<SourceFile>>,
    /// The spans of the files that were added since the last [`Self::take_new`].
    new: Vec<Span>,
}

impl SourceMap {
    /// Adds a file. `None` if it exceeds the size limit, or the map has run out of offsets.
    pub fn add(&mut self, name: &str, text: String) -> Option<Arc<SourceFile>> {
        // The gap keeps the end of a file from looking like the line before the next file.
        let base_at = |index: usize| index.checked_sub(1).map_or(0, |last| self.files[last].whole().end + 2);
        let end_at = |index: usize| self.files.get(index).map_or(Span::NOWHERE.start, |next| next.base);
        let fits = |&index: &usize| base_at(index) as usize + text.len() + 2 <= end_at(index) as usize;
        let index = (0..=self.files.len()).rev().find(fits).filter(|_| text.len() <= MAX_SOURCE_BYTES)?;
        let base = base_at(index);
        let line_starts = Default::default();
        let file = Arc::new(SourceFile { name: name.to_owned(), text, base, line_starts, counts: Counts::default() });
        self.new.push(file.whole());
        self.files.insert(index, file.clone());
        Some(file)
    }

    /// Adds a source that is built into the interpreter, or returns it if it was added before.
    pub fn add_once(&mut self, name: &str, text: &str) -> Option<Arc<SourceFile>> {
        let known = self.files.iter().find(|file| file.name == name && file.text == text).cloned();
        if known.is_some() {
            return known;
        }
        let file = self.add(name, text.to_owned())?;
        self.new.pop();
        Some(file)
    }

    /// The spans of the files that were added since the last call, except built-in ones.
    pub fn take_new(&mut self) -> Vec<Span> {
        std::mem::take(&mut self.new)
    }

    pub fn retain(&mut self, is_kept: impl Fn(&SourceFile) -> bool) {
        self.files.retain(|file| is_kept(file));
    }

    pub fn file(&self, span: Span) -> Option<&Arc<SourceFile>> {
        let after = self.files.partition_point(|file| file.base <= span.start);
        Some(&self.files[after.checked_sub(1)?]).filter(|file| span.start <= file.whole().end + 1)
    }

    pub fn text(&self, span: Span) -> &str {
        self.file(span).map_or("", |file| &file.text[file.range(span)])
    }

    /// The name of a span's file, and the position where the span starts.
    pub fn locate(&self, span: Span) -> Option<(&str, Position)> {
        let file = self.file(span)?;
        Some((&file.name, file.position(file.range(span).start)))
    }
}
