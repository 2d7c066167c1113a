//! A suggestion as callers get it.

use std::ops::Range;

use serde_json::json;

use super::suggestion::{Applicability, Suggestion};
use crate::source::{Position, SourceMap};

/// A change to the source that may mend a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, such as ``insert `;` ``.
    pub message: String,
    /// Whether it is the one plain reading, which `ntlang check --fix` would apply.
    pub sure: bool,
    /// In the order of the text. They do not overlap, and all are to be made.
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
    /// The same as bytes of the source, once it has no byte-order mark and each of its lines ends in `\n` alone.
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
