//! Streams, which give their items one at a time, and so go through a file of any size in constant memory.

use std::io::{self, BufRead, BufReader, Read};
use std::path::PathBuf;
use std::rc::Rc;

use dashu_int::IBig;

use super::files::{cannot_read, file_to_read, quoted, unreadable};
use crate::arithmetic::to_index;
use crate::runtime::{Args, Builtin, Caller, Class, Machine, Outcome, Part, Stream, Type, UserdataId, Value};
use crate::source::LineReader;

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("read_lines", &["path"], "a stream of a file's lines, without their line ends", |m, args| {
        let source = Source::of_argument(m, args)?;
        m.new_userdata(Rc::new(FileStream { source, unit: Unit::Line }), [])
    }),
    Builtin::new(
        "read_chunks",
        &["path", "size?"],
        "a stream of a file's bytes in lists of this size, by default 65,536; the last may be shorter",
        |m, args| {
            let source = Source::of_argument(m, args)?;
            let size = if args.has(1) { to_index(m.int_arg_in(args, 1, 1..=i64::MAX)?) } else { BUFFER_BYTES };
            m.new_userdata(Rc::new(FileStream { source, unit: Unit::Chunk(size) }), [])
        },
    ),
];

const BUFFER_BYTES: usize = 64 << 10;

/// What a stream reads. Each loop over the stream opens a file anew.
#[derive(Clone)]
pub enum Source {
    File(PathBuf),
    StandardInput,
}

impl Source {
    /// The source that the first argument names. A missing file is an error at once, and not in some later loop.
    pub fn of_argument(m: &Machine, args: Args) -> Outcome<Self> {
        let Some(path) = file_to_read(m, args)? else { return Ok(Source::StandardInput) };
        m.host.system.size(&path).map_err(|error| cannot_read(m, args, &error))?;
        Ok(Source::File(path))
    }

    pub fn file_name(&self) -> Option<String> {
        if let Source::File(path) = self { Some(path.to_string_lossy().into_owned()) } else { None }
    }
}

/// One pass through a [`Source`].
pub struct Input {
    pub source: Source,
    file: Option<BufReader<Box<dyn Read>>>,
    lines: LineReader,
}

impl Input {
    pub fn new(source: Source) -> Self {
        Self { source, file: None, lines: LineReader::default() }
    }

    pub fn line(&mut self, m: &mut Machine) -> Outcome<Option<String>> {
        let most = m.max_string_len() / 2;
        self.read(m, |input, lines| lines.read(input, most))
    }

    fn chunk(&mut self, m: &mut Machine, size: usize) -> Outcome<Vec<u8>> {
        let most = size.min(m.max_string_len().saturating_add(1));
        let mut bytes = Vec::with_capacity(most.min(BUFFER_BYTES));
        self.read(m, |input, _| input.take(most as u64).read_to_end(&mut bytes))?;
        if bytes.len() == most && most < size { Err(m.memory_limit().into()) } else { Ok(bytes) }
    }

    fn read<T>(
        &mut self,
        m: &mut Machine,
        read: impl FnOnce(&mut dyn BufRead, &mut LineReader) -> io::Result<T>,
    ) -> Outcome<T> {
        let result = match (&self.source, &mut self.file) {
            (Source::StandardInput, _) => read(m.host.input, &mut m.lines),
            (Source::File(_), Some(file)) => read(file, &mut self.lines),
            (Source::File(path), unopened) => (m.host.system.open(path, 0))
                .and_then(|file| read(unopened.insert(BufReader::with_capacity(BUFFER_BYTES, file)), &mut self.lines)),
        };
        result.map_err(|error| {
            let what = self.source.file_name().map_or("the input".to_owned(), |name| quoted(&name));
            unreadable(m, &what, &error, Part::Operand(0))
        })
    }
}

#[derive(Clone, Copy)]
enum Unit {
    Line,
    Chunk(usize),
}

struct FileStream {
    source: Source,
    unit: Unit,
}

impl Class for FileStream {
    fn name(&self) -> &str {
        match self.unit {
            Unit::Line => "stream of lines",
            Unit::Chunk(_) => "stream of chunks",
        }
    }

    fn type_of(&self) -> Type {
        Type::Stream
    }

    fn stream(&self, _: &mut Machine, _: UserdataId) -> Option<Box<dyn Stream>> {
        Some(Box::new(FileLoop { input: Input::new(self.source.clone()), unit: self.unit }))
    }
}

struct FileLoop {
    input: Input,
    unit: Unit,
}

impl Stream for FileLoop {
    fn next(&mut self, caller: &mut dyn Caller) -> Outcome<Option<Value>> {
        let m = caller.machine();
        match self.unit {
            Unit::Line => self.input.line(m)?.map(|line| m.adopt_string(line)).transpose(),
            Unit::Chunk(size) => {
                let bytes = self.input.chunk(m, size)?;
                (!bytes.is_empty()).then(|| m.new_bytes(bytes, 0)).transpose()
            }
        }
    }
}

/// What `enumerate` makes of a stream, which is the userdata's one value.
pub(super) struct Enumerated {
    pub start: IBig,
}

impl Class for Enumerated {
    fn name(&self) -> &str {
        "stream of pairs"
    }

    fn type_of(&self) -> Type {
        Type::Stream
    }

    fn stream(&self, m: &mut Machine, this: UserdataId) -> Option<Box<dyn Stream>> {
        let Value::Userdata(inner) = m.userdata(this).values[0] else { return None };
        let items = m.userdata(inner).class().clone().stream(m, inner)?;
        Some(Box::new(CountingLoop { items, next: self.start.clone() }))
    }
}

struct CountingLoop {
    items: Box<dyn Stream>,
    next: IBig,
}

impl Stream for CountingLoop {
    fn next(&mut self, caller: &mut dyn Caller) -> Outcome<Option<Value>> {
        let Some(item) = self.items.next(caller)? else { return Ok(None) };
        let m = caller.machine();
        let index = m.with_roots([item], |m| m.new_integer(self.next.clone()))?;
        self.next += 1;
        m.list_of([index, item]).map(Some)
    }
}
