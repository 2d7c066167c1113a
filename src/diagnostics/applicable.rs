//! Chooses the fixes that can be applied together, with no one to review them.

use super::{Diagnostic, Fix, Severity};

/// The machine-applicable fixes for the errors in one file. If two touch, the second waits for the next round.
pub fn applicable_fixes(diagnostics: &[Diagnostic], file: &str) -> Vec<Fix> {
    let mut taken: Vec<Fix> = Vec::new();
    for fix in diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity() == Severity::Error)
        .flat_map(Diagnostic::fixes)
        .filter(|fix| fix.sure)
    {
        let is_free = fix.edits.iter().all(|edit| {
            let mut others = taken.iter().flat_map(|fix| &fix.edits);
            edit.file == file
                && others.all(|other| edit.bytes.end < other.bytes.start || other.bytes.end < edit.bytes.start)
        });
        if is_free {
            taken.push(fix);
        }
    }
    taken
}
