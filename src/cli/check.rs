//! `ntlang check`, and its `--fix` and `--diff`.

use std::io::Write;

use similar::TextDiff;

use super::args::ErrorFormat;
use super::input::FunctionKind;
use super::{App, Failure, PROGRAM_FAULT, SUCCESS, Status, print, terminal};
use crate::diagnostics::{Code, Diag, Diagnostic, Fix, Severity, words};
use crate::host::{Os, replace_file};
use crate::session::Diagnostics;
use crate::source::{self, Patch, patch_bytes};

/// The most rounds of fixing and checking again. Each round fixes up to 20 errors.
const MOST_ROUNDS: usize = 200;

/// What to do with the machine-applicable fixes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixes {
    Shown,
    Applied,
    AsPatch,
}

/// A source after its machine-applicable fixes have been applied.
struct Mended {
    bytes: Vec<u8>,
    made: Vec<Fix>,
    left: Diagnostics,
}

impl App {
    pub(super) fn check(&self, origins: Vec<FunctionKind>, fixes: Fixes) -> Status {
        let statuses = origins.into_iter().map(|origin| {
            self.check_one(&origin, fixes).unwrap_or_else(|Failure { diagnostics, status }| {
                self.reporter.report(&diagnostics);
                status
            })
        });
        statuses.max().ok_or_else(|| Failure::wrong_call("there is nothing to check", "name a file, or use `-e TEXT`"))
    }

    fn check_one(&self, origin: &FunctionKind, fixes: Fixes) -> Status {
        let bytes = origin.read_bytes(&Os::new(), &[])?;
        let mended = self.mend(origin, bytes.clone(), if fixes == Fixes::Shown { 0 } else { MOST_ROUNDS })?;
        match (fixes, origin) {
            (Fixes::Shown, _) => {}
            (Fixes::AsPatch, _) => _ = print(|out| write_patch(&origin.name(), &bytes, &mended.bytes, out))?,
            (Fixes::Applied, FunctionKind::File(_)) if mended.made.is_empty() => {}
            (Fixes::Applied, FunctionKind::File(path)) => replace_file(path, &mended.bytes).map_err(|error| {
                let diag =
                    Diag::new(Code::WriteFailed, format!("cannot write {}: {}", origin.name(), words::cause(&error)));
                let diag = diag.help("the file is as it was; `--diff` shows what would have changed");
                Failure::unplaced(diag, Some(&origin.name()))
            })?,
            (Fixes::Applied, _) => _ = print(|out| out.write_all(&mended.bytes))?,
        }
        if fixes == Fixes::Applied {
            mended.made.iter().for_each(|fix| terminal::say(&self.account_of(fix)));
        }
        self.reporter.report(&mended.left);
        let is_still_wrong = mended.left.iter().any(is_error) || fixes == Fixes::AsPatch && !mended.made.is_empty();
        Ok(if is_still_wrong { PROGRAM_FAULT } else { SUCCESS })
    }

    fn mend(&self, origin: &FunctionKind, bytes: Vec<u8>, rounds: usize) -> Result<Mended, Failure> {
        let mut mended = Mended { bytes, made: Vec::new(), left: Vec::new() };
        let mut seen = Vec::new();
        loop {
            let (mut session, file) = self.open_text(origin, origin.decode(mended.bytes.clone())?, Vec::new())?;
            mended.left = if let FunctionKind::Text(_) = origin {
                session.check(&file, origin.echo())
            } else {
                session.check_any(&file)
            };
            let fixes = sure_fixes(&mended.left, &file.name);
            if fixes.is_empty() || seen.len() == rounds || seen.contains(&mended.bytes) {
                return Ok(mended);
            }
            let edits =
                fixes.iter().flat_map(|fix| &fix.edits).map(|edit| (edit.bytes.clone(), edit.replacement.clone()));
            let Some(bytes) = patch_bytes(&mended.bytes, &file.text, &Patch::new(edits)) else { return Ok(mended) };
            seen.push(std::mem::replace(&mut mended.bytes, bytes));
            mended.made.extend(fixes);
        }
    }

    fn account_of(&self, fix: &Fix) -> String {
        let (file, at) = (&fix.edits[0].file, fix.edits[0].start);
        let line = match self.shared.error_format {
            ErrorFormat::Json => words::json(&serde_json::json!({
                "severity": "fixed", "message": fix.message, "file": file, "line": at.line, "column": at.column,
            })),
            _ => words::printable(&format!("{file}:{}:{}: fixed: {}", at.line, at.column, fix.message)),
        };
        line + "\n"
    }
}

fn is_error(report: &Diagnostic) -> bool {
    report.severity() == Severity::Error
}

/// The machine-applicable fixes for the errors in one file. If two touch, the second waits for the next round.
fn sure_fixes(diagnostics: &Diagnostics, file: &str) -> Vec<Fix> {
    let mut taken: Vec<Fix> = Vec::new();
    for fix in diagnostics.iter().filter(|report| is_error(report)).flat_map(Diagnostic::fixes).filter(|fix| fix.sure) {
        let is_free = fix.edits.iter().all(|edit| {
            let mut others = taken.iter().flat_map(|fix| &fix.edits);
            edit.file == file
                && others.all(|other| edit.bytes.end < other.bytes.start || other.bytes.end < edit.bytes.start)
        });
        taken.extend(is_free.then_some(fix));
    }
    taken
}

/// Writes a diff of the file's own bytes, so that `patch` can apply it. UTF-16 cannot be split into lines that way,
/// so it is decoded first.
fn write_patch(name: &str, old: &[u8], new: &[u8], out: &mut dyn Write) -> std::io::Result<()> {
    let [old, new] = [old, new].map(|bytes| match bytes.contains(&0) {
        true => source::decode(bytes.to_vec()).unwrap_or_default().into_bytes(),
        false => bytes.to_vec(),
    });
    // A tab marks the end of a file name that contains spaces.
    let name = &if name.contains(' ') { format!("{name}\t") } else { name.to_owned() };
    TextDiff::from_lines(&old[..], &new[..]).unified_diff().header(name, name).to_writer(out)
}
