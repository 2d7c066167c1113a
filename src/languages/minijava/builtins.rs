//! What MiniJava programs call at run time.

use super::vocabulary::VOCABULARY;
use crate::ast::ShapeId;
use crate::diagnostics::Code;
use crate::runtime::{Args, Builtin, Fault, IntFormat, Items, Library, List, Machine, Outcome, Part, Quoting, Value};
use crate::stack;

/// No Java name is spelled like these, so a program cannot shadow them.
pub const PRINTLN: &str = "System.out.println";
/// Takes the elements' first value, their class if they have one, and a length for each level.
pub const NEW_ARRAY: &str = "new[]";
pub const ARGUMENTS: &str = "String[]";

const BUILTINS: &[Builtin] = &[
    Builtin::new(PRINTLN, &["value?"], "prints a value and a newline", println),
    Builtin::new(NEW_ARRAY, &["zero", "class", "length", "..."], "an array with a length for each level", new_array),
    Builtin::new(ARGUMENTS, &[], "the command line's arguments", |m, _| m.arguments()),
];

pub fn library() -> Library {
    Library { builtins: BUILTINS.iter().collect(), constants: &[], vocabulary: &VOCABULARY }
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
    // All levels are charged at once, so that nothing is collected while they are half built.
    m.charge(
        lengths
            .iter()
            .rfold(0, |inner: usize, &length| inner.saturating_mul(length).saturating_add(List::bytes_for(length))),
    )?;
    let holds = if let Value::Int(class) = m.arg(args, 1) { Some(ShapeId(class as u32)) } else { None };
    Ok(build(m, &lengths, m.arg(args, 0), holds))
}

fn build(m: &mut Machine, lengths: &[usize], zero: Value, holds: Option<ShapeId>) -> Value {
    let items: Vec<Value> = match *lengths {
        [] => return zero,
        [length] => vec![zero; length],
        [length, ref inner @ ..] => stack::with_room(|| (0..length).map(|_| build(m, inner, zero, holds)).collect()),
    };
    let (handle, list) = m.memory.heap.lists.allocate();
    *list = List { items: Items::Values(items.into()), holds };
    Value::List(handle)
}
