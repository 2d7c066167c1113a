//! The [`System`] that uses the real operating system.

mod alarm;
mod cleanup;
pub mod directories;
mod file_system;
#[cfg(feature = "module-process")]
mod programs;
mod replace;

use std::collections::{HashSet, VecDeque};
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use super::{FileSystem, StandardStream, System, WriteMode};
pub use alarm::Alarm;
pub use cleanup::clean_up;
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

    fn file_system(&self) -> io::Result<&dyn FileSystem> {
        Ok(self)
    }

    #[cfg(feature = "module-process")]
    fn run(&self, job: super::Job, interrupt: &super::Interrupt) -> io::Result<super::Finished> {
        programs::run(job, interrupt)
    }

    #[cfg(feature = "module-process")]
    fn find_program(&self, name: &str) -> Option<PathBuf> {
        which::which(name).ok()
    }

    fn variable(&self, name: &str) -> Option<String> {
        std::env::var_os(name).map(|value| value.to_string_lossy().into_owned())
    }

    fn clock(&self) -> Duration {
        self.started.elapsed()
    }

    fn now(&self) -> Duration {
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
    }

    fn sleep(&self, duration: Duration) {
        std::thread::sleep(duration);
    }

    fn time_zone(&self, name: Option<&str>) -> Option<Vec<u8>> {
        let Some(name) = name else { return fs::read("/etc/localtime").ok() };
        // A script may choose the name, so it must not lead out of the database.
        let is_plain = Path::new(name).components().all(|part| matches!(part, std::path::Component::Normal(_)));
        is_plain.then(|| fs::read(Path::new("/usr/share/zoneinfo").join(name)).ok())?
    }

    fn entropy(&self) -> u64 {
        RandomState::new().hash_one(self.now())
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

/// A file that a search of a folder has found.
pub struct FoundFile {
    /// The path that leads to it from the folder.
    pub path: PathBuf,
    /// The path with no symbolic links in it.
    pub real_path: PathBuf,
}

/// Lists the files under a folder, looking at no more than `most` entries, and skipping the hidden ones. Symbolic links
/// are followed, but last, so a file that has several paths is first listed under its plainest.
pub fn files_under(folder: &Path, most: usize) -> Vec<FoundFile> {
    let (mut plain, mut linked) = (VecDeque::new(), VecDeque::from([folder.to_owned()]));
    let (mut files, mut seen, mut left) = (Vec::new(), HashSet::new(), most);
    while let Some(path) = plain.pop_front().or_else(|| linked.pop_front()) {
        let Some(real_path) = fs::canonicalize(&path).ok().filter(|real| seen.insert(real.clone())) else { continue };
        let Ok(entries) = fs::read_dir(&path) else {
            files.push(FoundFile { path, real_path });
            continue;
        };
        let mut entries = Vec::from_iter(entries.flatten().take(left));
        entries.sort_by_key(fs::DirEntry::file_name);
        left -= entries.len();
        for entry in entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
            match entry.file_type() {
                Ok(kind) if kind.is_symlink() => linked.push_back(entry.path()),
                Ok(kind) if kind.is_dir() => plain.push_back(entry.path()),
                _ => files.push(FoundFile { path: entry.path(), real_path: real_path.join(entry.file_name()) }),
            }
        }
    }
    files
}

/// The standard stream that a path such as `/dev/stdout` or `/dev/fd/2` names.
pub fn standard_stream(path: &Path) -> Option<StandardStream> {
    let descriptor = replace::descriptor_named_by(path)?;
    [StandardStream::Input, StandardStream::Output, StandardStream::Error].get(descriptor).copied()
}
