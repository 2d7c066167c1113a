//! Structural equality of values.

use std::cmp::Ordering;
use std::rc::Rc;

use foldhash::HashSet;

use super::map::Key;
use super::{Items, Machine, Outcome, Value};

/// The memory that it costs to record a visited pair of containers.
const PAIR_BYTES: usize = 48;

impl Machine<'_> {
    #[inline]
    pub fn equal(&self, left: Value, right: Value) -> Outcome<bool> {
        self.equal_fast_path(left, right).map_or_else(|| self.equal_contents(left, right), Ok)
    }

    /// Compares without looking inside containers. Returns `None` if that is not enough.
    #[inline]
    fn equal_fast_path(&self, left: Value, right: Value) -> Option<bool> {
        Some(match (left, right) {
            (Value::List(_), Value::List(_)) | (Value::Map(_), Value::Map(_)) => return None,
            (Value::Userdata(a), Value::Userdata(b))
                if let [a, b] = [a, b].map(|id| self.userdata(id).class())
                    && Rc::ptr_eq(a, b)
                    && a.is_plain_data() =>
            {
                return None;
            }
            (Value::String(a), Value::String(b)) => self.memory.heap.strings.are_equal(a, b),
            (Value::Range(a), Value::Range(b)) => self.exact_ends(a) == self.exact_ends(b),
            (Value::Big(a), Value::Big(b)) => self.memory.heap.bigs[a] == self.memory.heap.bigs[b],
            (Value::Real(a), Value::Real(b)) => a.get() == b.get(),
            (Value::Real(_), _) | (_, Value::Real(_)) if self.word.is_big() => {
                self.order(left, right) == Some(Ordering::Equal)
            }
            (Value::Real(_), _) | (_, Value::Real(_)) => self.number(left) == self.number(right),
            _ => left == right,
        })
    }

    /// Compares containers by content. A pair that was visited before counts as equal, so cycles terminate.
    #[inline(never)]
    fn equal_contents(&self, left: Value, right: Value) -> Outcome<bool> {
        let heap = &self.memory.heap;
        let mut visited = HashSet::default();
        let mut work = Vec::new();
        let mut next = Some((left, right));
        while let Some(containers) = next {
            let mut may_match = |a: Value, b: Value| {
                self.poll().is_ok()
                    && self.equal_fast_path(a, b).unwrap_or_else(|| {
                        if visited.insert([a, b].map(|side| side.identity().unwrap_or(0))) {
                            work.push((a, b));
                        }
                        true
                    })
            };
            let matches = match containers {
                (Value::List(a), Value::List(b)) => match (self.items(a), self.items(b)) {
                    (Items::Bytes(a), Items::Bytes(b)) => a[..] == b[..],
                    (a, b) => a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| may_match(a, b)),
                },
                (Value::Map(a), Value::Map(b)) => {
                    let in_b = |key| self.map_get(b, Key::new(key)?);
                    heap.maps[a].len() == heap.maps[b].len()
                        && heap.maps[a]
                            .iter()
                            .all(|(key, value)| in_b(key).is_some_and(|other| may_match(value, other)))
                }
                (Value::Userdata(a), Value::Userdata(b)) => {
                    let (a, b) = (self.userdata(a), self.userdata(b));
                    let mut fields = a.values.iter().zip(&b.values).take(a.class().fields().len());
                    a.bits == b.bits && fields.all(|(&a, &b)| may_match(a, b))
                }
                _ => false,
            };
            self.poll()?;
            self.need_space(visited.len() * PAIR_BYTES)?;
            if !matches {
                return Ok(false);
            }
            next = work.pop();
        }
        Ok(true)
    }
}
