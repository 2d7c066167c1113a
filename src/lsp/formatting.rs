//! Formats a document, as `ntlang fmt` does.

use gen_lsp_types::{DocumentFormattingParams, TextEdit};

use super::workspace::Workspace;
use super::{RequestResult, positions};

/// A document that does not parse gets no edits. Its diagnostics say why.
pub fn format(workspace: &mut Workspace, params: DocumentFormattingParams) -> RequestResult<Option<Vec<TextEdit>>> {
    let Some(document) = workspace.documents.get(&params.text_document.uri) else { return Ok(None) };
    let formatted =
        workspace.session_for(document).and_then(|(mut session, file)| Some((session.format(&file).ok()?, file)));
    // A byte-order mark is a space in the analysed text, and must stay.
    let first = usize::from(document.text.starts_with('\u{feff}'));
    Ok(formatted.map(|(patch, file)| {
        let edits = patch.changes().iter().map(|(old, new)| (old.start.max(first)..old.end.max(first), new));
        let edits = edits.filter(|(old, new)| !old.is_empty() || !new.is_empty());
        edits
            .map(|(old, new)| TextEdit::new(positions::range(&file, file.span(old)), document.with_own_line_ends(new)))
            .collect()
    }))
}
