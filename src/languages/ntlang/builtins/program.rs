//! Built-ins that deal with the world outside the script.

use std::io::{self, Read};

use crate::ast::Integers;
use crate::diagnostics::{Code, words};
use crate::runtime::{
    Args, Builtin, Fault, Halt, IntFormat, Machine, Outcome, Part, Quoting, Radix, Sees, Type, Value, checked_width,
};
use crate::source;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new(
        "print",
        &["value?", "base?", "width?"],
        "prints one value and a newline; base and width apply to integers",
        print,
    )
    .checking(check_format)
    .seeing(Sees::Output),
    Builtin::new("write", &["value", "base?", "width?"], "prints one value with no newline", |m, args| {
        output(m, args, "")
    })
    .checking(check_format)
    .seeing(Sees::Output),
    Builtin::new("type", &["value"], "the name of a value's type, such as \"integer\"", type_of),
    Builtin::new("assert", &["ok", "message?"], "stops with an error unless ok is true", assert),
    Builtin::new("fail", &["message?"], "stops with an error", fail),
    Builtin::new("exit", &["status?"], "stops with an exit status, by default 0", exit),
    Builtin::new("args", &[], "a list of the words after the script's name on the command line", |m, _| m.arguments()),
    Builtin::new(
        "read_line",
        &[],
        "the next line of standard input without its line end, or none at the end",
        read_line,
    ),
    Builtin::new("read_text", &["path"], "a file's text, decoded as a script would be", read_text),
    Builtin::new("read_bytes", &["path"], "a file's bytes, as a list of integers", read_bytes),
    Builtin::new("clock", &[], "the seconds since the interpreter started, as a real", clock),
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

fn type_of(m: &mut Machine, args: Args) -> Outcome {
    m.new_text((m.library.vocabulary.type_name)(m.arg(args, 0).type_of()))
}

/// The script's own message, if it gave one at `position`.
fn message(m: &Machine, args: Args, position: usize) -> Option<String> {
    args.has(position).then(|| match m.arg(args, position) {
        Value::Text(text) => m.str(text).chars().take(2000).collect(),
        other => m.preview(other, IntFormat::PLAIN),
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
    let message = message(m, args, 0).filter(|message| !message.is_empty());
    let fault = Fault::new(Code::Failed, message.unwrap_or("the script failed".to_owned()));
    Err(fault.label(Part::Sign, "the script stopped itself here").help("the message is the script's own").into())
}

fn exit(m: &mut Machine, args: Args) -> Outcome {
    let status = if args.has(0) { m.int_arg_in(args, 0, 0..=255)? } else { 0 };
    Err(Box::new(Halt::Exit(status as u8)))
}

fn read_line(m: &mut Machine, _: Args) -> Outcome {
    // A prompt has to be seen before the answer is waited for.
    m.flush()?;
    let most = m.longest_text() / 2;
    match m.lines.read(m.host.input, most).map_err(|error| unreadable(m, "the input", &error, Part::Whole))? {
        Some(line) => m.adopt_text(line),
        None => Ok(Value::None),
    }
}

/// The file named by the first argument, if it has at most `most` bytes.
fn read_file(m: &Machine, args: Args, most: usize) -> Outcome<Vec<u8>> {
    let path = m.str_arg(args, 0)?;
    let mut bytes = Vec::new();
    let read = m.host.system.open(path.as_ref()).and_then(|file| file.take(most as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| unreadable(m, &words::code(path), &error, Part::Operand(0)))?;
    if bytes.len() > most { Err(m.memory_limit().into()) } else { Ok(bytes) }
}

fn unreadable(m: &Machine, what: &str, error: &io::Error, part: Part) -> Box<Halt> {
    if error.kind() == io::ErrorKind::OutOfMemory {
        return m.memory_limit().into();
    }
    let fault = Fault::new(Code::InputFailed, format!("cannot read {what}: {}", words::cause(error)))
        .label(part, "read here")
        .help("a relative path starts from the folder that `ntlang` was run in");
    m.poll().err().unwrap_or(fault.into())
}

fn read_text(m: &mut Machine, args: Args) -> Outcome {
    let bytes = read_file(m, args, m.longest_text())?;
    m.need_space(bytes.len() + source::room_to_decode(&bytes))?;
    let text = source::decode(bytes).map_err(|source::NotText| {
        let fault = Fault::new(Code::InputFailed, "this is a binary file, not text");
        fault.label(Part::Operand(0), m.this_is(m.arg(args, 0))).help("read it with `read_bytes`")
    })?;
    m.adopt_text(text)
}

fn read_bytes(m: &mut Machine, args: Args) -> Outcome {
    let bytes = read_file(m, args, m.settings.limits.memory_bytes / 2)?;
    m.new_bytes(bytes, 0)
}

fn clock(m: &mut Machine, _: Args) -> Outcome {
    Ok(Value::real(m.host.system.clock().as_secs_f64()))
}
