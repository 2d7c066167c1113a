//! Which fixes a help text already describes.
//!
//! A help text is written before the repair search runs. For `f(1 2)` it asks "is a `,` missing?", and stays if the
//! search then inserts a `,`. If the search finds some other fix, a description of that fix replaces the help.

use crate::diagnostics::Change;
use crate::source::SourceFile;

/// The fixes that a help text describes, as stated by the code that wrote the text.
#[derive(Default)]
pub struct Coverage {
    /// The tokens that the help names. A fix is covered if it writes only these.
    tokens: Vec<String>,
    /// Whether the help says that a token is missing, which a fix that overwrites one would contradict.
    is_insertion: bool,
    /// Whether the help says to remove something.
    is_removal: bool,
}

impl Coverage {
    /// The help names these tokens.
    pub fn naming<'t>(tokens: impl IntoIterator<Item = &'t str>) -> Self {
        Self { tokens: tokens.into_iter().map(str::to_owned).collect(), ..Self::default() }
    }

    /// The help says that something is missing, and names these tokens.
    pub fn missing<'t>(tokens: impl IntoIterator<Item = &'t str>) -> Self {
        Self { is_insertion: true, ..Self::naming(tokens) }
    }

    /// The help says to remove a token.
    pub fn removal() -> Self {
        Self { is_removal: true, ..Self::default() }
    }

    pub fn includes(&self, changes: &[Change], file: &SourceFile) -> bool {
        if let [change] = changes {
            let old = &file.text[file.range(change.span())];
            if change.text.trim().is_empty() {
                return self.is_removal && !old.is_empty();
            }
            if self.is_insertion && !old.trim().is_empty() {
                return false;
            }
        }
        changes.iter().all(|change| self.tokens.iter().any(|token| token == change.text.trim()))
    }
}
