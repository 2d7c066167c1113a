//! The order of numbers, strings and lists.

use std::cmp::Ordering;

use foldhash::HashSet;

use super::{Fault, ListId, Machine, Outcome, Part, Value};
use crate::arithmetic::whole_part;
use crate::diagnostics::Code;

/// The memory that it costs to compare one more pair of nested lists.
const PAIR_BYTES: usize = 64;

impl Machine<'_> {
    /// The order of two numbers or two strings. NaN is above every number.
    pub fn order(&self, left: Value, right: Value) -> Option<Ordering> {
        match (left, right) {
            (Value::Int(a), Value::Int(b)) => Some(self.word.rank(a).cmp(&self.word.rank(b))),
            (Value::Big(a), Value::Big(b)) => Some(self.memory.heap.bigs[a].cmp(&self.memory.heap.bigs[b])),
            (Value::String(a), Value::String(b)) => {
                a.short_order(b).or_else(|| Some(self.str(a).as_bytes().cmp(self.str(b).as_bytes())))
            }
            _ => {
                let (a, b) = (self.number(left)?, self.number(right)?);
                let by_real = a.partial_cmp(&b).unwrap_or(a.is_nan().cmp(&b.is_nan()));
                // Different large integers can round to the same real, so ties are broken exactly. An infinity is
                // beyond every integer.
                Some(by_real.then_with(|| match (self.integer(left), self.integer(right)) {
                    (Some(left), Some(right)) => left.cmp(&right),
                    (Some(left), None) => whole_part(b).map_or(0.0_f64.total_cmp(&b), |right| (*left).cmp(&right)),
                    (None, Some(right)) => whole_part(a).map_or(a.total_cmp(&0.0), |left| left.cmp(&right)),
                    (None, None) => Ordering::Equal,
                }))
            }
        }
    }

    /// The order of two values. An error labels `part`.
    #[inline]
    pub fn compare(&self, left: Value, right: Value, part: Part) -> Outcome<Ordering> {
        match (left, right) {
            (Value::List(left), Value::List(right)) => self.compare_lists(left, right, part),
            _ => self.order(left, right).ok_or_else(|| self.no_order(left, right, part).into()),
        }
    }

    /// The first pair of items that differ decides. A pair of lists that was met before counts as equal, so cycles end.
    fn compare_lists(&self, left: ListId, right: ListId, part: Part) -> Outcome<Ordering> {
        // Making a set costs more than comparing two flat lists does.
        let (mut seen, mut outer) = (None, Vec::new());
        let (mut lists, mut index) = ([left, right], 0);
        loop {
            self.poll()?;
            let items = lists.map(|list| self.items(list).at(index));
            index += 1;
            let order = match items {
                [None, None] => {
                    let Some(resumed) = outer.pop() else { return Ok(Ordering::Equal) };
                    (lists, index) = resumed;
                    continue;
                }
                [Some(Value::List(a)), Some(Value::List(b))] => {
                    let seen = seen.get_or_insert_with(HashSet::default);
                    if seen.insert([a, b]) {
                        self.need_space(seen.len() * PAIR_BYTES)?;
                        outer.push((lists, index));
                        (lists, index) = ([a, b], 0);
                    }
                    continue;
                }
                [Some(a @ (Value::False | Value::True)), Some(b @ (Value::False | Value::True))] => {
                    (a == Value::True).cmp(&(b == Value::True))
                }
                [Some(a), Some(b)] => match self.order(a, b) {
                    Some(order) => order,
                    None if self.equal(a, b)? => Ordering::Equal,
                    None => return Err(self.no_order(a, b, part).into()),
                },
                [a, b] => a.is_some().cmp(&b.is_some()),
            };
            if order.is_ne() {
                return Ok(order);
            }
        }
    }

    #[cold]
    fn no_order(&self, first: Value, second: Value, part: Part) -> Fault {
        let (a, b) = (self.a_type(first.type_of()), self.a_type(second.type_of()));
        Fault::new(Code::WrongType, format!("cannot put {a} and {b} in order"))
            .label(part, format!("there is {b} here"))
            .help("a number can be compared with a number, a string with a string, and a list with a list")
    }
}
