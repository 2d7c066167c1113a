//! The `sort` built-in: a stable merge sort that can be interrupted.

use std::cmp::Ordering;

use super::collections::for_each_result;
use super::numbers::no_order;
use crate::runtime::{Args, Builtin, Caller, Items, ListId, Machine, Outcome, Part, StaticType, Value};

pub const BUILTINS: &[Builtin] = &[Builtin::calling(
    "sort",
    &["list", "key?"],
    "sorts a list in place, by `key(item)` if given, and gives it; equal items keep their order",
    sort,
)
.returning(StaticType::List)];

/// Up to this many items are sorted without checking for an interrupt.
const MAX_UNINTERRUPTED: usize = 1 << 16;

fn sort(caller: &mut dyn Caller, args: Args) -> Outcome {
    let list = caller.machine().list_arg(args, 0)?;
    if args.has(1) {
        return sort_by_key(caller, args, list);
    }
    let m = caller.machine();
    check_order(m, m.items(list).unpacked().iter().copied(), Part::Operand(0))?;
    let mut items = std::mem::take(m.items_mut(list));
    let sorted = match &mut items {
        Items::Values(values) => sort_by(m, values, |item| *item),
        Items::Ints(ints) => merge_sort(m, ints, &i32::cmp),
        Items::Bytes(bytes) => merge_sort(m, bytes, &u8::cmp),
    };
    *m.items_mut(list) = items;
    sorted.map(|()| Value::List(list))
}

fn sort_by_key(caller: &mut dyn Caller, args: Args, list: ListId) -> Outcome {
    let keyed = for_each_result(caller, args, |m, keyed, item, key| {
        m.push_item(keyed, key).and_then(|()| m.push_item(keyed, item))
    })?;
    let m = caller.machine();
    m.unpack_if_needed(keyed, Value::None)?;
    let Items::Values(mut pairs) = std::mem::take(m.items_mut(keyed)) else { return Ok(Value::List(list)) };
    let (pairs, _) = pairs.as_chunks_mut();
    check_order(m, pairs.iter().map(|[key, _]| *key), Part::Operand(1))?;
    sort_by(m, pairs, |[key, _]| *key)?;
    *m.items_mut(list) = Vec::from_iter(pairs.iter().map(|[_, item]| *item)).into();
    Ok(Value::List(list))
}

/// Sorts by `key`. All the keys must be comparable with each other.
fn sort_by<T: Copy>(m: &Machine, items: &mut [T], key: impl Fn(&T) -> Value) -> Outcome<()> {
    let order = |a: &T, b: &T| match (key(a), key(b)) {
        (Value::Int(a), Value::Int(b)) => m.word.rank(a).cmp(&m.word.rank(b)),
        (a, b) => m.order(a, b).unwrap_or(Ordering::Equal),
    };
    let has_room_for_prefixes = m.need_space(items.len() * size_of::<(u64, T)>() * 3 / 2).is_ok();
    if !matches!(items.first().map(&key), Some(Value::String(_))) || !has_room_for_prefixes {
        return merge_sort(m, items, &order);
    }
    // Comparing the first eight bytes as one number usually avoids reading the strings themselves.
    let prefix = |item: &T| match key(item) {
        Value::String(text) => {
            m.str(text).bytes().chain([0; 8]).take(8).fold(0, |prefix, byte| prefix << 8 | u64::from(byte))
        }
        _ => 0,
    };
    let mut prefixed =
        items.iter().map(|item| m.poll().map(|()| (prefix(item), *item))).collect::<Outcome<Vec<_>>>()?;
    merge_sort(m, &mut prefixed, &|a, b| a.0.cmp(&b.0).then_with(|| order(&a.1, &b.1)))?;
    for (slot, (_, item)) in items.iter_mut().zip(prefixed) {
        *slot = item;
    }
    Ok(())
}

/// A stable sort. After an interrupt, `items` still has all of its elements, in some order.
fn merge_sort<T: Copy>(m: &Machine, items: &mut [T], order: &impl Fn(&T, &T) -> Ordering) -> Outcome<()> {
    m.poll()?;
    if items.len() <= MAX_UNINTERRUPTED {
        items.sort_by(order);
        return Ok(());
    }
    let middle = items.len() / 2;
    merge_sort(m, &mut items[..middle], order)?;
    merge_sort(m, &mut items[middle..], order)?;
    if order(&items[middle - 1], &items[middle]).is_le() {
        return Ok(());
    }
    let first_half = items[..middle].to_vec();
    let (mut left, mut right) = (0, middle);
    while left < middle && right < items.len() && m.poll().is_ok() {
        let takes_right = order(&first_half[left], &items[right]).is_gt();
        items[left + right - middle] = if takes_right { items[right] } else { first_half[left] };
        (left, right) = (left + usize::from(!takes_right), right + usize::from(takes_right));
    }
    items[left + right - middle..right].copy_from_slice(&first_half[left..]);
    m.poll()
}

fn check_order(m: &Machine, mut keys: impl Iterator<Item = Value>, part: Part) -> Outcome<()> {
    let Some(first) = keys.next() else { return Ok(()) };
    match keys.find(|&key| m.order(first, key).is_none()) {
        Some(incomparable) => Err(no_order(m, first, incomparable, part)),
        None => Ok(()),
    }
}
