//! Goes through the items of a range, list, string or map.

use std::ops::Range;

use super::{ListId, Machine, Outcome, Text, Value};

pub enum Cursor {
    Range(Range<i64>),
    /// Items added on the way are reached too.
    List(ListId, usize),
    /// The position is in bytes.
    Text(Text, usize),
}

impl Machine<'_> {
    /// A cursor over `source`, which must be rooted, if it has items.
    ///
    /// A map's keys are copied first, so that the map can be changed on the way. The copy is
    /// left on the value stack.
    pub fn cursor(&mut self, source: Value) -> Outcome<Option<Cursor>> {
        Ok(match source {
            Value::Range(range) => Some(Cursor::Range(self.range(range))),
            Value::List(list) => Some(Cursor::List(list, 0)),
            Value::Text(text) => Some(Cursor::Text(text, 0)),
            Value::Map(map) => {
                let length = self.memory.heap.maps[map].len();
                let keys = self.collect_list(length, |machine| {
                    machine.memory.heap.maps[map].iter().map(|(key, _)| key).collect()
                })?;
                self.stack.push(keys);
                return self.cursor(keys);
            }
            _ => None,
        })
    }
}

impl Cursor {
    #[inline(always)]
    pub fn next(&mut self, machine: &mut Machine) -> Outcome<Option<Value>> {
        match self {
            Cursor::Range(range) => Ok(range.next().map(Value::Int)),
            Cursor::List(list, position) => {
                *position += 1;
                Ok(machine.items(*list).get(*position - 1).copied())
            }
            Cursor::Text(text, position) => {
                let Some(character) = machine.str(*text)[*position..].chars().next() else {
                    return Ok(None);
                };
                *position += character.len_utf8();
                machine.character(character).map(Some)
            }
        }
    }
}
