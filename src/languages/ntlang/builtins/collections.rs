//! Built-ins on lists and maps.

use dashu_int::IBig;

use super::bytes::bytes_of;
use crate::arithmetic::to_index;
use crate::diagnostics::Code;
use crate::runtime::{
    Args, Builtin, Caller, Cause, Fault, Key, ListId, Machine, Outcome, Part, StaticType, Type, Value,
};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("len", &["x"], "the number of items in a list, map or range, or of characters in a string", len)
        .returning(StaticType::Integer)
        .with_unary_fast_path(len_fast_path),
    Builtin::new("push", &["list", "item"], "adds an item at the end of a list", push).with_binary_fast_path(
        |m, list, item| {
            let Value::List(list) = list else { return None };
            m.try_push_fast(list, item).then_some(Value::None)
        },
    ),
    Builtin::new("extend", &["list", "items"], "adds the items of another list at the end of a list", extend),
    Builtin::new("pop", &["list"], "removes the last item of a list, and gives it", pop)
        .with_unary_fast_path(|m, list| if let Value::List(list) = list { m.items_mut(list).pop() } else { None }),
    Builtin::new(
        "insert",
        &["container", "place", "item"],
        "puts an item before an index of a list, or under a key of a map",
        insert,
    ),
    Builtin::new(
        "remove",
        &["container", "place"],
        "removes the item at an index of a list, or under a key of a map, and gives it",
        remove,
    ),
    Builtin::new(
        "contains",
        &["container", "x"],
        "whether a list or range has an item, a map a key, or a string a part",
        contains,
    )
    .with_binary_fast_path(|m, map, key| Some(Value::bool(entry(m, map, key)?.is_some()))),
    Builtin::new(
        "find",
        &["container", "x", "from?"],
        "the first index of an item in a list, of a part in a string, or of some bytes among bytes; or else none",
        find,
    ),
    Builtin::new(
        "get",
        &["container", "key", "default?"],
        "the item under a key or at an index, or else the default, which is none if left out",
        get,
    )
    .with_binary_fast_path(|m, map, key| Some(entry(m, map, key)?.unwrap_or(Value::None))),
    Builtin::new("copy", &["x"], "a new list or map with the same items", copy),
    Builtin::new(
        "range",
        &["from", "to?", "step?"],
        "a list of the integers that `from..to` has, in steps that may be negative; `range(n)` starts at 0",
        range,
    )
    .returning(StaticType::ListOfIntegers),
    Builtin::new("keys", &["map"], "a list of the keys, in insertion order", |m, args| {
        entries(m, args, |(key, _)| key)
    })
    .returning(StaticType::List),
    Builtin::new("values", &["map"], "a list of the values, in insertion order", |m, args| {
        entries(m, args, |(_, value)| value)
    })
    .returning(StaticType::List),
    Builtin::new("reverse", &["x"], "reverses a list in place and gives it, or gives a string reversed", reverse),
    Builtin::calling("map", &["items", "f"], "a list of `f(item)` for each item that `for` would go through", map)
        .returning(StaticType::List),
    Builtin::calling("filter", &["items", "f"], "a list of the items for which `f(item)` is true", filter)
        .returning(StaticType::List),
    Builtin::new("repeat", &["value", "n"], "a list of n items, each of them the value", repeat)
        .returning(StaticType::List),
];

const CONTAINER_TYPES: [Type; 4] = [Type::List, Type::String, Type::Map, Type::Range];

fn len_fast_path(m: &mut Machine, value: Value) -> Option<Value> {
    let length = match value {
        Value::List(list) => m.items(list).len(),
        Value::String(text) if m.memory.heap.strings.is_ascii(text) => text.len(),
        _ => return None,
    } as i64;
    (m.word.wrap(length) == length).then_some(Value::Int(length))
}

/// Looks up a key for a fast path. The outer `None` means that the values are not a map and a valid key.
#[inline(always)]
fn entry(m: &Machine, map: Value, key: Value) -> Option<Option<Value>> {
    let Value::Map(map) = map else { return None };
    Some(m.map_get(map, Key::new(key)?))
}

fn len(m: &mut Machine, args: Args) -> Outcome {
    match m.arg(args, 0) {
        Value::Range(range) => m.new_integer(m.range_length(range)),
        other => m.new_count(m.length(other).ok_or_else(|| m.wrong_type(args, 0, &CONTAINER_TYPES))? as u64),
    }
}

fn push(m: &mut Machine, args: Args) -> Outcome {
    m.push_item(m.list_arg(args, 0)?, m.arg(args, 1))?;
    Ok(Value::None)
}

fn extend(m: &mut Machine, args: Args) -> Outcome {
    let list = m.list_arg(args, 0)?;
    m.overwrite(list, m.items(list).len(), m.list_arg(args, 1)?)?;
    Ok(Value::None)
}

fn pop(m: &mut Machine, args: Args) -> Outcome {
    m.items_mut(m.list_arg(args, 0)?).pop().ok_or_else(|| {
        let fault = Fault::new(Code::IndexOutOfRange, "cannot pop from an empty list");
        fault.label(Part::Operand(0), "this is empty").help("test first with `len(list) > 0`").into()
    })
}

/// The list and the index in the first two arguments. The index may be up to `spare` past the last item.
fn list_and_index(m: &Machine, args: Args, spare: usize) -> Outcome<(ListId, usize)> {
    let Value::List(list) = m.arg(args, 0) else {
        return Err(m.wrong_type(args, 0, &[Type::List, Type::Map]).into());
    };
    let index = to_index(m.int_arg(args, 1)?);
    if index < m.items(list).len() + spare {
        Ok((list, index))
    } else {
        Err(m.out_of_range(m.arg(args, 0), m.arg(args, 1)).into())
    }
}

fn insert(m: &mut Machine, args: Args) -> Outcome {
    let item = m.arg(args, 2);
    if let Value::Map(map) = m.arg(args, 0) {
        m.map_insert(map, m.key(m.arg(args, 1), Part::Operand(1))?, item)?;
    } else {
        let (list, index) = list_and_index(m, args, 1)?;
        m.insert_item(list, index, item)?;
    }
    Ok(Value::None)
}

fn remove(m: &mut Machine, args: Args) -> Outcome {
    let Value::Map(map) = m.arg(args, 0) else {
        let (list, index) = list_and_index(m, args, 0)?;
        return Ok(m.items_mut(list).remove(index));
    };
    let key = m.key(m.arg(args, 1), Part::Operand(1))?;
    let (entries, keys) = m.memory.heap.map_mut(map);
    entries.remove(key, keys).ok_or_else(|| m.missing_key(map, m.arg(args, 1), Part::Operand(1)).into())
}

fn contains(m: &mut Machine, args: Args) -> Outcome {
    let wanted = m.arg(args, 1);
    Ok(Value::bool(match m.arg(args, 0) {
        Value::List(list) => position(m, list, wanted, 0)?.is_some(),
        Value::Map(map) => m.map_get(map, m.key(wanted, Part::Operand(1))?).is_some(),
        Value::String(text) => m.str(text).contains(&*m.str_arg(args, 1)?),
        Value::Range(range) => {
            let [start, end] = m.exact_ends(range);
            (start..end).contains(&*m.exact_arg(args, 1)?)
        }
        _ => return Err(m.wrong_type(args, 0, &CONTAINER_TYPES).into()),
    }))
}

fn position(m: &Machine, list: ListId, wanted: Value, from: usize) -> Outcome<Option<usize>> {
    let items = m.items(list);
    for (index, item) in (from..items.len()).filter_map(|index| Some((index, items.at(index)?))) {
        m.poll()?;
        if m.equal(item, wanted)? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

fn find(m: &mut Machine, args: Args) -> Outcome {
    let from = if args.has(2) { to_index(m.int_arg_in(args, 2, 0..=i64::MAX)?) } else { 0 };
    let index = match m.arg(args, 0) {
        Value::List(list)
            if let (Value::List(part), Some(Value::Int(_))) = (m.arg(args, 1), m.items(list).at(0))
                && let Some(found) = find_bytes(m, list, part, from) =>
        {
            found
        }
        Value::List(list) => position(m, list, m.arg(args, 1), from)?,
        Value::String(text) => {
            let strings = &m.memory.heap.strings;
            let whole = m.str(text);
            let part = &*m.str_arg(args, 1)?;
            let rest = (from <= strings.characters(text)).then(|| &whole[strings.byte_of(text, from)..]);
            rest.and_then(|rest| Some(from + rest[..rest.find(part)?].chars().count()))
        }
        _ => return Err(m.wrong_type(args, 0, &[Type::List, Type::String]).into()),
    };
    index.map_or(Ok(Value::None), |index| m.new_count(index as u64))
}

/// Searches for one list of bytes in another. The outer `None` means that the lists are not both bytes.
fn find_bytes(m: &mut Machine, list: ListId, part: ListId, from: usize) -> Option<Option<usize>> {
    // A list stays unpacked after it has held something other than a byte, and each search would copy it.
    m.items_mut(list).pack();
    let [all, part] = [list, part].map(|list| bytes_of(m.items(list), 0..m.items(list).len(), m, 0).ok());
    let (all, part) = (all?, part?);
    Some(all.get(from..).and_then(|rest| Some(from + memchr::memmem::find(rest, &part)?)))
}

fn get(m: &mut Machine, args: Args) -> Outcome {
    let item = match m.arg(args, 0) {
        Value::Map(map) => m.map_get(map, m.key(m.arg(args, 1), Part::Operand(1))?),
        Value::List(list) => m.items(list).at(to_index(m.int_arg(args, 1)?)),
        Value::String(text) => m.memory.heap.strings.character(text, to_index(m.int_arg(args, 1)?)).map(Value::String),
        _ => return Err(m.wrong_type(args, 0, &[Type::Map, Type::List, Type::String]).into()),
    };
    Ok(item.or(args.has(2).then(|| m.arg(args, 2))).unwrap_or(Value::None))
}

fn copy(m: &mut Machine, args: Args) -> Outcome {
    match m.arg(args, 0) {
        Value::List(list) => m.joined(&[(list, 0..m.items(list).len())]),
        Value::Map(map) => m.copy_map(map),
        other if other.type_of() == Type::Object => Err(m.wrong_type(args, 0, &[Type::List, Type::Map]).into()),
        unchangeable => Ok(unchangeable),
    }
}

fn range(m: &mut Machine, args: Args) -> Outcome {
    let [mut next, end] = match args.len() {
        1 => [IBig::ZERO, m.exact_arg(args, 0)?.into_owned()],
        _ => [m.exact_arg(args, 0)?.into_owned(), m.exact_arg(args, 1)?.into_owned()],
    };
    let step = match args.has(2).then(|| m.arg(args, 2)) {
        None => IBig::ONE,
        // A step of `-1` counts down, even in an unsigned type.
        Some(Value::Int(step)) => m.word.sign_extended(step).into(),
        Some(_) => m.exact_arg(args, 2)?.into_owned(),
    };
    if step.is_zero() {
        return Err(args.bad_value(2, "a step of 0 would never get there".to_owned(), "this is 0".to_owned()).into());
    }
    let count = ((end - &next + &step - step.signum()) / &step).max(IBig::ZERO).try_into().unwrap_or(usize::MAX);
    let list = m.new_list(count)?;
    m.stack.push(Value::List(list));
    for _ in 0..count {
        m.poll()?;
        let item = m.new_integer(next.clone())?;
        m.push_item(list, item)?;
        next += &step;
    }
    Ok(Value::List(list))
}

fn entries(m: &mut Machine, args: Args, pick: fn((Value, Value)) -> Value) -> Outcome {
    let Value::Map(map) = m.arg(args, 0) else {
        return Err(m.wrong_type(args, 0, &[Type::Map]).into());
    };
    m.collect_list(m.memory.heap.maps[map].len(), |m| m.memory.heap.maps[map].iter().map(pick).collect())
}

fn reverse(m: &mut Machine, args: Args) -> Outcome {
    match m.arg(args, 0) {
        Value::List(list) => {
            m.items_mut(list).reverse();
            Ok(Value::List(list))
        }
        Value::String(text) => m.build_string(|m, out| {
            m.need_space(text.len())?;
            m.str(text).chars().rev().try_for_each(|character| m.poll().map(|()| out.push(character)))
        }),
        _ => Err(m.wrong_type(args, 0, &[Type::List, Type::String]).into()),
    }
}

/// Calls the second argument on each item of the first. `keep` gets a new list to fill, the item and the result.
pub(super) fn for_each_result(
    caller: &mut dyn Caller,
    args: Args,
    keep: impl Fn(&mut Machine, ListId, Value, Value) -> Outcome<()>,
) -> Outcome<ListId> {
    let m = caller.machine();
    m.length(m.arg(args, 0)).ok_or_else(|| m.wrong_type(args, 0, &CONTAINER_TYPES))?;
    let function = m.function_arg(args, 1)?;
    let results = m.new_list(0)?;
    m.stack.push(Value::List(results));
    let Some(mut items) = m.cursor(m.arg(args, 0)) else { return Ok(results) };
    let mut fill = || {
        while let Some(item) = items.next(caller.machine())? {
            caller.machine().stack.push(item);
            let result = caller.call(function, &[item])?;
            keep(caller.machine(), results, item, result)?;
            caller.machine().stack.pop();
        }
        Ok(results)
    };
    let filled = fill();
    items.close(caller.machine());
    filled
}

fn map(caller: &mut dyn Caller, args: Args) -> Outcome {
    for_each_result(caller, args, |m, results, _, result| m.push_item(results, result)).map(Value::List)
}

fn filter(caller: &mut dyn Caller, args: Args) -> Outcome {
    let keep = |m: &mut Machine, results, item, verdict| match verdict {
        Value::True => m.push_item(results, item),
        Value::False => Ok(()),
        other => Err(Fault::new(Code::NotABool, "the function given to `filter` must give a bool")
            .label(Part::Operand(1), format!("this gave {}", m.a_type(other.type_of())))
            .because(Cause::Predicate)
            .into()),
    };
    for_each_result(caller, args, keep).map(Value::List)
}

fn repeat(m: &mut Machine, args: Args) -> Outcome {
    let count = to_index(m.int_arg_in(args, 1, 0..=i64::MAX)?);
    m.repeated(m.arg(args, 0), count)
}
