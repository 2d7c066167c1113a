//! Reads the `syntax` statements that a file starts with.

use super::Node;
use super::strings::unescape;
use crate::diagnostics::{Code, Diag};
use crate::frontend::Heading;
use crate::languages::ntlang::grammar::NtLang;
use crate::languages::ntlang::role::Role;
use crate::parse::tokens::{self, Token, TokenKind};
use crate::source::{SourceFile, Span};

impl NtLang {
    pub fn read_heading(&self, file: &SourceFile) -> Option<Heading> {
        let tree = self.parse_heading(&file.text).ok()?.in_file(file);
        let children: Vec<Node> = tree.root().children().collect();
        let (mut grammars, mut kept, mut rest) = (Vec::new(), Vec::new(), None);
        for [statement, end] in children.as_chunks().0 {
            let whole = statement.span().to(end.span());
            match statement.parts().next().filter(|_| statement.role() == Role::SyntaxChoice) {
                Some(path) => {
                    grammars.push((path.parts().map(plain_text).collect(), path.span()));
                    rest = Some(Span { start: whole.end, ..file.whole() });
                }
                None => kept.push(whole),
            }
        }
        let rest = rest?;
        kept.retain(|word| word.end <= rest.start);
        Some(Heading { grammars, rest: file.only(&[&[file.span(0..0)], &kept[..], &[rest]].concat()) })
    }
}

/// Drops the errors after a `syntax` statement that has not taken effect, since the wrong grammar found them.
pub fn drop_errors_after_failed_syntax(diags: &mut Vec<Diag>, file: &SourceFile, grammar: &NtLang) {
    let names_grammar = |diag: &Diag| {
        let Some(span) = diag.span().filter(|&span| file.whole().contains(span)) else { return false };
        let line = &file.text[file.line_around(file.range(span).start)];
        let is_grammar_path =
            |token: Token| token.kind == TokenKind::String && line[token.range()].ends_with(".pest\"");
        match tokens::code_tokens(grammar.plain(), line)[..] {
            [first, second, ..] if &line[first.range()] == "syntax" && first.start == 0 && second.start > first.end => {
                true
            }
            [.., last] => is_grammar_path(last),
            [] => false,
        }
    };
    if let Some(index) = diags.iter().position(names_grammar) {
        // A `syntax` statement that only comes too late may be the effect of an earlier error.
        diags.truncate(if index > 0 && diags[index].code == Code::BadImport { index } else { index + 1 });
    }
}

fn plain_text(piece: Node) -> String {
    unescape(piece.text()).filter(|_| piece.role() == Role::Escape).map_or(piece.text().to_owned(), String::from)
}
