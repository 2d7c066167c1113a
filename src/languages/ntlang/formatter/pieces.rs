//! Cuts a script into the pieces between which white space may change, and decides on the spaces around each.

use std::ops::Range;

use crate::diagnostics::{Diag, words};
use crate::frontend::driver;
use crate::host::Interrupt;
use crate::languages::ntlang::data_role::DataRole;
use crate::languages::ntlang::grammar::NtLang;
use crate::languages::ntlang::lowering::Node;
use crate::languages::ntlang::role::{Role, Tier};
use crate::parse::tokens::{self, TokenKind};
use crate::source::SourceFile;
use crate::stack;

/// What a piece wants on one of its sides. Between two pieces, the earlier of these wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spacing {
    Tight,
    /// One space if the author wrote any. This is for the signs of an overlay, whose style is unknown.
    AsWritten,
    Space,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PieceKind {
    /// `(` or `[`.
    Open,
    /// `{`, and the byte at which the statement or expression starts that it belongs to.
    OpenBrace(usize),
    Close,
    /// An infix operator, `=>` or `.`, around which a line goes on.
    Joiner,
    /// The `:` after the name of a field of a `layout` or of `bits`.
    FieldColon,
    Comment,
    Other,
}

pub struct Piece {
    pub bytes: Range<usize>,
    pub kind: PieceKind,
    pub before: Spacing,
    pub after: Spacing,
}

pub struct Pieces {
    pub pieces: Vec<Piece>,
    /// The rule and the depth of each pair that has a meaning, parents first.
    pub rules: Vec<(u32, usize)>,
}

impl Pieces {
    pub fn read(language: &NtLang, text: &str, parsed: &SourceFile) -> Result<Self, Vec<Diag>> {
        let mut reader = Reader { language, text, parsed, done: 0, pieces: Vec::new() };
        let mut rules = Vec::new();
        let lowered = driver::parse_items(language, parsed, &Interrupt::default(), |tree| {
            let root = tree.root();
            // After a syntax error, the pairs are those of a repaired draft.
            if parsed.text.get(parsed.range(root.span())) == Some(root.text()) {
                let has_meaning = |(node, _): &(Node, usize)| !matches!(node.role(), Role::Item | Role::Punctuation);
                rules.extend(root.descendants().filter(has_meaning).map(|(node, depth)| (node.rule().number, depth)));
                reader.visit(root, Owner { role: Role::Item, start: 0 });
            }
            Ok(())
        });
        if !lowered.diags.is_empty() {
            return Err(lowered.diags);
        }
        reader.loose_text(text.len(), Owner { role: Role::Item, start: 0 });
        Ok(Self { pieces: reader.pieces, rules })
    }

    pub fn texts<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        self.pieces.iter().map(|piece| &text[piece.bytes.clone()])
    }
}

/// The pair that some punctuation belongs to.
#[derive(Clone, Copy)]
struct Owner {
    role: Role,
    /// Where the construct starts. For a block, that is the start of its `if`, `while` or `fn`.
    start: usize,
}

struct Reader<'a> {
    language: &'a NtLang,
    text: &'a str,
    parsed: &'a SourceFile,
    /// The byte up to which the text has been cut into pieces.
    done: usize,
    pieces: Vec<Piece>,
}

impl Reader<'_> {
    fn visit(&mut self, node: Node, outer: Owner) {
        let bytes = self.parsed.range(node.span());
        self.loose_text(bytes.start, outer);
        let first = self.pieces.len();
        let owner = match node.role() {
            Role::Punctuation | Role::Colon | Role::Label => outer,
            role @ (Role::Block | Role::Primary | Role::Expression) if outer.role != Role::Item => {
                Owner { role, ..outer }
            }
            role => Owner { role, start: bytes.start },
        };
        if self.is_one_token(node) {
            self.push(self.done..bytes.end, PieceKind::Other, [Spacing::Space; 2]);
        } else {
            node.children().for_each(|child| stack::with_room(|| self.visit(child, owner)));
            self.loose_text(bytes.end, owner);
        }
        self.space_operator(node, first);
    }

    fn is_one_token(&self, node: Node) -> bool {
        use Role::*;
        match node.role() {
            Name | Integer { .. } | Real | Character | BitPattern | UpdateOp | OpenEnd | Ellipsis => true,
            String | LongString | RawString | ByteString | Text => true,
            Punctuation | Colon => false,
            _ => self.language.edited.as_ref().is_some_and(|edited| edited.loaded.is_atomic(node.rule().number)),
        }
    }

    /// Sets the spaces at the two ends of an operator, whose pieces start at `first`.
    fn space_operator(&mut self, node: Node, first: usize) {
        let (Some(last), text) = (self.pieces.len().checked_sub(1).filter(|&last| last >= first), node.text()) else {
            return;
        };
        let is_word = text.ends_with(words::is_in_name);
        let (before, after) = match node.role() {
            Role::Tier(Tier::Prefix) if !is_word => (Spacing::Space, Spacing::Tight),
            Role::Tier(Tier::Prefix | Tier::Postfix) => (self.pieces[first].before, Spacing::Space),
            Role::OpenEnd => (Spacing::Tight, Spacing::Tight),
            Role::Ellipsis => (Spacing::Tight, Spacing::Space),
            Role::Tier(tier) => {
                for end in [first, last] {
                    if self.pieces[end].kind == PieceKind::Other {
                        self.pieces[end].kind = PieceKind::Joiner;
                    }
                }
                if tier == Tier::Range && text == ".." {
                    (Spacing::Tight, Spacing::Tight)
                } else {
                    (Spacing::Space, Spacing::Space)
                }
            }
            _ => return,
        };
        (self.pieces[first].before, self.pieces[last].after) = (before, after);
    }

    /// Cuts up the text before `end` that is in no pair of its own: literals, comments and white space.
    fn loose_text(&mut self, end: usize, owner: Owner) {
        let Some(text) = self.text.get(self.done..end) else { return };
        let start = self.done + text.len() - text.trim_start().len();
        let text = text.trim();
        if text.len() == 1 && text != "#" || !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            self.push_literal(start..start + text.len(), owner);
        } else if !text.is_empty() {
            let mut tokens = tokens::split(self.language, text, 0).peekable();
            while let Some(mut token) = tokens.next() {
                // An overlay's sign, such as `|>`, may be several of NTLang's tokens.
                let is_sign = |token: &tokens::Token| {
                    matches!(token.kind, TokenKind::Symbol | TokenKind::Stray)
                        && !matches!(&text[token.range()], ";" | ",")
                };
                while is_sign(&token)
                    && let Some(next) = tokens.next_if(is_sign)
                {
                    token.end = next.end;
                }
                let bytes = start + token.start..start + token.start + text[token.range()].trim_end().len();
                match token.kind {
                    TokenKind::Space | TokenKind::Newline => {}
                    TokenKind::Comment => self.push(bytes, PieceKind::Comment, [Spacing::Space; 2]),
                    _ => self.push_literal(bytes, owner),
                }
            }
        }
        self.done = end;
    }

    fn push_literal(&mut self, bytes: Range<usize>, owner: Owner) {
        use Spacing::{AsWritten, Space, Tight};
        let is_overlays = matches!(owner.role, Role::Template | Role::Call | Role::Wrapper | Role::Unknown);
        let follows_open = self.pieces.last().is_some_and(|last| last.kind == PieceKind::Open);
        let (kind, spacing) = match (&self.text[bytes.clone()], owner.role) {
            ("(" | "[", Role::Arguments | Role::Parameters | Role::Index | Role::Data(DataRole::ItemCount)) => {
                (PieceKind::Open, [Tight; 2])
            }
            ("(" | "[", _) => (PieceKind::Open, [if is_overlays { AsWritten } else { Space }, Tight]),
            (")" | "]", _) => (PieceKind::Close, [Tight, Space]),
            ("{", _) => (PieceKind::OpenBrace(owner.start), [Space; 2]),
            ("}", _) => (PieceKind::Close, [Space; 2]),
            ("," | ";", _) => (PieceKind::Other, [Tight, Space]),
            (sign, _) if is_overlays && !sign.ends_with(words::is_in_name) => (PieceKind::Other, [AsWritten; 2]),
            (":", Role::Data(DataRole::LayoutField | DataRole::BitField)) => (PieceKind::FieldColon, [Tight, Space]),
            (":", Role::Index | Role::Data(DataRole::BitRange)) => (PieceKind::Other, [Tight; 2]),
            (":", _) => (PieceKind::Other, [Tight, if follows_open { Tight } else { Space }]),
            (".", _) => (PieceKind::Joiner, [Tight; 2]),
            ("=>", _) => (PieceKind::Joiner, [Space; 2]),
            ("..", Role::Pattern) => (PieceKind::Other, [Tight; 2]),
            ("-", Role::Unary(_)) => (PieceKind::Other, [Space, Tight]),
            _ => (PieceKind::Other, [Space; 2]),
        };
        self.push(bytes, kind, spacing);
    }

    fn push(&mut self, bytes: Range<usize>, kind: PieceKind, [before, after]: [Spacing; 2]) {
        if !bytes.is_empty() {
            self.done = bytes.end;
            self.pieces.push(Piece { bytes, kind, before, after });
        }
    }
}
