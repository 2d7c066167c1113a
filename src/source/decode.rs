//! Turns files as people save them into clean text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The bytes are not text in any encoding that we read.
#[derive(Debug, PartialEq, Eq)]
pub struct NotText;

/// Decodes UTF-8, UTF-16 or, failing those, Windows-1252, and [`normalize`]s the result.
pub fn decode(bytes: Vec<u8>) -> Result<String, NotText> {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let text = match marked.or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) => encoding.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes).or_else(|error| legacy_text(error.as_bytes()))?,
    };
    if text.contains('\0') { Err(NotText) } else { Ok(normalize(text)) }
}

/// Decodes one line of input, as UTF-8 or else as Windows-1252.
pub fn decode_line(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.trim_start_matches('\u{feff}').into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// Makes every line end a `\n`, and drops a byte-order mark and a DOS end-of-file mark.
pub fn normalize(mut text: String) -> String {
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    if text.ends_with('\x1a') {
        text.pop();
    }
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// Source starts with ASCII, which in UTF-16 leaves every other byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let is_ascii = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let units = || bytes.chunks_exact(2).take(4);
    if bytes.len() < 4 || !bytes.len().is_multiple_of(2) {
        None
    } else if units().all(|unit| is_ascii(unit[0]) && unit[1] == 0) {
        Some(UTF_16LE)
    } else {
        units().all(|unit| unit[0] == 0 && is_ascii(unit[1])).then_some(UTF_16BE)
    }
}

/// Any bytes decode as Windows-1252, so control characters are the only sign of a binary file.
fn legacy_text(bytes: &[u8]) -> Result<String, NotText> {
    if bytes.iter().any(|&byte| byte < 0x20 && !b"\t\n\r\x0c\x1a\x1b".contains(&byte)) {
        return Err(NotText);
    }
    Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned())
}
