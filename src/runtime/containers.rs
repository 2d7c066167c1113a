//! Operations and errors on containers that indexing and the built-ins share.

use std::ops::Range;

use dashu_int::IBig;

use super::{Cause, Fault, ListId, Machine, MapId, Outcome, Part, RangeId, StringRef, Value};
use crate::arithmetic::to_index;
use crate::diagnostics::{Code, words};

/// How many keys are searched for one like a missing key. A script may catch a missing-key error for every new key, so the
/// search must be short.
const MAX_KEYS_COMPARED: usize = 200;

impl Machine<'_> {
    /// How many items a list, string, map or range has.
    #[inline(always)]
    pub fn length(&self, value: Value) -> Option<usize> {
        let heap = &self.memory.heap;
        match value {
            Value::List(list) => Some(self.items(list).len()),
            Value::String(text) => Some(heap.strings.characters(text)),
            Value::Map(map) => Some(heap.maps[map].len()),
            Value::Range(range) => Some(usize::try_from(self.range_length(range)).unwrap_or(usize::MAX)),
            _ => None,
        }
    }

    /// Copies part of a list or string, which must be rooted.
    pub fn slice(&mut self, container: Value, part: Range<usize>) -> Outcome {
        match container {
            Value::List(list) => self.joined(&[(list, part)]),
            Value::String(text) => {
                let [start, end] = [part.start, part.end].map(|index| self.memory.heap.strings.byte_of(text, index));
                self.poll()?;
                self.substring(text, start..end)
            }
            _ => Ok(container),
        }
    }

    /// Copies some bytes of a string, which must be rooted.
    #[inline]
    pub fn substring(&mut self, text: StringRef, bytes: Range<usize>) -> Outcome {
        self.charge_string(bytes.len(), bytes.len())?;
        Ok(Value::String(self.memory.heap.strings.part(text, bytes)))
    }

    /// A list or string, which must be rooted, joined to itself so many times. A negative count is 0.
    pub fn repetition(&mut self, sequence: Value, count: i64) -> Outcome {
        let count = to_index(count.max(0));
        match sequence {
            Value::String(text) => {
                let length = text.len().saturating_mul(count);
                self.charge_string(length, length)?;
                let repeated = self.str(text).repeat(if length == 0 { 0 } else { count });
                Ok(Value::String(self.memory.heap.strings.adopt(repeated)))
            }
            Value::List(list) => match (self.items(list).len(), self.items(list).at(0)) {
                (1, Some(only)) => self.repeated(only, count),
                (0, _) => self.joined(&[]),
                (length, _) => {
                    self.need_space(count.saturating_mul(size_of::<(ListId, Range<usize>)>()))?;
                    self.joined(&vec![(list, 0..length); count])
                }
            },
            _ => Ok(sequence),
        }
    }

    /// The index that a negative `literal` stands for in `container`. If it has none, the literal stays as it is.
    pub fn index_from_end(&self, container: Value, literal: Value) -> Value {
        let (Value::List(_) | Value::String(_), Value::Int(negative)) = (container, literal) else { return literal };
        let distance = usize::try_from(self.word.pattern(self.word.wrap(negative.wrapping_neg()))).ok();
        let index = self.length(container).zip(distance).and_then(|(length, distance)| length.checked_sub(distance));
        index.map_or(literal, |index| Value::Int(index as i64))
    }

    pub fn range_length(&self, range: RangeId) -> IBig {
        self.counter(range).map(|counter| counter.left().into()).unwrap_or_else(|| {
            let [start, end] = self.exact_ends(range);
            (end - start).max(IBig::ZERO)
        })
    }

    /// The error for a bad index or slice. It labels operand 0 as the container, and operand 1 as the index or
    /// range.
    #[cold]
    pub fn out_of_range(&self, container: Value, index: Value) -> Fault {
        let length = self.length(container).unwrap_or(0);
        let (what, help) = match index {
            Value::Range(_) => ("slice", format!("a slice `a..b` needs 0 <= a <= b <= {length}")),
            _ if length == 0 => ("index", "it is empty, so no index is valid".to_owned()),
            _ if self.saturated(index).is_some_and(i64::is_negative) => (
                "index",
                format!(
                    "the valid indices are 0 to {}; only a literal from -1 to -{length} counts from the end, and not a computed index",
                    length - 1
                ),
            ),
            Value::Int(index) if to_index(index) == length => (
                "index",
                format!(
                    "the valid indices are 0 to {}, so the last is the length less 1; a loop must stop before the length, as `<` does and `<=` does not",
                    length - 1
                ),
            ),
            _ => ("index", format!("the valid indices are 0 to {}", length - 1)),
        };
        let index = self.shown(index);
        let kind = self.a_type(container.type_of());
        Fault::new(Code::IndexOutOfRange, format!("{what} {index} is out of range for {kind} of length {length}"))
            .label(Part::Operand(1), format!("this is {index}"))
            .label(Part::Operand(0), self.this_is(container))
            .help(help)
    }

    #[cold]
    pub fn missing_key(&self, map: MapId, key: Value, part: Part) -> Fault {
        let text_of = |value| if let Value::String(text) = value { Some(self.str(text)) } else { None };
        let keys = self.memory.heap.maps[map].iter().take(MAX_KEYS_COMPARED).filter_map(|(key, _)| text_of(key));
        let keys = Vec::from_iter(keys);
        let similar = text_of(key).and_then(|wrong| words::nearest(&wrong, keys.iter().map(|key| &**key)));
        Fault::new(Code::MissingKey, format!("the map has no key {}", self.shown(key)))
            .label(part, "not in the map")
            .because(Cause::MissingKey { key: part, similar: similar.map(str::to_owned) })
    }
}
