//! The heap, and its mark-and-sweep collector.
//!
//! A collection marks everything that is reachable from the roots (the value stack, the call frames, the current
//! scope, the globals and the string literals), and then sweeps each arena. For example, after
//!
//! ```text
//! a = [[1], [2]]
//! a = a[0]
//! ```
//!
//! the global `a` marks `[1]`. Nothing marks the outer list or `[2]`, so their slots go on the free list.
//!
//! Allocation itself never collects. Code that is about to allocate first calls [`super::Machine::charge`], which
//! may. So across that call every live value must be *rooted*, that is, reachable from a root. A handle in a Rust
//! local is not a root:
//!
//! ```text
//! let name = machine.new_string("a long name")?;
//! let list = machine.new_list(1)?;                           // Wrong: this may free `name`.
//! let list = machine.with_roots([name], |m| m.new_list(1))?; // Right.
//! ```

use dashu_int::IBig;

use super::Value;
use super::arena::{Arena, Object, Stop};
use super::handle::{MapId, RangeId};
use super::list::{Items, List};
use super::map::{Keys, Map};
use super::partial::Partial;
use super::scopes::Scopes;
use super::string_heap::StringHeap;
use super::userdata::Userdata;
use crate::host::Interrupt;
use crate::program::Program;

/// The start and end of a range value. Both are integers.
#[derive(Clone, Copy)]
pub struct Range(pub [Value; 2]);

impl Default for Range {
    fn default() -> Self {
        Self([Value::None; 2])
    }
}

impl Object for Range {
    type Id = RangeId;

    fn extra_bytes(&self) -> usize {
        0
    }
}

/// When the collector runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Collection {
    /// When the heap has doubled.
    #[default]
    Amortised,
    /// Before every allocation. This is slow, and exposes any value that is not rooted.
    #[cfg(test)]
    Always,
}

#[derive(Default)]
pub struct Heap {
    pub strings: StringHeap,
    pub lists: Arena<List>,
    pub maps: Arena<Map>,
    pub ranges: Arena<Range>,
    pub partials: Arena<Partial>,
    pub userdata: Arena<Userdata>,
    pub bigs: Arena<IBig>,
    pub scopes: Scopes,
    /// The size of the lists of bytes that the last collection found alive.
    pub packed_bytes: usize,
}

impl Heap {
    #[inline(always)]
    pub fn keys(&self) -> Keys<'_> {
        Keys { strings: &self.strings, bigs: &self.bigs }
    }

    /// Borrows a map mutably, together with what is needed to compare its keys.
    #[inline(always)]
    pub fn map_mut(&mut self, map: MapId) -> (&mut Map, Keys<'_>) {
        (&mut self.maps[map], Keys { strings: &self.strings, bigs: &self.bigs })
    }

    /// Frees everything that is unreachable from `roots`, and returns the bytes still in use. An interrupt cuts this short,
    /// so that some garbage stays and the result is `None`.
    pub fn collect(
        &mut self,
        roots: impl Iterator<Item = Value>,
        program: &Program,
        interrupt: &Interrupt,
    ) -> Option<usize> {
        let stop = &Stop::on(interrupt);
        // Marking uses a work list, not recursion, because a linked list can be millions of items long.
        let mut work = Vec::new();
        self.packed_bytes = 0;
        for root in roots {
            self.mark(root, &mut work);
            while let Some(container) = work.pop().filter(|_| !stop.is_due()) {
                self.mark_contents(container, &mut work, program);
            }
        }
        let alive = self.strings.sweep(stop)
            + self.lists.sweep(stop)
            + self.maps.sweep(stop)
            + self.ranges.sweep(stop)
            + self.partials.sweep(stop)
            + self.userdata.sweep(stop)
            + self.bigs.sweep(stop)
            + self.scopes.sweep(program, stop);
        (!stop.is_due()).then_some(alive)
    }

    /// Returns spare capacity to the system.
    pub fn trim(&mut self) {
        self.strings.trim();
        self.lists.trim();
        self.maps.trim();
        self.ranges.trim();
        self.partials.trim();
        self.userdata.trim();
        self.bigs.trim();
        self.scopes.trim();
    }

    #[inline]
    fn mark(&mut self, value: Value, work: &mut Vec<Value>) {
        match value {
            Value::String(text) => self.strings.mark(text),
            Value::Big(big) => _ = self.bigs.mark(big),
            Value::Range(range) if self.ranges.mark(range) => work.push(value),
            Value::Partial(partial) if self.partials.mark(partial) => work.push(value),
            Value::Userdata(id) if self.userdata.mark(id) => work.push(value),
            Value::List(list) if self.lists.mark(list) => work.push(value),
            Value::Map(map) if self.maps.mark(map) => work.push(value),
            Value::Object(scope) if self.scopes.mark(scope) => work.push(value),
            Value::Closure(closure) if self.scopes.mark(closure.scope()) => work.push(Value::Object(closure.scope())),
            _ => {}
        }
    }

    fn mark_contents(&mut self, container: Value, work: &mut Vec<Value>, program: &Program) {
        match container {
            Value::List(list) => {
                let items = std::mem::take(&mut self.lists[list].items);
                if let Items::Bytes(bytes) = &items {
                    self.packed_bytes += bytes.len();
                }
                items.unpacked().iter().for_each(|&item| self.mark(item, work));
                self.lists[list].items = items;
            }
            Value::Range(range) => self.ranges[range].0.into_iter().for_each(|end| self.mark(end, work)),
            Value::Partial(partial) => self.partials[partial].bound.into_iter().for_each(|part| self.mark(part, work)),
            Value::Userdata(id) => {
                for index in 0..self.userdata[id].values.len() {
                    self.mark(self.userdata[id].values[index], work);
                }
            }
            Value::Map(handle) => {
                let map = std::mem::take(&mut self.maps[handle]);
                map.held().for_each(|part| self.mark(part, work));
                self.maps[handle] = map;
            }
            Value::Object(scope) => {
                self.mark(Value::Object(self.scopes.parent(scope)), work);
                for slot in 0..self.scopes.slots(scope, program).len() {
                    self.mark(self.scopes.get(scope, slot as u32), work);
                }
            }
            _ => {}
        }
    }
}
