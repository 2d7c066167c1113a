//! Converts between the protocol's positions and our spans. The protocol counts columns in UTF-16 code units, and
//! names files by URI.

use std::path::{Path, PathBuf};

use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::source::{SourceFile, Span};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The path of a `file:` URI, or `None` for a document that is not on disk.
pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    Some(PathBuf::from(if cfg!(windows) { path.trim_start_matches('/') } else { &path }))
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    let path = path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches(['/', '?']), ESCAPED)).parse().ok()
}

pub fn utf16_len(text: &str) -> u32 {
    (if text.is_ascii() { text.len() } else { text.encode_utf16().count() }) as u32
}

/// The byte offset of a UTF-16 column in a line, clamped to the end of the line.
fn column(line: &str, wanted: u32) -> usize {
    let mut passed = 0;
    let mut starts = line.char_indices().skip_while(|(_, character)| {
        passed += character.len_utf16() as u32;
        passed <= wanted
    });
    starts.next().map_or(line.len(), |(at, _)| at)
}

/// The byte offset of a position in the editor's own text, which may have any kind of line ending.
pub fn offset_in(text: &str, position: Position) -> usize {
    let bytes = text.as_bytes();
    let ends =
        memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
    let Some(start) = std::iter::once(0).chain(ends.map(|end| end + 1)).nth(position.line as usize) else {
        return text.len();
    };
    start + column(text[start..].split(['\r', '\n']).next().unwrap_or_default(), position.character)
}

/// The empty span at a position.
pub fn span_at(file: &SourceFile, position: Position) -> Span {
    let offset = match file.line_range(position.line as usize + 1) {
        Some(line) => line.start + column(&file.text[line], position.character),
        None => file.text.len(),
    };
    file.span(offset..offset)
}

fn position(file: &SourceFile, offset: usize) -> Position {
    let line = file.line_number(offset);
    let start = file.line_range(line).map_or(offset, |line| line.start);
    Position::new(line as u32 - 1, utf16_len(&file.text[start..offset]))
}

pub fn range(file: &SourceFile, span: Span) -> Range {
    let bytes = file.range(span);
    Range::new(position(file, bytes.start), position(file, bytes.end))
}
