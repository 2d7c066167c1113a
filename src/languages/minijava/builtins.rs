//! The built-ins that lowered MiniJava programs call at run time.

use super::vocabulary::VOCABULARY;
use crate::diagnostics::{Code, words};
use crate::ids::ShapeId;
use crate::runtime::{Args, Builtin, Fault, IntFormat, Items, Library, List, Machine, Outcome, Part, Quoting, Value};
use crate::stack;

/// None of these names is a Java identifier, so a program cannot shadow them.
pub const PRINTLN: &str = "System.out.println";
pub const PRINT: &str = "System.out.print";
/// Creates an array. Takes the elements' default value, their class if any, and a length for each dimension.
pub const NEW_ARRAY: &str = "new[]";
/// Creates an array from an initialiser. Takes the elements' class if any, and then the elements.
pub const ARRAY_OF: &str = "new[]{}";
/// The `instanceof` test. Like [`CAST`], it takes an object, an array or `null`, and a class.
pub const IS_INSTANCE: &str = "instanceof []";
pub const CAST: &str = "cast []";
/// Checks that the array of a for-each loop is not `null`, and returns it.
pub const ELEMENTS: &str = "for []";
pub const ARGUMENTS: &str = "String[]";

const BUILTINS: &[Builtin] = &[
    Builtin::new(PRINTLN, &["value?"], "prints a value and a newline", println),
    Builtin::new(NEW_ARRAY, &["zero", "class", "length", "..."], "an array with a length for each level", new_array),
    Builtin::new(ARGUMENTS, &[], "the command line's arguments", |m, _| m.arguments()),
    Builtin::new(PRINT, &["value"], "prints a value", |m, args| {
        m.print(m.arg(args, 0), IntFormat::PLAIN, Quoting::Bare, "").map(|()| Value::None)
    }),
    Builtin::new(ARRAY_OF, &["class", "..."], "an array of these elements", array_of),
    Builtin::new(IS_INSTANCE, &["value", "class"], "whether a value is of a class", |m, args| {
        Ok(Value::bool(m.arg(args, 0) != Value::None && class_mismatch(m, args).is_none()))
    }),
    Builtin::new(CAST, &["value", "class"], "the value, if it is of the class", cast),
    Builtin::new(ELEMENTS, &["array"], "the array, if there is one", |m, args| match m.arg(args, 0) {
        Value::None => Err(m.null_fault("loop over").into()),
        array => Ok(array),
    }),
];

pub fn library() -> Library {
    Library::new(BUILTINS.iter().collect(), &[], &VOCABULARY)
}

fn println(m: &mut Machine, args: Args) -> Outcome {
    if args.has(0) {
        m.print(m.arg(args, 0), IntFormat::PLAIN, Quoting::Bare, "\n")?
    } else {
        m.write("\n")?
    }
    Ok(Value::None)
}

fn new_array(m: &mut Machine, args: Args) -> Outcome {
    let mut lengths = Vec::new();
    for position in 2..args.len() {
        let length = m.int_arg(args, position)?;
        lengths.push(usize::try_from(length).map_err(|_| {
            Fault::new(Code::BadValue, format!("negative array size: {length}"))
                .label(Part::Operand(position), format!("this is {length}"))
                .help("Java throws a NegativeArraySizeException here; a length is 0 or more")
        })?);
    }
    // All dimensions are charged at once, so that no collection runs while the array is half built.
    let zero = m.arg(args, 0);
    let element = if let Value::Int(_) = zero { size_of::<i32>() } else { size_of::<Value>() };
    let array_of = |each: usize, &length: &usize| each.saturating_mul(length).saturating_add(List::bytes_for(1));
    m.charge(lengths.iter().rfold(element, array_of))?;
    Ok(build(m, &lengths, zero, class_in(m.arg(args, 1))))
}

fn build(m: &mut Machine, lengths: &[usize], zero: Value, holds: Option<ShapeId>) -> Value {
    let items = match *lengths {
        [] => return zero,
        [length] if let Value::Int(_) = zero => Items::Ints(vec![0; length]),
        [length] => Items::Values(vec![zero; length].into()),
        [length, ref inner @ ..] => {
            Items::Values(stack::with_room(|| Vec::from_iter((0..length).map(|_| build(m, inner, zero, holds)))).into())
        }
    };
    let (handle, list) = m.memory.heap.lists.allocate();
    *list = List { items, holds };
    Value::List(handle)
}

fn class_in(argument: Value) -> Option<ShapeId> {
    if let Value::Int(class) = argument { Some(ShapeId(class as u32)) } else { None }
}

fn array_of(m: &mut Machine, args: Args) -> Outcome {
    let holds = class_in(m.arg(args, 0));
    let array = m.list_from_stack(args.start as usize + 1)?;
    m.memory.heap.lists[array].holds = holds;
    Ok(Value::List(array))
}

/// The value's class and the requested class, if the first does not extend the second.
fn class_mismatch(m: &Machine, args: Args) -> Option<[ShapeId; 2]> {
    let found = m.class_of(m.arg(args, 0))?;
    let wanted = class_in(m.arg(args, 1))?;
    (!m.program.extends(found, wanted)).then_some([found, wanted])
}

fn cast(m: &mut Machine, args: Args) -> Outcome {
    let Some([found, wanted]) =
        class_mismatch(m, args).map(|classes| classes.map(|class| words::code(m.program.class_name(class))))
    else {
        return Ok(m.arg(args, 0));
    };
    let what = if let Value::List(_) = m.arg(args, 0) { format!("an array of {found}") } else { words::a(&found) };
    let fault = Fault::new(Code::BadCast, format!("cannot cast {what} to {wanted}"))
        .label(Part::Operand(0), format!("this is {what}"));
    Err(fault.help("Java throws a ClassCastException here; test first with `instanceof`").into())
}
