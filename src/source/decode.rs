//! Decodes a source file's bytes: detects the encoding, and normalises line endings.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::mixed::{self, Tally};

/// How many leading bytes are examined to detect the encoding.
pub(super) const SAMPLE_BYTES: usize = 4096;

/// The bytes are not text in any encoding that we read.
#[derive(Debug, PartialEq, Eq)]
pub struct NotText;

/// Decodes UTF-8, UTF-16 or Windows-1252, and [`normalize`]s the result.
pub fn decode(bytes: Vec<u8>) -> Result<String, NotText> {
    let text = match (detect_encoding(&bytes), String::from_utf8(bytes)) {
        (Some(encoding), text) => {
            encoding.decode(&text.map_or_else(|error| error.into_bytes(), Vec::from)).0.into_owned()
        }
        (None, Ok(text)) => text,
        // Any bytes decode as Windows-1252, so control characters are the only evidence of a binary file.
        (None, Err(error)) if error.as_bytes().iter().any(|&byte| is_control(byte.into())) => return Err(NotText),
        (None, Err(error)) => mixed::decode(error.as_bytes(), Tally::default().with(error.as_bytes())),
    };
    if text.contains('\0') { Err(NotText) } else { Ok(normalize(text)) }
}

/// The most memory that [`decode`] needs in addition to `bytes`.
pub fn decoding_overhead(bytes: &[u8]) -> usize {
    match detect_encoding(bytes) {
        None if std::str::from_utf8(bytes).is_ok() => 0,
        None => mixed::max_decoded_len(bytes),
        // Two bytes of UTF-16 may become three of UTF-8.
        Some(_) => bytes.len() / 2 * 3,
    }
}

/// Converts every line ending to `\n`, and drops a byte-order mark and a DOS end-of-file mark.
pub fn normalize(mut text: String) -> String {
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    if text.ends_with('\x1a') {
        text.pop();
    }
    if !text.contains('\r') {
        return text;
    }
    let mut bytes = text.into_bytes();
    let mut previous = 0;
    bytes.retain_mut(|byte| {
        let ends_crlf = previous == b'\r' && *byte == b'\n';
        previous = *byte;
        if *byte == b'\r' {
            *byte = b'\n';
        }
        !ends_crlf
    });
    String::from_utf8(bytes).expect("only ASCII was changed")
}

/// The encoding that a byte-order mark names, or UTF-16 if the start of the text looks like it.
pub(super) fn detect_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    Encoding::for_bom(sample).map(|(encoding, _)| encoding).or_else(|| {
        let little = utf16_score(sample, u16::from_le_bytes);
        let big = utf16_score(sample, u16::from_be_bytes);
        (little.max(big) > 0).then_some(if little >= big { UTF_16LE } else { UTF_16BE })
    })
}

/// Scores a sample as UTF-16 by counting its ASCII code units, whose zero bytes no other encoding has. Returns 0 if
/// it is not UTF-16.
fn utf16_score(sample: &[u8], unit: fn([u8; 2]) -> u16) -> usize {
    let units = || sample.as_chunks().0.iter().map(|&bytes| unit(bytes));
    let ascii = units().filter(|&unit| unit < 0x80).count();
    let is_mostly_ascii = ascii * 2 > units().len() && sample.len() >= 4;
    // In a non-Latin script, the line endings may be the only ASCII. But one stray NUL beside a line ending, in text
    // that is not UTF-16, looks the same.
    let line_ends = units().filter(|&unit| matches!(unit, 0x0A | 0x0D)).count();
    let has_some_ascii = ascii * 3 >= units().len() && sample.len() >= 4 || line_ends > 0;
    let is_enough = is_mostly_ascii || has_some_ascii && !is_text_apart_from_nuls(sample);
    let errors = char::decode_utf16(units()).filter(Result::is_err).count();
    // One decoding error is allowed, since the sample may end inside a surrogate pair.
    if is_enough && errors <= 1 && !units().any(is_control) { ascii } else { 0 }
}

/// Whether a sample would be text in UTF-8 or Windows-1252 if it had no NULs.
fn is_text_apart_from_nuls(sample: &[u8]) -> bool {
    let invalid_bytes: usize = sample.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    // A Latin script has few accented letters, where a quarter of the bytes of Chinese in UTF-16 are not ASCII.
    invalid_bytes * 8 <= sample.len() && !sample.iter().any(|&byte| byte != 0 && is_control(byte.into()))
}

fn is_control(unit: u16) -> bool {
    unit < 0x20 && !b"\t\n\r\x0c\x1a\x1b".contains(&(unit as u8))
}
