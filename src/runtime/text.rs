//! Strings.
//!
//! A string is a prefix of a buffer that only grows. Adding to a string that ends where its buffer
//! ends just appends, and whoever holds the shorter string still sees the same prefix. That keeps
//! `s += x` in a loop linear with no reference counts. The collector cuts a buffer back to the
//! longest prefix that is still in use.

use std::cell::{OnceCell, RefCell};
use std::cmp::Ordering;
use std::ops::Range;

use super::arena::{Arena, Object};
use super::handle::{BufferId, Text};

/// A dead buffer of up to this many bytes is kept for the next string.
const LARGEST_KEPT: usize = 128;

#[derive(Default)]
struct Buffer {
    text: String,
    /// The first [`HEAD`] bytes as a number, the first one highest. Short strings are compared and hashed by this.
    head: u64,
    characters: u32,
    /// The longest prefix that the collector has met.
    in_use: u32,
    /// Made when a long text that is not ASCII is first indexed.
    milestones: OnceCell<Box<Milestones>>,
}

/// The byte where every [`STRIDE`]th character starts, as far into the text as has been asked.
struct Milestones(RefCell<Vec<u32>>);

const STRIDE: usize = 32;
const HEAD: usize = size_of::<u64>();

#[inline(always)]
fn head_of(text: &str) -> u64 {
    let short = || text.bytes().rev().fold(0, |head, byte| head >> 8 | u64::from(byte) << 56);
    text.as_bytes().first_chunk().map_or_else(short, |&bytes| u64::from_be_bytes(bytes))
}

/// A head moved past so many bytes.
#[inline(always)]
fn after(bytes: usize, head: u64) -> u64 {
    if bytes < HEAD { head >> (8 * bytes) } else { 0 }
}

/// The byte where character `index` of `text` starts, or its length if there are just that many.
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
        if self.text.len() < HEAD {
            self.head |= after(self.text.len(), head_of(text));
        }
        self.text.push_str(text);
        self.characters += count(text);
    }

    /// Looks at the milestones, once there are `enough` or the text has no more.
    fn with_milestones<T>(&self, enough: impl Fn(&[u32]) -> bool, look: impl FnOnce(&[u32]) -> T) -> T {
        if self.text.len() <= 2 * STRIDE {
            return look(&[0]);
        }
        let mut starts = self.milestones.get_or_init(|| Box::new(Milestones(vec![0].into()))).0.borrow_mut();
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
        self.with_milestones(
            |starts| starts[starts.len() - 1] as usize >= length,
            |starts| {
                let passed = starts.partition_point(|&start| start as usize <= length) - 1;
                passed * STRIDE + count(&self.text[starts[passed] as usize..length]) as usize
            },
        )
    }

    fn byte_of(&self, index: usize) -> usize {
        self.with_milestones(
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
            self.head = head_of(&self.text);
            self.text.shrink_to(2 * in_use);
            self.milestones.take();
        }
    }

    fn recycle(&mut self) {
        let mut text =
            if self.text.capacity() <= LARGEST_KEPT { std::mem::take(&mut self.text) } else { String::new() };
        text.clear();
        *self = Self { text, ..Self::default() };
    }
}

#[derive(Default)]
pub struct Texts(Arena<Buffer>);

impl Texts {
    pub const OVERHEAD: usize = Arena::<Buffer>::OVERHEAD;

    #[inline]
    pub fn allocate(&mut self, text: &str) -> Text {
        let (handle, buffer) = self.0.allocate();
        buffer.push(text);
        Text::new(handle, text.len())
    }

    /// A string that takes over `text`, which is too long to be worth copying.
    pub fn adopt(&mut self, text: String) -> Text {
        let (handle, buffer) = self.0.allocate();
        *buffer = Buffer { characters: count(&text), head: head_of(&text), text, ..Buffer::default() };
        Text::new(handle, buffer.text.len())
    }

    /// Cheaper than [`Self::get`], for hashing and comparing.
    #[inline(always)]
    pub fn bytes(&self, text: Text) -> &[u8] {
        &self.0[text.buffer()].text.as_bytes()[..text.len()]
    }

    #[inline]
    pub fn get(&self, text: Text) -> &str {
        &self.0[text.buffer()].text[..text.len()]
    }

    #[inline(always)]
    fn head(&self, text: Text) -> u64 {
        self.0[text.buffer()].head & !after(text.len(), u64::MAX)
    }

    /// A number that, with the length, says all that there is to a short string.
    #[inline(always)]
    pub fn as_number(&self, text: Text) -> Option<u64> {
        (text.len() <= HEAD).then(|| self.head(text))
    }

    /// `None` for two long strings that begin alike.
    #[inline(always)]
    pub fn order_at_a_glance(&self, left: Text, right: Text) -> Option<Ordering> {
        let heads = (self.head(left), self.head(right));
        if heads.0 != heads.1 {
            return Some(heads.0.cmp(&heads.1));
        }
        (left.len().min(right.len()) <= HEAD).then(|| left.len().cmp(&right.len()))
    }

    #[inline(always)]
    pub fn are_equal(&self, left: Text, right: Text) -> bool {
        if left == right || left.len() != right.len() {
            return left == right;
        }
        self.head(left) == self.head(right) && (left.len() <= HEAD || self.bytes(left) == self.bytes(right))
    }

    /// Whether [`Self::join`] and [`Self::append`] can add to `text` without copying it.
    pub fn can_grow(&self, text: Text) -> bool {
        text.len() == self.0[text.buffer()].text.len()
    }

    #[inline]
    pub fn join(&mut self, left: Text, right: Text) -> Text {
        let buffer = self.growable(left, right.len());
        self.copy_onto(buffer, right);
        Text::new(buffer, left.len() + right.len())
    }

    pub fn append(&mut self, left: Text, right: &str) -> Text {
        let buffer = self.growable(left, right.len());
        self.0[buffer].push(right);
        Text::new(buffer, left.len() + right.len())
    }

    /// A buffer that holds just `text`, and is about to get `more` bytes.
    #[inline]
    fn growable(&mut self, text: Text, more: usize) -> BufferId {
        if self.can_grow(text) {
            return text.buffer();
        }
        let (copy, buffer) = self.0.allocate();
        buffer.text.reserve(text.len() + more);
        self.copy_onto(copy, text);
        copy
    }

    #[inline]
    fn copy_onto(&mut self, target: BufferId, text: Text) {
        let (characters, head) = (self.characters(text) as u32, self.head(text));
        let buffer = &mut self.0[target];
        buffer.characters += characters;
        buffer.head |= after(buffer.text.len(), head);
        match self.0.pair(target, text.buffer()) {
            Some([target, source]) if text.len() == 1 => target.text.push((source.text.as_bytes()[0] & 0x7F).into()),
            Some([target, source]) => target.text.push_str(&source.text[..text.len()]),
            None => self.0[target].text.extend_from_within(..text.len()),
        }
    }

    /// A new string of some of the characters of `text`.
    pub fn part(&mut self, text: Text, bytes: Range<usize>) -> Text {
        let (copy, _) = self.0.allocate();
        if let Some([copy, source]) = self.0.pair(copy, text.buffer()) {
            copy.push(&source.text[bytes.clone()]);
        }
        Text::new(copy, bytes.len())
    }

    /// Its bytes, if they are known to be its characters.
    #[inline(always)]
    pub fn ascii(&self, text: Text) -> Option<&[u8]> {
        let buffer = &self.0[text.buffer()];
        buffer.text.as_bytes().get(..text.len()).filter(|_| buffer.is_ascii())
    }

    /// The length in characters.
    #[inline]
    pub fn characters(&self, text: Text) -> usize {
        let buffer = &self.0[text.buffer()];
        if buffer.is_ascii() { text.len() } else { buffer.characters_in(text.len()) }
    }

    /// The byte where character `index` starts. It must be at most the length.
    #[inline]
    pub fn byte_of(&self, text: Text, index: usize) -> usize {
        let buffer = &self.0[text.buffer()];
        if buffer.is_ascii() { index } else { buffer.byte_of(index) }
    }

    #[inline]
    pub fn character(&self, text: Text, index: usize) -> Option<char> {
        if let Some(bytes) = self.ascii(text) {
            return bytes.get(index).map(|&byte| byte.into());
        }
        (index < self.characters(text)).then(|| self.get(text)[self.byte_of(text, index)..].chars().next())?
    }

    pub fn mark(&mut self, text: Text) {
        self.0.mark(text.buffer());
        let in_use = &mut self.0[text.buffer()].in_use;
        *in_use = (text.len() as u32).max(*in_use);
    }

    pub fn trim(&mut self) {
        self.0.trim();
    }

    pub fn sweep(&mut self) -> usize {
        self.0.sweep()
    }
}
