//! A stretch of text as tokens, and the ways to move among them.

use super::brackets;
use crate::parse::grammar::RecoveryStyle;
use crate::parse::tokens::{Token, TokenKind};

/// The methods take and return token indexes. Any index past the last token is a [`TokenKind::End`].
pub struct TokenView<'a> {
    pub source: &'a str,
    /// The tokens, without spaces and comments.
    pub tokens: Vec<Token>,
    /// For each token that is a bracket, the index of its partner if it has one.
    pub partners: Vec<Option<usize>>,
}

impl<'a> TokenView<'a> {
    pub fn new(source: &'a str, tokens: Vec<Token>) -> Self {
        Self { source, partners: brackets::partners(&tokens, source), tokens }
    }

    /// The text of a token, or nothing if there is no such token.
    pub fn text(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.source[token.range()])
    }

    pub fn kind(&self, index: usize) -> TokenKind {
        self.tokens.get(index).map_or(TokenKind::End, |token| token.kind)
    }

    /// The source from a token's first byte on.
    pub fn rest(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.source[token.start..])
    }

    /// The last token before `index` that is no newline.
    pub fn before(&self, index: usize) -> Option<usize> {
        (0..index).rev().find(|&earlier| self.kind(earlier) != TokenKind::Newline)
    }

    /// The first token from `index` on that is no newline.
    pub fn past_newlines(&self, index: usize) -> usize {
        (index..).find(|&at| self.kind(at) != TokenKind::Newline).unwrap_or(index)
    }

    pub fn starts_line(&self, index: usize) -> bool {
        index == 0 || self.kind(index - 1) == TokenKind::Newline
    }

    /// Whether a token is a newline, or the end.
    pub fn is_break(&self, index: usize) -> bool {
        matches!(self.kind(index), TokenKind::Newline | TokenKind::End)
    }

    /// The last token of the line that the token at `index` is on.
    pub fn line_end(&self, index: usize) -> usize {
        (index..).find(|&at| self.is_break(at + 1)).unwrap_or(index)
    }

    /// Whether a token is a closing bracket that nothing opens.
    pub fn is_unmatched_closer(&self, index: usize) -> bool {
        self.kind(index) == TokenKind::Close && self.partners[index].is_none()
    }

    /// Whether there is no space between a token and the next.
    pub fn touches_next(&self, index: usize) -> bool {
        self.tokens[index].end == self.tokens[index + 1].start
    }

    /// The last token of the value that starts at `index`, with its fields, indices and arguments.
    pub fn value_end(&self, index: usize) -> Option<usize> {
        let mut last = match self.kind(index) {
            TokenKind::Name | TokenKind::Number | TokenKind::String | TokenKind::Keyword => index,
            TokenKind::Open => self.partners[index]?,
            _ => return None,
        };
        loop {
            last = match self.text(last + 1) {
                "(" | "[" => self.partners[last + 1]?,
                "." if self.kind(last + 2) == TokenKind::Name => last + 2,
                _ => return Some(last),
            };
        }
    }

    /// Whether a statement can have this token as its last.
    pub fn may_end_statement(&self, index: usize, style: RecoveryStyle) -> bool {
        match style {
            RecoveryStyle::Resume(_) => false,
            _ if self.text(index) == ";" => true,
            RecoveryStyle::Lines => self.kind(index) != TokenKind::Symbol,
            RecoveryStyle::SemicolonsAndBraces => self.text(index) == "}",
            RecoveryStyle::Semicolons => false,
        }
    }
}
