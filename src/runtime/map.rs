//! A map in insertion order.
//!
//! Keys are handles that only the heap can compare, and removal has to be quick and keep the
//! order, so this is a table of indices into a list of entries with gaps.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::Value;
use super::arena::Object;
use super::text::Texts;

/// A value that can be a key, with its hash.
#[derive(Clone, Copy)]
pub struct Key {
    value: Value,
    hash: u64,
}

impl Key {
    #[inline]
    pub fn new(value: Value, texts: &Texts) -> Option<Key> {
        let hasher = FixedState::default();
        let hash = match value {
            Value::Int(number) => hasher.hash_one(number),
            Value::Text(text) => hasher.hash_one(texts.get(text)),
            Value::True | Value::False => hasher.hash_one(value == Value::True),
            _ => return None,
        };
        Some(Key { value, hash })
    }

    #[inline]
    fn matches(self, other: Key, texts: &Texts) -> bool {
        self.hash == other.hash
            && match (self.value, other.value) {
                (Value::Text(a), Value::Text(b)) => a == b || texts.get(a) == texts.get(b),
                (a, b) => a == b,
            }
    }
}

#[derive(Default)]
pub struct Map {
    /// A removed entry's key is [`Value::Unset`].
    entries: Vec<(Key, Value)>,
    indices: HashTable<u32>,
}

impl Map {
    /// With the room that the list and the table keep spare.
    pub const ENTRY_BYTES: usize = size_of::<(Key, Value)>() + 16;

    pub fn len(&self) -> usize {
        self.indices.len()
    }

    #[inline]
    fn find(&self, key: Key, texts: &Texts) -> Option<usize> {
        let index = self.indices.find(key.hash, |&index| self.entries[index as usize].0.matches(key, texts))?;
        Some(*index as usize)
    }

    #[inline]
    pub fn get(&self, key: Key, texts: &Texts) -> Option<Value> {
        Some(self.entries[self.find(key, texts)?].1)
    }

    /// Says whether the key is a new one.
    pub fn insert(&mut self, key: Key, value: Value, texts: &Texts) -> bool {
        let found = self.find(key, texts);
        match found {
            Some(index) => self.entries[index].1 = value,
            None => self.add(key, value),
        }
        found.is_none()
    }

    fn add(&mut self, key: Key, value: Value) {
        let entries = &self.entries;
        self.indices.insert_unique(key.hash, entries.len() as u32, |&index| entries[index as usize].0.hash);
        self.entries.push((key, value));
    }

    pub fn remove(&mut self, key: Key, texts: &Texts) -> Option<Value> {
        let index = self.find(key, texts)?;
        self.indices.find_entry(key.hash, |&other| other as usize == index).ok()?.remove();
        let gap = (Key { value: Value::Unset, hash: 0 }, Value::None);
        let (_, value) = std::mem::replace(&mut self.entries[index], gap);
        if self.entries.len() > 2 * self.len() + 8 {
            let entries = std::mem::take(self).entries.into_iter();
            entries.filter(|(key, _)| key.value != Value::Unset).for_each(|(key, value)| self.add(key, value));
        }
        Some(value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Value, Value)> {
        self.entries.iter().map(|(key, value)| (key.value, *value)).filter(|(key, _)| *key != Value::Unset)
    }
}

impl Object for Map {
    fn extra_bytes(&self) -> usize {
        self.entries.len() * Self::ENTRY_BYTES
    }
}
