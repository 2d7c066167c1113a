//! The loops that are in progress over one map.
//!
//! A loop visits the keys that the map had when the loop began, even those that are removed on the way. Copying the
//! keys up front would make a loop that stops early as slow as one that does not. So a loop walks the entries in place,
//! and each removal is logged once, however many loops are open. A loop reads the log only when it asks for a key.
//!
//! With the keys `a b c`, suppose that the body removes `b` while it visits `a`. The log gets `(1, b)`. On its next
//! step the loop finds that the next live entry is 2, and that the log has an earlier one, so it yields `b` first.

use std::collections::BTreeMap;

use super::Value;

#[derive(Default)]
pub struct MapLoops {
    /// The open loops, outermost first. Only the last can advance.
    loops: Vec<Loop>,
    /// The index and key of each entry that was removed while a loop could still reach it.
    removals: Vec<(usize, Value)>,
}

struct Loop {
    /// The indices of the entries that are not yet visited.
    remaining: std::ops::Range<usize>,
    /// How much of the log this loop has read, or was written before it began.
    removals_read: usize,
    /// The removed keys that this loop has yet to visit, by index.
    removed: BTreeMap<usize, Value>,
}

impl MapLoops {
    pub fn begin(&mut self, entry_count: usize) {
        let removals_read = self.removals.len();
        self.loops.push(Loop { remaining: 0..entry_count, removals_read, removed: BTreeMap::new() });
    }

    /// Ends the innermost loop. Returns whether any is still open.
    pub fn end(&mut self) -> bool {
        self.loops.pop();
        !self.loops.is_empty()
    }

    /// How many entries at the front of the map must keep their indices.
    pub fn pinned(&self) -> usize {
        self.loops.last().map_or(0, |innermost| innermost.remaining.end)
    }

    /// The index from which the innermost loop goes on.
    #[inline]
    pub fn position(&self) -> Option<usize> {
        Some(self.loops.last()?.remaining.start)
    }

    pub fn record_removal(&mut self, index: usize, key: Value) {
        if index < self.pinned() {
            self.removals.push((index, key));
        }
    }

    /// Advances the innermost loop. `live` is the first live entry from its position on, and `key_at` reads an entry.
    #[inline]
    pub fn advance(&mut self, live: usize, key_at: impl FnOnce(usize) -> Value) -> Option<Value> {
        if self.loops.last()?.removals_read < self.removals.len() {
            self.read_removals();
        }
        let innermost = self.loops.last_mut()?;
        match innermost.removed.first_entry() {
            Some(removed) if *removed.key() < live => Some(removed.remove()),
            _ if live < innermost.remaining.end => {
                innermost.remaining.start = live + 1;
                Some(key_at(live))
            }
            _ => None,
        }
    }

    /// Brings the innermost loop up to date, and drops the removals that only finished loops could reach.
    pub fn read_removals(&mut self) {
        let Some(innermost) = self.loops.last_mut() else { return };
        for (index, key) in self.removals.split_off(innermost.removals_read) {
            if innermost.remaining.contains(&index) {
                innermost.removed.insert(index, key);
            }
            if index < innermost.remaining.end {
                self.removals.push((index, key));
            }
        }
        innermost.removals_read = self.removals.len();
    }

    /// The removed keys that must be kept alive. Every key that a loop holds is in the log too.
    pub fn held(&self) -> impl Iterator<Item = Value> {
        self.removals.iter().map(|&(_, key)| key)
    }

    pub fn bytes(&self) -> usize {
        let held: usize = self.loops.iter().map(|open| open.removed.len()).sum();
        size_of_val(&self.loops[..]) + (self.removals.len() + 2 * held) * size_of::<(usize, Value)>()
    }
}
