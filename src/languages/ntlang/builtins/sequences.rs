//! Built-ins that go through the items of anything that `for` can.

use std::hash::BuildHasher;
use std::ops::ControlFlow;
use std::rc::Rc;

use foldhash::HashMap;
use foldhash::fast::FixedState;

use super::collections::CONTAINER_TYPES;
use super::streams::Enumerated;
use crate::arithmetic::to_index;
use crate::diagnostics::Code;
use crate::runtime::{
    Args, Builtin, Caller, Cause, Fault, List, ListId, Machine, Outcome, Part, StaticType, Type, Value,
};

pub const BUILTINS: &[Builtin] = &[
    Builtin::calling("map", &["items", "f"], "a list of `f(item)` for each item that `for` would go through", map)
        .returning(StaticType::List),
    Builtin::calling("filter", &["items", "f"], "a list of the items for which `f(item)` is true", filter)
        .returning(StaticType::List),
    Builtin::calling("any", &["items", "f?"], "whether some item is true, or `f(item)` is", |caller, args| {
        has_verdict(caller, args, true).map(Value::bool)
    }),
    Builtin::calling("all", &["items", "f?"], "whether every item is true, or every `f(item)` is", |caller, args| {
        has_verdict(caller, args, false).map(|has_false| Value::bool(!has_false))
    }),
    Builtin::calling(
        "enumerate",
        &["items", "start?"],
        "a list of `[index, item]` pairs, counted from start or from 0; for a stream, a stream of them",
        enumerate,
    ),
    Builtin::calling(
        "zip",
        &["a", "b", "..."],
        "a list that has a list of the items at each index, as long as the shortest",
        zip,
    )
    .returning(StaticType::List),
    Builtin::calling(
        "chunks",
        &["items", "size"],
        "a list of the consecutive parts of this size; the last may be shorter",
        chunks,
    )
    .returning(StaticType::List),
    Builtin::calling("unique", &["items"], "a list of the items without their repeats, in the same order", unique)
        .returning(StaticType::List),
];

/// Visits the items of the argument at `position`, each rooted, until `visit` breaks. Returns whether it did.
pub fn for_each_item<'a>(
    caller: &mut dyn Caller<'a>,
    args: Args,
    position: usize,
    mut visit: impl FnMut(&mut dyn Caller<'a>, Value) -> Outcome<ControlFlow<()>>,
) -> Outcome<bool> {
    let m = caller.machine();
    let mut items = m.cursor(m.arg(args, position)).ok_or_else(|| m.wrong_type(args, position, &CONTAINER_TYPES))?;
    let mut visit_all = || {
        while let Some(item) = items.next(caller)? {
            caller.machine().poll()?;
            caller.machine().stack.push(item);
            let flow = visit(caller, item)?;
            caller.machine().stack.pop();
            if flow.is_break() {
                return Ok(true);
            }
        }
        Ok(false)
    };
    let has_broken = visit_all();
    items.close(caller.machine());
    has_broken
}

/// Fills a new list, which stays rooted until the built-in returns, from the items of the argument at `position`.
fn collect<'a>(
    caller: &mut dyn Caller<'a>,
    args: Args,
    position: usize,
    mut add: impl FnMut(&mut dyn Caller<'a>, ListId, Value) -> Outcome<()>,
) -> Outcome<ListId> {
    let results = caller.machine().new_list(0)?;
    caller.machine().stack.push(Value::List(results));
    for_each_item(caller, args, position, |caller, item| add(caller, results, item).map(ControlFlow::Continue))?;
    Ok(results)
}

/// The argument at `position` if it is a list, and otherwise a new list of its items.
pub(super) fn as_list(caller: &mut dyn Caller, args: Args, position: usize) -> Outcome<ListId> {
    match caller.machine().arg(args, position) {
        Value::List(list) => Ok(list),
        _ => collect(caller, args, position, |caller, list, item| caller.machine().push_item(list, item)),
    }
}

/// Calls the second argument on each item of the first. `keep` gets a new list to fill, the item and the result.
pub(super) fn for_each_result(
    caller: &mut dyn Caller,
    args: Args,
    keep: impl Fn(&mut Machine, ListId, Value, Value) -> Outcome<()>,
) -> Outcome<ListId> {
    let m = caller.machine();
    if !m.is_iterable(m.arg(args, 0)) {
        return Err(m.wrong_type(args, 0, &CONTAINER_TYPES).into());
    }
    let function = m.function_arg(args, 1)?;
    collect(caller, args, 0, |caller, results, item| {
        let result = caller.call(function, &[item])?;
        keep(caller.machine(), results, item, result)
    })
}

fn map(caller: &mut dyn Caller, args: Args) -> Outcome {
    for_each_result(caller, args, |m, results, _, result| m.push_item(results, result)).map(Value::List)
}

fn filter(caller: &mut dyn Caller, args: Args) -> Outcome {
    let keep = |m: &mut Machine, results, item, verdict| {
        if truth(m, args, verdict)? { m.push_item(results, item) } else { Ok(()) }
    };
    for_each_result(caller, args, keep).map(Value::List)
}

/// Reads what the function in the second argument gave, or else an item of the first, as a bool.
fn truth(m: &Machine, args: Args, verdict: Value) -> Outcome<bool> {
    if let Value::True | Value::False = verdict {
        return Ok(verdict == Value::True);
    }
    let (name, found) = (args.builtin.name, m.a_type(verdict.type_of()));
    let fault = match args.has(1) {
        true => Fault::new(Code::NotABool, format!("the function given to `{name}` must give a bool"))
            .label(Part::Operand(1), format!("this gave {found}"))
            .because(Cause::Predicate),
        false => Fault::new(Code::NotABool, format!("`{name}` needs bools, or a function that gives them"))
            .label(Part::Operand(0), format!("this has {found}"))
            .help(format!("say what to test, as in `{name}(items, fn(x) {{ x != 0 }})`")),
    };
    Err(fault.into())
}

/// Whether some item gets the `wanted` verdict. It stops at the first that does.
fn has_verdict(caller: &mut dyn Caller, args: Args, wanted: bool) -> Outcome<bool> {
    let function = args.has(1).then(|| caller.machine().function_arg(args, 1)).transpose()?;
    for_each_item(caller, args, 0, |caller, item| {
        let verdict = function.map_or(Ok(item), |function| caller.call(function, &[item]))?;
        Ok(if truth(caller.machine(), args, verdict)? == wanted {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    })
}

fn enumerate(caller: &mut dyn Caller, args: Args) -> Outcome {
    let mut next = if args.has(1) { caller.machine().exact_arg(args, 1)?.into_owned() } else { 0.into() };
    let m = caller.machine();
    let source = m.arg(args, 0);
    // Streams are not nested without end, since a loop over them recurses.
    if source.type_of() == Type::Stream && m.downcast::<Enumerated>(source).is_none() {
        return m.new_userdata(Rc::new(Enumerated { start: next }), [source]);
    }
    let pairs = collect(caller, args, 0, |caller, pairs, item| {
        let m = caller.machine();
        let index = m.new_integer(next.clone())?;
        next += 1;
        let pair = m.list_of([index, item])?;
        m.push_item(pairs, pair)
    });
    pairs.map(Value::List)
}

fn zip(caller: &mut dyn Caller, args: Args) -> Outcome {
    let lists = (0..args.len()).map(|position| as_list(caller, args, position)).collect::<Outcome<Vec<_>>>()?;
    let m = caller.machine();
    let length = lists.iter().map(|&list| m.items(list).len()).min().unwrap_or(0);
    m.build_list(0..length, |m, index| {
        m.list_of(Vec::from_iter(lists.iter().filter_map(|&list| m.items(list).at(index))))
    })
}

fn chunks(caller: &mut dyn Caller, args: Args) -> Outcome {
    let whole = match caller.machine().arg(args, 0) {
        text @ Value::String(_) => text,
        _ => Value::List(as_list(caller, args, 0)?),
    };
    let m = caller.machine();
    let (size, length) = (to_index(m.int_arg_in(args, 1, 1..=i64::MAX)?), m.length(whole).unwrap_or(0));
    m.build_list((0..length).step_by(size), |m, start| m.slice(whole, start..length.min(start.saturating_add(size))))
}

fn unique(caller: &mut dyn Caller, args: Args) -> Outcome {
    const DEPTH_HASHED: usize = 3;
    let mut seen: HashMap<u64, Vec<Value>> = HashMap::default();
    let kept = collect(caller, args, 0, |caller, kept, item| {
        let m = caller.machine();
        m.need_space(seen.len() * List::bytes_for(4))?;
        let alike = seen.entry(content_hash(m, item, DEPTH_HASHED)).or_default();
        for &earlier in alike.iter() {
            if m.equal(earlier, item)? {
                return Ok(());
            }
        }
        alike.push(item);
        m.push_item(kept, item)
    });
    kept.map(Value::List)
}

/// A hash that is the same for any two values that are `==`.
fn content_hash(m: &Machine, value: Value, depth: usize) -> u64 {
    let hasher = FixedState::default();
    let inner = |value| depth.checked_sub(1).map_or(0, |depth| content_hash(m, value, depth));
    match value {
        // Adding zero makes -0.0 into 0.0.
        _ if let Some(number) = m.number(value) => hasher.hash_one((number + 0.0).to_bits()),
        Value::String(text) => hasher.hash_one(&*m.str(text)),
        Value::List(list) => m.items(list).iter().fold(1, |hash, item| hasher.hash_one((hash, inner(item)))),
        Value::Map(map) => m.memory.heap.maps[map]
            .iter()
            .fold(2, |hash, (key, value)| hash ^ hasher.hash_one((inner(key), inner(value)))),
        Value::Object(scope) => hasher.hash_one(scope),
        Value::Userdata(id) if m.userdata(id).class().is_plain_data() => {
            let data = m.userdata(id);
            let fields = data.values.iter().take(data.class().fields().len());
            fields.fold(hasher.hash_one(data.bits), |hash, &field| hasher.hash_one((hash, inner(field))))
        }
        Value::Userdata(id) => hasher.hash_one(id),
        _ => 0,
    }
}
