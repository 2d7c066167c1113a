//! The operations on folders and on whole files that a [`super::System`] may offer.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    File,
    Folder,
    Link,
    /// A pipe, a device or a socket.
    Other,
}

/// A folder that is removed when this is dropped.
pub trait TemporaryFolder {
    fn path(&self) -> &Path;
}

pub trait FileSystem {
    /// The names in a folder, in no order. A link is reported as a link.
    fn entries(&self, folder: &Path) -> io::Result<Vec<(OsString, FileKind)>>;

    /// The kind of what a path leads to, past any links.
    fn kind(&self, path: &Path) -> io::Result<FileKind>;

    /// When a file last changed, in seconds since 1970.
    fn modified(&self, path: &Path) -> io::Result<f64>;

    fn current_folder(&self) -> io::Result<PathBuf>;

    fn make_folders(&self, path: &Path) -> io::Result<()>;

    /// Copies a file, with its permissions.
    fn copy(&self, from: &Path, to: &Path) -> io::Result<()>;

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()>;

    /// Makes a symbolic link at `path`.
    fn link(&self, target: &Path, path: &Path) -> io::Result<()>;

    /// Removes a file, a link or an empty folder.
    fn remove(&self, path: &Path) -> io::Result<()>;

    /// Removes a folder and all that is in it, without following links.
    fn remove_tree(&self, path: &Path) -> io::Result<()>;

    /// Overwrites some bytes of a file in place. They may start at its end, but not after it.
    fn patch(&self, path: &Path, offset: u64, bytes: &[u8]) -> io::Result<()>;

    fn temporary_folder(&self) -> io::Result<Box<dyn TemporaryFolder>>;
}
