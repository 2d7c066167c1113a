//! The machine's basic operations: allocating strings, maps and scopes, and writing output.

use std::io::Write;

use super::arena::{Arena, Object};
use super::frames::{Frames, Segment};
use super::map::{Key, Map};
use super::memory::Memory;
use super::scopes::Scopes;
use super::string_heap::StringHeap;
use super::{Fault, Halt, Library, Machine, MapId, Outcome, Part, Scope, Settings, Str, StringRef, Value};
use crate::diagnostics::Code;
use crate::host::{Host, Interrupt};
use crate::ids::{ShapeId, TextId};
use crate::program::Program;

/// Long work on a string checks for an interrupt after this many bytes.
pub const PIECE: usize = 16 << 10;
/// The largest scratch buffer that is kept for reuse. A larger one is moved to the heap or freed.
const LARGEST_SCRATCH: usize = 256 << 10;

impl<'a> Machine<'a> {
    pub fn new(
        mut memory: Memory,
        frames: &'a Segment,
        program: &'a Program,
        library: &'a Library,
        settings: &'a Settings,
        host: Host<'a>,
    ) -> Self {
        let stack = std::mem::take(&mut memory.spare_stack);
        Self {
            memory,
            frames: Frames::new(frames),
            stack,
            scope: Scope::ROOT,
            word: settings.word,
            program,
            library,
            settings,
            host,
            changed_by_name: Default::default(),
            scratch: String::new(),
            lines: Default::default(),
            stack_bytes: 0,
        }
    }

    pub fn into_memory(mut self) -> Memory {
        if self.stack.capacity() * size_of::<Value>() <= PIECE {
            self.stack.clear();
            self.memory.spare_stack = self.stack;
        }
        self.memory
    }

    /// Ends the run if it has been interrupted. Any operation that can take long must call this regularly.
    #[inline(always)]
    pub fn poll(&self) -> Outcome<()> {
        if self.settings.interrupt.is_raised() { Err(Box::new(Halt::Interrupted)) } else { Ok(()) }
    }

    /// Runs `work` with `values` rooted.
    #[inline(always)]
    pub fn with_roots<T, const N: usize>(&mut self, values: [Value; N], work: impl FnOnce(&mut Self) -> T) -> T {
        let top = self.stack.len();
        self.stack.extend(values);
        let result = work(self);
        self.stack.truncate(top);
        result
    }

    /// Charges for a string of `length` bytes, of which `new` are not allocated yet.
    #[inline]
    pub fn charge_string(&mut self, length: usize, new: usize) -> Outcome<()> {
        if length <= StringRef::LONGEST_SHORT {
            return Ok(());
        }
        if length > StringRef::MAX_LEN {
            return Err(self.memory_limit().help("a string can have at most 4 GiB, whatever `--max-memory` is").into());
        }
        self.charge(new + StringHeap::OVERHEAD)
    }

    #[inline(always)]
    pub fn str(&self, text: StringRef) -> Str<'_> {
        self.memory.heap.strings.get(text)
    }

    #[inline(always)]
    pub fn literal(&self, id: TextId) -> Value {
        Value::String(self.memory.literals[id.0 as usize])
    }

    #[inline]
    pub fn new_string(&mut self, text: &str) -> Outcome {
        self.charge_string(text.len(), text.len())?;
        Ok(Value::String(self.memory.heap.strings.allocate(text)))
    }

    pub fn adopt_string(&mut self, text: String) -> Outcome {
        self.charge_string(text.len(), text.len())?;
        Ok(Value::String(self.memory.heap.strings.adopt(text)))
    }

    /// Allocates a string from what `write` puts into a scratch buffer.
    #[inline]
    pub fn build_string(&mut self, write: impl FnOnce(&Self, &mut String) -> Outcome<()>) -> Outcome {
        self.with_scratch(|machine, text| {
            write(machine, text)?;
            if text.len() <= LARGEST_SCRATCH {
                machine.new_string(text)
            } else {
                machine.adopt_string(std::mem::take(text))
            }
        })
    }

    #[inline]
    pub fn with_scratch<T>(&mut self, work: impl FnOnce(&mut Self, &mut String) -> T) -> T {
        let mut scratch = std::mem::take(&mut self.scratch);
        let result = work(self, &mut scratch);
        if scratch.capacity() <= LARGEST_SCRATCH {
            scratch.clear();
            self.scratch = scratch;
        }
        result
    }

    /// Charges for appending `more` bytes to `text`, which must be rooted.
    #[inline]
    pub fn charge_append(&mut self, text: StringRef, more: usize) -> Outcome<()> {
        let length = text.len() + more;
        self.charge_string(length, if self.memory.heap.strings.can_grow(text) { more } else { length })
    }

    /// Joins two strings, which must be rooted.
    #[inline]
    pub fn join_strings(&mut self, left: StringRef, right: StringRef) -> Outcome {
        if left.len() == 0 {
            return Ok(Value::String(right));
        }
        self.charge_append(left, right.len())?;
        Ok(Value::String(self.memory.heap.strings.join(left, right)))
    }

    /// The command-line arguments after the script's name, as a list.
    pub fn arguments(&mut self) -> Outcome {
        self.list_of_strings(self.settings.arguments.iter().map(String::as_str))
    }

    pub fn new_map(&mut self) -> Outcome<MapId> {
        self.charge(Arena::<Map>::OVERHEAD)?;
        Ok(self.memory.heap.maps.allocate().0)
    }

    /// Pops alternating keys and values, from `start` up, off the stack and into a new map.
    pub fn map_from_stack(&mut self, start: usize) -> Outcome {
        let end = self.stack.len();
        let map = self.new_map()?;
        self.stack.push(Value::Map(map));
        for at in (start..end).step_by(2) {
            let key = self.key(self.stack[at], Part::Operand(at - start))?;
            self.map_insert(map, key, self.stack[at + 1])?;
        }
        self.stack.truncate(start);
        Ok(Value::Map(map))
    }

    /// Makes a shallow copy of a map, which must be rooted.
    pub fn copy_map(&mut self, map: MapId) -> Outcome {
        self.charge(Arena::<Map>::OVERHEAD + self.memory.heap.maps[map].extra_bytes())?;
        let entries = self.memory.heap.maps[map].copy();
        let (handle, slot) = self.memory.heap.maps.allocate();
        *slot = entries;
        Ok(Value::Map(handle))
    }

    #[inline]
    pub fn key(&self, value: Value, part: Part) -> Outcome<Key> {
        Key::new(value).ok_or_else(|| {
            let fault = Fault::new(Code::WrongType, format!("{} cannot be a key", self.a_type(value.type_of())));
            fault.label(part, self.this_is(value)).help("a key is an integer, a string, a bool, an object or a function; `str(x)` makes a string of anything").into()
        })
    }

    #[inline]
    pub fn map_get(&self, map: MapId, key: Key) -> Option<Value> {
        self.memory.heap.maps[map].get(key, self.memory.heap.keys())
    }

    /// Sets an entry of a map, which must be rooted.
    #[inline]
    pub fn map_insert(&mut self, map: MapId, key: Key, value: Value) -> Outcome<()> {
        let (map, keys) = self.memory.heap.map_mut(map);
        if map.insert(key, value, keys) { self.charge(Map::ENTRY_BYTES) } else { Ok(()) }
    }

    /// Allocates a scope inside `parent`, which must be rooted.
    #[inline(always)]
    pub fn new_scope(&mut self, shape: ShapeId, parent: Scope) -> Outcome<Scope> {
        let slots = self.program.shape(shape).names.len();
        self.charge(Scopes::bytes_for(slots))?;
        Ok(self.memory.heap.scopes.allocate(shape, slots, parent))
    }

    pub fn write(&mut self, text: &str) -> Outcome<()> {
        write_pieces(text.as_bytes(), self.host.output, &self.settings.interrupt)
    }

    pub fn flush(&mut self) -> Outcome<()> {
        self.host.output.flush().map_err(Halt::from_output)
    }
}

/// Writes in chunks and checks for an interrupt between them, since a terminal can be slow.
#[inline]
pub fn write_pieces(bytes: &[u8], output: &mut dyn Write, interrupt: &Interrupt) -> Outcome<()> {
    for (index, piece) in bytes.chunks(PIECE).enumerate() {
        if index > 0 && interrupt.is_raised() {
            return Err(Box::new(Halt::Interrupted));
        }
        output.write_all(piece).map_err(Halt::from_output)?;
    }
    Ok(())
}
