//! Makes every suggestion keep the comments in the text that it replaces.
//!
//! Replacing the `: /* no */` of a conditional with `} else {` would lose the comment, so the replacement becomes
//! `} else { /* no */`.

use crate::diagnostics::{Change, Diag};
use crate::parse::tokens::{Token, TokenKind};
use crate::source::SourceFile;

/// `tokenise` splits a text in the file's language.
pub fn keep_comments(diags: &mut [Diag], file: &SourceFile, tokenise: impl Fn(&str) -> Vec<Token>) {
    for suggestion in diags.iter_mut().flat_map(|diag| &mut diag.suggestions) {
        let mut is_layout_changed = false;
        let written: String = suggestion.changes.iter().map(|change| change.text.as_str()).collect();
        for change in suggestion.changes.iter_mut().filter(|change| file.whole().contains(change.span())) {
            let old = &file.text[file.range(change.span())];
            let space =
                if file.text[file.range(change.span()).end..].starts_with(char::is_whitespace) { "" } else { " " };
            let comments = tokenise(old).into_iter().filter(|token| token.kind == TokenKind::Comment);
            for comment in comments.map(|token| &old[token.range()]).filter(|comment| !written.contains(comment)) {
                // A comment that runs to the end of its line takes in whatever is put after it.
                let needs_line_break = tokenise(&format!("{comment} x")).len() == 1;
                append(change, comment, if needs_line_break { "\n" } else { space });
                is_layout_changed |= needs_line_break;
            }
        }
        if is_layout_changed {
            suggestion.demote();
        }
    }
}

fn append(change: &mut Change, comment: &str, separator: &str) {
    let code = change.text.trim_end();
    let gap = if code.is_empty() { "" } else { " " };
    change.text = format!("{code}{gap}{comment}{separator}");
}
