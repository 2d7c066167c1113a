//! A file's code as tokens, so that advice can look around a place and never mistake a comment or a string for code.

use std::cell::OnceCell;
use std::sync::Arc;

use crate::parse::tokens::{Token, TokenKind};
use crate::source::{SourceFile, Span};

/// Splits a text as [`code_tokens`](crate::parse::tokens::code_tokens) does, with the grammar of its file.
type Tokenise = Box<dyn Fn(&str) -> Vec<Token>>;

/// The file is split only when the first question is asked, since most advice asks none.
pub struct FileTokens {
    /// With no file, there are no tokens.
    file: Option<Arc<SourceFile>>,
    tokenise: Tokenise,
    tokens: OnceCell<Vec<(TokenKind, Span)>>,
}

#[derive(Clone, Copy)]
pub struct CodeToken<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub span: Span,
}

impl FileTokens {
    pub fn new(file: Option<Arc<SourceFile>>, tokenise: Tokenise) -> Self {
        Self { file, tokenise, tokens: OnceCell::new() }
    }

    fn all(&self) -> &[(TokenKind, Span)] {
        let Some(file) = &self.file else { return &[] };
        self.tokens.get_or_init(|| {
            (self.tokenise)(&file.text).into_iter().map(|token| (token.kind, file.span(token.range()))).collect()
        })
    }

    fn with_text(&self, &(kind, span): &(TokenKind, Span)) -> CodeToken<'_> {
        CodeToken { kind, span, text: self.file.as_ref().map_or("", |file| &file.text[file.range(span)]) }
    }

    /// Each place where `name` is written as a token, in order.
    pub fn mentions(&self, name: &str) -> Vec<Span> {
        let tokens = self.all().iter().map(|token| self.with_text(token));
        tokens.filter(|token| token.text == name).map(|token| token.span).collect()
    }

    /// Whether the file has a real number, or names a type of them.
    pub fn has_reals(&self) -> bool {
        self.all().iter().map(|token| self.with_text(token)).any(|token| match token.kind {
            TokenKind::Number => token.text.parse::<f64>().is_ok() && token.text.contains(['.', 'e', 'E']),
            _ => matches!(token.text, "double" | "float" | "real"),
        })
    }

    /// The tokens before `place`, nearest first.
    pub fn before(&self, place: Span) -> impl Iterator<Item = CodeToken<'_>> {
        let tokens = self.all();
        let count = tokens.partition_point(|(_, span)| span.end <= place.start);
        tokens[..count].iter().rev().map(|token| self.with_text(token))
    }

    /// The tokens after `place`, nearest first.
    pub fn after(&self, place: Span) -> impl Iterator<Item = CodeToken<'_>> {
        let tokens = self.all();
        let first = tokens.partition_point(|(_, span)| span.start < place.end);
        tokens[first..].iter().map(|token| self.with_text(token))
    }

    /// The next `N` tokens after `place`, if there are so many.
    pub fn next<const N: usize>(&self, place: Span) -> Option<[CodeToken<'_>; N]> {
        self.after(place).take(N).collect::<Vec<_>>().try_into().ok()
    }

    /// Whether the tokens just before `place` have these texts.
    pub fn is_preceded_by(&self, place: Span, texts: &[&str]) -> bool {
        self.before(place).take(texts.len()).map(|token| token.text).eq(texts.iter().rev().copied())
    }

    /// Whether the tokens just after `place` have these texts.
    pub fn is_followed_by(&self, place: Span, texts: &[&str]) -> bool {
        self.after(place).take(texts.len()).map(|token| token.text).eq(texts.iter().copied())
    }

    /// How many arguments are in the parentheses after `callee`. `None` if it is not called.
    pub fn count_arguments(&self, callee: Span) -> Option<usize> {
        let mut tokens = self.after(callee).filter(|token| token.kind != TokenKind::Newline);
        tokens.next().filter(|open| open.text == "(")?;
        let (mut depth, mut count, mut is_in_argument) = (0, 0, false);
        for token in tokens {
            match token.kind {
                TokenKind::Close if depth == 0 => return Some(count),
                _ if token.text == "," && depth == 0 => is_in_argument = false,
                kind => {
                    count += usize::from(!std::mem::replace(&mut is_in_argument, true));
                    depth += isize::from(kind == TokenKind::Open) - isize::from(kind == TokenKind::Close);
                }
            }
        }
        None
    }

    /// Whether `place` is at the very start of a line.
    pub fn is_in_first_column(&self, place: Span) -> bool {
        self.file.as_ref().is_some_and(|file| {
            let start = file.range(place).start;
            file.line_around(start).start == start
        })
    }

    /// The lines of the comments, without their indentation.
    pub fn comment_lines(&self) -> impl Iterator<Item = (Span, &str)> {
        self.file.iter().flat_map(|file| {
            let starts = [0].into_iter().chain(self.all().iter().map(|&(_, span)| file.range(span).end));
            let ends = self.all().iter().map(|&(_, span)| file.range(span).start).chain([file.text.len()]);
            let gaps = starts.zip(ends).filter_map(|(start, end)| file.text.get(start..end));
            gaps.flat_map(str::lines).map(str::trim).filter(|line| !line.is_empty()).map(|line| {
                let start = line.as_ptr().addr() - file.text.as_ptr().addr();
                (file.span(start..start + line.len()), line)
            })
        })
    }
}
