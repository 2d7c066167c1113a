//! The [`System`] that uses the real operating system.

mod replace;

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::{System, WriteMode};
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
    fn open(&self, path: &Path, offset: u64) -> io::Result<Box<dyn Read>> {
        read_from(File::open(path)?, offset, |file| Box::new(file))
    }

    fn size(&self, path: &Path) -> io::Result<Option<u64>> {
        fs::metadata(path).map(|file| file.is_file().then_some(file.len()))
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(path)
    }

    fn write(&self, path: &Path, bytes: &[u8], mode: WriteMode) -> io::Result<()> {
        if mode == WriteMode::Replace {
            return replace_file(path, bytes);
        }
        let mut file = File::options().append(true).create(true).open(path)?;
        let old_length = file.metadata()?.len();
        file.write_all(bytes).inspect_err(|_| _ = file.set_len(old_length))
    }

    fn variable(&self, name: &str) -> Option<String> {
        std::env::var_os(name).map(|value| value.to_string_lossy().into_owned())
    }

    fn clock(&self) -> Duration {
        self.started.elapsed()
    }
}

/// Wraps `file` with `reader`, positioned at `offset`. A pipe cannot seek, so its leading bytes are read and
/// dropped.
pub fn read_from(mut file: File, offset: u64, reader: impl FnOnce(File) -> Box<dyn Read>) -> io::Result<Box<dyn Read>> {
    let is_past_end =
        offset > 0 && file.metadata().is_ok_and(|file| file.is_file() && file.len() > 0 && offset > file.len());
    let has_moved =
        offset == 0 || file.seek(if is_past_end { SeekFrom::End(0) } else { SeekFrom::Start(offset) }).is_ok();
    let mut reader = reader(file);
    io::copy(&mut reader.by_ref().take(if has_moved { 0 } else { offset }), &mut io::sink())?;
    Ok(reader)
}

/// Lists the files under a folder, breadth first, looking at no more than `most` entries. Skips hidden entries, and
/// does not follow links to folders.
pub fn files_under(folder: &Path, most: usize) -> Vec<PathBuf> {
    let mut folders = VecDeque::from([folder.to_owned()]);
    let mut files = Vec::new();
    let mut left = most;
    while let Some(folder) = folders.pop_front() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(left) {
            left -= 1;
            match entry.file_type() {
                _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
                Ok(kind) if kind.is_dir() => folders.push_back(entry.path()),
                _ => files.push(entry.path()),
            }
        }
    }
    files.sort();
    files
}
