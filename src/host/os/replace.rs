//! Replaces a file's contents so that a failure leaves the old contents intact.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// The longest chain of symbolic links that is followed, as on Linux.
const MAX_LINKS: usize = 40;

/// Replaces the contents of `path`. Links stay links, a file keeps its owner and permissions, and a device or pipe
/// is simply written to.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Some(target) = resolve_links(path) else { return File::options().append(true).open(path)?.write_all(bytes) };
    // Opening the file checks that we may write to it, which renaming over it would not.
    let mut old = match File::options().write(true).open(&target) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return replace_by_rename(&target, bytes, None),
        opened => opened?,
    };
    let metadata = old.metadata()?;
    if !metadata.is_file() {
        return old.write_all(bytes);
    }
    if !has_hard_links(&metadata) {
        match replace_by_rename(&target, bytes, Some(&metadata)) {
            Err(error) if matches!(error.kind(), io::ErrorKind::PermissionDenied | io::ErrorKind::ResourceBusy) => {}
            swapped => return swapped,
        }
    }
    overwrite(&mut old, metadata.len(), bytes)
}

/// Follows symbolic links to the final path, which need not exist. `None` if the path names an open stream, such as
/// `/dev/stdout`.
fn resolve_links(path: &Path) -> Option<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        if path.starts_with("/proc") || path.starts_with("/dev/fd") {
            return None;
        }
        let Ok(next) = fs::read_link(&path) else { break };
        path = path.with_file_name("").join(next);
    }
    Some(path)
}

/// Writes a temporary file beside `target`, and renames it over `target`.
fn replace_by_rename(target: &Path, bytes: &[u8], old: Option<&Metadata>) -> io::Result<()> {
    let folder = Path::new(".").join(target.parent().unwrap_or(Path::new("")));
    let create = |path: &Path| File::create_new(path);
    let mut new = tempfile::Builder::new().prefix(".ntlang-").make_in(folder, create)?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            fchown(new.as_file(), Some(old.uid()), Some(old.gid()))?;
        }
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file_mut().write_all(bytes)?;
    new.persist(target).map(drop).map_err(|failure| failure.error)
}

fn has_hard_links(file: &Metadata) -> bool {
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::nlink(file) > 1;
    #[cfg(not(unix))]
    file.is_symlink()
}

/// Overwrites a file that cannot be replaced by renaming. The bytes past the old end are written first, so a full
/// disk changes nothing.
fn overwrite(file: &mut File, old_length: u64, bytes: &[u8]) -> io::Result<()> {
    let (head, tail) = bytes.split_at(bytes.len().min(old_length as usize));
    file.seek(SeekFrom::End(0))?;
    file.write_all(tail).inspect_err(|_| _ = file.set_len(old_length))?;
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)
}
