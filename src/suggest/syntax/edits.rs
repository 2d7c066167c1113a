//! Builds changes to the tokens around an error, spaced as a person would space them.

use std::ops::RangeInclusive;

use super::context::ErrorContext;
use super::synonyms;
use super::translation::Translation;
use crate::diagnostics::{Change, words};
use crate::parse::tokens::TokenKind;

fn is_wordy(character: Option<char>) -> bool {
    character.is_some_and(words::is_in_name)
}

impl ErrorContext<'_> {
    pub fn replace(&self, index: usize, text: &str) -> Change {
        self.replace_all(index..=index, text)
    }

    pub fn replace_all(&self, tokens: RangeInclusive<usize>, text: &str) -> Change {
        let span = self.span_over(*tokens.start(), *tokens.end());
        let range = self.file.range(span);
        let (before, after) = (self.source[..range.start].chars().last(), self.source[range.end..].chars().next());
        let gap = |left, right| if is_wordy(left) && is_wordy(right) { " " } else { "" };
        Change::replace(span, [gap(before, text.chars().next()), text, gap(text.chars().last(), after)].concat())
    }

    pub fn delete(&self, index: usize) -> Change {
        self.delete_all(index..=index)
    }

    /// Deletes tokens with the space on one side, or the whole line if nothing else is on it.
    pub fn delete_all(&self, tokens: RangeInclusive<usize>) -> Change {
        let (first, last) = tokens.into_inner();
        let range = self.file.range(self.span_over(first, last));
        let before = self.source[..range.start].trim_end_matches([' ', '\t']);
        let after = self.source[range.end..].trim_start_matches([' ', '\t']);
        let (left, right) = (before.len(), self.source.len() - after.len());
        let starts_line = before.is_empty() || before.ends_with('\n');
        let hugs_left = after.is_empty()
            || after.starts_with(['\n', ')', ']', ',', ';'])
            || self.source[range.end..].starts_with(['(', '[', '.'])
                && self.text(first.wrapping_sub(1)) == self.text(first);
        let range = match () {
            _ if starts_line && after.starts_with('\n') => left..right + 1,
            _ if hugs_left && !starts_line => left..right,
            _ if starts_line || before.ends_with(['(', '[']) || left < range.start => range.start..right,
            _ => range,
        };
        let would_join =
            is_wordy(self.source[..range.start].chars().last()) && is_wordy(self.source[range.end..].chars().next());
        Change::replace(self.file.span(range), if would_join { " " } else { "" })
    }

    /// Puts `text` between the token at `index` and the one before it.
    pub fn insert(&self, index: usize, text: &str) -> Change {
        let Some(last) = index.checked_sub(1).filter(|_| !self.starts_line(index)) else {
            return Change::before(self.span(index), [text, if matches!(text, "(" | "[") { "" } else { " " }].concat());
        };
        let gap = self.between(last, index);
        let ends_line = self.is_break(index);
        let follows_value = matches!(self.kind(last), TokenKind::Name | TokenKind::Close);
        let is_tight = ends_line || matches!(self.text(index), ")" | "]" | "," | ";" | ".");
        let before = match text {
            ")" | "]" | "," | ";" | "." | ":" => "",
            _ if matches!(self.text(last), "(" | "[" | ".") => "",
            "(" | "[" if follows_value => "",
            _ => " ",
        };
        let after = match text {
            "(" | "[" | "." => "",
            ")" | "]" if gap.start == gap.end && self.kind(index) != TokenKind::Name => "",
            _ if is_tight => "",
            _ => " ",
        };
        match self.text_at(gap) {
            spaces if ends_line || !spaces.trim().is_empty() => Change::after(self.span(last), [before, text].concat()),
            _ if before.is_empty() && after == self.text_at(gap) => Change::after(self.span(last), text),
            _ => Change::replace(gap, [before, text, after].concat()),
        }
    }

    /// A line of its own, after the line of the token at `last` and indented as that of `like`.
    pub fn add_line(&self, last: usize, like: usize, text: &str) -> Change {
        let line = |index: usize| self.file.line_around(self.tokens[index].start);
        let model = &self.source[line(like)];
        let indentation = &model[..model.len() - model.trim_start().len()];
        Change::after(self.file.span(line(last)), format!("\n{indentation}{text}"))
    }

    /// Braces around what a heading governs: the rest of its line, or else the lines that are indented under it.
    pub fn add_braces(&self) -> Option<Translation> {
        let has_mark = matches!(self.text(self.found), ":" | "then" | "do" | "begin");
        let heading = self.before(self.found)?;
        let first = self.past_newlines(self.found + usize::from(has_mark));
        let open = match has_mark {
            true => Change::replace(self.span(heading).after().to(self.span(self.found)), " {"),
            false => Change::after(self.span(heading), " {"),
        };
        if !self.starts_line(first) {
            let last = self.line_end(first);
            let close =
                if self.text(last) == "end" { self.replace(last, "}") } else { Change::after(self.span(last), " }") };
            // In `if (c) a; b`, C governs only `a`. Python's `if c: a; b` governs both.
            let is_exact = self.text(self.found) == ":" || (first..last).all(|index| self.text(index) != ";");
            return (self.kind(first) != TokenKind::End && !matches!(self.text(first), ";" | "{" | "}"))
                .then(|| Translation::exact_if(is_exact, [open, close]));
        }
        let next = self.next_outdented(first, self.indentation(heading));
        let close = match self.text(next) {
            _ if next == first => return None,
            "}" if self.indentation(next) == self.indentation(heading) => return None,
            "end" | "fi" | "done" | "endif" => self.replace(next, "}"),
            word if matches!(word, "else" | "catch") || synonyms::ELSE_IF.contains(&word) => {
                Change::before(self.span(next), "} ")
            }
            _ => self.add_line(self.before(next)?, heading, "}"),
        };
        Some(Translation::exact([open, close]))
    }
}
