//! Built-ins on lists and maps.

use dashu_int::IBig;

use super::bytes::bytes_of;
use crate::arithmetic::to_index;
use crate::diagnostics::Code;
use crate::runtime::{Args, Builtin, Fault, Key, ListId, Machine, Outcome, Part, Progression, StaticType, Type, Value};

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
    Builtin::new("rfind", &["container", "x"], "like `find`, but the last index", rfind),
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
    .with_progression(progression)
    .returning(StaticType::ListOfIntegers),
    Builtin::new("keys", &["map"], "a list of the keys, in insertion order", |m, args| {
        entries(m, args, |(key, _)| key)
    })
    .returning(StaticType::List),
    Builtin::new("values", &["map"], "a list of the values, in insertion order", |m, args| {
        entries(m, args, |(_, value)| value)
    })
    .returning(StaticType::List),
    Builtin::new("items", &["map"], "a list of the `[key, value]` pairs, in insertion order", items)
        .returning(StaticType::List),
    Builtin::new("reverse", &["x"], "reverses a list in place and gives it, or gives a string reversed", reverse),
    Builtin::new("repeat", &["value", "n"], "a list of n items, each of them the value", repeat)
        .returning(StaticType::List),
];

pub(super) const CONTAINER_TYPES: [Type; 4] = [Type::List, Type::String, Type::Map, Type::Range];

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
    } else if m.int_arg(args, 1)? < 0 {
        let help =
            "a negative index counts from the end only in brackets; here, write `len(list) - 1` for the last item";
        Err(m.out_of_range(m.arg(args, 0), m.arg(args, 1)).help(help).into())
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
    first_equal(m, list, wanted, from..m.items(list).len())
}

fn first_equal(
    m: &Machine,
    list: ListId,
    wanted: Value,
    indices: impl Iterator<Item = usize>,
) -> Outcome<Option<usize>> {
    let items = m.items(list);
    for (index, item) in indices.filter_map(|index| Some((index, items.at(index)?))) {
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

fn rfind(m: &mut Machine, args: Args) -> Outcome {
    let index = match (m.arg(args, 0), m.arg(args, 1)) {
        (Value::List(list), Value::List(part))
            if let [Ok(all), Ok(part)] =
                [list, part].map(|list| bytes_of(m.items(list), 0..m.items(list).len(), m, 0))
                && !all.is_empty() =>
        {
            memchr::memmem::rfind(&all, &part)
        }
        (Value::List(list), wanted) => first_equal(m, list, wanted, (0..m.items(list).len()).rev())?,
        (Value::String(text), _) => {
            let whole = m.str(text);
            whole.rfind(&*m.str_arg(args, 1)?).map(|offset| whole[..offset].chars().count())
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
        Value::Userdata(id) if m.userdata(id).class().is_plain_data() => m.copy_userdata(id),
        other if other.type_of() == Type::Object => Err(m.wrong_type(args, 0, &[Type::List, Type::Map]).into()),
        unchangeable => Ok(unchangeable),
    }
}

/// The items of `range`, if they and its step fit 64 bits.
fn progression(m: &Machine, arguments: &[Value]) -> Option<Progression> {
    let (next, end, step) = match *arguments {
        [Value::Int(end)] => (0, end, 1),
        [Value::Int(start), Value::Int(end)] => (start, end, 1),
        [Value::Int(start), Value::Int(end), Value::Int(step)] if step != 0 => (start, end, m.word.sign_extended(step)),
        _ => return None,
    };
    let distance = (m.word.number(end) - m.word.number(next)) * i128::from(step.signum());
    let left = u64::try_from(distance).map_or(0, |distance| distance.div_ceil(step.unsigned_abs()));
    Some(Progression { next, step, left })
}

fn range(m: &mut Machine, args: Args) -> Outcome {
    if let Some(items) = progression(m, &m.stack[args.start as usize..][..args.len()]).filter(|_| args.skipped == 0) {
        let count = usize::try_from(items.left).unwrap_or(usize::MAX);
        return m.collect_list(count, |_| {
            let mut values = Vec::with_capacity(count);
            values.extend(items);
            values
        });
    }
    let [mut next, end] = match args.has(1) {
        false => [IBig::ZERO, m.exact_arg(args, 0)?.into_owned()],
        true => [m.exact_arg(args, 0)?.into_owned(), m.exact_arg(args, 1)?.into_owned()],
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

fn items(m: &mut Machine, args: Args) -> Outcome {
    let Value::Map(map) = m.arg(args, 0) else {
        return Err(m.wrong_type(args, 0, &[Type::Map]).into());
    };
    m.need_space(m.memory.heap.maps[map].len() * size_of::<[Value; 2]>())?;
    let entries = Vec::from_iter(m.memory.heap.maps[map].iter());
    m.build_list(entries, |m, (key, value)| m.list_of([key, value]))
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

fn repeat(m: &mut Machine, args: Args) -> Outcome {
    let count = to_index(m.int_arg_in(args, 1, 0..=i64::MAX)?);
    m.repeated(m.arg(args, 0), count)
}
