//! Suggested fixes, as the public API and the JSON format give them.

use std::ops::Range;

use serde_json::json;

use super::suggestion::{Applicability, Suggestion};
use crate::source::{Position, SourceMap};

/// A change to the source that may fix an error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, such as ``insert `;` ``.
    pub message: String,
    /// Whether it is safe to apply without review, as `ntlang check --fix` does.
    pub sure: bool,
    /// The edits, in source order. They do not overlap, and must all be applied.
    pub edits: Vec<Edit>,
}

/// One replacement. An insertion replaces nothing, and a deletion has nothing to put there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// The name of the source.
    pub file: String,
    /// The first character to replace.
    pub start: Position,
    /// Just past the last one.
    pub end: Position,
    /// The replaced range in bytes, once the source has no byte-order mark and each of its lines ends in `
    /// ` alone.
    pub bytes: Range<usize>,
    /// The text to put there.
    pub replacement: String,
}

impl Fix {
    pub(super) fn new(suggestion: &Suggestion, sources: &SourceMap) -> Self {
        let edits = suggestion.changes.iter().filter_map(|change| {
            let file = sources.file(change.span())?;
            let bytes = file.range(change.span());
            let (start, end) = (file.position(bytes.start), file.position(bytes.end));
            Some(Edit { file: file.name.clone(), start, end, bytes, replacement: change.text.clone() })
        });
        let mut edits = Vec::from_iter(edits);
        edits.sort_by_key(|edit| (edit.bytes.start, edit.bytes.end));
        Self {
            message: suggestion.summary(sources),
            sure: suggestion.applicability == Applicability::MachineApplicable,
            edits,
        }
    }

    pub(super) fn to_json(&self) -> serde_json::Value {
        let edits = self.edits.iter().map(|Edit { file, start, end, replacement, .. }| {
            json!({
                "file": file, "line": start.line, "column": start.column,
                "end_line": end.line, "end_column": end.column, "replacement": replacement,
            })
        });
        json!({ "message": self.message, "sure": self.sure, "edits": edits.collect::<Vec<_>>() })
    }
}
