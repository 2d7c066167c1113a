//! Replaces a file's contents so that a failure leaves the old contents intact.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// The longest chain of symbolic links that is followed, as on Linux.
const MAX_LINKS: usize = 40;

/// Replaces the contents of `path`. Links stay links, and a file keeps its owner, permissions and extended attributes,
/// which include its ACL. A device or pipe is simply written to.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Some(target) = resolve_links(path) else { return File::options().append(true).open(path)?.write_all(bytes) };
    // Opening the file checks that we may write to it, which renaming over it would not.
    let mut old = match File::options().write(true).open(&target) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return replace_by_rename(&target, bytes, None).map_err(RenameError::into_inner);
        }
        opened => opened?,
    };
    let metadata = old.metadata()?;
    if !metadata.is_file() {
        return old.write_all(bytes);
    }
    if !has_hard_links(&metadata) {
        match replace_by_rename(&target, bytes, Some(&old)) {
            Err(RenameError::Unsuitable(_)) => {}
            swapped => return swapped.map_err(RenameError::into_inner),
        }
    }
    overwrite(&mut old, metadata.len(), bytes)
}

/// A path, and then each path that its symbolic links lead to in turn. The last one need not exist.
fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |path: &PathBuf| Some(path.with_file_name("").join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS)
}

/// The file that a path leads to. `None` if it names an open stream, such as `/dev/stdout`.
fn resolve_links(path: &Path) -> Option<PathBuf> {
    let is_stream = |path: &PathBuf| path.starts_with("/proc") || path.starts_with("/dev/fd");
    if link_chain(path).any(|path| is_stream(&path)) { None } else { link_chain(path).last() }
}

/// The number of this process's own file descriptor that a path names.
pub fn descriptor_named_by(path: &Path) -> Option<usize> {
    link_chain(path).find_map(|path| {
        let number = ["/dev/fd", "/proc/self/fd"].iter().find_map(|folder| path.strip_prefix(folder).ok())?;
        number.to_str()?.parse().ok()
    })
}

/// Why a file was not replaced by renaming.
enum RenameError {
    /// The folder takes no new file, or a new file cannot be made just like the old. Overwriting may still work.
    Unsuitable(io::Error),
    /// The bytes could not be stored.
    Write(io::Error),
}

impl RenameError {
    fn into_inner(self) -> io::Error {
        let (Self::Unsuitable(error) | Self::Write(error)) = self;
        error
    }
}

/// Writes a temporary file beside `target`, and renames it over `target`.
fn replace_by_rename(target: &Path, bytes: &[u8], old: Option<&File>) -> Result<(), RenameError> {
    let folder = Path::new(".").join(target.parent().unwrap_or(Path::new("")));
    let mut options = File::options();
    options.write(true).create_new(true);
    // Nobody else may open the copy before it has the old file's access rights.
    #[cfg(unix)]
    if old.is_some() {
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let created = tempfile::Builder::new().prefix(".ntlang-").make_in(folder, |path| options.open(path));
    let mut new = created.map_err(RenameError::Unsuitable)?;
    new.as_file_mut().write_all(bytes).map_err(RenameError::Write)?;
    if let Some(old) = old {
        copy_attributes(old, new.as_file()).map_err(RenameError::Unsuitable)?;
        // Otherwise a crash could leave the new name on a file whose bytes were never stored.
        new.as_file().sync_all().map_err(RenameError::Write)?;
    }
    new.persist(target).map(drop).map_err(|failure| RenameError::Unsuitable(failure.error))
}

#[cfg(unix)]
fn copy_attributes(old: &File, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    use xattr::FileExt;

    let names = |file: &File| match file.list_xattr() {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(Vec::new()),
        listed => listed.map(Vec::from_iter),
    };
    let metadata = old.metadata()?;
    fchown(new, Some(metadata.uid()), Some(metadata.gid()))?;
    let wanted = names(old)?;
    // A new file inherits its folder's default ACL.
    for inherited in names(new)?.iter().filter(|name| !wanted.contains(name)) {
        new.remove_xattr(inherited)?;
    }
    for name in &wanted {
        let value = old.get_xattr(name)?;
        if new.get_xattr(name)? != value {
            new.set_xattr(name, &value.unwrap_or_default())?;
        }
    }
    new.set_permissions(metadata.permissions())
}

#[cfg(not(unix))]
fn copy_attributes(old: &File, new: &File) -> io::Result<()> {
    new.set_permissions(old.metadata()?.permissions())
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
    file.set_len(bytes.len() as u64)?;
    file.sync_data()
}
