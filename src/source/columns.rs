//! Counts the characters in part of a text in constant time, so that a very long line costs no more than a short one.

use std::ops::Range;
use std::sync::OnceLock;

const BLOCK_BYTES: usize = 256;

#[derive(Clone, Copy, Debug, Default)]
pub struct Count {
    pub characters: usize,
    pub utf16_units: usize,
}

impl Count {
    /// Counts each character at its first byte, so the bytes may start or end inside one.
    fn plus(self, bytes: &[u8]) -> Self {
        let characters = bytes.iter().filter(|&&byte| !matches!(byte, 0x80..=0xBF)).count();
        let surrogate_pairs = bytes.iter().filter(|&&byte| byte >= 0xF0).count();
        Self { characters: self.characters + characters, utf16_units: self.utf16_units + characters + surrogate_pairs }
    }
}

/// The count before each block of one text. It is made when a long range is first asked about.
#[derive(Debug, Default)]
pub struct Counts(OnceLock<Vec<Count>>);

impl Counts {
    pub fn between(&self, text: &str, range: Range<usize>) -> Count {
        let bytes = text.as_bytes();
        if range.len() <= BLOCK_BYTES {
            return Count::default().plus(&bytes[range]);
        }
        let before_block = self.0.get_or_init(|| {
            let mut counts = vec![Count::default()];
            for block in bytes.chunks(BLOCK_BYTES) {
                counts.push(counts[counts.len() - 1].plus(block));
            }
            counts
        });
        let before = |at: usize| before_block[at / BLOCK_BYTES].plus(&bytes[at / BLOCK_BYTES * BLOCK_BYTES..at]);
        let (start, end) = (before(range.start), before(range.end));
        Count { characters: end.characters - start.characters, utf16_units: end.utf16_units - start.utf16_units }
    }
}
