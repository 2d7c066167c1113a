//! The operating system, for callers that want the real one.

mod replace;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::{Duration, Instant};

use super::System;
pub use replace::replace_file;

pub struct Os {
    started: Instant,
}

impl Os {
    pub fn new() -> Self {
        Self { started: Instant::now() }
    }
}

impl System for Os {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(File::open(path)?))
    }

    fn clock(&self) -> Duration {
        self.started.elapsed()
    }
}
