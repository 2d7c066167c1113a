//! Goes through the items of a range, list, string or map.

use dashu_int::IBig;

use super::{Counter, ListId, Machine, MapId, Outcome, StringRef, Value};

pub enum Cursor {
    Range(Counter),
    /// The next item and the end, where one of them needs more than 64 bits.
    ExactRange([IBig; 2]),
    /// Items added on the way are reached too.
    List(ListId, usize),
    /// The position is in bytes.
    StringRef(StringRef, usize),
    /// Gives the keys that there were at the start. The map knows the position.
    Map(MapId),
}

impl Machine<'_> {
    /// A cursor over `source`, which must be rooted, if it has items. It has to be [closed](Cursor::close).
    pub fn cursor(&mut self, source: Value) -> Option<Cursor> {
        Some(match source {
            Value::Range(range) => {
                self.counter(range).map_or_else(|| Cursor::ExactRange(self.exact_ends(range)), Cursor::Range)
            }
            Value::List(list) => Cursor::List(list, 0),
            Value::String(text) => Cursor::StringRef(text, 0),
            Value::Map(map) => {
                self.memory.heap.maps[map].begin_walk();
                Cursor::Map(map)
            }
            _ => return None,
        })
    }
}

impl Cursor {
    pub fn close(self, machine: &mut Machine) {
        if let Cursor::Map(map) = self {
            machine.memory.heap.maps[map].end_walk();
        }
    }

    #[inline(always)]
    pub fn next(&mut self, machine: &mut Machine) -> Outcome<Option<Value>> {
        match self {
            Cursor::Range(range) => Ok(range.next()),
            Cursor::ExactRange([next, end]) => {
                let item = std::mem::replace(next, &*next + IBig::ONE);
                (item < *end).then(|| machine.new_integer(item)).transpose()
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
