//! The [`FileSystem`] of the real operating system.

use std::ffi::OsString;
use std::fs::{self, File, FileType};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::Os;
use super::cleanup::Guard;
use crate::host::{FileKind, FileSystem, TemporaryFolder};

impl FileSystem for Os {
    fn entries(&self, folder: &Path) -> io::Result<Vec<(OsString, FileKind)>> {
        fs::read_dir(folder)?.map(|entry| entry.and_then(|it| Ok((it.file_name(), kind_of(it.file_type()?))))).collect()
    }

    fn kind(&self, path: &Path) -> io::Result<FileKind> {
        Ok(kind_of(fs::metadata(path)?.file_type()))
    }

    fn modified(&self, path: &Path) -> io::Result<f64> {
        let since = fs::metadata(path)?.modified()?.duration_since(SystemTime::UNIX_EPOCH);
        Ok(since.map_or_else(|before| -before.duration().as_secs_f64(), |after| after.as_secs_f64()))
    }

    fn current_folder(&self) -> io::Result<PathBuf> {
        std::env::current_dir()
    }

    fn make_folders(&self, path: &Path) -> io::Result<()> {
        fs::create_dir_all(path)
    }

    fn copy(&self, from: &Path, to: &Path) -> io::Result<()> {
        if self.kind(from)? != FileKind::File {
            return Err(io::Error::other("it is not a plain file"));
        }
        // Copying empties the destination first.
        if is_same_file(from, to) {
            return Err(io::Error::other("they are the same file"));
        }
        fs::copy(from, to).map(drop)
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        match fs::rename(from, to) {
            Err(error) if error.kind() == io::ErrorKind::CrossesDevices && fs::symlink_metadata(from)?.is_file() => {
                // Copy beside the destination first, so that a failure leaves both files as they were.
                let beside = to.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
                let copy = tempfile::NamedTempFile::new_in(beside)?;
                fs::copy(from, copy.path())?;
                copy.as_file().set_modified(fs::metadata(from)?.modified()?)?;
                copy.persist(to)?;
                fs::remove_file(from)
            }
            renamed => renamed,
        }
    }

    #[cfg(unix)]
    fn link(&self, target: &Path, path: &Path) -> io::Result<()> {
        std::os::unix::fs::symlink(target, path)
    }

    #[cfg(not(unix))]
    fn link(&self, _: &Path, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        if fs::symlink_metadata(path)?.is_dir() { fs::remove_dir(path) } else { fs::remove_file(path) }
    }

    fn remove_tree(&self, path: &Path) -> io::Result<()> {
        // `link/` and `link/.` would lead through the link, and `components` drops those endings.
        fs::remove_dir_all(PathBuf::from_iter(path.components()))
    }

    fn patch(&self, path: &Path, offset: u64, bytes: &[u8]) -> io::Result<()> {
        if self.kind(path)? != FileKind::File {
            return Err(io::Error::other("it is not a plain file"));
        }
        let mut file = File::options().write(true).open(path)?;
        let size = file.metadata()?.len();
        if offset > size {
            return Err(io::Error::other(format!("offset {offset} is past its end, which is at {size}")));
        }
        file.seek(SeekFrom::Start(offset))?;
        file.write_all(bytes)
    }

    fn temporary_folder(&self) -> io::Result<Box<dyn TemporaryFolder>> {
        let folder = tempfile::Builder::new().prefix("ntlang-").tempdir()?;
        Ok(Box::new(Temporary { path: folder.path().to_owned(), _removal: Guard::new(|| drop(folder)) }))
    }
}

struct Temporary {
    path: PathBuf,
    _removal: Guard,
}

impl TemporaryFolder for Temporary {
    fn path(&self) -> &Path {
        &self.path
    }
}

fn kind_of(file_type: FileType) -> FileKind {
    match file_type {
        _ if file_type.is_file() => FileKind::File,
        _ if file_type.is_dir() => FileKind::Folder,
        _ if file_type.is_symlink() => FileKind::Link,
        _ => FileKind::Other,
    }
}

#[cfg(unix)]
fn is_same_file(one: &Path, other: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
    identity(one) == identity(other)
}

#[cfg(not(unix))]
fn is_same_file(one: &Path, other: &Path) -> bool {
    fs::canonicalize(one).ok() == fs::canonicalize(other).ok()
}
