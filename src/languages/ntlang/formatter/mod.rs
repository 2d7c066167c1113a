//! The formatter. It changes only the white space between tokens, and keeps the author's line breaks.
//!
//! `pieces` cuts a script into tokens, and learns from the pair around each one whether it wants a space on either side.
//! In `f(a,-b)`, the `(` belongs to `arguments` and the `-` to `prefix_op`, which gives `f(a, -b)`. `lines` then indents
//! and aligns.

mod lines;
mod pieces;

use super::grammar::NtLang;
use crate::diagnostics::{Code, Diag};
use crate::source::{Patch, SourceFile};
use pieces::Pieces;

/// The changes that format `file`. `parsed` is the same file with its `syntax` statements blanked out.
pub fn format(language: &NtLang, file: &SourceFile, parsed: &SourceFile) -> Result<Patch, Vec<Diag>> {
    let before = Pieces::read(language, &file.text, parsed)?;
    let patch = lines::lay_out(&file.text, &before.pieces);
    if patch.changes().is_empty() {
        return Ok(patch);
    }
    let (text, parsed) = (patch.apply(&file.text), parsed.stand_in(parsed.whole(), patch.apply(&parsed.text)));
    match Pieces::read(language, &text, &parsed) {
        Ok(after) if after.rules == before.rules && after.texts(&text).eq(before.texts(&file.text)) => Ok(patch),
        _ => Err(vec![
            Diag::new(Code::WrongCall, "formatting would change what this file means")
                .label(file.span(0..0), "in this file")
                .help("its grammar gives a meaning to some of the spaces in it, so it is left as it is"),
        ]),
    }
}
