//! Built-ins on lists and maps.

use std::cmp::Ordering;

use super::numbers::no_order;
use crate::diagnostics::Code;
use crate::runtime::{Args, Builtin, Caller, Fault, ListId, Machine, Outcome, Part, Type, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("len", &["x"], "the number of items in a list, map or range, or of characters in a string", len),
    Builtin::new("push", &["list", "item"], "adds an item at the end of a list", push),
    Builtin::new("pop", &["list"], "removes the last item of a list, and gives it", pop),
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
    ),
    Builtin::new("keys", &["map"], "a list of the keys, in insertion order", |m, args| {
        entries(m, args, |(key, _)| key)
    }),
    Builtin::new("values", &["map"], "a list of the values, in insertion order", |m, args| {
        entries(m, args, |(_, value)| value)
    }),
    Builtin::calling(
        "sort",
        &["list", "key?"],
        "sorts a list in place, by `key(item)` if given, and gives it; equal items keep their order",
        sort,
    ),
    Builtin::new("reverse", &["x"], "reverses a list in place and gives it, or gives a string reversed", reverse),
    Builtin::calling("map", &["items", "f"], "a list of `f(item)` for each item that `for` would go through", map),
    Builtin::calling("filter", &["items", "f"], "a list of the items for which `f(item)` is true", filter),
    Builtin::new("repeat", &["value", "n"], "a list of n items, each of them the value", repeat),
];

const HAVE_ITEMS: [Type; 4] = [Type::List, Type::String, Type::Map, Type::Range];

fn len(m: &mut Machine, args: Args) -> Outcome {
    let length = m.length(m.arg(args, 0)).ok_or_else(|| m.wrong_type(args, 0, &HAVE_ITEMS))?;
    Ok(Value::Int(m.word.wrap(length as i64)))
}

fn push(m: &mut Machine, args: Args) -> Outcome {
    m.push_item(m.list_arg(args, 0)?, m.arg(args, 1))?;
    Ok(Value::None)
}

fn pop(m: &mut Machine, args: Args) -> Outcome {
    m.items_mut(m.list_arg(args, 0)?).pop().ok_or_else(|| {
        let fault = Fault::new(Code::IndexOutOfRange, "cannot pop from an empty list");
        fault.label(Part::Operand(0), "this is empty").help("test first with `len(list) > 0`").into()
    })
}

/// The list and the index in the first two arguments. The index may be up to `spare` past the last item.
fn list_place(m: &Machine, args: Args, spare: usize) -> Outcome<(ListId, usize)> {
    let Value::List(list) = m.arg(args, 0) else {
        return Err(m.wrong_type(args, 0, &[Type::List, Type::Map]).into());
    };
    let index = m.int_arg(args, 1)? as usize;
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
        let (list, index) = list_place(m, args, 1)?;
        m.charge(size_of::<Value>())?;
        m.items_mut(list).insert(index, item);
    }
    Ok(Value::None)
}

fn remove(m: &mut Machine, args: Args) -> Outcome {
    let Value::Map(map) = m.arg(args, 0) else {
        let (list, index) = list_place(m, args, 0)?;
        return Ok(m.items_mut(list).remove(index));
    };
    let key = m.key(m.arg(args, 1), Part::Operand(1))?;
    let heap = &mut m.memory.heap;
    heap.maps[map].remove(key, &heap.texts).ok_or_else(|| m.missing_key(map, m.arg(args, 1), Part::Operand(1)).into())
}

fn contains(m: &mut Machine, args: Args) -> Outcome {
    let wanted = m.arg(args, 1);
    Ok(Value::bool(match m.arg(args, 0) {
        Value::List(list) => m.items(list).iter().any(|&item| m.equal(item, wanted)),
        Value::Map(map) => m.map_get(map, m.key(wanted, Part::Operand(1))?).is_some(),
        Value::Text(text) => m.str(text).contains(m.str_arg(args, 1)?),
        Value::Range(range) => m.range(range).contains(&m.int_arg(args, 1)?),
        _ => return Err(m.wrong_type(args, 0, &HAVE_ITEMS).into()),
    }))
}

fn entries(m: &mut Machine, args: Args, pick: fn((Value, Value)) -> Value) -> Outcome {
    let Value::Map(map) = m.arg(args, 0) else {
        return Err(m.wrong_type(args, 0, &[Type::Map]).into());
    };
    m.collect_list(m.memory.heap.maps[map].len(), |m| m.memory.heap.maps[map].iter().map(pick).collect())
}

fn sort(caller: &mut dyn Caller, args: Args) -> Outcome {
    let list = caller.machine().list_arg(args, 0)?;
    if args.has(1) {
        return sort_by_key(caller, args, list);
    }
    let m = caller.machine();
    check_order(m, m.items(list).iter().copied(), Part::Operand(0))?;
    let mut items = std::mem::take(m.items_mut(list));
    sort_by(m, &mut items, |item| *item);
    *m.items_mut(list) = items;
    Ok(Value::List(list))
}

fn sort_by_key(caller: &mut dyn Caller, args: Args, list: ListId) -> Outcome {
    let keyed = for_each_result(caller, args, |m, keyed, item, key| {
        m.items_mut(keyed).push(key);
        m.push_item(keyed, item)
    })?;
    let m = caller.machine();
    let mut pairs = std::mem::take(m.items_mut(keyed));
    let (pairs, _) = pairs.as_chunks_mut();
    check_order(m, pairs.iter().map(|[key, _]| *key), Part::Operand(1))?;
    sort_by(m, pairs, |[key, _]| *key);
    *m.items_mut(list) = pairs.iter().map(|[_, item]| *item).collect();
    Ok(Value::List(list))
}

/// A stable sort by keys that all have an order.
fn sort_by<T>(m: &Machine, items: &mut [T], key: impl Fn(&T) -> Value) {
    if matches!(items.first().map(&key), Some(Value::Text(_))) {
        // Comparing the first bytes as one number mostly saves a visit to the strings themselves.
        return items.sort_by_cached_key(|item| {
            let Value::Text(text) = key(item) else { return (0, "") };
            let start = m.str(text).bytes().chain([0; 8]).take(8).fold(0, |start, byte| start << 8 | u64::from(byte));
            (start, m.str(text))
        });
    }
    items.sort_by(|a, b| match (key(a), key(b)) {
        (Value::Int(a), Value::Int(b)) => a.cmp(&b),
        (a, b) => m.order(a, b).unwrap_or(Ordering::Equal),
    });
}

fn check_order(m: &Machine, mut keys: impl Iterator<Item = Value>, part: Part) -> Outcome<()> {
    let Some(first) = keys.next() else { return Ok(()) };
    keys.find(|&key| m.order(first, key).is_none()).map_or(Ok(()), |odd| Err(no_order(m, first, odd, part)))
}

fn reverse(m: &mut Machine, args: Args) -> Outcome {
    match m.arg(args, 0) {
        Value::List(list) => {
            m.items_mut(list).reverse();
            Ok(Value::List(list))
        }
        Value::Text(text) => m.build_text(|m, out| {
            out.extend(m.str(text).chars().rev());
            Ok(())
        }),
        _ => Err(m.wrong_type(args, 0, &[Type::List, Type::String]).into()),
    }
}

/// Calls the second argument on each item of the first, and lets `keep` fill a new list.
fn for_each_result(
    caller: &mut dyn Caller,
    args: Args,
    keep: impl Fn(&mut Machine, ListId, Value, Value) -> Outcome<()>,
) -> Outcome<ListId> {
    let m = caller.machine();
    let mut items = m.cursor(m.arg(args, 0))?.ok_or_else(|| m.wrong_type(args, 0, &HAVE_ITEMS))?;
    let function = m.function_arg(args, 1)?;
    let results = m.new_list(0)?;
    m.stack.push(Value::List(results));
    while let Some(item) = items.next(caller.machine())? {
        caller.machine().stack.push(item);
        let result = caller.call(function, &[item])?;
        keep(caller.machine(), results, item, result)?;
        caller.machine().stack.pop();
    }
    Ok(results)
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
            .help(m.library.vocabulary.condition_help)
            .into()),
    };
    for_each_result(caller, args, keep).map(Value::List)
}

fn repeat(m: &mut Machine, args: Args) -> Outcome {
    let count = m.int_arg_in(args, 1, 0..=i64::MAX)? as usize;
    m.collect_list(count, |m| vec![m.arg(args, 0); count])
}
