//! Applies a patch to a file's original bytes, keeping its encoding, its line endings and every untouched byte.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::decode::{decode, detect_encoding};
use super::patch::Patch;

/// Applies `patch` to `bytes`, which decode to `text`. `None` if the result would not decode to the patched text.
pub fn patch_bytes(bytes: &[u8], text: &str, patch: &Patch) -> Option<Vec<u8>> {
    let detected = detect_encoding(bytes);
    let wanted = patch.apply(text);
    let encodings = match detected {
        Some(encoding) => vec![encoding],
        None if std::str::from_utf8(bytes).is_ok() => vec![UTF_8],
        None if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) => vec![UTF_8, WINDOWS_1252],
        None => vec![WINDOWS_1252, UTF_8],
    };
    encodings.into_iter().find_map(|encoding| {
        let mark = Encoding::for_bom(bytes).map_or(0, |(_, length)| length);
        let mut reader = Reader { bytes, at: mark, encoding: detected.unwrap_or(UTF_8), line_end: None };
        let mut changed = Vec::new();
        let mut copied = 0;
        let mut read = 0;
        for (range, new) in patch.changes() {
            reader.pass(&text[read..range.start]);
            changed.extend(bytes.get(copied..reader.at)?);
            reader.pass(&text[range.clone()]);
            copied = reader.at;
            read = range.end;
            changed.extend(encode(&new.replace('\n', reader.line_end_near(&text[read..])), encoding));
        }
        changed.extend(bytes.get(copied..)?);
        (decode(changed.clone()).ok()? == wanted).then_some(changed)
    })
}

/// A cursor that advances through the encoded bytes in step with their decoded text.
#[derive(Clone)]
struct Reader<'b> {
    bytes: &'b [u8],
    at: usize,
    encoding: &'static Encoding,
    /// The most recent line ending that was passed.
    line_end: Option<&'static str>,
}

impl Reader<'_> {
    fn take(&mut self, text: &str) -> bool {
        let encoded = encode(text, self.encoding);
        let is_there = self.bytes.get(self.at..).is_some_and(|rest| rest.starts_with(&encoded));
        if is_there {
            self.at += encoded.len();
        }
        is_there
    }

    fn pass(&mut self, text: &str) {
        for line in text.split_inclusive('\n') {
            let content = line.trim_end_matches('\n');
            if !self.take(content) {
                // A character that is not found in this encoding was one byte of Windows-1252.
                for character in content.chars() {
                    if !self.take(character.encode_utf8(&mut [0; 4])) {
                        self.at += 1;
                    }
                }
            }
            if content != line {
                self.line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| self.take(end));
            }
        }
    }

    /// The line ending of the current line, whose remainder starts `rest`, or else of the previous line.
    fn line_end_near(&self, rest: &str) -> &'static str {
        let mut ahead = self.clone();
        ahead.pass(rest.split_inclusive('\n').next().unwrap_or_default());
        ahead.line_end.unwrap_or("\n")
    }
}

fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    match encoding {
        _ if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => encoding.encode(text).0.into_owned(),
    }
}
