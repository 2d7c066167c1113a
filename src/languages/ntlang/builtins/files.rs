//! Built-ins on files and standard input.

use std::borrow::Cow;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::bytes::bytes_of;
use super::origins::{self, Fingerprint};
use crate::diagnostics::{Code, words};
use crate::host::{FileAccess, StandardStream, WriteMode};
use crate::runtime::{Args, Builtin, Fault, Halt, Machine, Outcome, Part, StaticType, Value, denied, write_pieces};
use crate::source;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new(
        "read_line",
        &[],
        "the next line of standard input without its line end, or none at the end",
        read_line,
    ),
    Builtin::new("read_text", &["path"], "a file's text, decoded as a script would be", read_text)
        .returning(StaticType::String),
    Builtin::new(
        "read_bytes",
        &["path", "offset?", "count?"],
        "a file's bytes as a list of integers: all, or up to count of them from an offset",
        read_bytes,
    )
    .returning(StaticType::ListOfIntegers),
    Builtin::new("write_text", &["path", "text"], "replaces a file with a text in UTF-8", |m, args| {
        write(m, args, Content::Text, WriteMode::Replace)
    }),
    Builtin::new("write_bytes", &["path", "bytes"], "replaces a file with a list of bytes", |m, args| {
        write(m, args, Content::Bytes, WriteMode::Replace)
    }),
    Builtin::new(
        "append_text",
        &["path", "text"],
        "adds a text at the end of a file, which need not exist",
        |m, args| write(m, args, Content::Text, WriteMode::Append),
    ),
    Builtin::new(
        "append_bytes",
        &["path", "bytes"],
        "adds bytes at the end of a file, which need not exist",
        |m, args| write(m, args, Content::Bytes, WriteMode::Append),
    ),
    Builtin::new("exists", &["path"], "whether there is a file or folder of this name", |m, args| {
        Ok(Value::bool(m.host.system.size(&path(m, args, FileAccess::Read)?).is_ok()))
    }),
    Builtin::new("file_size", &["path"], "the number of bytes in a file", file_size).returning(StaticType::Integer),
];

/// The path that stands for standard input or output.
const STANDARD: &str = "-";

#[derive(Clone, Copy)]
enum Content {
    Text,
    Bytes,
}

/// The path in the first argument, if the script has the `needed` access to files.
fn path(m: &Machine, args: Args, needed: FileAccess) -> Outcome<PathBuf> {
    let path = path_arg(m, args, 0)?;
    require(m, needed).map(|()| path)
}

pub fn path_arg(m: &Machine, args: Args, position: usize) -> Outcome<PathBuf> {
    // Every system refuses a path this long, so the rest need not be copied.
    const TOO_LONG: usize = 128 << 10;
    let path = &*m.str_arg(args, position)?;
    Ok(path[..path.floor_char_boundary(TOO_LONG)].into())
}

/// Fails unless the script has the `needed` access to files.
pub fn require(m: &Machine, needed: FileAccess) -> Outcome<()> {
    if m.settings.files < needed {
        return Err(denied(if needed == FileAccess::Read { "read files" } else { "write files" }, Part::Whole).into());
    }
    Ok(())
}

/// The file that the first argument names, or `None` if it names the run's own input.
pub(super) fn file_to_read(m: &Machine, args: Args) -> Outcome<Option<PathBuf>> {
    let is_a_file = || m.settings.files >= FileAccess::Read && m.host.system.size(Path::new(STANDARD)).is_ok();
    if *m.str_arg(args, 0)? == *STANDARD && !is_a_file() {
        return Ok(None);
    }
    let (path, system) = (path(m, args, FileAccess::Read)?, m.host.system);
    // `read_line` may have read ahead from a pipe.
    let is_input =
        !matches!(system.size(&path), Ok(Some(_))) && system.standard_stream(&path) == Some(StandardStream::Input);
    Ok((!is_input).then_some(path))
}

fn read_line(m: &mut Machine, _: Args) -> Outcome {
    // Flush, so that a prompt is visible before the read blocks.
    m.flush()?;
    let most = m.max_string_len() / 2;
    match m.lines.read(m.host.input, most).map_err(|error| unreadable(m, "the input", &error, Part::Whole))? {
        Some(line) => m.adopt_string(line),
        None => Ok(Value::None),
    }
}

pub fn unreadable(m: &Machine, what: &str, error: &io::Error, part: Part) -> Box<Halt> {
    if error.kind() == io::ErrorKind::OutOfMemory {
        return m.memory_limit().into();
    }
    let fault = Fault::new(Code::InputFailed, format!("cannot read {what}: {}", words::cause(error)))
        .label(part, "read here")
        .help("a relative path starts from the folder that `ntlang` was run in");
    m.poll().err().unwrap_or(fault.into())
}

pub(super) fn cannot_read(m: &Machine, args: Args, error: &io::Error) -> Box<Halt> {
    unreadable(m, &quoted(&m.str_arg(args, 0).unwrap_or_default()), error, Part::Operand(0))
}

/// Quotes a path with a generous length limit, since its end is the most informative part.
pub fn quoted(path: &str) -> String {
    format!("`{}`", words::shorten(path, 300))
}

/// Reads up to `count` bytes from `offset` on. Also returns how many bytes were charged to the memory limit.
fn read(m: &mut Machine, args: Args, offset: u64, count: u64) -> Outcome<(Vec<u8>, usize)> {
    let path = file_to_read(m, args)?;
    let size = path.as_ref().and_then(|path| m.host.system.size(path).ok()?);
    let expected = usize::try_from(size.unwrap_or(0).saturating_sub(offset).min(count)).unwrap_or(usize::MAX);
    m.charge(expected)?;
    if size.is_none() {
        // Reading a pipe may block on a process that is waiting for our output.
        m.flush()?;
    }
    let mut bytes = Vec::with_capacity(expected);
    let most = expected.max(m.max_string_len());
    let mut read_from = |source: &mut dyn Read| source.take(count.min(most as u64 + 1)).read_to_end(&mut bytes);
    let read = match path {
        Some(path) => m.host.system.open(&path, offset).and_then(|mut file| read_from(&mut file)),
        None => io::copy(&mut m.host.input.take(offset), &mut io::sink()).and_then(|_| read_from(m.host.input)),
    };
    match read {
        Ok(length) if length > most => Err(m.memory_limit().into()),
        Ok(_) => Ok((bytes, expected)),
        Err(error) => Err(cannot_read(m, args, &error)),
    }
}

pub fn read_text(m: &mut Machine, args: Args) -> Outcome {
    let (bytes, charged) = read(m, args, 0, u64::MAX)?;
    m.need_space(bytes.len().saturating_sub(charged) + source::decoding_overhead(&bytes))?;
    let text = source::decode(bytes).map_err(|source::NotText| {
        let fault = Fault::new(Code::InputFailed, "this is a binary file, not text").about(m.shown(m.arg(args, 0)));
        fault.label(Part::Operand(0), m.this_is(m.arg(args, 0))).help("read it with `read_bytes`")
    })?;
    origins::remember(m, Fingerprint::of(text.as_bytes()), m.str_arg(args, 0)?.to_string());
    m.adopt_string(text)
}

fn read_bytes(m: &mut Machine, args: Args) -> Outcome {
    let offset = if args.has(1) { m.int_arg_in(args, 1, 0..=i64::MAX)? } else { 0 };
    let count = if args.has(2) { m.int_arg_in(args, 2, 0..=i64::MAX)? } else { i64::MAX };
    let (bytes, charged) = read(m, args, offset as u64, count as u64)?;
    if offset == 0 {
        origins::remember(m, Fingerprint::of(&bytes), m.str_arg(args, 0)?.to_string());
    }
    m.new_bytes(bytes, charged)
}

fn file_size(m: &mut Machine, args: Args) -> Outcome {
    let size = m.host.system.size(&path(m, args, FileAccess::Read)?);
    let size = size.and_then(|size| size.ok_or(io::Error::other("it is not a plain file, and has no size")));
    m.new_count(size.map_err(|error| cannot_read(m, args, &error))?)
}

fn write(m: &mut Machine, args: Args, content: Content, mode: WriteMode) -> Outcome {
    let path = if *m.str_arg(args, 0)? == *STANDARD { None } else { Some(path(m, args, FileAccess::ReadAndWrite)?) };
    if path.is_some() {
        // The file may be the output itself, as `/dev/stdout` is, so flush to keep the order.
        m.flush()?;
    }
    let text;
    let bytes = match content {
        Content::Text => {
            text = m.memory.heap.strings.get(m.text_arg(args, 1)?);
            Cow::Borrowed(text.as_bytes())
        }
        Content::Bytes => {
            let items = &m.memory.heap.lists[m.list_arg(args, 1)?].items;
            bytes_of(items, 0..items.len(), m, 1)?
        }
    };
    let Some(path) = path else {
        return write_pieces(&bytes, m.host.output, &m.settings.interrupt).map(|()| Value::None);
    };
    m.host.system.write(&path, &bytes, mode).map(|()| Value::None).or_else(|error| {
        let message = format!("cannot write {}: {}", quoted(&path.to_string_lossy()), words::cause(&error));
        let fault = Fault::new(Code::WriteFailed, message).label(Part::Operand(0), "written here");
        m.poll().and(Err(fault
            .help("check that its folder exists, that you may write there, and that there is room")
            .into()))
    })
}
