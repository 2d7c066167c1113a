//! Elements and slices.

use std::ops::Range;

use super::bit_fields::BitField;
use super::{Evaluator, Flow, Mode};
use crate::arithmetic::to_index;
use crate::diagnostics::{Code, Message, words};
use crate::ids::ShapeId;
use crate::ir::Expr;
use crate::program::Hook;
use crate::runtime::{Cause, Fault, Heap, Items, List, ListId, Machine, Outcome, Part, RangeId, Value};

const CONTAINER: Part = Part::Operand(0);
const KEY: Part = Part::Operand(1);

impl<M: Mode> Evaluator<'_, M> {
    #[inline(always)]
    pub(super) fn item(&self, list: Value, index: Value) -> Option<Value> {
        let (Value::List(list), Value::Int(index)) = (list, index) else { return None };
        match &self.machine.memory.heap.lists.peek(list)?.items {
            Items::Ints(ints) if M::IS_TYPED => ints.get(to_index(index)).copied().map(Value::from),
            Items::Values(values) => values.at(to_index(index)),
            Items::Bytes(bytes) if !M::IS_TYPED => {
                std::hint::cold_path();
                bytes.at(to_index(index)).map(Value::from)
            }
            _ => {
                std::hint::cold_path();
                None
            }
        }
    }

    #[inline(always)]
    pub(super) fn element(&mut self, node: &Expr, container: Value, key: Value) -> Flow {
        match self.item(container, key) {
            Some(item) => Ok(item),
            None => self.letter_or_bit(node, container, key),
        }
    }

    #[inline(always)]
    pub(super) fn bit(&self, integer: Value, position: Value) -> Option<Value> {
        let (Value::Int(_), Value::Int(bit), word) = (integer, position, self.machine.word) else { return None };
        BitField::within(bit, bit, word)?.extract_small(integer, word)
    }

    #[inline(never)]
    fn letter_or_bit(&mut self, node: &Expr, container: Value, key: Value) -> Flow {
        let quickly = match (container, key) {
            (Value::String(text), Value::Int(index)) => {
                self.machine.memory.heap.strings.ascii_at(text, to_index(index)).map(Value::String)
            }
            _ => self.bit(container, key),
        };
        quickly.map_or_else(|| self.other_element(node, container, key), Ok)
    }

    #[inline(never)]
    fn other_element(&mut self, node: &Expr, container: Value, key: Value) -> Flow {
        match element(&mut self.machine, container, key) {
            Err(halt) if let Some(hook) = self.hook_instead_of(&halt, Hook::Index, node) => {
                self.call_hook(hook, &[container, key], 2, node)
            }
            element => self.check(element, node),
        }
    }

    #[inline(always)]
    pub(super) fn set_element(&mut self, node: &Expr, container: Value, key: Value, value: Value) -> Flow<()> {
        if let (Value::List(list), Value::Int(index)) = (container, key)
            && let Some(()) = self.set_item(list, to_index(index), value)
        {
            return Ok(());
        }
        self.set_other_element(node, container, key, value)
    }

    /// Sets an item if the list can take it as it is held, and it is not of a subclass.
    #[inline(always)]
    fn set_item(&mut self, list: ListId, index: usize, value: Value) -> Option<()> {
        let Heap { lists, scopes, .. } = &mut self.machine.memory.heap;
        let List { items, holds } = lists.peek_mut(list)?;
        let is_admitted = |class| match value {
            Value::Object(object) => M::IS_TYPED && scopes.peek_shape(object) == Some(class),
            _ => M::IS_TYPED && matches!(value, Value::None),
        };
        match (items, value) {
            (Items::Ints(ints), Value::Int(number)) if M::IS_TYPED => *ints.get_mut(index)? = number as i32,
            (Items::Values(values), _) => *values.at_mut(index).filter(|_| holds.is_none_or(is_admitted))? = value,
            (other, _) => {
                std::hint::cold_path();
                let (Items::Bytes(bytes), Value::Int(number), false) = (other, value, M::IS_TYPED) else { return None };
                *bytes.at_mut(index)? = number.try_into().ok()?;
            }
        }
        Some(())
    }

    #[inline(never)]
    fn set_other_element(&mut self, node: &Expr, container: Value, key: Value, value: Value) -> Flow<()> {
        let stored = self.machine.with_roots([container, key], |machine| set_element(machine, container, key, value));
        match stored {
            Err(halt) if let Some(hook) = self.hook_instead_of(&halt, Hook::SetIndex, node) => {
                self.call_hook(hook, &[container, key, value], 2, node).map(drop)
            }
            stored => self.check(stored, node),
        }
    }
}

#[inline(always)]
fn element(machine: &mut Machine, container: Value, key: Value) -> Outcome {
    match (container, key) {
        (Value::Map(map), _) => {
            machine.map_get(map, machine.key(key, KEY)?).ok_or_else(|| machine.missing_key(map, key, KEY).into())
        }
        (Value::List(list), Value::Int(index)) if let Some(item) = machine.items(list).at(to_index(index)) => Ok(item),
        (Value::Int(_) | Value::Big(_), _) => BitField::checked(key, key, machine)?.extract(container, machine),
        (Value::String(text), Value::Int(index)) => {
            match machine.memory.heap.strings.character(text, to_index(index)) {
                Some(character) => Ok(Value::String(character)),
                None => Err(bad_index(machine, container, key).into()),
            }
        }
        (Value::List(_) | Value::String(_), Value::Range(range)) => {
            let part = part_of(machine, container, range)?;
            machine.with_roots([container], |machine| machine.slice(container, part))
        }
        _ => Err(bad_index(machine, container, key).into()),
    }
}

fn part_of(machine: &Machine, container: Value, range: RangeId) -> Outcome<Range<usize>> {
    let [start, end] = machine.ends(range).map(|end| machine.saturated(end).unwrap_or(-1));
    if start < 0 || start > end || end > machine.length(container).unwrap_or(0) as i64 {
        return Err(bad_index(machine, container, Value::Range(range)).into());
    }
    Ok(start as usize..end as usize)
}

fn set_element(machine: &mut Machine, container: Value, key: Value, value: Value) -> Outcome<()> {
    let unchangeable = |what: &str, help: Message| {
        Fault::new(Code::WrongType, format!("cannot assign to {what}")).label(Part::Whole, "assigned here").help(help)
    };
    match (container, key) {
        (Value::Map(map), _) => machine.map_insert(map, machine.key(key, KEY)?, value),
        (Value::List(list), Value::Int(index)) if to_index(index) < machine.items(list).len() => {
            machine.memory.heap.lists[list].holds.map_or(Ok(()), |class| check_class(machine, value, class))?;
            machine.unpack_if_needed(list, value)?;
            machine.items_mut(list).set(to_index(index), value);
            Ok(())
        }
        (Value::List(list), Value::Range(range)) => match (part_of(machine, container, range)?, value) {
            (part, Value::List(items)) if machine.items(items).len() == part.len() => {
                machine.with_roots([value], |machine| machine.overwrite(list, part.start, items))
            }
            (part, _) => {
                let help = format!(
                    "it takes a list of exactly {}; to change the length, join lists with `+`",
                    words::count(part.len(), "item")
                );
                Err(unchangeable("this slice", help.into()).into())
            }
        },
        (Value::String(_), _) => Err(unchangeable(
            "part of a string",
            "strings do not change; build a new one, as in `s[0..1] + \"x\"`".into(),
        )
        .into()),
        _ => Err(bad_index(machine, container, key).into()),
    }
}

/// An array of a subclass can pass for one of its parent class, so what goes in has to be checked.
fn check_class(machine: &Machine, value: Value, wanted: ShapeId) -> Outcome<()> {
    let Some(found) = machine.class_of(value).filter(|&found| !machine.program.extends(found, wanted)) else {
        return Ok(());
    };
    let [found, wanted] = [found, wanted].map(|class| words::code(machine.program.class_name(class)));
    let fault = Fault::new(
        Code::WrongType,
        format!("cannot store {} in an array that was made for {wanted}", words::a(&found)),
    );
    Err(fault
        .label(CONTAINER, format!("this holds only {wanted}"))
        .help(format!("make the array with `new {}[n]`", found.trim_matches('`')))
        .into())
}

#[cold]
fn bad_index(machine: &Machine, container: Value, key: Value) -> Fault {
    let kind = machine.a_type(container.type_of());
    match (container, key) {
        (Value::None, _) => machine.null_fault("index"),
        (Value::List(_) | Value::String(_), Value::Int(_) | Value::Big(_) | Value::Range(_)) => {
            machine.out_of_range(container, key)
        }
        (Value::List(_) | Value::String(_), _) => {
            Fault::new(Code::WrongType, format!("cannot index {kind} with {}", machine.a_type(key.type_of())))
                .label(KEY, machine.this_is(key))
                .because(Cause::IndexType { found: key.type_of() })
        }
        _ => Fault::new(Code::WrongType, format!("cannot index {kind}"))
            .label(CONTAINER, machine.this_is(container))
            .because(Cause::NotIndexable { found: container.type_of() }),
    }
}
