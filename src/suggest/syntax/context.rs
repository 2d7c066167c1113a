//! A failed parse, seen as tokens.

use std::ops::Deref;

use super::brackets;
use super::token_view::TokenView;
use crate::parse::expectations::{self, Spellings};
use crate::parse::expected::Expected;
use crate::parse::grammar::{Failure, Grammar, RecoveryStyle};
use crate::parse::tokens::{Token, TokenKind};
use crate::source::{SourceFile, Span};

pub struct ErrorContext<'a> {
    /// As recovery has changed it so far.
    pub file: &'a SourceFile,
    /// From the start of the item. The last token is [`TokenKind::End`].
    view: TokenView<'a>,
    /// How many more open than close, of `(`, `[` and `{`.
    pub surplus: [isize; 3],
    /// The byte where parsing stopped, and the index of the token there.
    pub at: usize,
    pub found: usize,
    /// The brackets open at that token, outermost first.
    pub open: Vec<usize>,
    /// The index of the first token of the statement that went wrong.
    pub statement: usize,
    pub expected: Vec<Expected>,
    /// Whether the parser ran out of stack or of work, and so expected nothing.
    pub is_past_a_limit: bool,
    pub spellings: &'a Spellings<'a>,
}

impl<'a> Deref for ErrorContext<'a> {
    type Target = TokenView<'a>;

    fn deref(&self) -> &TokenView<'a> {
        &self.view
    }
}

impl<'a> ErrorContext<'a> {
    /// `tokens` are those from the start of an item on.
    pub fn new<G: Grammar>(
        grammar: &G,
        spellings: &'a Spellings<'a>,
        file: &'a SourceFile,
        mut tokens: Vec<Token>,
        failure: Failure,
    ) -> Self {
        let source = file.text.as_str();
        let (at, expected, is_past_a_limit) = match failure {
            Failure::Expected { at, attempts } => {
                (at, expectations::from_attempts(&attempts, grammar, spellings), false)
            }
            Failure::TooDeep { at } | Failure::TooSlow { at } => (at, Vec::new(), true),
        };
        let end = tokens.last().map_or(at, |last| last.end);
        tokens.push(Token { kind: TokenKind::End, start: end, end });
        let found = tokens.iter().position(|token| token.end > at).unwrap_or(tokens.len() - 1);
        let surplus = brackets::surplus(&tokens, source);
        let view = TokenView::new(source, tokens);
        let is_open =
            |&index: &usize| view.kind(index) == TokenKind::Open && view.partners[index].is_none_or(|end| end >= found);
        let open = (0..found).filter(is_open).collect();
        let mut context =
            Self { file, view, surplus, at, found, open, statement: 0, expected, is_past_a_limit, spellings };
        context.statement = statement_start(&context, found, G::RECOVERY);
        context
    }

    pub fn span(&self, index: usize) -> Span {
        self.file.span(self.tokens[index.min(self.tokens.len() - 1)].range())
    }

    /// From the start of one token to the end of another.
    pub fn span_over(&self, first: usize, last: usize) -> Span {
        self.span(first).to(self.span(last))
    }

    /// From the end of one token to the start of a later one.
    pub fn between(&self, left: usize, right: usize) -> Span {
        Span { start: self.span(left).end, end: self.span(right).start }
    }

    pub fn text_at(&self, span: Span) -> &'a str {
        &self.file.text[self.file.range(span)]
    }

    pub fn expects(&self, wanted: Expected) -> bool {
        self.expected.contains(&wanted)
    }

    pub fn expects_token(&self, text: &str) -> bool {
        self.expected.iter().any(|expected| expected.as_token() == Some(text))
    }

    /// How many more braces open than close.
    pub fn unclosed_braces(&self) -> isize {
        let [.., braces] = self.surplus;
        braces
    }

    /// How far the line that a token is on is indented.
    pub fn indentation(&self, index: usize) -> usize {
        let line = self.file.line_around(self.tokens[index].start);
        let spaces = self.source[line].chars().take_while(|character| character.is_whitespace());
        spaces.fold(0, |depth, space| if space == '\t' { depth / 4 * 4 + 4 } else { depth + 1 })
    }

    /// The first token from `index` on that starts a line indented by at most `depth`, or the end.
    pub fn next_outdented(&self, index: usize, depth: usize) -> usize {
        let is_outdented =
            |at: usize| self.starts_line(at) && self.kind(at) != TokenKind::Newline && self.indentation(at) <= depth;
        (index..self.tokens.len() - 1).find(|&at| is_outdented(at)).unwrap_or(self.tokens.len() - 1)
    }

    /// Whether the bracket at `opener` was forgotten, even if some later one would close it.
    pub fn is_unclosed(&self, opener: usize) -> bool {
        let found = self.found;
        let statement_begins = self.starts_line(found)
            && !matches!(self.kind(found), TokenKind::Close)
            && self.kind(opener + 1) != TokenKind::Newline
            && self.indentation(found) <= self.indentation(opener);
        self.partners[opener].is_none() || statement_begins && self.text(opener) != "{"
    }
}

/// The first token of the statement that the token at `index` is in.
pub fn statement_start(context: &ErrorContext, index: usize, style: RecoveryStyle) -> usize {
    let enclosing = || context.open.iter().copied().filter(|&opener| opener < index);
    let block_start = enclosing().rfind(|&opener| context.text(opener) == "{").map_or(0, |at| at + 1);
    let mut start = enclosing().find(|&opener| opener >= block_start).unwrap_or(index);
    while start > block_start && !begins_statement(context, start, style) {
        let is_group = context.kind(start - 1) == TokenKind::Close;
        start = context.partners[start - 1].filter(|_| is_group).unwrap_or(start - 1);
    }
    context.past_newlines(start).min(index)
}

fn begins_statement(context: &ErrorContext, index: usize, style: RecoveryStyle) -> bool {
    if context.kind(index) == TokenKind::Newline || context.text(index) == "else" {
        return false;
    }
    let Some(last) = context.before(index) else { return true };
    let goes_on = style == RecoveryStyle::Lines
        && context.text(last) != ";"
        && (!context.starts_line(index)
            || context.text(index) == "{" && context.text(last) != "}"
            || index == context.found && !context.expects(Expected::Statement));
    context.may_end_statement(last, style) && !goes_on
}
