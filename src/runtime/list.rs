//! Lists. A list of only bytes or only 32-bit integers may be stored packed, which a script cannot observe.

use std::ops::Range;

use super::arena::{Arena, Object};
use super::deque::Deque;
use super::{ListId, Machine, Outcome, Value};
use crate::ids::ShapeId;

/// A list that grows to this length is packed, if its items allow that.
const MIN_PACKED_LEN: usize = 64;
/// A part of a packed list stays packed if it has this many items.
const MIN_KEPT_PACKED_LEN: usize = 16;
/// A long copy checks for an interrupt after this many items.
const POLL_INTERVAL: usize = 1 << 18;

#[derive(Default)]
pub struct List {
    pub items: Items,
    /// The element class, if the list was created as an array of objects.
    pub holds: Option<ShapeId>,
}

pub enum Items {
    Values(Deque<Value>),
    /// An array whose static type guarantees 32-bit integers.
    Ints(Vec<i32>),
    Bytes(Deque<u8>),
}

/// Evaluates the same expression for every variant of [`Items`].
macro_rules! any_kind {
    ($items:expr, $held:ident => $work:expr) => {
        match $items {
            Items::Values($held) => $work,
            Items::Ints($held) => $work,
            Items::Bytes($held) => $work,
        }
    };
}

/// The type in which one variant of [`Items`] stores its elements.
trait Element: Sized {
    fn of(value: Value) -> Option<Self>;
}

impl Element for Value {
    #[inline(always)]
    fn of(value: Value) -> Option<Self> {
        Some(value)
    }
}

macro_rules! packed {
    ($($number:ty),*) => {$(
        impl From<$number> for Value {
            #[inline(always)]
            fn from(number: $number) -> Self {
                Value::Int(number.into())
            }
        }

        impl Element for $number {
            #[inline(always)]
            fn of(value: Value) -> Option<Self> {
                if let Value::Int(number) = value { number.try_into().ok() } else { None }
            }
        }
    )*};
}

packed!(i32, u8);

#[inline(always)]
fn put<T: Element>(slot: Option<&mut T>, item: Value) -> bool {
    slot.zip(T::of(item)).map(|(slot, item)| *slot = item).is_some()
}

impl Default for Items {
    fn default() -> Self {
        Self::Values(Deque::default())
    }
}

/// Packs the values, if that is possible and worthwhile.
impl From<Vec<Value>> for Items {
    fn from(values: Vec<Value>) -> Self {
        let mut items = Self::Values(values.into());
        items.pack();
        items
    }
}

// The conversions to `Value` are the identity for `Items::Values`.
#[allow(clippy::useless_conversion)]
impl Items {
    #[inline(always)]
    pub fn len(&self) -> usize {
        any_kind!(self, items => items.len())
    }

    #[inline(always)]
    pub fn at(&self, index: usize) -> Option<Value> {
        match self {
            Self::Values(values) => values.at(index),
            Self::Ints(ints) => {
                std::hint::cold_path();
                ints.get(index).copied().map(Value::from)
            }
            Self::Bytes(bytes) => {
                std::hint::cold_path();
                bytes.at(index).map(Value::from)
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Value> + Clone {
        (0..self.len()).map_while(|index| self.at(index))
    }

    /// The items as a slice, or an empty slice if they are packed.
    #[inline(always)]
    pub fn unpacked(&self) -> &[Value] {
        if let Self::Values(values) = self { values } else { &[] }
    }

    /// Stores an item. Returns `false` if the index is out of range, or the item does not fit the packed form.
    #[inline(always)]
    pub fn set(&mut self, index: usize, item: Value) -> bool {
        match self {
            Self::Values(values) => put(values.at_mut(index), item),
            Self::Ints(ints) => put(ints.get_mut(index), item),
            Self::Bytes(bytes) => put(bytes.at_mut(index), item),
        }
    }

    /// The bytes that `item` would occupy, or `None` if it does not fit the packed form.
    #[inline(always)]
    fn cost_of(&self, item: Value) -> Option<usize> {
        match self {
            Self::Values(_) => Some(size_of::<Value>()),
            Self::Ints(_) => i32::of(item).map(|_| size_of::<i32>()),
            Self::Bytes(_) => u8::of(item).map(|_| size_of::<u8>()),
        }
    }

    /// Appends an item. Here and in `insert`, the item must [fit](Self::cost_of) the packed form.
    #[inline(always)]
    fn push(&mut self, item: Value) {
        any_kind!(self, items => Element::of(item).into_iter().for_each(|item| items.push(item)))
    }

    fn insert(&mut self, index: usize, item: Value) {
        any_kind!(self, items => Element::of(item).into_iter().for_each(|item| items.insert(index, item)))
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Value> {
        any_kind!(self, items => items.pop().map(Value::from))
    }

    pub fn remove(&mut self, index: usize) -> Value {
        any_kind!(self, items => items.remove(index).into())
    }

    pub fn reverse(&mut self) {
        any_kind!(self, items => items.reverse())
    }

    /// Packs a long list that holds only bytes.
    #[inline(never)]
    pub fn pack(&mut self) {
        let values = self.unpacked();
        if values.len() >= MIN_PACKED_LEN
            && let Some(bytes) = values.iter().copied().map(u8::of).collect::<Option<Vec<u8>>>()
        {
            *self = Self::Bytes(bytes.into());
        }
    }

    fn has_only_bytes(&self, part: Range<usize>) -> bool {
        matches!(self, Self::Bytes(_)) || part.map_while(|index| self.at(index)).all(|item| u8::of(item).is_some())
    }

    /// Appends part of `other`. If `self` is packed, that part must contain only bytes.
    fn extend(&mut self, other: &Items, part: Range<usize>) {
        match (self, other) {
            (Self::Values(own), Self::Values(other)) => own.extend(&other[part]),
            (Self::Bytes(own), Self::Bytes(other)) => own.extend(&other[part]),
            (own, other) => part.map_while(|index| other.at(index)).for_each(|item| own.push(item)),
        }
    }
}

impl List {
    /// The memory for a list of `length` unpacked items.
    pub fn bytes_for(length: usize) -> usize {
        length.saturating_mul(size_of::<Value>()).saturating_add(Arena::<List>::OVERHEAD)
    }
}

impl Object for List {
    type Id = ListId;

    fn extra_bytes(&self) -> usize {
        match &self.items {
            Items::Values(values) => values.bytes(),
            Items::Ints(ints) => size_of_val(&ints[..]),
            Items::Bytes(bytes) => bytes.bytes(),
        }
    }

    fn survive(&mut self) {
        match &mut self.items {
            Items::Values(values) => values.shrink(),
            Items::Ints(_) => {}
            Items::Bytes(bytes) => bytes.shrink(),
        }
    }

    fn recycle(&mut self) {
        self.holds = None;
        match &mut self.items {
            Items::Values(values) => values.clear(),
            packed => *packed = Items::default(),
        }
    }
}

impl Machine<'_> {
    #[inline(always)]
    pub fn items(&self, list: ListId) -> &Items {
        &self.memory.heap.lists[list].items
    }

    #[inline(always)]
    pub fn items_mut(&mut self, list: ListId) -> &mut Items {
        &mut self.memory.heap.lists[list].items
    }

    /// The class of an object, or the element class of an array of objects.
    pub fn class_of(&self, value: Value) -> Option<ShapeId> {
        match value {
            Value::Object(object) => Some(self.memory.heap.scopes.shape(object)),
            Value::List(list) => self.memory.heap.lists[list].holds,
            _ => None,
        }
    }

    /// Allocates an empty list, and charges for the `length` items that are about to be added.
    #[inline]
    pub fn new_list(&mut self, length: usize) -> Outcome<ListId> {
        self.charge(List::bytes_for(length))?;
        Ok(self.memory.heap.lists.allocate().0)
    }

    /// Allocates a list from items whose memory is already charged.
    fn adopt_items(&mut self, items: Items) -> Value {
        let (handle, list) = self.memory.heap.lists.allocate();
        list.items = items;
        Value::List(handle)
    }

    /// Allocates a list of the `length` values that `items` returns. The closure may read the heap.
    pub fn collect_list(&mut self, length: usize, items: impl FnOnce(&Self) -> Vec<Value>) -> Outcome {
        self.charge(List::bytes_for(length))?;
        Ok(self.adopt_items(items(self).into()))
    }

    /// Allocates a list of `bytes`. The first `charged` of them are already charged.
    pub fn new_bytes(&mut self, bytes: Vec<u8>, charged: usize) -> Outcome {
        if self.word.hold(u8::MAX.into()).is_none() {
            return self.collect_list(bytes.len(), |m| {
                bytes.iter().map(|&byte| Value::Int(m.word.wrap(byte.into()))).collect()
            });
        }
        self.charge(List::bytes_for(0) + bytes.len().saturating_sub(charged))?;
        Ok(self.adopt_items(Items::Bytes(bytes.into())))
    }

    /// A list of `count` copies of `item`, which must be rooted.
    pub fn repeated(&mut self, item: Value, count: usize) -> Outcome {
        if let Some(byte) = u8::of(item).filter(|_| count >= MIN_PACKED_LEN) {
            self.charge(count.saturating_add(List::bytes_for(0)))?;
            return Ok(self.adopt_items(Items::Bytes(vec![byte; count].into())));
        }
        self.charge(List::bytes_for(count))?;
        let mut values = Vec::with_capacity(count);
        while values.len() < count {
            self.poll()?;
            values.resize(count.min(values.len() + POLL_INTERVAL), item);
        }
        Ok(self.adopt_items(Items::Values(values.into())))
    }

    /// Concatenates slices of lists into a new list. The source lists must be rooted.
    pub fn joined(&mut self, parts: &[(ListId, Range<usize>)]) -> Outcome {
        let length: usize = parts.iter().map(|(_, part)| part.len()).sum();
        let are_packed = parts.iter().all(|(list, _)| matches!(self.items(*list), Items::Bytes(_)));
        let is_packed = length >= if are_packed { MIN_KEPT_PACKED_LEN } else { MIN_PACKED_LEN }
            && parts.iter().all(|(list, part)| self.items(*list).has_only_bytes(part.clone()));
        self.charge(if is_packed { List::bytes_for(0) + length } else { List::bytes_for(length) })?;
        let mut items = match is_packed {
            true => Items::Bytes(Vec::with_capacity(length).into()),
            false => Items::Values(Vec::with_capacity(length).into()),
        };
        for (list, part) in parts {
            for start in part.clone().step_by(POLL_INTERVAL) {
                self.poll()?;
                items.extend(self.items(*list), start..part.end.min(start + POLL_INTERVAL));
            }
        }
        Ok(self.adopt_items(items))
    }

    /// Moves the values from `start` up off the stack, into a new list.
    #[inline]
    pub fn list_from_stack(&mut self, start: usize) -> Outcome<ListId> {
        let list = self.new_list(self.stack.len() - start)?;
        if let Items::Values(values) = &mut self.memory.heap.lists[list].items {
            values.extend(&self.stack[start..]);
        }
        self.stack.truncate(start);
        Ok(list)
    }

    /// Allocates a list of a few values, which need not be rooted.
    pub fn list_of(&mut self, values: impl IntoIterator<Item = Value>) -> Outcome {
        let start = self.stack.len();
        self.stack.extend(values);
        self.list_from_stack(start).map(Value::List)
    }

    /// Allocates a list of what `make` returns for each of the `sources`.
    pub fn build_list<T>(
        &mut self,
        sources: impl IntoIterator<Item = T>,
        mut make: impl FnMut(&mut Self, T) -> Outcome,
    ) -> Outcome {
        let list = self.new_list(0)?;
        self.with_roots([Value::List(list)], |machine| {
            for source in sources {
                machine.poll()?;
                let item = make(machine, source)?;
                machine.push_item(list, item)?;
            }
            Ok(Value::List(list))
        })
    }

    /// Allocates a list of new strings.
    pub fn list_of_strings<'t>(&mut self, texts: impl Iterator<Item = &'t str>) -> Outcome {
        self.build_list(texts, Self::new_string)
    }

    /// Appends `item` if that needs no collection, packing or unpacking. Returns whether it did.
    #[inline(always)]
    pub fn try_push_fast(&mut self, list: ListId, item: Value) -> bool {
        let items = self.items(list);
        let cost = items.cost_of(item).filter(|_| items.len() + 1 != MIN_PACKED_LEN);
        let is_quick = cost.is_some_and(|cost| self.memory.take_allowance(cost));
        if is_quick {
            self.items_mut(list).push(item);
        }
        is_quick
    }

    /// Adds `item` to a list, which must be rooted.
    #[inline]
    pub fn push_item(&mut self, list: ListId, item: Value) -> Outcome<()> {
        if self.try_push_fast(list, item) { Ok(()) } else { self.insert_item(list, self.items(list).len(), item) }
    }

    /// Inserts `item` at an index of a list, which must be rooted.
    pub fn insert_item(&mut self, list: ListId, index: usize, item: Value) -> Outcome<()> {
        self.unpack_if_needed(list, item)?;
        let items = self.items_mut(list);
        items.insert(index, item);
        let cost = items.cost_of(item).unwrap_or_default();
        if items.len() == MIN_PACKED_LEN {
            items.pack();
        }
        self.charge(cost)
    }

    /// Copies the items of `from` into `list` at `start`, growing it if needed. Both lists must be rooted.
    pub fn overwrite(&mut self, list: ListId, start: usize, from: ListId) -> Outcome<()> {
        for index in 0..self.items(from).len() {
            let item = self.items(from).at(index).unwrap_or(Value::None);
            self.poll()?;
            self.unpack_if_needed(list, item)?;
            if !self.items_mut(list).set(start + index, item) {
                self.push_item(list, item)?;
            }
        }
        Ok(())
    }

    /// Unpacks a list, which must be rooted, if `item` does not fit its packed form.
    #[inline]
    pub fn unpack_if_needed(&mut self, list: ListId, item: Value) -> Outcome<()> {
        if self.items(list).cost_of(item).is_none() {
            let bytes = List::bytes_for(self.items(list).len());
            self.with_roots([item], |machine| machine.charge(bytes))?;
            *self.items_mut(list) = Items::Values(Vec::from_iter(self.items(list).iter()).into());
        }
        Ok(())
    }
}
