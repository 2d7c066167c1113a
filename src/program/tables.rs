//! Numbered tables whose entries can be freed, and their numbers reused.

use std::borrow::Borrow;
use std::hash::Hash;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

pub struct Pool<T> {
    items: Vec<T>,
    free: Vec<u32>,
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self { items: Vec::new(), free: Vec::new() }
    }
}

impl<T> Pool<T> {
    /// The number that the next item will get.
    pub fn next(&self) -> u32 {
        self.free.last().copied().unwrap_or(self.items.len() as u32)
    }

    pub fn add(&mut self, item: T) -> u32 {
        let number = self.next();
        match self.free.pop() {
            Some(_) => self.items[number as usize] = item,
            None => self.items.push(item),
        }
        number
    }

    /// Frees an entry. `blank` fills its place until the number is reused.
    pub fn release(&mut self, number: u32, blank: T) {
        self.items[number as usize] = blank;
        self.free.push(number);
    }
}

impl<T> std::ops::Deref for Pool<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> std::ops::DerefMut for Pool<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

/// Gives equal keys one number.
pub struct Interner<K> {
    keys: IndexSet<K, RandomState>,
    free: Vec<u32>,
}

impl<K> Default for Interner<K> {
    fn default() -> Self {
        Self { keys: IndexSet::default(), free: Vec::new() }
    }
}

impl<K: Hash + Eq> Interner<K> {
    pub fn find<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<u32>
    where
        K: Borrow<Q>,
    {
        self.keys.get_index_of(key).map(|number| number as u32)
    }

    /// Adds a new key. Returns its number, and whether that number has been used before.
    pub fn add(&mut self, key: K) -> (u32, bool) {
        let Some(number) = self.free.pop() else { return (self.keys.insert_full(key).0 as u32, false) };
        let _ = self.keys.replace_index(number as usize, key);
        (number, true)
    }

    /// Frees a key. `blank` fills its place until the number is reused, and must differ from every other key.
    pub fn release(&mut self, number: u32, blank: K) {
        self.free.extend(self.keys.replace_index(number as usize, blank).is_ok().then_some(number));
    }

    pub fn get(&self, number: u32) -> &K {
        &self.keys[number as usize]
    }

    /// One more than the greatest number so far.
    pub fn end(&self) -> usize {
        self.keys.len()
    }
}
