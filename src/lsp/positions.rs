//! Converts between the protocol's positions and our spans. The protocol counts columns in UTF-16 code units.

use gen_lsp_types::{Position, Range};

use crate::source::{SourceFile, Span};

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
    Position::new(file.line_number(offset) as u32 - 1, file.utf16_column(offset) as u32)
}

pub fn range(file: &SourceFile, span: Span) -> Range {
    let bytes = file.range(span);
    Range::new(position(file, bytes.start), position(file, bytes.end))
}
