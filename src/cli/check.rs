//! `ntlang check`, and its `--fix` and `--diff`.

use std::io;
use std::path::Path;

use super::args::ErrorFormat;
use super::diff::write_patch;
use super::input::Origin;
use super::{App, Failure, PROGRAM_ERROR, SUCCESS, Status, print, terminal};
use crate::diagnostics::{Code, Diag, Diagnostic, Fix, Severity, applicable_fixes, words};
use crate::host::{Os, replace_file};
use crate::session::Diagnostics;
use crate::source::{Patch, patch_bytes};

/// The most rounds of fixing and checking again. Each round fixes up to 20 errors.
const MAX_ROUNDS: usize = 200;

/// What to do with the machine-applicable fixes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixes {
    Shown,
    Applied,
    AsPatch,
}

/// A source after its machine-applicable fixes have been applied.
struct Fixed {
    bytes: Vec<u8>,
    applied: Vec<Fix>,
    remaining: Diagnostics,
}

impl App {
    pub(super) fn check(&self, origins: Vec<Origin>, fixes: Fixes) -> Status {
        let statuses = origins.into_iter().map(|origin| self.reported(self.check_one(&origin, fixes)));
        statuses.max().ok_or_else(|| Failure::usage("there is nothing to check", "name a file, or use `-e TEXT`"))
    }

    fn check_one(&self, origin: &Origin, fixes: Fixes) -> Status {
        let bytes = origin.read_bytes(&Os::new(), &[])?;
        let fixed = self.apply_fixes(origin, bytes.clone(), if fixes == Fixes::Shown { 0 } else { MAX_ROUNDS })?;
        match (fixes, origin) {
            (Fixes::Shown, _) => {}
            (Fixes::AsPatch, _) => _ = print(|out| write_patch(&origin.name_bytes(), &bytes, &fixed.bytes, out))?,
            (Fixes::Applied, Origin::File(_)) if fixed.applied.is_empty() => {}
            (Fixes::Applied, Origin::File(path)) => save(path, &bytes, &fixed.bytes)?,
            (Fixes::Applied, _) => _ = print(|out| out.write_all(&fixed.bytes))?,
        }
        if fixes == Fixes::Applied {
            for fix in &fixed.applied {
                terminal::write_stderr(&self.describe_fix(fix));
            }
        }
        self.reporter.report(&fixed.remaining);
        let is_still_wrong =
            fixed.remaining.iter().any(is_error) || fixes == Fixes::AsPatch && !fixed.applied.is_empty();
        Ok(if is_still_wrong { PROGRAM_ERROR } else { SUCCESS })
    }

    fn apply_fixes(&self, origin: &Origin, bytes: Vec<u8>, rounds: usize) -> Result<Fixed, Failure> {
        let mut fixed = Fixed { bytes, applied: Vec::new(), remaining: Vec::new() };
        let mut seen = Vec::new();
        loop {
            let (mut session, file) = self.open_text(origin, origin.decode(fixed.bytes.clone())?, Vec::new())?;
            fixed.remaining = if let Origin::Text(_) = origin {
                session.check(&file, origin.echo())
            } else {
                session.check_any(&file)
            };
            let fixes = applicable_fixes(&fixed.remaining, &file.name);
            if fixes.is_empty() || seen.len() == rounds || seen.contains(&fixed.bytes) {
                return Ok(fixed);
            }
            let edits =
                fixes.iter().flat_map(|fix| &fix.edits).map(|edit| (edit.bytes.clone(), edit.replacement.clone()));
            let Some(bytes) = patch_bytes(&fixed.bytes, &file.text, &Patch::new(edits)) else { return Ok(fixed) };
            seen.push(std::mem::replace(&mut fixed.bytes, bytes));
            fixed.applied.extend(fixes);
        }
    }

    fn describe_fix(&self, fix: &Fix) -> String {
        let file = &fix.edits[0].file;
        let at = fix.edits[0].start;
        let line = match self.shared.error_format {
            ErrorFormat::Json => words::json(&serde_json::json!({
                "severity": "fixed", "message": fix.message, "file": file, "line": at.line, "column": at.column,
            })),
            _ => words::printable(&format!("{file}:{}:{}: fixed: {}", at.line, at.column, fix.message)),
        };
        line + "\n"
    }
}

/// Replaces a file that held `old`, unless an editor has saved it meanwhile.
pub(super) fn save(path: &Path, old: &[u8], new: &[u8]) -> Result<(), Failure> {
    let replace = || match path.is_file() && std::fs::read(path)? != old {
        true => Err(io::Error::other("it changed while it was being checked")),
        false => replace_file(path, new),
    };
    replace().map_err(|error| {
        let name = path.display().to_string();
        let diag = Diag::new(Code::WriteFailed, format!("cannot write {name}: {}", words::cause(&error)));
        Failure::unplaced(
            diag.help("the file is as it was; `check --diff` or `fmt --check` shows what would have changed"),
            Some(&name),
        )
    })
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() == Severity::Error
}
