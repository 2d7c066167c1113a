//! Drops the warnings that a comment such as `# allow W0012` silences, on their line or the one above.

use foldhash::{HashMap, HashSet};

use crate::diagnostics::{Code, Diag};
use crate::parse::tokens::{Token, TokenKind};
use crate::source::{SourceFile, SourceMap};

pub fn drop_allowed(diags: &mut Vec<Diag>, sources: &SourceMap, tokenise: impl Fn(&SourceFile) -> Vec<Token>) {
    let mut by_file = HashMap::default();
    diags.retain(|diag| {
        let Some((span, file)) =
            diag.span().filter(|_| !diag.is_error()).and_then(|span| Some((span, sources.file(span)?)))
        else {
            return true;
        };
        let allowed = by_file.entry(file.whole()).or_insert_with(|| allowances(file, &tokenise));
        !allowed.contains(&(file.line_of(span), diag.code.id()))
    });
}

/// Each line on which a code is allowed.
fn allowances(file: &SourceFile, tokenise: impl Fn(&SourceFile) -> Vec<Token>) -> HashSet<(usize, &'static str)> {
    let mut allowed = HashSet::default();
    // Splitting a file into tokens is slow, and few files need it.
    let tokens = if file.text.contains("allow") { tokenise(file) } else { Vec::new() };
    for comment in tokens.into_iter().filter(|token| token.kind == TokenKind::Comment) {
        let mut words = file.text[comment.range()]
            .split(|character: char| !character.is_alphanumeric())
            .filter(|word| !word.is_empty());
        if words.next() == Some("allow") {
            let line = file.line_number(comment.start);
            allowed.extend(words.map_while(Code::from_id).flat_map(|code| [(line, code.id()), (line + 1, code.id())]));
        }
    }
    allowed
}
