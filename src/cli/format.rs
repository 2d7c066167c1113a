//! `ntlang fmt`.

use std::path::{Path, PathBuf};

use super::check::save;
use super::diff::write_patch;
use super::input::{Origin, programs_in};
use super::{App, Failure, PROGRAM_ERROR, SUCCESS, Status, print};
use crate::host::Os;
use crate::languages::Language;
use crate::source::patch_bytes;

/// What to do with a file that is not in the standard style.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unformatted {
    Rewritten,
    Reported,
}

impl App {
    pub(super) fn format(&self, paths: Vec<PathBuf>, unformatted: Unformatted) -> Status {
        let is_script = |path: &Path| Language::claiming(path) == Some(Language::default());
        let origins = paths.iter().flat_map(|path| programs_in(path, is_script)).map(Origin::of_path);
        Ok(origins.map(|origin| self.reported(self.format_one(&origin, unformatted))).max().unwrap_or(SUCCESS))
    }

    fn format_one(&self, origin: &Origin, unformatted: Unformatted) -> Status {
        let old = origin.read_bytes(&Os::new(), &[])?;
        let (mut session, file) = self.open_text(origin, origin.decode(old.clone())?, Vec::new())?;
        let patch = session.format(&file).map_err(Failure::in_program)?;
        let new = patch_bytes(&old, &file.text, &patch).ok_or_else(|| {
            Failure::usage(&format!("cannot keep the encoding of {}", origin.name()), "save it as UTF-8 first")
        })?;
        match (unformatted, origin) {
            (Unformatted::Reported, _) => {
                print(|out| write_patch(&origin.name_bytes(), &old, &new, out))?;
                Ok(if new == old { SUCCESS } else { PROGRAM_ERROR })
            }
            (_, Origin::File(_)) if new == old => Ok(SUCCESS),
            (_, Origin::File(path)) => save(path, &old, &new).map(|()| SUCCESS),
            _ => print(|out| out.write_all(&new)),
        }
    }
}
