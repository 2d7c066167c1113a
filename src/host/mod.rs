//! The interpreter's only interface to the outside world.
//!
//! The caller supplies the input and output streams, and a [`System`] for files, programs, the environment and the clock.

mod file_system;
mod os;
mod programs;

use std::io::{self, BufRead, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

pub use file_system::{FileKind, FileSystem, TemporaryFolder};
pub use os::{Alarm, Os, clean_up, directories, files_under, read_from, replace_file, standard_stream};
pub use programs::{Ending, Finished, Job, JobOutput};

/// The streams and the system that one run may use.
pub struct Host<'a> {
    pub input: &'a mut dyn BufRead,
    pub output: &'a mut dyn Write,
    pub system: &'a dyn System,
}

impl Host<'_> {
    /// Borrows this host for a shorter lifetime, so that a stream can be swapped for a wrapper.
    pub fn reborrow(&mut self) -> Host<'_> {
        Host { input: self.input, output: self.output, system: self.system }
    }
}

/// Access to files, the environment and the clock. The default methods describe a system that has none of them.
pub trait System {
    /// Opens a file for reading, starting at byte `offset`.
    fn open(&self, _path: &Path, _offset: u64) -> io::Result<Box<dyn Read>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// Whether the embedder supplied this file from memory, so that reading it needs no file permission.
    fn is_supplied(&self, _path: &Path) -> bool {
        false
    }

    /// A file's size in bytes, or `None` if it has no size, as with a folder or a pipe.
    fn size(&self, _path: &Path) -> io::Result<Option<u64>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// The canonical path of a file, which is the same for every path that leads to it.
    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(path.to_owned())
    }

    /// Writes a file. A failed write leaves the file unchanged.
    fn write(&self, _path: &Path, _bytes: &[u8], _mode: WriteMode) -> io::Result<()> {
        Err(io::ErrorKind::ReadOnlyFilesystem.into())
    }

    /// Which of the run's own streams a path names, if any. Opening such a stream again would lose its position.
    fn standard_stream(&self, _path: &Path) -> Option<StandardStream> {
        None
    }

    fn file_system(&self) -> io::Result<&dyn FileSystem> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Runs a program to its end, or until `interrupt` is raised.
    fn run(&self, _job: Job, _interrupt: &Interrupt) -> io::Result<Finished> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// The file that running `name` would run.
    fn find_program(&self, _name: &str) -> Option<PathBuf> {
        None
    }

    fn variable(&self, _name: &str) -> Option<String> {
        None
    }

    /// The time since the interpreter started.
    fn clock(&self) -> Duration {
        Duration::ZERO
    }

    /// The time since 1970 began, in UTC.
    fn now(&self) -> Duration {
        Duration::ZERO
    }

    fn sleep(&self, _duration: Duration) {}

    /// The TZif file of a time zone such as `Europe/Paris`, or of the system's own.
    fn time_zone(&self, _name: Option<&str>) -> Option<Vec<u8>> {
        None
    }

    /// A number that differs from run to run, to seed a generator with.
    fn entropy(&self) -> u64 {
        0
    }

    /// Whether the output goes to a terminal that wants colours.
    fn shows_colours(&self) -> bool {
        false
    }

    /// A stream for messages that are not part of the program's output, if there is a separate one.
    fn error_stream(&self) -> Option<Box<dyn Write>> {
        None
    }

    /// The resident size of the process. `None` unless the interpreter owns the whole process.
    fn resident_bytes(&self) -> Option<usize> {
        None
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StandardStream {
    Input,
    Output,
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WriteMode {
    Replace,
    Append,
}

/// What a script may do with files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FileAccess {
    /// No access to files, which also rules out `import`.
    Denied,
    /// Files may be read.
    #[default]
    Read,
    /// Files may be read and written.
    ReadAndWrite,
}

/// A flag that asks a run to stop. Any thread may raise it, and it stays raised until it is cleared.
#[derive(Clone, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    #[inline(always)]
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    pub fn flag(&self) -> &AtomicBool {
        &self.0
    }
}

/// Runs `work` with a host that has no input, discards output, and has no files.
pub fn isolated<T>(work: impl FnOnce(Host) -> T) -> T {
    work(Host { input: &mut io::empty(), output: &mut io::sink(), system: &Nothing })
}

/// A system with no files, environment or clock.
pub struct Nothing;

impl System for Nothing {}
