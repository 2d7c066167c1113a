//! The files that a script can import: those that the embedder supplied from memory, and then those on disk.

use std::cell::RefCell;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use foldhash::HashMap;

use crate::host::{Os, System};

#[derive(Default)]
pub struct Supplied(RefCell<HashMap<PathBuf, String>>);

/// Resolves `.` and `..` lexically, since a supplied file is not on disk.
fn normalise(path: &Path) -> PathBuf {
    let mut normalise = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if normalise.file_name().is_some() => _ = normalise.pop(),
            other => normalise.push(other),
        }
    }
    normalise
}

impl Supplied {
    /// Adds a file, and returns its canonical path.
    pub fn add(&self, path: &Path, text: &str) -> PathBuf {
        self.0.borrow_mut().insert(normalise(path), text.to_owned());
        normalise(path)
    }
}

impl System for Supplied {
    fn is_supplied(&self, path: &Path) -> bool {
        self.0.borrow().contains_key(&normalise(path))
    }

    fn open(&self, path: &Path, offset: u64) -> io::Result<Box<dyn Read>> {
        match self.0.borrow().get(&normalise(path)) {
            Some(text) => Ok(Box::new(io::Cursor::new(text.clone()))),
            None => Os::new().open(path, offset),
        }
    }

    fn size(&self, path: &Path) -> io::Result<Option<u64>> {
        Os::new().size(path)
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        if self.is_supplied(path) { Ok(normalise(path)) } else { Os::new().real_path(path) }
    }
}
