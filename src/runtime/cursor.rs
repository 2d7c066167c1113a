//! Iteration over the items of a range, list, string, map or stream.

use dashu_int::IBig;

use super::{Caller, Counter, ListId, Machine, MapId, Outcome, Progression, Stream, StringRef, Type, Value};

/// The state of a loop over an iterable value.
pub enum Cursor {
    Range(Counter),
    Progression(Progression),
    /// The next item and the end of a range, when one of them needs more than 64 bits.
    ExactRange([IBig; 2]),
    /// A list and the next index. Items that are appended during the loop are visited too.
    List(ListId, usize),
    /// A string and the byte offset of its next character.
    StringRef(StringRef, usize),
    /// Yields the keys that the map had when the loop began. The map itself stores the position.
    Map(MapId),
    Stream(Box<dyn Stream>),
}

impl Machine<'_> {
    pub fn is_iterable(&self, value: Value) -> bool {
        matches!(value.type_of(), Type::Range | Type::List | Type::String | Type::Map | Type::Stream)
    }

    /// A cursor over `source`, or `None` if it is not iterable. `source` must be rooted, and the cursor must be
    /// [closed](Cursor::close).
    pub fn cursor(&mut self, source: Value) -> Option<Cursor> {
        Some(match source {
            Value::Range(range) => {
                self.counter(range).map_or_else(|| Cursor::ExactRange(self.exact_ends(range)), Cursor::Range)
            }
            Value::List(list) => Cursor::List(list, 0),
            Value::String(text) => Cursor::StringRef(text, 0),
            Value::Map(map) => {
                self.memory.heap.maps[map].begin_iteration();
                Cursor::Map(map)
            }
            Value::Userdata(id) => Cursor::Stream(self.userdata(id).class().clone().stream(self, id)?),
            _ => return None,
        })
    }
}

impl Cursor {
    pub fn close(self, machine: &mut Machine) {
        if let Cursor::Map(map) = self {
            machine.memory.heap.maps[map].end_iteration();
        }
    }

    #[inline(always)]
    pub fn next(&mut self, caller: &mut dyn Caller) -> Outcome<Option<Value>> {
        let machine = caller.machine();
        match self {
            Cursor::Stream(stream) => stream.next(caller),
            Cursor::Range(range) => Ok(range.next()),
            Cursor::Progression(progression) => Ok(progression.next()),
            Cursor::ExactRange([next, end]) => {
                let item = std::mem::replace(next, &*next + IBig::ONE);
                if item < *end { machine.new_integer(item).map(Some) } else { Ok(None) }
            }
            Cursor::List(list, position) => {
                *position += 1;
                Ok(machine.items(*list).at(*position - 1))
            }
            Cursor::Map(map) => Ok(machine.memory.heap.maps[*map].next_key()),
            Cursor::StringRef(text, position) => {
                let character = machine.memory.heap.strings.starting_at(*text, *position);
                *position += character.map_or(0, StringRef::len);
                Ok(character.map(Value::String))
            }
        }
    }
}
