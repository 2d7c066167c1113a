//! The history file: a `#V2` line, and then one entry on each line, with `\n` and `\\` escaped.
//!
//! That is rustyline's format. We read and write it ourselves, because rustyline's reader stops at a damaged entry,
//! and its writer truncates the file first.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::host::replace_file;

pub const MAX_ENTRIES: usize = 1000;
const HEADER: &str = "#V2";

pub fn path(language: &str) -> Option<PathBuf> {
    Some(crate::host::directories::state()?.join(format!("{language}.history")))
}

/// The stored entries, still escaped, without any that are damaged.
fn stored_lines(bytes: &[u8]) -> Vec<&str> {
    let lines = bytes.split(|&byte| byte == b'\n').filter_map(|line| std::str::from_utf8(line).ok());
    let lines = lines.map(|line| line.trim_start_matches(['\u{feff}', '\0']).trim_end_matches('\r'));
    let sound = lines
        .enumerate()
        .filter(|&(index, line)| !(line.is_empty() || line.contains('\0') || index == 0 && line == HEADER));
    sound.map(|(_, line)| line).collect()
}

pub fn load(path: &Path) -> Vec<String> {
    let unescape = |line: &str| line.split(r"\\").map(|part| part.replace(r"\n", "\n")).collect::<Vec<_>>().join(r"\");
    stored_lines(&fs::read(path).unwrap_or_default()).into_iter().map(unescape).collect()
}

/// Appends an entry. The file is read again first, since another REPL may be using it too.
pub fn append(path: &Path, entry: &str) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    let _lock = File::open(folder).inspect(|folder| _ = folder.lock());
    let mut private = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut private, 0o600);
    private.append(true).create(true).open(path)?;

    let bytes = fs::read(path)?;
    let escaped = entry.replace('\\', r"\\").replace('\n', r"\n");
    let mut lines = stored_lines(&bytes);
    lines.push(&escaped);
    lines.splice(..lines.len().saturating_sub(MAX_ENTRIES), [HEADER]);
    replace_file(path, (lines.join("\n") + "\n").as_bytes())
}
