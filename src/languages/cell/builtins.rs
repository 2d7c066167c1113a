//! Cell's built-in functions.
//!
//! The list functions could be written in Cell. In Rust they need no call depth for a long list, and their
//! diagnostics point into the user's program instead of a prelude.

use super::vocabulary::VOCABULARY;
use crate::arithmetic::Constant;
use crate::diagnostics::{Change, Code, words};
use crate::runtime::{
    Args, Builtin, BuiltinId, Caller, Fault, IntFormat, Library, Machine, Outcome, Part, Quoting, StringRef, Type,
    Value,
};

const LIST: &str = "a list of its items; the name says how many, from `list0` to `list5`";

const IF: Builtin =
    Builtin::calling("if", &["n", "f", "g"], "calls f if the number n is not 0, and otherwise g", choose);

const CHARS_IN: Builtin = Builtin::new("chars_in", &["s"], "the characters of a string, as a list", chars_in);

/// The argument checks that remain of `if` and `chars_in` after [optimisation](super::optimise). The names contain
/// spaces, so no program can refer to them.
pub const TEST_OF_IF: &str = "the test of an if";
pub const TEXT_OF_CHARS_IN: &str = "the text of a chars_in";

const BUILTINS: &[Builtin] = &[
    Builtin::new(
        "a pair",
        &["first", "second", "which"],
        "gives its first item for \"f\", and otherwise its second",
        select,
    ),
    IF,
    Builtin::new("equals", &["a", "b"], "1 if two values are equal, and otherwise 0", equals)
        .with_binary_fast_path(|m, left, right| m.equal(left, right).ok().map(from_bool)),
    Builtin::new("set", &["name", "value"], "updates the nearest binding of a name, given as a string", set),
    Builtin::new("print", &["value"], "prints one value and a newline; call it again for another", print),
    Builtin::new(
        "concat",
        &["s", "t"],
        "two strings joined; nest calls for more, and print a number by itself",
        concat,
    )
    .with_binary_fast_path(|_, left, right| match (left, right) {
        (Value::String(left), Value::String(right)) => left.short_join(right).map(Value::String),
        _ => None,
    }),
    Builtin::new("len", &["s"], "the number of characters in a string; count a list with `for`", |m, args| {
        Ok(length(m, m.text_arg(args, 0)?))
    })
    .with_unary_fast_path(|m, text| if let Value::String(text) = text { Some(length(m, text)) } else { None }),
    Builtin::new("char_at", &["i", "s"], "the character at an index from 0, or None if there is none", |m, args| {
        Ok(char_at(m, m.number_arg(args, 0)?, m.text_arg(args, 1)?))
    })
    .with_binary_fast_path(|m, index, text| match (index, text) {
        (Value::Real(index), Value::String(text)) => Some(char_at(m, index.get(), text)),
        _ => None,
    }),
    Builtin::new("not", &["n"], "1 if the number n is 0, and otherwise 0", |m, args| {
        Ok(from_bool(m.number_arg(args, 0)? == 0.0))
    })
    .with_unary_fast_path(|_, test| Some(from_bool(!is_true(test)?))),
    Builtin::new("pair", &["a", "b"], "a function that gives a for \"f\", and otherwise b", pair_of),
    Builtin::calling("first", &["p"], "the first item of a pair", |caller, args| item(caller, args, Half::First))
        .with_unary_fast_path(|m, pair| half_of_builtin_pair(m, pair, Half::First)),
    Builtin::calling("second", &["p"], "the second item of a pair", |caller, args| item(caller, args, Half::Second))
        .with_unary_fast_path(|m, pair| half_of_builtin_pair(m, pair, Half::Second)),
    Builtin::new("list0", &[], "the empty list, None", list),
    Builtin::new("list1", &["a"], LIST, list),
    Builtin::new("list2", &["a", "b"], LIST, list),
    Builtin::new("list3", &["a", "b", "c"], LIST, list),
    Builtin::new("list4", &["a", "b", "c", "d"], LIST, list),
    Builtin::new("list5", &["a", "b", "c", "d", "e"], LIST, list),
    Builtin::new("prepend", &["x", "xs"], "a list with x before the items of xs", pair_of).same_as("pair"),
    Builtin::calling("append", &["xs", "x"], "a new list with x after the items of xs", append),
    Builtin::calling(
        "for",
        &["xs", "f"],
        "calls f on each item of a list, which `chars_in` makes of a string",
        for_each,
    ),
    CHARS_IN,
    Builtin::new(TEST_OF_IF, &["n"], "whether the number n is not 0", |m, args| {
        test_of_if(m, Args { builtin: &IF, ..args }).map(Value::bool)
    })
    .with_unary_fast_path(|_, test| is_true(test).map(Value::bool)),
    Builtin::new(TEXT_OF_CHARS_IN, &["s"], "the string", |m, args| {
        m.text_arg(Args { builtin: &CHARS_IN, ..args }, 0).map(Value::String)
    }),
];

/// A pair is a partial application of the first built-in, `select`, to the pair's two items.
const SELECT: BuiltinId = BuiltinId(0);

pub fn library() -> Library {
    Library::new(BUILTINS.iter().collect(), &[("None", Constant::None)], &VOCABULARY)
}

pub fn is_in_library(name: &str) -> bool {
    name == "None" || BUILTINS.iter().any(|builtin| builtin.name == name)
}

fn from_bool(value: bool) -> Value {
    Value::real(u8::from(value).into())
}

fn is_true(test: Value) -> Option<bool> {
    if let Value::Real(number) = test { Some(number.get() != 0.0) } else { None }
}

fn test_of_if(m: &Machine, args: Args) -> Outcome<bool> {
    let help = "a test is a number, and 0 is false; for a string write `len(s)`, for a list `not(equals(xs, None))`, and for a function call it";
    is_true(m.arg(args, 0)).ok_or_else(|| m.wrong_type(args, 0, &[Type::Real]).help(help).into())
}

fn choose(caller: &mut dyn Caller, args: Args) -> Outcome {
    let m = caller.machine();
    let chosen = if test_of_if(m, args)? { 1 } else { 2 };
    let branch = m.function_arg(args, chosen).map_err(|_| not_a_branch(m, args, chosen))?;
    caller.call(branch, &[])
}

#[cold]
fn not_a_branch(m: &Machine, args: Args, chosen: usize) -> Fault {
    let bare = [1, 2].into_iter().filter(|&position| m.arg(args, position).type_of() != Type::Function);
    m.wrong_type(args, chosen, &[Type::Function])
        .help("put each branch in braces, as in `if(test, { yes; }, { no; })`; without them, both run before `if` does")
        .guess(bare.flat_map(|position| Change::wrap(Part::Operand(position), "{ ", "; }")))
}

fn equals(m: &mut Machine, args: Args) -> Outcome {
    m.equal(m.arg(args, 0), m.arg(args, 1)).map(from_bool)
}

fn set(m: &mut Machine, args: Args) -> Outcome {
    let unquoted = |_| m.wrong_type(args, 0, &[Type::String]).guess(Change::wrap(Part::Operand(0), "\"", "\""));
    let name = m.program.find(&m.str_arg(args, 0).map_err(unquoted)?);
    let value = m.arg(args, 1);
    if let Some(variable) = name.and_then(|name| m.variable(name)) {
        *variable = value;
        m.changed_by_name.set(name);
        return Ok(value);
    }
    let name = &*m.str_arg(args, 0)?;
    let locals = m.memory.heap.scopes.chain(m.scope).flat_map(|scope| m.fields(scope));
    let guess = words::nearest(name, locals.chain(m.own_globals()).map(|(visible, _)| m.program.name(visible)));
    Err(Fault::new(Code::UndefinedName, format!("cannot set an unknown symbol: {}", words::shorten(name, 48)))
        .label(Part::Operand(0), "nothing of this name is bound here")
        .help(guess.map_or("`set` only updates; bind the name first with `=`".to_owned(), |name| {
            format!("did you mean {}?", words::code(name))
        }))
        .guess(guess.map(|name| Change::replace(Part::Operand(0), format!("\"{name}\""))))
        .into())
}

fn print(m: &mut Machine, args: Args) -> Outcome {
    m.print(m.arg(args, 0), IntFormat::PLAIN, Quoting::Bare, "\n")?;
    Ok(Value::None)
}

fn concat(m: &mut Machine, args: Args) -> Outcome {
    m.join_strings(m.text_arg(args, 0)?, m.text_arg(args, 1)?)
}

fn length(m: &Machine, text: StringRef) -> Value {
    Value::real(m.memory.heap.strings.characters(text) as f64)
}

fn char_at(m: &Machine, index: f64, text: StringRef) -> Value {
    let character = m.memory.heap.strings.character(text, index as usize).filter(|_| index > -1.0);
    character.map_or(Value::None, Value::String)
}

fn pair(m: &mut Machine, first: Value, second: Value) -> Outcome {
    m.poll()?;
    m.new_partial(SELECT, [first, second])
}

fn pair_of(m: &mut Machine, args: Args) -> Outcome {
    pair(m, m.arg(args, 0), m.arg(args, 1))
}

fn select(m: &mut Machine, args: Args) -> Outcome {
    let is_first = matches!(m.arg(args, 2), Value::String(which) if which == 'f'.into());
    Ok(m.arg(args, if is_first { 0 } else { 1 }))
}

#[derive(Clone, Copy)]
enum Half {
    First,
    Second,
}

/// One item of a pair that the library created. `None` for any other value.
fn half_of_builtin_pair(m: &Machine, pair: Value, half: Half) -> Option<Value> {
    if let Value::Partial(pair) = pair { Some(m.memory.heap.partials[pair].bound[half as usize]) } else { None }
}

/// One item of a pair. Any function that responds to "f" and "s" counts as a pair. `pair` must be rooted.
#[inline(always)]
fn half_of(caller: &mut dyn Caller, pair: Value, half: Half) -> Outcome<Option<Value>> {
    match pair {
        Value::Closure(_) | Value::Builtin(_) => {
            let which = Value::String(if let Half::First = half { 'f' } else { 's' }.into());
            caller.call(pair, &[which]).map(Some)
        }
        _ => Ok(half_of_builtin_pair(caller.machine(), pair, half)),
    }
}

fn item(caller: &mut dyn Caller, args: Args, half: Half) -> Outcome {
    let pair = caller.machine().arg(args, 0);
    half_of(caller, pair, half)?.ok_or_else(|| caller.machine().unsuitable(args, 0, "a pair").into())
}

/// Pops the values from `start` up off the stack, and returns them as a list.
fn list_from_stack(m: &mut Machine, start: usize) -> Outcome {
    let mut list = Value::None;
    while m.stack.len() > start
        && let Some(item) = m.stack.pop()
    {
        list = pair(m, item, list)?;
    }
    Ok(list)
}

fn list(m: &mut Machine, args: Args) -> Outcome {
    list_from_stack(m, args.start as usize)
}

/// Calls `visit` on each item of the list in the first argument.
fn walk(
    caller: &mut dyn Caller,
    args: Args,
    mut visit: impl FnMut(&mut dyn Caller, Value) -> Outcome<()>,
) -> Outcome<()> {
    // The rest of the list is kept in the argument's stack slot, so that it stays rooted.
    let slot = args.start as usize;
    let mut has_begun = false;
    while let rest = caller.machine().stack[slot]
        && rest != Value::None
    {
        let item = half_of(caller, rest, Half::First)?.ok_or_else(|| not_a_list(caller.machine(), args, has_begun))?;
        has_begun = true;
        visit(caller, item)?;
        caller.machine().stack[slot] = half_of(caller, rest, Half::Second)?.unwrap_or(Value::None);
    }
    Ok(())
}

/// The error for an improper list. The first argument's slot holds what should have been the rest of the list.
#[cold]
fn not_a_list(m: &Machine, args: Args, has_begun: bool) -> Fault {
    let mut fault = m.unsuitable(args, 0, "a list that ends in `None`");
    if !has_begun && matches!(m.arg(args, 1), Value::Partial(_) | Value::None) {
        fault = fault.help(format!("the list comes first: `{}`", args.builtin.signature()));
    } else if has_begun {
        fault.diag.labels[0].1 = format!("this ends in {}", m.shown(m.arg(args, 0))).into();
        fault = fault
            .help("the second part of each pair is the rest of the list; in `prepend(x, xs)`, the item comes first");
    }
    fault
}

fn append(caller: &mut dyn Caller, args: Args) -> Outcome {
    let start = caller.machine().stack.len();
    walk(caller, args, |caller, item| {
        let m = caller.machine();
        m.stack.push(item);
        m.need_space((m.stack.len() - start) * size_of::<Value>()).and(m.poll())
    })?;
    let m = caller.machine();
    m.stack.push(m.arg(args, 1));
    list_from_stack(m, start)
}

fn for_each(caller: &mut dyn Caller, args: Args) -> Outcome {
    walk(caller, args, |caller, item| {
        let function = caller.machine().function_arg(args, 1)?;
        caller.call(function, &[item]).map(drop)
    })?;
    Ok(Value::None)
}

fn chars_in(m: &mut Machine, args: Args) -> Outcome {
    m.need_space(m.text_arg(args, 0)?.len())?;
    m.str_arg(args, 0)?
        .to_string()
        .chars()
        .try_rfold(Value::None, |rest, character| pair(m, Value::String(character.into()), rest))
}
