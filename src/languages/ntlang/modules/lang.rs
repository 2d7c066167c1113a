//! The module `lang`: the values and operations that a grammar's own language may need, and NTLang does not.

use crate::diagnostics::{Code, words};
use crate::runtime::{
    Args, BoundMethod, Builtin, Fault, Machine, Module, Outcome, Part, ScriptClass, StaticType, UserdataId, Value,
};

pub const NONLOCAL: &str = "lang.nonlocal";
pub const GLOBAL: &str = "lang.global";

/// The built-in that checks a variable under `@scope function`. It is also what such a variable holds at first. A script
/// cannot spell its name.
pub const ASSIGNED: &str = "if assigned";

pub const BUILTINS: &[Builtin] = &[Builtin::new(ASSIGNED, &["value", "name"], "a variable's value", |m, args| {
    if !is_unassigned(m, m.arg(args, 0)) {
        return Ok(m.arg(args, 0));
    }
    let message = format!("{} is read before it has been assigned", words::code(&m.str_arg(args, 1)?));
    let fault = Fault::new(Code::Unassigned, message).label(Part::Whole, "read here");
    Err(fault.help("a name that is assigned anywhere in a function is that function's own variable throughout").into())
})
.with_binary_fast_path(|m, value, _| (!is_unassigned(m, value)).then_some(value))];

fn is_unassigned(m: &Machine, value: Value) -> bool {
    matches!(value, Value::Builtin(id) if m.library.get(id).name == ASSIGNED)
}

pub static MODULE: Module = Module {
    name: "lang",
    doc: "classes and other parts for the library of a grammar",
    members: &[
        Builtin::new(
            "lang.class",
            &["name", "methods", "parent?", "initializer?"],
            "a class with a list of named functions as its methods; calling it makes an instance, and runs the method that `initializer` names",
            class,
        ),
        Builtin::new("lang.is_class", &["value"], "whether a value is a class", |m, args| {
            Ok(Value::bool(m.downcast::<ScriptClass>(m.arg(args, 0)).is_some()))
        })
        .returning(StaticType::Bool),
        Builtin::new(
            "lang.class_of",
            &["value"],
            "the class of an instance, or none for any other value",
            |m, args| Ok(m.class_of_instance(m.arg(args, 0)).map_or(Value::None, Value::Userdata)),
        ),
        Builtin::new("lang.parent", &["class"], "the parent of a class, or none", |m, args| {
            Ok(m.userdata(class_arg(m, args, 0)?).values.last().copied().unwrap_or(Value::None))
        }),
        Builtin::new(
            "lang.method",
            &["class", "name", "instance"],
            "a method of a class, bound to an instance, or none",
            method,
        ),
        Builtin::new(
            "lang.name",
            &["value"],
            "the name of a class, method or function, or none if it has none or is built in",
            name,
        ),
        Builtin::new(
            "lang.same",
            &["a", "b"],
            "like `==`, but a list or a map is the same only as itself",
            |m, args| match (m.arg(args, 0), m.arg(args, 1)) {
                (a @ (Value::List(_) | Value::Map(_)), b) => Ok(Value::bool(a == b)),
                (a, b) => m.equal(a, b).map(Value::bool),
            },
        )
        .returning(StaticType::Bool),
        Builtin::new(
            "lang.divide",
            &["a", "b"],
            "the real quotient, which is an infinity or NaN if `b` is zero",
            |m, args| Ok(Value::real(m.number_arg(args, 0)? / m.number_arg(args, 1)?)),
        )
        .returning(StaticType::Real),
        Builtin::new(
            NONLOCAL,
            &["..."],
            "under `@scope function`, makes a function assign to outer variables of these names",
            misplaced_declaration,
        ),
        Builtin::new(
            GLOBAL,
            &["..."],
            "under `@scope function`, makes these names global in a function",
            misplaced_declaration,
        ),
    ],
    synonyms: &[],
};

/// The lowering removes these calls wherever they have a meaning.
fn misplaced_declaration(_: &mut Machine, args: Args) -> Outcome {
    let fault = Fault::new(Code::BadDirective, format!("`{}` means nothing here", args.builtin.name));
    let fault = fault.label(Part::Whole, "called here");
    Err(fault.help("it stands in a template, and its grammar needs `//! @scope function`").into())
}

fn class_arg(m: &Machine, args: Args, position: usize) -> Outcome<UserdataId> {
    let class = m.downcast::<ScriptClass>(m.arg(args, position));
    class.map(|(_, id)| id).ok_or_else(|| m.unsuitable(args, position, "a class").into())
}

fn class(m: &mut Machine, args: Args) -> Outcome {
    let (name, methods) = (m.str_arg(args, 0)?.to_string(), Vec::from_iter(m.items(m.list_arg(args, 1)?).iter()));
    if let Some(&odd) = methods.iter().find(|&&method| m.name_of_function(method).is_none()) {
        let message = format!("a method of {} is not a named function", words::code(&name));
        let fault = args.bad_value(1, message, format!("this holds {}", m.shown(odd)));
        return Err(fault.help("in a template, write a method as `fn $name.text(self) { ... }`").into());
    }
    let parent =
        m.optional_arg(args, 2).filter(|&parent| parent != Value::None).map(|_| class_arg(m, args, 2)).transpose()?;
    m.new_class(name, &methods, parent, m.optional_string_arg(args, 3)?)
}

fn method(m: &mut Machine, args: Args) -> Outcome {
    let found = m.find_method(class_arg(m, args, 0)?, &m.str_arg(args, 1)?);
    found.map_or(Ok(Value::None), |(_, method)| m.bind(method, m.arg(args, 2)))
}

fn name(m: &mut Machine, args: Args) -> Outcome {
    let value = m.arg(args, 0);
    let name = match (m.downcast::<ScriptClass>(value), m.downcast::<BoundMethod>(value)) {
        (Some((_, class)), _) => Some(m.userdata(class).class().name()),
        (_, Some((_, bound))) => m.name_of_function(m.userdata(bound).values[0]),
        _ => m.name_of_function(value),
    };
    name.map(str::to_owned).map_or(Ok(Value::None), |name| m.new_string(&name))
}
