//! Removes the layout from a string of several lines.
//!
//! The newline after the opening quotes is dropped. If the closing quotes start their line, the newline before them is
//! dropped too, and their indentation is taken off every line.

use super::Node;
use crate::diagnostics::{Code, Diag};
use crate::languages::ntlang::role::Role;
use crate::source::Span;

pub struct Margins<'t> {
    /// Where the first and the last part of the string are written.
    first: Option<Span>,
    last: Option<Span>,
    /// The indentation of the closing quotes, if they start their line.
    indentation: Option<&'t str>,
}

impl<'t> Margins<'t> {
    pub fn of(string: Node<'t>) -> Self {
        let last = string.parts().last();
        let last_line =
            last.filter(|part| part.role() == Role::Characters).and_then(|part| part.text().rsplit_once('\n'));
        Self {
            first: string.parts().next().map(Node::written_at),
            last: last.map(Node::written_at),
            indentation: last_line.map(|(_, line)| line).filter(|line| is_blank(line)),
        }
    }

    /// The text of a run of plain characters, without the margins.
    pub fn remove_from(&self, part: Node) -> String {
        let indentation = self.indentation.unwrap_or_default();
        let mut lines = Vec::from_iter(part.text().split('\n'));
        for line in &mut lines[1..] {
            *line = line.strip_prefix(indentation).unwrap_or_default();
        }
        if self.indentation.is_some() && self.last == Some(part.written_at()) {
            lines.pop();
        }
        let has_line_break = part.text().contains('\n');
        let starts_on_next_line = self.first == Some(part.written_at()) && has_line_break && is_blank(lines[0]);
        lines[usize::from(starts_on_next_line)..].join("\n")
    }

    /// The error for a line that is indented less than the closing quotes.
    pub fn misfit(&self, part: Node) -> Option<Diag> {
        let (text, indentation) = (part.text(), self.indentation?);
        let is_outdented = |rest: &str| {
            !rest.starts_with(indentation) && !rest.split_once('\n').is_some_and(|(line, _)| is_blank(line))
        };
        let start = text.match_indices('\n').map(|(at, _)| at + 1).find(|&start| is_outdented(&text[start..]))?;
        let diag = Diag::new(Code::UnexpectedToken, "this line is indented less than the quotes that close its string")
            .label(part.written_at().part(start, 0), "this line")
            .label_if(self.last.map(Span::after), "their indentation is taken off every line");
        Some(diag.help("indent the line further, or move the closing quotes to the left"))
    }
}

fn is_blank(line: &str) -> bool {
    line.trim_start_matches([' ', '\t']).is_empty()
}
