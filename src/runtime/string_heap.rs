//! Heap storage for strings that are too long to be inline.
//!
//! Each string is a prefix of an append-only buffer. Appending to a string that ends where its buffer ends extends
//! the buffer in place, and other references to the shorter string still see the same prefix. That keeps `s += x` in
//! a loop linear without reference counts. The collector truncates a buffer to the longest prefix that is still in
//! use.

use std::cell::{OnceCell, RefCell};
use std::ops::Range;

use compact_str::CompactString;

use super::arena::{Arena, Object, Stop};
use super::handle::BufferId;
use super::string::{Str, StringRef};

/// A dead buffer of up to this many bytes is kept for the next string.
const LARGEST_KEPT: usize = 128;

#[derive(Default)]
struct Buffer {
    /// A text of up to 24 bytes is held in the arena's slot, which saves an allocation and a cache miss.
    text: CompactString,
    characters: u32,
    /// The longest prefix that the current collection has marked.
    in_use: u32,
    /// An index for finding characters, built when a long non-ASCII string is first indexed.
    checkpoints: OnceCell<Box<Checkpoints>>,
}

/// The byte offset of every [`STRIDE`]th character, computed only as far as has been needed.
struct Checkpoints(RefCell<Vec<u32>>);

const STRIDE: usize = 32;

/// The byte offset of character `index` in `text`, or the length of `text` if `index` is its end.
fn skip(text: &str, index: usize) -> usize {
    let starts = text.bytes().enumerate().filter(|&(_, byte)| byte & 0xC0 != 0x80);
    starts.map(|(at, _)| at).nth(index).unwrap_or(text.len())
}

#[inline]
fn count(text: &str) -> u32 {
    (if text.is_ascii() { text.len() } else { text.chars().count() }) as u32
}

impl Buffer {
    #[inline]
    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.characters += count(text);
    }

    /// Extends the checkpoints until there are `enough` or the string ends, and passes them to `look`.
    fn with_checkpoints<T>(&self, enough: impl Fn(&[u32]) -> bool, look: impl FnOnce(&[u32]) -> T) -> T {
        if self.text.len() <= 2 * STRIDE {
            return look(&[0]);
        }
        let mut starts = self.checkpoints.get_or_init(|| Box::new(Checkpoints(vec![0].into()))).0.borrow_mut();
        while !enough(&starts) && starts.len() * STRIDE <= self.characters as usize {
            let last = starts[starts.len() - 1] as usize;
            starts.push((last + skip(&self.text[last..], STRIDE)) as u32);
        }
        look(&starts)
    }

    /// How many characters the first `length` bytes have.
    fn characters_in(&self, length: usize) -> usize {
        if length == self.text.len() {
            return self.characters as usize;
        }
        self.with_checkpoints(
            |starts| starts[starts.len() - 1] as usize >= length,
            |starts| {
                let passed = starts.partition_point(|&start| start as usize <= length) - 1;
                passed * STRIDE + count(&self.text[starts[passed] as usize..length]) as usize
            },
        )
    }

    fn byte_of(&self, index: usize) -> usize {
        self.with_checkpoints(
            |starts| starts.len() > index / STRIDE,
            |starts| {
                let passed = (index / STRIDE).min(starts.len() - 1);
                starts[passed] as usize + skip(&self.text[starts[passed] as usize..], index - passed * STRIDE)
            },
        )
    }

    #[inline]
    fn is_ascii(&self) -> bool {
        self.characters as usize == self.text.len()
    }
}

impl Object for Buffer {
    type Id = BufferId;

    fn extra_bytes(&self) -> usize {
        self.text.len()
    }

    fn survive(&mut self) {
        let in_use = std::mem::take(&mut self.in_use) as usize;
        if in_use < self.text.len() {
            self.characters -= count(&self.text[in_use..]);
            self.text.truncate(in_use);
            self.text.shrink_to(2 * in_use);
            self.checkpoints.take();
        }
    }

    fn recycle(&mut self) {
        let mut text = if self.text.capacity() <= LARGEST_KEPT {
            std::mem::take(&mut self.text)
        } else {
            CompactString::default()
        };
        text.clear();
        *self = Self { text, ..Self::default() };
    }
}

#[derive(Default)]
pub struct StringHeap(Arena<Buffer>);

impl StringHeap {
    pub const OVERHEAD: usize = Arena::<Buffer>::OVERHEAD;

    #[inline]
    pub fn allocate(&mut self, text: &str) -> StringRef {
        StringRef::short(text.as_bytes()).unwrap_or_else(|| {
            let (handle, buffer) = self.0.allocate();
            buffer.push(text);
            StringRef::long(handle, text.len())
        })
    }

    /// Allocates a string by taking ownership of `text`, which avoids copying a long one.
    pub fn adopt(&mut self, text: String) -> StringRef {
        StringRef::short(text.as_bytes()).unwrap_or_else(|| {
            let (handle, buffer) = self.0.allocate();
            *buffer = Buffer { characters: count(&text), text: text.into(), ..Buffer::default() };
            StringRef::long(handle, buffer.text.len())
        })
    }

    #[inline]
    pub fn get(&self, text: StringRef) -> Str<'_> {
        match text.buffer() {
            Some(buffer) => Str::Long(&self.0[buffer].text[..text.len()]),
            None => text.inline_str(),
        }
    }

    /// The bytes of a heap string, or `None` for an inline one. Cheaper than [`Self::get`] for hashing and
    /// comparing.
    #[inline(always)]
    pub fn long_bytes(&self, text: StringRef) -> Option<&[u8]> {
        self.0[text.buffer()?].text.as_bytes().get(..text.len())
    }

    #[inline(always)]
    pub fn are_equal(&self, left: StringRef, right: StringRef) -> bool {
        left == right
            || !left.is_short() && left.len() == right.len() && self.long_bytes(left) == self.long_bytes(right)
    }

    /// Whether [`Self::join`] and [`Self::append`] can add to `text` without copying it.
    pub fn can_grow(&self, text: StringRef) -> bool {
        text.buffer().is_some_and(|buffer| text.len() == self.0[buffer].text.len())
    }

    #[inline]
    pub fn join(&mut self, left: StringRef, right: StringRef) -> StringRef {
        left.short_join(right).unwrap_or_else(|| {
            let buffer = self.growable(left, right.len());
            self.copy_onto(buffer, right);
            StringRef::long(buffer, left.len() + right.len())
        })
    }

    /// Appends to `left` in place. [`Self::can_grow`] must be true of it.
    pub fn append(&mut self, left: StringRef, right: &str) -> StringRef {
        let buffer = self.growable(left, right.len());
        self.0[buffer].push(right);
        StringRef::long(buffer, left.len() + right.len())
    }

    /// A buffer that contains exactly `text`, to which `more` bytes can be appended. Copies `text` if necessary.
    #[inline]
    fn growable(&mut self, text: StringRef, more: usize) -> BufferId {
        if let Some(buffer) = text.buffer().filter(|_| self.can_grow(text)) {
            return buffer;
        }
        let (copy, buffer) = self.0.allocate();
        buffer.text.reserve(text.len() + more);
        self.copy_onto(copy, text);
        copy
    }

    #[inline]
    fn copy_onto(&mut self, target: BufferId, text: StringRef) {
        self.0[target].characters += self.characters(text) as u32;
        let Some(source) = text.buffer() else { return self.0[target].text.push_str(&text.inline_str()) };
        match self.0.pair(target, source) {
            Some([target, source]) => target.text.push_str(&source.text[..text.len()]),
            None => {
                let own = self.0[target].text[..text.len()].to_owned();
                self.0[target].text.push_str(&own)
            }
        }
    }

    /// Copies a substring of `text` into a new string.
    pub fn part(&mut self, text: StringRef, bytes: Range<usize>) -> StringRef {
        let Some(source) = text.buffer() else { return text.short_part(bytes) };
        StringRef::short(&self.0[source].text.as_bytes()[bytes.clone()]).unwrap_or_else(|| {
            let (copy, _) = self.0.allocate();
            if let Some([copy, source]) = self.0.pair(copy, source) {
                copy.push(&source.text[bytes.clone()]);
            }
            StringRef::long(copy, bytes.len())
        })
    }

    /// Whether the string is known to be ASCII, so that byte offsets are character indices.
    #[inline(always)]
    pub fn is_ascii(&self, text: StringRef) -> bool {
        text.buffer().map_or(text.is_short_ascii(), |buffer| self.0[buffer].is_ascii())
    }

    /// The length in characters.
    #[inline]
    pub fn characters(&self, text: StringRef) -> usize {
        match text.buffer() {
            _ if self.is_ascii(text) => text.len(),
            Some(buffer) => self.0[buffer].characters_in(text.len()),
            None => text.inline_str().chars().count(),
        }
    }

    /// The byte offset of character `index`, which must be at most the length.
    #[inline]
    pub fn byte_of(&self, text: StringRef, index: usize) -> usize {
        match text.buffer() {
            _ if self.is_ascii(text) => index,
            Some(buffer) => self.0[buffer].byte_of(index),
            None => skip(&text.inline_str(), index),
        }
    }

    /// The character at `index`. `None` if it is out of range, or the string is not known to be ASCII.
    #[inline(always)]
    pub fn ascii_at(&self, text: StringRef, index: usize) -> Option<StringRef> {
        if index >= text.len() || !self.is_ascii(text) {
            return None;
        }
        match text.buffer() {
            Some(buffer) => StringRef::short(self.0[buffer].text.as_bytes().get(index..index + 1)?),
            None => Some(text.short_part(index..index + 1)),
        }
    }

    /// The character that starts at a byte offset, or `None` at the end of the string.
    #[inline]
    pub fn starting_at(&self, text: StringRef, byte: usize) -> Option<StringRef> {
        let decoded = || self.get(text)[byte..].chars().next().map(StringRef::from);
        if byte < text.len() { self.ascii_at(text, byte).or_else(decoded) } else { None }
    }

    #[inline]
    pub fn character(&self, text: StringRef, index: usize) -> Option<StringRef> {
        let counted = || (index < self.characters(text)).then(|| self.starting_at(text, self.byte_of(text, index)))?;
        self.ascii_at(text, index).or_else(counted)
    }

    pub fn mark(&mut self, text: StringRef) {
        let Some(buffer) = text.buffer() else { return };
        self.0.mark(buffer);
        let in_use = &mut self.0[buffer].in_use;
        *in_use = (text.len() as u32).max(*in_use);
    }

    pub fn trim(&mut self) {
        self.0.trim();
    }

    pub fn sweep(&mut self, stop: &Stop) -> usize {
        self.0.sweep(stop)
    }
}
