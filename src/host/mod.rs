//! The one way out of the core. A caller hands in the streams, and a system for all the rest.

mod os;

use std::io::{self, BufRead, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

pub use os::{Os, files_under, read_from, replace_file};

/// The world, as one run sees it.
pub struct Host<'a> {
    pub input: &'a mut dyn BufRead,
    pub output: &'a mut dyn Write,
    pub system: &'a dyn System,
}

impl Host<'_> {
    /// The same world for a shorter time, so that a stream can be swapped for a wrapper.
    pub fn reborrow(&mut self) -> Host<'_> {
        Host { input: self.input, output: self.output, system: self.system }
    }
}

/// Files, the environment and the clock. Where a method is left out, there is nothing there.
pub trait System {
    /// A file's bytes from `offset` on.
    fn open(&self, _path: &Path, _offset: u64) -> io::Result<Box<dyn Read>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// Whether the caller holds this file itself, so that no right to files is needed.
    fn is_supplied(&self, _path: &Path) -> bool {
        false
    }

    /// `None` for what has no size, such as a folder or a pipe.
    fn size(&self, _path: &Path) -> io::Result<Option<u64>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// A name that is the same for all paths to one file.
    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(path.to_owned())
    }

    /// If this fails, the file is as it was.
    fn write(&self, _path: &Path, _bytes: &[u8], _mode: WriteMode) -> io::Result<()> {
        Err(io::ErrorKind::ReadOnlyFilesystem.into())
    }

    fn variable(&self, _name: &str) -> Option<String> {
        None
    }

    /// The time since the interpreter started.
    fn clock(&self) -> Duration {
        Duration::ZERO
    }

    /// Where messages go that are no part of the output, if they have a place of their own.
    fn error_stream(&self) -> Option<Box<dyn Write>> {
        None
    }

    /// The memory that the process takes, where all of it is the interpreter's.
    fn resident_bytes(&self) -> Option<usize> {
        None
    }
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
    /// Nothing, and so no `import` either.
    Denied,
    /// Read them.
    #[default]
    Read,
    /// Read and write them.
    ReadAndWrite,
}

/// A request to stop, which another thread may make. It stands until it is cleared.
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

/// Runs `work` in a world with nothing in it.
pub fn isolated<T>(work: impl FnOnce(Host) -> T) -> T {
    work(Host { input: &mut io::empty(), output: &mut io::sink(), system: &Nothing })
}

/// A system with no files, environment or clock.
pub struct Nothing;

impl System for Nothing {}
