//! The representation of a string in a value: inline if it is short, and otherwise a reference to the heap.

use std::cmp::Ordering;
use std::ops::{Deref, Range};

use super::handle::{BufferId, Handle};

/// A string in 64 bits.
///
/// A string of up to [`Self::LONGEST_SHORT`] bytes is always inline, so two such strings are equal only if their
/// bits are. Its first byte is the lowest, and the top byte holds the length and the [`SHORT`] flag. A longer string
/// is a buffer's handle and a length in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StringRef(u64);

const SHORT: u64 = 1 << 63;
const CONTENT: u64 = u64::MAX >> 8;
const NON_ASCII_BITS: u64 = 0x80_8080_8080_8080;

impl StringRef {
    /// The most bytes that a string can have.
    pub const MAX_LEN: usize = u32::MAX as usize;
    pub const LONGEST_SHORT: usize = 7;
    pub const EMPTY: StringRef = StringRef(SHORT);

    #[inline(always)]
    pub(super) fn long(buffer: BufferId, len: usize) -> Self {
        Self((buffer.index() as u64) << 32 | len as u64)
    }

    /// An inline string, or `None` if `bytes` is too long. `bytes` must be valid UTF-8.
    #[inline(always)]
    pub(super) fn short(bytes: &[u8]) -> Option<Self> {
        let content = || bytes.iter().rev().fold(0, |content, &byte| content << 8 | u64::from(byte));
        (bytes.len() <= Self::LONGEST_SHORT).then(|| Self::from_inline_bits(content(), bytes.len()))
    }

    #[inline(always)]
    fn from_inline_bits(content: u64, len: usize) -> Self {
        Self(SHORT | (len as u64) << 56 | content)
    }

    #[inline(always)]
    pub fn is_short(self) -> bool {
        self.0 & SHORT != 0
    }

    #[inline(always)]
    pub(super) fn buffer(self) -> Option<BufferId> {
        (!self.is_short()).then(|| Handle::at((self.0 >> 32) as u32))
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        if self.is_short() { (self.0 >> 56) as usize & Self::LONGEST_SHORT } else { self.0 as u32 as usize }
    }

    #[inline(always)]
    pub(super) fn is_short_ascii(self) -> bool {
        self.0 & (SHORT | NON_ASCII_BITS) == SHORT
    }

    /// The code of a string that is one ASCII character.
    #[inline(always)]
    pub fn as_ascii(self) -> Option<u8> {
        (self == Self::from_inline_bits(self.0 & 0x7F, 1)).then_some(self.0 as u8)
    }

    /// Concatenates two strings, if the result fits inline.
    #[inline(always)]
    pub fn short_join(self, other: Self) -> Option<Self> {
        let len = self.len() + other.len();
        (len <= Self::LONGEST_SHORT)
            .then(|| Self::from_inline_bits((self.0 | other.0 << (8 * self.len())) & CONTENT, len))
    }

    /// A substring of an inline string. The range must lie on character boundaries.
    #[inline(always)]
    pub(super) fn short_part(self, bytes: Range<usize>) -> Self {
        Self::from_inline_bits((self.0 & !(u64::MAX << (8 * bytes.end))) >> (8 * bytes.start), bytes.len())
    }

    #[inline(always)]
    pub fn short_order(self, other: Self) -> Option<Ordering> {
        (self.is_short() && other.is_short()).then(|| self.0.swap_bytes().cmp(&other.0.swap_bytes()))
    }

    /// Appends this inline string to `out`. ASCII skips UTF-8 validation.
    #[inline]
    pub(super) fn push_onto(self, out: &mut String) {
        if self.is_short_ascii() {
            out.extend((0..self.len()).map(|index| char::from((self.0 >> (8 * index)) as u8 & 0x7F)));
        } else {
            out.push_str(&self.inline_str());
        }
    }

    #[inline(always)]
    pub(super) fn inline_str(self) -> Str<'static> {
        Str::Short(self.0.to_le_bytes(), self.len())
    }
}

impl From<char> for StringRef {
    #[inline(always)]
    fn from(character: char) -> Self {
        let mut bytes = [0; 8];
        let len = character.encode_utf8(&mut bytes).len();
        Self::from_inline_bits(u64::from_le_bytes(bytes), len)
    }
}

/// A string's contents, which dereference to `str`.
#[derive(Clone, Copy)]
pub enum Str<'h> {
    Short([u8; 8], usize),
    Long(&'h str),
}

impl Str<'_> {
    /// Unlike `str`'s own method, this need not validate a short string.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        match self {
            Self::Short(bytes, len) => &bytes[..*len],
            Self::Long(text) => text.as_bytes(),
        }
    }
}

impl Default for Str<'_> {
    fn default() -> Self {
        Self::Long("")
    }
}

impl Deref for Str<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Self::Short(bytes, len) => str::from_utf8(&bytes[..*len]).expect("a string is whole characters"),
            Self::Long(text) => text,
        }
    }
}
