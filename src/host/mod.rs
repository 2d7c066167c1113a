//! The one way out of the core. A caller hands in the streams, and a system for all the rest.

mod os;

use std::io::{self, BufRead, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

pub use os::{Os, replace_file};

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

/// Files and the clock.
pub trait System {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>>;

    /// The time since the interpreter started.
    fn clock(&self) -> Duration;

    /// The memory that the process takes, where all of it is the interpreter's.
    fn resident_bytes(&self) -> Option<usize> {
        None
    }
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

struct Nothing;

impl System for Nothing {
    fn open(&self, _: &Path) -> io::Result<Box<dyn Read>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn clock(&self) -> Duration {
        Duration::ZERO
    }
}
