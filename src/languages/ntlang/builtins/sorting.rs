//! The `sort` built-in: a stable merge sort that can be interrupted.

use std::cmp::Ordering;

use super::sequences::for_each_result;
use crate::runtime::{Args, Builtin, Caller, Items, List, ListId, Machine, Outcome, Part, StaticType, Value};

pub const BUILTINS: &[Builtin] = &[Builtin::calling(
    "sort",
    &["list", "key?", "descending?"],
    "sorts a list in place, by `key(item)` if given, and gives it; equal items keep their order",
    sort,
)
.returning(StaticType::List)];

/// Up to this many items are sorted without checking for an interrupt.
const MAX_UNINTERRUPTED: usize = 1 << 16;

fn sort(caller: &mut dyn Caller, args: Args) -> Outcome {
    let list = caller.machine().list_arg(args, 0)?;
    // Reversing before and after keeps equal items in their order.
    let is_descending = caller.machine().flag_arg(args, 2)?;
    let turn = |m: &mut Machine| {
        if is_descending {
            m.items_mut(list).reverse()
        }
    };
    turn(caller.machine());
    let sorted = if args.has(1) { sort_by_key(caller, args, list) } else { sort_items(caller.machine(), list) };
    turn(caller.machine());
    sorted
}

fn sort_items(m: &mut Machine, list: ListId) -> Outcome {
    if let Some(Value::List(_)) = m.items(list).at(0) {
        m.need_space(List::bytes_for(m.items(list).len()))?;
        let mut lists = m.items(list).unpacked().to_vec();
        sort_lists(m, &mut lists, |list| *list, Part::Operand(0))?;
        *m.items_mut(list) = lists.into();
        return Ok(Value::List(list));
    }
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
    if let Some([Value::List(_), _]) = pairs.first() {
        sort_lists(m, pairs, |[key, _]| *key, Part::Operand(1))?;
    } else {
        check_order(m, pairs.iter().map(|[key, _]| *key), Part::Operand(1))?;
        sort_by(m, pairs, |[key, _]| *key)?;
    }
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

/// Sorts by keys that are lists. Any comparison of those may fail, which the standard library's sort does not allow.
fn sort_lists<T: Copy>(m: &Machine, items: &mut [T], key: impl Fn(&T) -> Value + Copy, part: Part) -> Outcome<()> {
    if items.len() < 2 {
        return Ok(());
    }
    let middle = items.len() / 2;
    sort_lists(m, &mut items[..middle], key, part)?;
    sort_lists(m, &mut items[middle..], key, part)?;
    merge(items, middle, |a, b| m.compare(key(a), key(b), part))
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
    merge(items, middle, |a, b| m.poll().map(|()| order(a, b)))
}

/// Merges two sorted halves. After a failure, `items` still has all of its elements.
fn merge<T: Copy>(items: &mut [T], middle: usize, order: impl Fn(&T, &T) -> Outcome<Ordering>) -> Outcome<()> {
    if order(&items[middle - 1], &items[middle])?.is_le() {
        return Ok(());
    }
    let first_half = items[..middle].to_vec();
    let (mut left, mut right, mut outcome) = (0, middle, Ok(()));
    while left < middle && right < items.len() && outcome.is_ok() {
        outcome = order(&first_half[left], &items[right]).map(|order| {
            let takes_right = order.is_gt();
            items[left + right - middle] = if takes_right { items[right] } else { first_half[left] };
            (left, right) = (left + usize::from(!takes_right), right + usize::from(takes_right));
        });
    }
    items[left + right - middle..right].copy_from_slice(&first_half[left..]);
    outcome
}

fn check_order(m: &Machine, mut keys: impl Iterator<Item = Value>, part: Part) -> Outcome<()> {
    let Some(first) = keys.next() else { return Ok(()) };
    keys.try_for_each(|key| m.compare(first, key, part).map(drop))
}
