//! Making values on the heap, within the limit on memory, and writing output.

use std::ops::Range;

use super::arena::Arena;
use super::heap::Heap;
use super::map::{Key, Map};
use super::scopes::Scopes;
use super::text::Texts;
use super::{
    Collection, Fault, Halt, Library, List, ListId, Machine, MapId, Outcome, Part, RangeId, Scope, Settings, Text,
    Value,
};
use crate::ast::{Program, ShapeId, TextId};
use crate::diagnostics::Code;
use crate::host::Host;
use crate::stack;

/// The least that is allocated between two collections. It keeps a small heap inside the cache.
const LEAST_ALLOWANCE: usize = 256 << 10;
/// Past this, a request is first tried on the allocator, which may have less than the limit allows.
const LARGE_REQUEST: usize = 64 << 20;

/// What lasts from one run to the next.
#[derive(Default)]
pub struct Memory {
    pub heap: Heap,
    /// By symbol.
    pub globals: Vec<Value>,
    /// By [`TextId`].
    literals: Vec<Text>,
    /// The ASCII characters, so that indexing a string allocates nothing.
    characters: Vec<Text>,
    /// How many more bytes may be allocated before a collection.
    allowance: usize,
}

impl Memory {
    /// Makes room for the names and strings that the program has gained.
    pub fn catch_up(&mut self, program: &Program) {
        self.globals.resize(program.symbol_count(), Value::Unset);
        for id in self.literals.len()..program.text_count() {
            self.literals.push(self.heap.texts.allocate(program.text(TextId(id as u32))));
        }
    }
}

impl<'a> Machine<'a> {
    pub fn new(
        memory: Memory,
        program: &'a Program,
        library: &'a Library,
        settings: &'a Settings,
        host: Host<'a>,
    ) -> Self {
        let (stack, scratch, changed_by_name) = Default::default();
        Self {
            memory,
            stack,
            scope: Scope::ROOT,
            word: settings.word,
            program,
            library,
            settings,
            host,
            changed_by_name,
            scratch,
        }
    }

    /// Accounts for `bytes` that are about to be allocated. This may collect garbage.
    #[inline(always)]
    pub fn charge(&mut self, bytes: usize) -> Outcome<()> {
        match self.memory.allowance.checked_sub(bytes) {
            Some(left) => {
                self.memory.allowance = left;
                Ok(())
            }
            None => self.collect_for(bytes),
        }
    }

    #[cold]
    fn collect_for(&mut self, request: usize) -> Outcome<()> {
        let Memory { heap, globals, literals, characters, allowance } = &mut self.memory;
        let texts = literals.iter().chain(&*characters).map(|&text| Value::Text(text));
        let roots = self.stack.iter().chain(&*globals).copied().chain(texts).chain([Value::Object(self.scope)]);
        let held = heap.collect(roots, self.program).saturating_add(request);
        let limit = self.settings.limits.memory_bytes;
        if held > limit || request > LARGE_REQUEST && !stack::is_available(request) {
            *allowance = 0;
            return Err(self.memory_limit().into());
        }
        let root_bytes = (self.stack.len() + globals.len()) * size_of::<Value>();
        // Near the limit, still allow a fair step, or the collector would be all that runs.
        let room = (limit - held).max(limit / 8);
        *allowance = match self.settings.collection {
            Collection::Amortised => (held + root_bytes).max(LEAST_ALLOWANCE).min(room),
            #[cfg(test)]
            Collection::Always => 0,
        };
        Ok(())
    }

    /// Runs `work` with `values` rooted.
    #[inline(always)]
    pub fn holding<T, const N: usize>(&mut self, values: [Value; N], work: impl FnOnce(&mut Self) -> T) -> T {
        let top = self.stack.len();
        values.into_iter().for_each(|value| self.stack.push(value));
        let result = work(self);
        self.stack.truncate(top);
        result
    }

    #[cold]
    pub fn memory_limit(&self) -> Fault {
        let mebibytes = self.settings.limits.memory_bytes >> 20;
        Fault::new(Code::MemoryLimit, format!("the program needs more than the memory limit of {mebibytes} MiB"))
            .label(Part::Whole, "this asked for more")
            .help("if nothing is growing by mistake, raise the limit with `--max-memory MIB`")
    }

    /// The most bytes that one string may have.
    pub fn longest_text(&self) -> usize {
        self.settings.limits.memory_bytes.min(Text::MAX_LEN)
    }

    /// Accounts for a string that will be `length` bytes long, of which `new` are not there yet.
    #[inline]
    pub fn charge_text(&mut self, length: usize, new: usize) -> Outcome<()> {
        if length > Text::MAX_LEN {
            return Err(self.memory_limit().help("a string can have at most 4 GiB, whatever `--max-memory` is").into());
        }
        self.charge(new + Texts::OVERHEAD)
    }

    #[inline(always)]
    pub fn str(&self, text: Text) -> &str {
        self.memory.heap.texts.get(text)
    }

    #[inline(always)]
    pub fn literal(&self, id: TextId) -> Value {
        Value::Text(self.memory.literals[id.0 as usize])
    }

    #[inline]
    pub fn new_text(&mut self, text: &str) -> Outcome {
        self.charge_text(text.len(), text.len())?;
        Ok(Value::Text(self.memory.heap.texts.allocate(text)))
    }

    /// A string of what `write` puts into a buffer.
    #[inline]
    pub fn build_text(&mut self, write: impl FnOnce(&Self, &mut String) -> Outcome<()>) -> Outcome {
        self.with_scratch(|machine, text| {
            write(machine, text)?;
            machine.new_text(text)
        })
    }

    #[inline]
    pub fn with_scratch<T>(&mut self, work: impl FnOnce(&mut Self, &mut String) -> T) -> T {
        let mut scratch = std::mem::take(&mut self.scratch);
        let result = work(self, &mut scratch);
        if scratch.capacity() <= LEAST_ALLOWANCE {
            scratch.clear();
            self.scratch = scratch;
        }
        result
    }

    #[inline]
    pub fn character(&mut self, character: char) -> Outcome {
        match self.memory.characters.get(character as usize) {
            Some(&text) => Ok(Value::Text(text)),
            None => self.new_character(character),
        }
    }

    #[inline(never)]
    fn new_character(&mut self, character: char) -> Outcome {
        if self.memory.characters.is_empty() {
            let Memory { heap, characters, .. } = &mut self.memory;
            characters.extend(('\0'..='\x7f').map(|ascii| heap.texts.allocate(ascii.encode_utf8(&mut [0; 4]))));
        }
        self.new_text(character.encode_utf8(&mut [0; 4]))
    }

    /// Accounts for adding `more` bytes to `text`, which must be rooted.
    #[inline]
    pub fn charge_append(&mut self, text: Text, more: usize) -> Outcome<()> {
        let length = text.len() + more;
        self.charge_text(length, if self.memory.heap.texts.can_grow(text) { more } else { length })
    }

    /// Joins two strings, which must be rooted.
    #[inline]
    pub fn join_texts(&mut self, left: Text, right: Text) -> Outcome {
        self.charge_append(left, right.len())?;
        Ok(Value::Text(self.memory.heap.texts.join(left, right)))
    }

    #[inline(always)]
    pub fn items(&self, list: ListId) -> &Vec<Value> {
        &self.memory.heap.lists[list].items
    }

    #[inline(always)]
    pub fn items_mut(&mut self, list: ListId) -> &mut Vec<Value> {
        &mut self.memory.heap.lists[list].items
    }

    /// An empty list, charged for the `length` items that are about to go in.
    #[inline]
    pub fn new_list(&mut self, length: usize) -> Outcome<ListId> {
        self.charge(List::bytes_for(length))?;
        let (handle, list) = self.memory.heap.lists.allocate();
        list.items.reserve_exact(length);
        Ok(handle)
    }

    /// A list of the `length` items that `items` gives, which may read the heap.
    pub fn collect_list(&mut self, length: usize, items: impl FnOnce(&Self) -> Vec<Value>) -> Outcome {
        self.charge(List::bytes_for(length))?;
        let items = items(self);
        let (handle, list) = self.memory.heap.lists.allocate();
        list.items = items;
        Ok(Value::List(handle))
    }

    /// Moves the values from `start` up off the stack, into a new list.
    #[inline]
    pub fn list_from_stack(&mut self, start: usize) -> Outcome<ListId> {
        let list = self.new_list(self.stack.len() - start)?;
        self.memory.heap.lists[list].items.extend_from_slice(&self.stack[start..]);
        self.stack.truncate(start);
        Ok(list)
    }

    /// A list of new strings. It is left on the value stack.
    pub fn list_of_texts<'t>(&mut self, texts: impl Iterator<Item = &'t str>) -> Outcome {
        let list = self.new_list(0)?;
        self.stack.push(Value::List(list));
        for text in texts {
            let item = self.new_text(text)?;
            self.push_item(list, item)?;
        }
        Ok(Value::List(list))
    }

    /// The words after the script's name on the command line.
    pub fn arguments(&mut self) -> Outcome {
        self.list_of_texts(self.settings.arguments.iter().map(String::as_str))
    }

    /// Adds `item` to a list, which must be rooted.
    #[inline]
    pub fn push_item(&mut self, list: ListId, item: Value) -> Outcome<()> {
        self.items_mut(list).push(item);
        self.charge(size_of::<Value>())
    }

    pub fn new_map(&mut self) -> Outcome<MapId> {
        self.charge(Arena::<Map>::OVERHEAD)?;
        Ok(self.memory.heap.maps.allocate().0)
    }

    #[inline]
    pub fn key(&self, value: Value, part: Part) -> Outcome<Key> {
        Key::new(value).ok_or_else(|| {
            let fault = Fault::new(Code::WrongType, format!("{} cannot be a key", self.a_type(value.type_of())));
            fault.label(part, self.this_is(value)).help("a key is an integer, a string or a bool").into()
        })
    }

    #[inline]
    pub fn map_get(&self, map: MapId, key: Key) -> Option<Value> {
        self.memory.heap.maps[map].get(key, &self.memory.heap.texts)
    }

    /// Sets an entry of a map, which must be rooted.
    #[inline]
    pub fn map_insert(&mut self, map: MapId, key: Key, value: Value) -> Outcome<()> {
        let Heap { maps, texts, .. } = &mut self.memory.heap;
        if maps[map].insert(key, value, texts) { self.charge(Map::ENTRY_BYTES) } else { Ok(()) }
    }

    pub fn range(&self, range: RangeId) -> Range<i64> {
        self.memory.heap.ranges[range].clone()
    }

    pub fn new_range(&mut self, range: Range<i64>) -> Outcome {
        self.charge(Arena::<Range<i64>>::OVERHEAD)?;
        let (handle, place) = self.memory.heap.ranges.allocate();
        *place = range;
        Ok(Value::Range(handle))
    }

    /// A scope inside `parent`, which must be rooted.
    #[inline(always)]
    pub fn new_scope(&mut self, shape: ShapeId, parent: Scope) -> Outcome<Scope> {
        let slots = self.program.shape(shape).names.len();
        self.charge(Scopes::bytes_for(slots))?;
        Ok(self.memory.heap.scopes.allocate(shape, slots, parent).0)
    }

    pub fn write(&mut self, text: &str) -> Outcome<()> {
        self.host.output.write_all(text.as_bytes()).map_err(Halt::from_output)
    }

    pub fn flush(&mut self) -> Outcome<()> {
        self.host.output.flush().map_err(Halt::from_output)
    }
}
