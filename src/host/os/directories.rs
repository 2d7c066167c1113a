//! The user's configuration and state folders, by the XDG convention.

use std::io;
use std::path::{Path, PathBuf};

pub fn configuration() -> Option<PathBuf> {
    own_folder("XDG_CONFIG_HOME", ".config")
}

pub fn state() -> Option<PathBuf> {
    own_folder("XDG_STATE_HOME", ".local/state")
}

/// Makes sure that a file in the state folder holds `text`, and gives its path.
pub fn keep_in_state(name: &str, text: &str) -> io::Result<PathBuf> {
    let folder = state().ok_or(io::ErrorKind::NotFound)?;
    let path = folder.join(name);
    if !std::fs::read_to_string(&path).is_ok_and(|old| old == text) {
        std::fs::create_dir_all(folder)?;
        std::fs::write(&path, text)?;
    }
    Ok(path)
}

fn own_folder(variable: &str, under_home: &str) -> Option<PathBuf> {
    let named = std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(named.or_else(|| Some(std::env::home_dir()?.join(under_home)))?.join("ntlang"))
}

/// The grammar files that may define the language of `program`: those beside it, and then the user's own.
pub fn grammars_for(program: &Path) -> Vec<PathBuf> {
    let beside = program.parent().map(Path::to_owned);
    let in_folder = |folder: PathBuf| {
        let entries = std::fs::read_dir(Path::new(".").join(&folder)).into_iter().flatten().flatten();
        let is_grammar = |path: &PathBuf| path.extension().is_some_and(|ending| ending == "pest") && path.is_file();
        let mut grammars = Vec::from_iter(entries.map(|entry| folder.join(entry.file_name())).filter(is_grammar));
        grammars.sort();
        grammars
    };
    [beside, configuration().map(|folder| folder.join("languages"))].into_iter().flatten().flat_map(in_folder).collect()
}
