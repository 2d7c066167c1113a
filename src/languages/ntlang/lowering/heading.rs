//! Reads the `syntax` statements that a file starts with.

use super::Node;
use super::strings::unescape;
use crate::diagnostics::{Code, Diag};
use crate::frontend::Heading;
use crate::languages::ntlang::grammar::NtLang;
use crate::languages::ntlang::role::Role;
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

/// After a `syntax` statement that has not taken effect, the file has been read with the wrong grammar.
pub fn drop_the_misread(diags: &mut Vec<Diag>, file: &SourceFile) {
    let names_grammar = |diag: &Diag| {
        let span = diag.span().filter(|&span| file.whole().contains(span));
        let line = span.map(|span| file.text[file.line_around(file.range(span).start)].trim_end());
        line.is_some_and(|line| line.starts_with("syntax ") || line.ends_with(".pest\""))
    };
    if let Some(index) = diags.iter().position(names_grammar) {
        // One that only comes too late may do so because of an earlier mistake.
        diags.truncate(if index > 0 && diags[index].code == Code::BadImport { index } else { index + 1 });
    }
}

fn plain_text(piece: Node) -> String {
    unescape(piece.text()).filter(|_| piece.role() == Role::Escape).map_or(piece.text().to_owned(), String::from)
}
