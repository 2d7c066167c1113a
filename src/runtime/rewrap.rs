//! Converts a session's live values when its integer type changes.

use foldhash::HashSet;

use super::map::Map;
use super::{Machine, Outcome, Scope, Value};
use crate::arithmetic::Integers;
use crate::ids::{FunctionId, Symbol};

impl Machine<'_> {
    /// Wraps every reachable integer from the type `old` to the current type. Returns the globals that had to be
    /// dropped: those that reach a `stale` function, or a map in which two keys became equal.
    pub fn rewrap(&mut self, old: Integers, stale: &[FunctionId]) -> Outcome<Vec<Symbol>> {
        let globals: Vec<_> = self.defined_globals().collect();
        let mut collided = HashSet::default();
        for container in self.reachable(globals.iter().map(|&(_, value)| value)) {
            let parts = self.parts(container);
            let start = self.stack.len();
            for part in parts {
                let part = self.rewrapped(part, old)?;
                self.stack.push(part);
            }
            if !self.refill(container, start)? {
                collided.insert(container.identity());
            }
            self.stack.truncate(start);
        }
        let is_stale = |value: &Value| matches!(value, Value::Closure(closure) if stale.contains(&closure.function()));
        let mut dropped = Vec::new();
        for (name, value) in globals {
            let is_lost = |&container: &Value| {
                collided.contains(&container.identity()) || self.parts(container).iter().any(is_stale)
            };
            let may_be_lost = !(stale.is_empty() && collided.is_empty());
            self.memory.globals[name.0 as usize] =
                if may_be_lost && (is_stale(&value) || self.reachable([value]).iter().any(is_lost)) {
                    dropped.push(name);
                    self.library.initial(name, self.program)
                } else {
                    self.rewrapped(value, old)?
                };
        }
        Ok(dropped)
    }

    fn rewrapped(&mut self, value: Value, old: Integers) -> Outcome {
        match value {
            Value::Int(held) => self.new_wrapped(old.number(held).into()),
            Value::Big(big) => self.new_wrapped(self.memory.heap.bigs[big].clone()),
            other => Ok(other),
        }
    }

    /// Every container that is reachable from `roots`, without duplicates.
    pub(super) fn reachable(&self, roots: impl IntoIterator<Item = Value>) -> Vec<Value> {
        let mut work = Vec::from_iter(roots);
        let mut seen = HashSet::default();
        let mut found = Vec::new();
        while let Some(value) = work.pop() {
            let value = match value {
                Value::Closure(closure) => Value::Object(closure.scope()),
                other => other,
            };
            if value != Value::Object(Scope::ROOT) && value.identity().is_some_and(|identity| seen.insert(identity)) {
                found.push(value);
                work.extend(self.parts(value));
                if let Value::Object(scope) = value {
                    work.push(Value::Object(self.memory.heap.scopes.parent(scope)));
                }
            }
        }
        found
    }

    /// The values that a container holds directly.
    pub(super) fn parts(&self, container: Value) -> Vec<Value> {
        match container {
            Value::List(list) => self.items(list).iter().collect(),
            Value::Map(map) => self.memory.heap.maps[map].held().collect(),
            Value::Range(range) => self.ends(range).into(),
            Value::Partial(partial) => self.memory.heap.partials[partial].bound.into(),
            Value::Userdata(id) => self.userdata(id).values.to_vec(),
            Value::Object(scope) => self.memory.heap.scopes.slots(scope, self.program).to_vec(),
            _ => Vec::new(),
        }
    }

    /// Replaces a container's contents with the stack values from `start` up. Returns `false` if map keys collided.
    fn refill(&mut self, container: Value, start: usize) -> Outcome<bool> {
        let parts = self.stack[start..].to_vec();
        let heap = &mut self.memory.heap;
        match container {
            Value::List(list) => heap.lists[list].items = parts.into(),
            Value::Range(range) => heap.ranges[range].0 = [parts[0], parts[1]],
            Value::Partial(partial) => heap.partials[partial].bound = [parts[0], parts[1]],
            Value::Userdata(id) => heap.userdata[id].values = parts.into(),
            Value::Object(scope) => {
                for (slot, part) in (0..).zip(parts) {
                    *heap.scopes.slot(scope, slot) = part;
                }
            }
            Value::Map(map) => {
                heap.maps[map] = Map::default();
                for &[key, value] in parts.as_chunks().0 {
                    self.map_insert(map, self.key(key, super::Part::Whole)?, value)?;
                }
                return Ok(self.memory.heap.maps[map].len() * 2 == parts.len());
            }
            _ => {}
        }
        Ok(true)
    }
}
