//! Splits text with a grammar's `token` rule.

use foldhash::HashMap;

use super::grammar::{Entry, Grammar};
use crate::source::blanked;

/// Which alternative of the `token` rule matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Space,
    Newline,
    Comment,
    Keyword,
    Name,
    Number,
    String,
    /// A string or comment that never ends.
    Unclosed,
    Open,
    Close,
    Symbol,
    /// A character that belongs to no token.
    Stray,
    /// The end of the text. The grammar never gives this one.
    End,
}

impl TokenKind {
    pub fn from_rule(name: &str) -> Option<Self> {
        Some(match name {
            "space_token" => Self::Space,
            "newline_token" => Self::Newline,
            "comment_token" => Self::Comment,
            "keyword_token" => Self::Keyword,
            "name_token" => Self::Name,
            "number_token" => Self::Number,
            "string_token" => Self::String,
            "unclosed_token" => Self::Unclosed,
            "open_token" => Self::Open,
            "close_token" => Self::Close,
            "symbol_token" => Self::Symbol,
            "stray_token" => Self::Stray,
            _ => return None,
        })
    }

    /// Whether the token only separates others on a line.
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Space | Self::Comment)
    }
}

/// A token, by its bytes in the text that was split.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub fn range(self) -> std::ops::Range<usize> {
        self.start..self.end
    }
}

/// Every token of `text` from byte `start` on.
pub fn split<G: Grammar>(grammar: &G, text: &str, mut start: usize) -> impl Iterator<Item = Token> {
    let mut known: HashMap<&str, TokenKind> = HashMap::default();
    std::iter::from_fn(move || {
        let first = text[start..].chars().next()?;
        // Half of all tokens are plain spaces, and each match has a cost of its own.
        let spaces = text[start..].bytes().take_while(|&byte| byte == b' ').count();
        if spaces > 0 && text[start + spaces..].starts_with(|next: char| next.is_ascii_graphic()) {
            let end = start + spaces;
            return Some(Token { kind: TokenKind::Space, start: std::mem::replace(&mut start, end), end });
        }
        let plain = plain_piece(&text[start..]);
        if let Some((piece, &kind)) = plain.and_then(|piece| Some((piece, known.get(piece)?))) {
            let end = start + piece.len() - 1;
            return Some(Token { kind, start: std::mem::replace(&mut start, end), end });
        }
        // An edited grammar may match nothing here, and one stray character is still progress.
        let matched = grammar.parse(Entry::Token, text, start).ok().and_then(|pairs| {
            let kind = TokenKind::from_rule(&grammar.rule_name(pairs.first_inner()?))?;
            (pairs.end > start).then_some((kind, pairs.end))
        });
        let (kind, end) = matched.unwrap_or((TokenKind::Stray, start + first.len_utf8()));
        known.extend(plain.filter(|piece| start + piece.len() - 1 == end).map(|piece| (piece, kind)));
        Some(Token { kind, start: std::mem::replace(&mut start, end), end })
    })
}

/// The tokens of `text` that are code, in order. Spaces and comments are left out, and a string that has
/// interpolations gives way to their tokens.
pub fn code_tokens<G: Grammar>(grammar: &G, text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    for token in split(grammar, text, 0).filter(|token| !token.kind.is_trivia()) {
        let written = &text[token.range()];
        let interpolations = if token.kind == TokenKind::String { grammar.interpolations(written) } else { Vec::new() };
        if interpolations.is_empty() {
            tokens.push(token);
        }
        for code in interpolations {
            let offset = token.start + code.start;
            let inner = code_tokens(grammar, &written[code]).into_iter();
            tokens.extend(inner.map(|inner| Token { start: offset + inner.start, end: offset + inner.end, ..inner }));
        }
    }
    tokens
}

/// `text` with spaces in place of its comments and of the contents of its quoted literals. Offsets and lines are kept.
///
/// An unclosed string stays as it is, since most of what it has swallowed is code.
pub fn code_only(text: &str, tokens: impl IntoIterator<Item = Token>) -> String {
    let mut code = text.to_owned();
    for token in tokens {
        let written = &text[token.range()];
        // A character literal is a number in one grammar, and a symbol in another.
        let is_quoted =
            token.kind == TokenKind::String || token.kind != TokenKind::Unclosed && written.starts_with('\'');
        let hidden = match token.kind {
            TokenKind::Comment => token.range(),
            _ if is_quoted && written.len() > 2 => token.start + 1..token.end - 1,
            _ => continue,
        };
        if let Some(contents) = text.get(hidden.clone()) {
            code.replace_range(hidden, &blanked(contents));
        }
    }
    code
}

/// A word or symbol at the start of `text`, with the byte that ends it. Such a piece always makes the same token, so
/// its kind can be cached, which saves a slow match.
fn plain_piece(text: &str) -> Option<&str> {
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let word = text.bytes().take_while(is_in_word).count();
    let is_ended = match (word, text.as_bytes().get(word.max(1))?) {
        (0, _) if !text.starts_with(|symbol| "()[]{},;=+<>\n".contains(symbol)) => false,
        (0, next) if is_in_word(next) => !text.starts_with(['<', '{']),
        (_, next) => b" (),;]\n".contains(next),
    };
    is_ended.then(|| &text[..=word.max(1)])
}
