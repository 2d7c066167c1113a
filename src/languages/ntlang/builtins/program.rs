//! Built-ins that print, stop the script, or ask how it was started.

use crate::arithmetic::Integers;
use crate::diagnostics::Code;
use crate::runtime::{
    Args, ArgumentUse, Builtin, Caller, Fault, Halt, Machine, Outcome, Part, Quoting, Radix, StaticType, Type, Value,
    checked_width, denied,
};

/// The built-in that a `test` block is lowered to. A script cannot spell its name.
pub const ADD_TEST: &str = "add test";

pub const BUILTINS: &[Builtin] = &[
    Builtin::calling(ADD_TEST, &["name", "block"], "keeps a test for the test runner", add_test),
    Builtin::new(
        "print",
        &["value?", "base?", "width?"],
        "prints one value and a newline; base and width apply to integers",
        print,
    )
    .checking(check_format)
    .using_argument_as(ArgumentUse::Output),
    Builtin::new("write", &["value", "base?", "width?"], "prints one value with no newline", |m, args| {
        output(m, args, "")
    })
    .checking(check_format)
    .using_argument_as(ArgumentUse::Output),
    Builtin::new("eprint", &["value"], "prints one value and a newline on standard error", eprint),
    Builtin::new("type", &["value"], "the name of a value's type, such as \"integer\"", type_of)
        .returning(StaticType::String),
    Builtin::new("assert", &["ok", "message?"], "stops with an error unless ok is true", assert),
    Builtin::new("fail", &["message?"], "stops with an error, or raises a caught one again", fail),
    Builtin::new("exit", &["status?"], "stops with an exit status, by default 0", exit),
    Builtin::new("args", &[], "a list of the words after the script's name on the command line", |m, _| m.arguments())
        .returning(StaticType::ListOfStrings),
    Builtin::new(
        "env",
        &["name", "default?"],
        "the value of an environment variable, or else the default, which is none if left out",
        env,
    ),
    Builtin::calling(
        "is_main",
        &[],
        "whether this file is the script that was run, and not a module that it imports",
        is_main,
    ),
    Builtin::new("clock", &[], "the seconds since the interpreter started, as a real", clock)
        .returning(StaticType::Real),
];

fn check_format(position: usize, number: i64, word: Integers) -> Result<(), Fault> {
    match position {
        1 => Radix::checked(number, Part::Operand(1)).map(drop),
        2 => checked_width(number, word, Part::Operand(2)).map(drop),
        _ => Ok(()),
    }
}

fn print(m: &mut Machine, args: Args) -> Outcome {
    match args.len() {
        0 => m.write("\n")?,
        1 => m.show(m.arg(args, 0), Quoting::Bare)?,
        _ => return output(m, args, "\n"),
    }
    Ok(Value::None)
}

fn output(m: &mut Machine, args: Args, ending: &str) -> Outcome {
    let mut format = m.settings.format;
    let setting = |position| {
        m.saturated(m.arg(args, position))
            .ok_or_else(|| m.wrong_type(args, position, &[Type::Integer]).help(Radix::HELP))
    };
    if args.has(1) {
        format.base = Radix::checked(setting(1)?, Part::Operand(1))?;
    }
    if args.has(2) {
        format.width = Some(checked_width(setting(2)?, m.word, Part::Operand(2))?);
    }
    m.print(m.arg(args, 0), format, Quoting::Bare, ending)?;
    Ok(Value::None)
}

fn eprint(m: &mut Machine, args: Args) -> Outcome {
    let Some(mut errors) = m.host.system.error_stream() else { return print(m, args) };
    // Flush, so that the two streams stay in order if they go to the same place.
    m.flush()?;
    let mut line = String::new();
    m.display(m.arg(args, 0), m.settings.format, Quoting::Bare, &mut line)?;
    errors.write_all((line + "\n").as_bytes()).map_err(Halt::from_output)?;
    Ok(Value::None)
}

fn env(m: &mut Machine, args: Args) -> Outcome {
    let name = m.str_arg(args, 0)?;
    if !m.settings.reads_environment {
        return Err(denied("read the environment", Part::Whole).into());
    }
    let default = m.optional_arg(args, 1).unwrap_or(Value::None);
    m.host.system.variable(&name).map_or(Ok(default), |value| m.adopt_string(value))
}

fn type_of(m: &mut Machine, args: Args) -> Outcome {
    m.new_string((m.library.vocabulary.type_name)(m.arg(args, 0).type_of()))
}

/// The script's own message, if it gave one at `position`.
fn message(m: &Machine, args: Args, position: usize) -> Option<String> {
    args.has(position).then(|| match m.arg(args, position) {
        Value::String(text) => m.str(text).chars().take(2000).collect(),
        other => m.shown(other),
    })
}

fn assert(m: &mut Machine, args: Args) -> Outcome {
    match m.arg(args, 0) {
        Value::True => Ok(Value::None),
        Value::False => {
            let detail = message(m, args, 1).map_or(String::new(), |message| format!(": {message}"));
            let fault =
                Fault::new(Code::Failed, format!("assertion failed{detail}")).label(Part::Operand(0), "this is false");
            Err(fault.help("the script expected this to be true; `ntlang trace` shows how it got here").into())
        }
        _ => Err(m.wrong_type(args, 0, &[Type::Bool]).into()),
    }
}

fn fail(m: &mut Machine, args: Args) -> Outcome {
    if let [Value::Object(error)] = m.all_args(args)
        && let Some(original) = m.memory.heap.scopes.errors.get(error)
    {
        return Err(original.clone().into());
    }
    let message = message(m, args, 0).filter(|message| !message.is_empty());
    let fault = Fault::new(Code::Failed, message.unwrap_or("the script failed".to_owned()));
    Err(fault.label(Part::Operator, "the script stopped itself here").help("the message is the script's own").into())
}

fn exit(m: &mut Machine, args: Args) -> Outcome {
    let status = if args.has(0) { m.int_arg_in(args, 0, 0..=255)? } else { 0 };
    Err(Box::new(Halt::Exit(status as u8)))
}

fn is_main(caller: &mut dyn Caller, _: Args) -> Outcome {
    Ok(Value::bool(!is_in_module(caller) && caller.machine().memory.tests.is_none()))
}

fn is_in_module(caller: &mut dyn Caller) -> bool {
    let site = caller.site();
    caller.machine().program.module_files.iter().any(|file| file.contains(site))
}

fn add_test(caller: &mut dyn Caller, args: Args) -> Outcome {
    let (is_own, m) = (!is_in_module(caller), caller.machine());
    let test = (m.str_arg(args, 0)?.to_string(), m.arg(args, 1));
    if let Some(tests) = m.memory.tests.as_mut().filter(|_| is_own) {
        tests.push(test);
    }
    Ok(Value::None)
}

fn clock(m: &mut Machine, _: Args) -> Outcome {
    Ok(Value::real(m.host.system.clock().as_secs_f64()))
}
