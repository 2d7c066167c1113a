//! The file system as an analysis sees it, and a record of what was read, so that a change on disk is noticed.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::HashMap;
use foldhash::quality::FixedState;

use crate::host::{Os, System};
use crate::source::MAX_SOURCE_BYTES;

/// The canonical path. For a file that has not been saved yet, only its folder is canonicalised.
pub fn real_path(path: &Path) -> PathBuf {
    let in_folder = || Some(Os::new().real_path(path.parent()?).ok()?.join(path.file_name()?));
    Os::new().real_path(path).ok().or_else(in_folder).unwrap_or(path.to_owned())
}

/// Reads a file only if it is a regular one, since a pipe or a device could block the server.
pub fn read_regular_file(path: &Path) -> io::Result<Vec<u8>> {
    Os::new().size(path)?.ok_or_else(|| io::Error::other("it is not a regular file"))?;
    let mut bytes = Vec::new();
    Os::new().open(path, 0)?.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The state of a path at one moment. A time stamp would not do, since two saves can share one.
#[derive(PartialEq)]
struct Fingerprint {
    real_path: PathBuf,
    /// `None` if it could not be read.
    hash: Option<u64>,
}

impl Fingerprint {
    fn of(path: &Path) -> Self {
        Self {
            real_path: real_path(path),
            hash: read_regular_file(path).ok().map(|bytes| FixedState::default().hash_one(bytes)),
        }
    }
}

/// The other files that a document's analysis has asked for, as they were at the time.
#[derive(Clone, Default)]
pub struct Dependencies(Rc<RefCell<HashMap<PathBuf, Fingerprint>>>);

impl Dependencies {
    pub fn include(&self, real_path: &Path) -> bool {
        self.0.borrow().values().any(|seen| seen.real_path == real_path)
    }

    pub fn have_changed_on_disk(&self) -> bool {
        self.0.borrow().iter().any(|(path, seen)| Fingerprint::of(path) != *seen)
    }
}

/// The open documents, by real path, and behind them the disk.
pub struct Files {
    pub open: HashMap<PathBuf, Rc<String>>,
    pub dependencies: Dependencies,
}

impl System for Files {
    fn open(&self, path: &Path, _: u64) -> io::Result<Box<dyn Read>> {
        let bytes = match self.open.get(&real_path(path)) {
            Some(text) => text.as_bytes().to_vec(),
            None => read_regular_file(path)?,
        };
        Ok(Box::new(io::Cursor::new(bytes)))
    }

    fn size(&self, path: &Path) -> io::Result<Option<u64>> {
        Os::new().size(path)
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        self.dependencies.0.borrow_mut().entry(path.to_owned()).or_insert_with(|| Fingerprint::of(path));
        let real = real_path(path);
        if self.open.contains_key(&real) { Ok(real) } else { Os::new().real_path(path) }
    }
}
