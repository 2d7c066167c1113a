//! A map in insertion order.
//!
//! Keys are handles that only the heap can compare, and removal has to be quick and keep the
//! order, so this is a table of indices into a list of entries with gaps.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::Value;
use super::arena::Object;
use super::handle::MapId;
use super::text::Texts;

/// An integer, string or bool.
#[derive(Clone, Copy)]
pub struct Key(Value);

impl Key {
    #[inline(always)]
    pub fn new(value: Value) -> Option<Key> {
        matches!(value, Value::Int(_) | Value::Text(_) | Value::True | Value::False).then_some(Key(value))
    }

    #[inline(always)]
    fn hash(self, texts: &Texts) -> u32 {
        let hasher = FixedState::default();
        (match self.0 {
            // Neighbouring integers tend to be used together, so runs of eight share a cache line.
            Value::Int(number) => hasher.hash_one(number >> 3).wrapping_add(number as u64 & 7),
            Value::Text(text) => hasher.hash_one(texts.bytes(text)),
            flag => u64::from(flag == Value::True),
        }) as u32
    }

    #[inline(always)]
    fn matches(self, other: Value, texts: &Texts) -> bool {
        match (self.0, other) {
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::Text(a), Value::Text(b)) => texts.are_equal(a, b),
            (a, b) => matches!((a, b), (Value::True, Value::True) | (Value::False, Value::False)),
        }
    }
}

/// With the hash beside the index, growing the table never has to look at an entry.
#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    index: u32,
}

/// The table takes a place from the low bits, and from the high ones a tag that neighbours must not share.
#[inline(always)]
fn spread(hash: u32) -> u64 {
    const GOLDEN_RATIO: u32 = 0x9E37_79B1;
    u64::from(hash.wrapping_mul(GOLDEN_RATIO)) << 32 | u64::from(hash)
}

#[derive(Default)]
pub struct Map {
    /// A removed entry's key is [`Value::Unset`].
    entries: Vec<(Value, Value)>,
    slots: HashTable<Slot>,
}

impl Map {
    /// With the room that the table keeps spare.
    pub const ENTRY_BYTES: usize = size_of::<(Value, Value)>() + 2 * size_of::<Slot>();

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    fn find(&self, key: Key, hash: u32, texts: &Texts) -> Option<usize> {
        for slot in self.slots.iter_hash(spread(hash)) {
            if slot.hash == hash && key.matches(self.entries[slot.index as usize].0, texts) {
                return Some(slot.index as usize);
            }
        }
        None
    }

    pub fn get(&self, key: Key, texts: &Texts) -> Option<Value> {
        Some(self.entries[self.find(key, key.hash(texts), texts)?].1)
    }

    /// Says whether the key is a new one.
    pub fn insert(&mut self, key: Key, value: Value, texts: &Texts) -> bool {
        let hash = key.hash(texts);
        if let Some(index) = self.find(key, hash, texts) {
            self.entries[index].1 = value;
            return false;
        }
        self.slots
            .insert_unique(spread(hash), Slot { hash, index: self.entries.len() as u32 }, |slot| spread(slot.hash));
        self.entries.push((key.0, value));
        true
    }

    pub fn remove(&mut self, key: Key, texts: &Texts) -> Option<Value> {
        let hash = key.hash(texts);
        let index = self.find(key, hash, texts)?;
        self.slots.find_entry(spread(hash), |slot| slot.index as usize == index).ok()?.remove();
        let (_, value) = std::mem::replace(&mut self.entries[index], (Value::Unset, Value::None));
        if self.entries.len() > 2 * self.len() + 8 {
            std::mem::take(self).iter().for_each(|(key, value)| _ = self.insert(Key(key), value, texts));
        }
        Some(value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Value, Value)> {
        self.entries.iter().copied().filter(|(key, _)| *key != Value::Unset)
    }
}

impl Object for Map {
    type Id = MapId;

    fn extra_bytes(&self) -> usize {
        self.entries.len() * Self::ENTRY_BYTES
    }

    fn recycle(&mut self) {
        if self.entries.capacity() > 8 {
            return *self = Self::default();
        }
        self.entries.clear();
        self.slots.clear();
    }
}
