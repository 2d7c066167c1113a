//! A hash map that keeps insertion order.
//!
//! Keys can be handles that only the heap can compare, and removal must be fast and keep the order. So the map is a
//! hash table of indices into a list of entries, in which a removed entry leaves a tombstone.

use std::cell::{Cell, OnceCell};
use std::hash::BuildHasher;

use dashu_int::IBig;
use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::Value;
use super::arena::{Arena, Object};
use super::handle::MapId;
use super::map_loops::MapLoops;
use super::string_heap::StringHeap;
use crate::arithmetic::to_index;

/// The parts of the heap that are needed to hash and compare keys.
#[derive(Clone, Copy)]
pub struct Keys<'h> {
    pub strings: &'h StringHeap,
    pub bigs: &'h Arena<IBig>,
}

/// An integer, string or bool, or else an object or function, which is compared by identity.
#[derive(Clone, Copy)]
pub struct Key(Value);

impl Key {
    #[inline(always)]
    pub fn new(value: Value) -> Option<Key> {
        use Value::{List, Map, None, Range, Real, Unset};
        (!matches!(value, Real(_) | None | Unset | List(_) | Map(_) | Range(_))).then_some(Key(value))
    }

    #[inline(always)]
    fn hash(self, keys: Keys) -> u32 {
        let hasher = FixedState::default();
        (match self.0 {
            // Neighbouring integers tend to be used together, so runs of eight share a cache line.
            Value::Int(number) => hasher.hash_one(number >> 3).wrapping_add(number as u64 & 7),
            Value::String(text) if let Some(bytes) = keys.strings.long_bytes(text) => hasher.hash_one(bytes),
            Value::String(short) => hasher.hash_one(short),
            Value::Big(big) => hasher.hash_one(&keys.bigs[big]),
            Value::Closure(closure) => hasher.hash_one((closure.function(), closure.scope())),
            Value::Builtin(id) | Value::Hosted(id) | Value::Module(id) => hasher.hash_one(id.0),
            other => hasher.hash_one(other.identity()) ^ u64::from(other == Value::True),
        }) as u32
    }

    #[inline(always)]
    fn matches(self, other: Value, keys: Keys) -> bool {
        match (self.0, other) {
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::String(a), Value::String(b)) => keys.strings.are_equal(a, b),
            (Value::Big(a), Value::Big(b)) => keys.bigs[a] == keys.bigs[b],
            (a, b) => a == b,
        }
    }
}

/// An element of the hash table. It caches the hash, so growing the table never has to read an entry.
#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    index: u32,
}

/// Widens a hash to 64 bits. The table takes the bucket from the low bits and a tag from the high bits, and
/// neighbouring keys must not share a tag.
#[inline(always)]
fn spread(hash: u32) -> u64 {
    const GOLDEN_RATIO: u32 = 0x9E37_79B1;
    u64::from(hash.wrapping_mul(GOLDEN_RATIO)) << 32 | u64::from(hash)
}

#[inline(always)]
fn add_slot(table: &mut HashTable<Slot>, hash: u32, index: usize) {
    table.insert_unique(spread(hash), Slot { hash, index: index as u32 }, |slot| spread(slot.hash));
}

#[derive(Default)]
pub struct Map {
    /// The entries in insertion order. A tombstone's key is [`Value::Unset`], and its value is a later index to skip
    /// to.
    entries: Vec<(Value, Value)>,
    /// The hash table, built lazily. It is not needed while the keys are ascending integers, and each lookup finds
    /// its key at that key's distance from the first.
    table: OnceCell<HashTable<Slot>>,
    /// The last key that the table found, and its index, so that testing, reading and writing an entry takes one
    /// search. A collection clears it, because the handle may then be reused for another string.
    last_found: Cell<Option<(Key, u32)>>,
    loops: Option<Box<MapLoops>>,
}

impl Map {
    /// The memory for one entry, including the table's spare capacity.
    pub const ENTRY_BYTES: usize = size_of::<(Value, Value)>() + 2 * size_of::<Slot>();

    pub fn len(&self) -> usize {
        self.table.get().map_or(self.entries.len(), HashTable::len)
    }

    pub fn copy(&self) -> Self {
        Self { entries: self.entries.clone(), table: self.table.clone(), ..Self::default() }
    }

    /// Whether `key` can be appended to a map with no table while keeping the keys ascending.
    #[inline(always)]
    fn can_append_ascending(&self, key: i64) -> bool {
        !matches!(self.entries.last(), Some(&(Value::Int(last), _)) if last >= key)
    }

    /// The index of `key` in a map with no table, if the keys up to it are consecutive.
    #[inline(always)]
    fn dense_index(&self, key: i64) -> Option<usize> {
        let &(Value::Int(first), _) = self.entries.first()? else { return None };
        let index = to_index(key.wrapping_sub(first));
        (self.entries.get(index)?.0 == Value::Int(key)).then_some(index)
    }

    #[cold]
    fn new_table(&self, keys: Keys) -> HashTable<Slot> {
        let mut table = HashTable::with_capacity(self.entries.len());
        for (index, &(key, _)) in self.entries.iter().enumerate() {
            add_slot(&mut table, Key(key).hash(keys), index);
        }
        table
    }

    #[inline(always)]
    fn look_up(&self, key: Key, hash: u32, keys: Keys) -> Option<usize> {
        for slot in self.table.get_or_init(|| self.new_table(keys)).iter_hash(spread(hash)) {
            if slot.hash == hash && key.matches(self.entries[slot.index as usize].0, keys) {
                self.last_found.set(Some((key, slot.index)));
                return Some(slot.index as usize);
            }
        }
        None
    }

    #[inline(always)]
    fn cached_index(&self, key: Key) -> Option<usize> {
        self.last_found.get().filter(|(last, _)| last.0 == key.0).map(|(_, index)| index as usize)
    }

    pub fn get(&self, key: Key, keys: Keys) -> Option<Value> {
        let index = match (self.table.get(), key.0) {
            (None, Value::Int(number)) if let Some(index) = self.dense_index(number) => index,
            (None, Value::Int(number)) if self.can_append_ascending(number) => return None,
            _ => self.cached_index(key).or_else(|| self.look_up(key, key.hash(keys), keys))?,
        };
        Some(self.entries[index].1)
    }

    /// Sets an entry. Returns whether the key is new.
    pub fn insert(&mut self, key: Key, value: Value, keys: Keys) -> bool {
        if self.entries.is_empty() && matches!(key.0, Value::Int(_)) {
            self.table.take();
        }
        let found = match (self.table.get(), key.0) {
            (None, Value::Int(number)) if self.can_append_ascending(number) => None,
            (None, Value::Int(number)) if let Some(index) = self.dense_index(number) => Some(index),
            _ if let Some(index) = self.cached_index(key) => Some(index),
            _ => {
                let hash = key.hash(keys);
                let found = self.look_up(key, hash, keys);
                if let (None, Some(table)) = (found, self.table.get_mut()) {
                    add_slot(table, hash, self.entries.len());
                }
                found
            }
        };
        match found {
            Some(index) => self.entries[index].1 = value,
            None => self.entries.push((key.0, value)),
        }
        found.is_none()
    }

    pub fn remove(&mut self, key: Key, keys: Keys) -> Option<Value> {
        let hash = key.hash(keys);
        let index = self.look_up(key, hash, keys)?;
        self.last_found.take();
        self.table.get_mut()?.find_entry(spread(hash), |slot| slot.index as usize == index).ok()?.remove();
        let (key, value) = std::mem::replace(&mut self.entries[index], (Value::Unset, Value::Int(index as i64 + 1)));
        if let Some(loops) = &mut self.loops {
            loops.record_removal(index, key);
        }
        self.compact_if_sparse();
        self.compress_tombstones(0);
        Some(value)
    }

    /// Drops the tombstones if most entries are ones, apart from those that an open loop may still pass.
    fn compact_if_sparse(&mut self) {
        let pinned = self.loops.as_ref().map_or(0, |loops| loops.pinned());
        if self.entries.len() <= 2 * (pinned + self.len()) + 8 {
            return;
        }
        if let Some(loops) = &mut self.loops {
            loops.read_removals();
        }
        let mut new_indices = Vec::with_capacity(self.entries.len());
        let mut kept = 0;
        for index in 0..self.entries.len() {
            new_indices.push(kept as u32);
            self.entries[kept] = match self.entries[index] {
                (Value::Unset, _) if index >= pinned => continue,
                (Value::Unset, Value::Int(next)) => (Value::Unset, Value::Int(next.min(pinned as i64))),
                live => live,
            };
            kept += 1;
        }
        self.entries.truncate(kept);
        self.entries.shrink_to(2 * kept);
        let mut table = HashTable::with_capacity(self.len());
        for slot in self.table.take().into_iter().flatten() {
            add_slot(&mut table, slot.hash, new_indices[slot.index as usize] as usize);
        }
        self.table = table.into();
        self.last_found.take();
    }

    /// The first index from `index` on that is not a tombstone.
    #[inline]
    fn skip_tombstones(&self, mut index: usize) -> usize {
        while let Some(&(Value::Unset, Value::Int(next))) = self.entries.get(index) {
            index = next as usize;
        }
        index
    }

    /// Like [`Self::skip_tombstones`], but also compresses the path, so that the next skip takes one step.
    #[inline]
    fn compress_tombstones(&mut self, index: usize) -> usize {
        let end = self.skip_tombstones(index);
        if end != index {
            self.entries[index].1 = Value::Int(end as i64);
        }
        end
    }

    pub fn iter(&self) -> impl Iterator<Item = (Value, Value)> {
        self.entries[self.skip_tombstones(0)..].iter().copied().filter(|(key, _)| *key != Value::Unset)
    }

    /// Every value that the map keeps alive.
    pub fn held(&self) -> impl Iterator<Item = Value> {
        self.iter().flat_map(<[Value; 2]>::from).chain(self.loops.iter().flat_map(|loops| loops.held()))
    }

    pub fn begin_iteration(&mut self) {
        self.loops.get_or_insert_default().begin(self.entries.len());
    }

    /// The next key of the innermost loop over this map.
    pub fn next_key(&mut self) -> Option<Value> {
        let live = self.compress_tombstones(self.loops.as_ref()?.position()?);
        self.loops.as_mut()?.advance(live, |index| self.entries[index].0)
    }

    pub fn end_iteration(&mut self) {
        self.loops.take_if(|loops| !loops.end());
        self.compact_if_sparse();
    }
}

impl Object for Map {
    type Id = MapId;

    fn extra_bytes(&self) -> usize {
        self.entries.len() * Self::ENTRY_BYTES + self.loops.as_ref().map_or(0, |loops| loops.bytes())
    }

    fn survive(&mut self) {
        self.last_found.take();
    }

    fn recycle(&mut self) {
        self.last_found.take();
        if self.entries.capacity() > 8 {
            *self = Self::default();
            return;
        }
        self.entries.clear();
        if let Some(table) = self.table.get_mut() {
            table.clear();
        }
    }
}
