//! Decodes bytes that are not valid UTF-8: either Windows-1252, or UTF-8 with a few stray bytes.
//!
//! A byte that is part of no UTF-8 sequence is Windows-1252. A valid sequence is UTF-8, unless Windows-1252 text
//! could have produced it by chance, as `ß“` does. Such ambiguous sequences are decided by the evidence in the rest
//! of the text.

use encoding_rs::WINDOWS_1252;

/// The evidence for each encoding.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    utf8_sequences: usize,
    strays: usize,
}

#[derive(PartialEq)]
enum Piece {
    Ascii,
    Utf8,
    Ambiguous,
    Stray,
}

impl Tally {
    pub fn with(mut self, bytes: &[u8]) -> Self {
        for (piece, bytes) in pieces(bytes) {
            match piece {
                Piece::Utf8 => self.utf8_sequences += bytes.len().div_ceil(2),
                Piece::Stray => self.strays += bytes.len(),
                Piece::Ascii | Piece::Ambiguous => {}
            }
        }
        self
    }
}

/// An upper bound, from the bytes that each character of Windows-1252 takes in UTF-8.
pub fn max_decoded_len(bytes: &[u8]) -> usize {
    let decoded_len = |byte: &u8| match byte {
        0..0x80 => 1,
        0x80..0xA0 => 3,
        _ => 2,
    };
    bytes.iter().map(decoded_len).sum()
}

pub fn decode(bytes: &[u8], tally: Tally) -> String {
    let mut text = String::with_capacity(max_decoded_len(bytes));
    for (piece, bytes) in pieces(bytes) {
        text.push_str(&match piece {
            Piece::Stray => decode_windows_1252(bytes),
            Piece::Ambiguous if tally.utf8_sequences * 2 < tally.strays => decode_windows_1252(bytes),
            _ => String::from_utf8_lossy(bytes),
        });
    }
    text
}

fn decode_windows_1252(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    WINDOWS_1252.decode_without_bom_handling(bytes).0
}

/// Splits bytes into runs of ASCII, of other UTF-8, and of invalid bytes.
fn pieces(bytes: &[u8]) -> impl Iterator<Item = (Piece, &[u8])> {
    let valid = bytes.utf8_chunks().flat_map(|chunk| {
        let runs = chunk.valid().as_bytes().chunk_by(|a, b| a.is_ascii() == b.is_ascii());
        runs.map(|run| (true, run)).chain([(false, chunk.invalid())])
    });
    valid.scan(0, move |end, (is_valid, run)| {
        let before = bytes[..*end].last().copied().unwrap_or(b' ');
        *end += run.len();
        let piece = match run {
            _ if !is_valid => Piece::Stray,
            [first, ..] if first.is_ascii() => Piece::Ascii,
            _ if is_ambiguous(run, before, bytes.get(*end).copied().unwrap_or(b' ')) => Piece::Ambiguous,
            _ => Piece::Utf8,
        };
        Some((piece, run))
    })
}

/// Whether a valid UTF-8 `run` is also plausible in Windows-1252, as a letter followed by punctuation.
fn is_ambiguous(run: &[u8], before: u8, after: u8) -> bool {
    let Ok(character) = String::from_utf8_lossy(run).parse::<char>() else { return false };
    let is_letter = |byte: u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
    let ends_a_word = decode_windows_1252(&run[1..]).chars().all(|mark| "’”“‘»«›‹…–—\u{a0}°²³®™´".contains(mark));
    match character {
        // In Windows-1252 these would start with `Â`, `â` or `ð`, or put a capital after a lowercase letter.
        '\u{80}'..='\u{bf}' | '\u{2000}'..='\u{2fff}' | '\u{10000}'.. => false,
        '\u{c0}'..='\u{24f}' => ends_a_word && is_letter(before) && !before.is_ascii_lowercase() && !is_letter(after),
        '\u{1e00}'..='\u{1eff}' => ends_a_word && !is_letter(after),
        // A lone character of another script is unlikely inside a Latin word.
        _ => ends_a_word || is_letter(before) || is_letter(after),
    }
}
