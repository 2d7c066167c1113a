//! A file as error recovery has changed it so far, and the mapping back to what its author wrote.

use std::ops::Range;

use crate::diagnostics::{Change, Diag, Side, Suggestion};
use crate::parse::grammar::Grammar;
use crate::parse::tokens::{self, Token, TokenKind};
use crate::source::{Patch, SourceFile, Span};

/// How many tokens past a mistake are read, at the least, to see which brackets close.
const LOOKAHEAD: usize = 20_000;

pub struct Draft<'f> {
    original: &'f SourceFile,
    changed: Option<SourceFile>,
    /// The changes so far. Each applies to the text that the earlier ones produced.
    patches: Vec<Patch>,
    /// The tokens of the bytes in `split`, without spaces and comments. Splitting is too slow to repeat for each error.
    tokens: Vec<Token>,
    split: Range<usize>,
}

impl<'f> Draft<'f> {
    pub fn new(original: &'f SourceFile) -> Self {
        Self { original, changed: None, patches: Vec::new(), tokens: Vec::new(), split: 0..0 }
    }

    pub fn file(&self) -> &SourceFile {
        self.changed.as_ref().unwrap_or(self.original)
    }

    /// The tokens from byte `start` to the end of a top-level statement some way past byte `error_at`.
    pub fn tokens(&mut self, grammar: &impl Grammar, start: usize, error_at: usize) -> &[Token] {
        if !self.split.contains(&start) {
            (self.tokens, self.split) = (Vec::new(), start..start);
        }
        let text = &self.changed.as_ref().unwrap_or(self.original).text;
        let mut past = self.tokens.len() - self.tokens.partition_point(|token| token.end <= error_at);
        let mut more = tokens::split(grammar, text, self.split.end);
        let nesting =
            |token: &Token| isize::from(token.kind == TokenKind::Open) - isize::from(token.kind == TokenKind::Close);
        let mut depth: isize = self.tokens.iter().filter(|token| token.start >= start).map(nesting).sum();
        let ends_statement = |last: &Token| last.kind == TokenKind::Newline || &text[last.range()] == ";";
        while (past < LOOKAHEAD || depth > 0 || !self.tokens.last().is_some_and(ends_statement))
            && let Some(token) = more.next()
        {
            self.split.end = token.end;
            if !token.kind.is_trivia() {
                past += usize::from(token.end > error_at);
                depth += nesting(&token);
                self.tokens.push(token);
            }
        }
        &self.tokens[self.tokens.partition_point(|token| token.start < start)..]
    }

    pub fn apply(&mut self, grammar: &impl Grammar, patch: Patch) {
        let Some(extent) = patch.extent() else { return };
        let file = self.original.stand_in(self.original.whole(), patch.apply(&self.file().text));
        let moved =
            |token: &Token| Token { start: patch.forward(token.start), end: patch.forward(token.end), ..*token };
        let later: Vec<Token> = self.tokens.iter().filter(|token| token.start > extent.end).map(moved).collect();
        self.tokens.truncate(self.tokens.partition_point(|token| token.end < extent.start).saturating_sub(1));
        let start = self.split.start.min(extent.start);
        self.split = start..self.tokens.last().map_or(start, |last| last.end);
        // Once the new tokens fall into step with the old, the rest are the same.
        let is_known = |token: &Token| later.last().is_some_and(|last| token.start <= last.start);
        for token in tokens::split(grammar, &file.text, self.split.end).take_while(is_known) {
            if let Ok(index) = later.binary_search_by_key(&token.start, |old| old.start) {
                self.tokens.extend(&later[index..]);
                break;
            }
            self.tokens.extend((!token.kind.is_trivia()).then_some(token));
        }
        self.split.end = self.tokens.last().map_or(start, |last| last.end);
        self.changed = Some(file);
        self.patches.push(patch);
    }

    /// Whether a span is on a line that has been changed.
    pub fn has_changed_line_of(&self, span: Span) -> bool {
        let (file, range) = (self.file(), self.file().range(span));
        let mut lines = file.line_around(range.start).start..file.line_around(range.end).end;
        self.patches.iter().rev().any(|patch| {
            let is_inside = patch.ranges().any(|(_, new)| lines.start <= new.end && new.start <= lines.end);
            lines = patch.back_range(lines.clone());
            is_inside
        })
    }

    /// Moves a diagnostic from the changed text onto the original.
    pub fn restore(&self, mut diag: Diag) -> Diag {
        if self.patches.is_empty() {
            return diag;
        }
        let suggestions = std::mem::take(&mut diag.suggestions);
        let back =
            |span| self.patches.iter().rev().fold(self.file().range(span), |range, patch| patch.back_range(range));
        // A label may be in a grammar's file.
        let diag = diag
            .map_places(|span| if self.file().whole().contains(span) { self.original.span(back(span)) } else { span });
        Diag { suggestions: suggestions.into_iter().filter_map(|it| self.restore_suggestion(it)).collect(), ..diag }
    }

    /// Moves a suggestion onto the original. `None` if it changes text that only recovery wrote.
    pub fn restore_suggestion(&self, suggestion: Suggestion) -> Option<Suggestion> {
        let changes = suggestion.changes.into_iter().map(|change| {
            // An insertion before a token stays with that token, even if the text just before it was cut out.
            if change.side == Side::Before {
                let back = |at: usize, patch: &Patch| (!patch.wrote(&(at..at))).then(|| patch.back(at));
                let at = self.patches.iter().rev().try_fold(self.file().range(change.span()).start, back)?;
                return Some(Change::before(self.original.span(at..at), change.text));
            }
            let back = |range, patch: &Patch| (!patch.wrote(&range)).then(|| patch.back_range(range));
            let range = self.patches.iter().rev().try_fold(self.file().range(change.span()), back)?;
            Some(Change::replace(self.original.span(range), change.text))
        });
        Some(Suggestion { changes: changes.collect::<Option<_>>()?, ..suggestion })
    }
}
