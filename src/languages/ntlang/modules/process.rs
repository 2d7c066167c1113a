//! The module `process`: runs other programs.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use crate::diagnostics::{Code, words};
use crate::host::{Ending, Finished, Job, JobOutput};
use crate::languages::ntlang::builtins::bytes::data_arg;
use crate::runtime::{
    Args, Builtin, Fault, Halt, IntFormat, Machine, Module, Outcome, Part, Quoting, Record, Type, Value, denied,
};
use crate::source;

pub static MODULE: Module = Module {
    name: "process",
    doc: "runs other programs",
    members: &[
        Builtin::new(
            "process.run",
            &["argv", "input?", "dir?", "env?", "timeout?", "check?", "capture?", "binary?"],
            "runs a program, given as a list of its name and its arguments, and gives its `status`, `out` and `err`",
            run,
        ),
        Builtin::new("process.which", &["name"], "the path of a program, or none if it is not on the `PATH`", which),
    ],
    synonyms: &[("call", "run"), ("check_output", "run"), ("exec", "run"), ("spawn", "run"), ("system", "run")],
};

const ARGV: usize = 0;
const INPUT: usize = 1;
const DIR: usize = 2;
const ENV: usize = 3;
const TIMEOUT: usize = 4;
const CHECK: usize = 5;
const CAPTURE: usize = 6;
const BINARY: usize = 7;

/// How much of the end of a failed program's messages the error shows.
const LINES_SHOWN: usize = 10;
const CHARACTERS_SHOWN: usize = 300;

fn require_permission(m: &Machine) -> Outcome<()> {
    if m.settings.runs_programs { Ok(()) } else { Err(denied("run other programs", Part::Whole).into()) }
}

fn which(m: &mut Machine, args: Args) -> Outcome {
    require_permission(m)?;
    let path = m.host.system.find_program(&m.str_arg(args, 0)?);
    path.map_or(Ok(Value::None), |path| m.new_string(&path.to_string_lossy()))
}

fn run(m: &mut Machine, args: Args) -> Outcome {
    require_permission(m)?;
    let (job, is_checked, is_binary) = (job(m, args)?, m.flag_arg_or(args, CHECK, true)?, m.flag_arg(args, BINARY)?);
    let (program, folder) = (job.program.clone(), job.folder.clone());
    // Our own output must come out before the program's.
    m.flush()?;
    let finished =
        m.host.system.run(job, &m.settings.interrupt).map_err(|error| cannot_start(m, &program, folder, &error))?;
    // Ctrl-C on a terminal reaches the program too, and must not look like its failure.
    m.poll()?;
    let status = match finished.ending {
        Ending::Exited(status) if status == 0 || !is_checked => status,
        Ending::Signalled(signal) if !is_checked => 128 + signal,
        Ending::Exited(status) => return Err(failure(&program, &format!("failed with status {status}"), &finished)),
        Ending::Signalled(signal) => {
            return Err(failure(&program, &format!("was ended by signal {signal}"), &finished));
        }
        Ending::TimedOut => {
            let what = format!("was stopped at its timeout of {} s", m.shown(m.arg(args, TIMEOUT)));
            return Err(failure(&program, &what, &finished));
        }
        Ending::Interrupted => return Err(Box::new(Halt::Interrupted)),
        Ending::TooMuchOutput => return Err(m.memory_limit().into()),
    };
    let start = m.stack.len();
    let status = m.new_wrapped(status.into())?;
    let out = if is_binary { m.new_bytes(finished.out, 0) } else { m.adopt_string(text_of(finished.out, &program)?) }?;
    m.stack.extend([status, out]);
    let err = m.new_string(&String::from_utf8_lossy(&finished.err))?;
    m.stack.push(err);
    m.userdata_from_stack(Record::new("Result", ["status", "out", "err"]), start)
}

fn job(m: &Machine, args: Args) -> Outcome<Job> {
    let given = |position| m.optional_arg(args, position).is_some_and(|value| value != Value::None);
    let Value::List(argv) = m.arg(args, ARGV) else {
        let help = "no shell splits the command, so write each word by itself, as in `[\"git\", \"describe\"]`";
        return Err(m.wrong_type(args, ARGV, &[Type::List]).help(help).into());
    };
    let mut arguments = m.items(argv).iter().map(|item| word(m, args, ARGV, item)).collect::<Outcome<Vec<_>>>()?;
    if arguments.is_empty() {
        return Err(args.bad_value(ARGV, "there is no program to run".to_owned(), "this is empty".to_owned()).into());
    }
    let mut variables = Vec::new();
    if given(ENV) {
        for (name, value) in m.memory.heap.maps[m.map_arg(args, ENV)?].iter() {
            let value = (value != Value::None).then(|| word(m, args, ENV, value)).transpose()?;
            variables.push((word(m, args, ENV, name)?, value));
        }
    }
    let timeout = |seconds: f64| {
        let message = "a timeout is a number of seconds, and is not negative".to_owned();
        Duration::try_from_secs_f64(seconds)
            .map_err(|_| args.bad_value(TIMEOUT, message, m.this_is(m.arg(args, TIMEOUT))))
    };
    Ok(Job {
        program: arguments.remove(0),
        arguments,
        input: if given(INPUT) { Some(data_arg(m, args, INPUT)?.to_vec()) } else { None },
        folder: m.optional_string_arg(args, DIR)?.map(PathBuf::from),
        variables,
        timeout: if given(TIMEOUT) { Some(timeout(m.number_arg(args, TIMEOUT)?)?) } else { None },
        output: match m.flag_arg_or(args, CAPTURE, true)? {
            true => JobOutput::Captured { most_bytes: m.max_string_len() / 2 },
            false => JobOutput::Shared,
        },
    })
}

/// The text of a string or a number, which is part of the argument at `position`.
fn word(m: &Machine, args: Args, position: usize, value: Value) -> Outcome<String> {
    if let Type::String | Type::Integer | Type::Real = value.type_of() {
        return Ok(m.text_of(value, IntFormat::PLAIN, Quoting::Bare));
    }
    let message = format!("a program takes strings and numbers, but got {}", m.a_type(value.type_of()));
    let fault = args.bad_value(position, message, format!("this has {}", m.shown(value)));
    Err(fault.help("to pass each item of a list, join the lists, as in `[\"cc\"] + flags`").into())
}

fn text_of(output: Vec<u8>, program: &str) -> Outcome<String> {
    String::from_utf8(output).or_else(|error| source::decode(error.into_bytes())).map_err(|source::NotText| {
        Fault::new(Code::BadData, format!("the output of {} is not text", words::code(program)))
            .label(Part::Whole, "this ran it")
            .help("pass `binary: true` to get it as bytes")
            .into()
    })
}

fn cannot_start(m: &Machine, program: &str, folder: Option<PathBuf>, error: &io::Error) -> Fault {
    let (cause, help) = match folder {
        Some(folder) if m.host.system.size(&folder).is_err() => {
            (format!("there is no folder `{}`", folder.display()), "`dir` is the folder that the program starts in")
        }
        _ if error.kind() != io::ErrorKind::NotFound => {
            (words::cause(error), "check that it is a program that you may run")
        }
        _ if m.host.system.find_program(program).is_some() => {
            ("the program on its `#!` line is missing".to_owned(), "check that line, and that it does not end in CRLF")
        }
        _ if program.contains(' ') => {
            ("there is no such program".to_owned(), "no shell splits the command, so write each word as its own item")
        }
        _ => ("there is no such program".to_owned(), "install it, or test first with `process.which(name)`"),
    };
    Fault::new(Code::ProgramFailed, format!("cannot run {}: {cause}", words::code(program)))
        .label(Part::Operand(ARGV), "run here")
        .help(help)
}

/// The error for a program that ended badly, with the end of what it said.
fn failure(program: &str, what_happened: &str, finished: &Finished) -> Box<Halt> {
    let said = if finished.err.trim_ascii().is_empty() { &finished.out } else { &finished.err };
    let mut lines = Vec::from_iter(said.trim_ascii_end().rsplit(|&byte| byte == b'\n').take(LINES_SHOWN));
    lines.retain(|line| !line.is_empty());
    let mut message = format!("{} {what_happened}{}", words::code(program), if lines.is_empty() { "" } else { ":" });
    for line in lines.into_iter().rev() {
        message.extend(["\n", &words::shorten(String::from_utf8_lossy(line).trim_end(), CHARACTERS_SHOWN)]);
    }
    let help = match finished.ending {
        Ending::TimedOut => "if it only needs longer, raise `timeout`",
        _ => "to go on whatever happens, pass `check: false` and look at the result's `status`",
    };
    Fault::new(Code::ProgramFailed, message).label(Part::Operand(ARGV), "run here").help(help).into()
}
