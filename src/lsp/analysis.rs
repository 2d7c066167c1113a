//! The analysis of one version of a document: its index, its tokens, and the queries that features share.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use crate::arithmetic::Integers;
use crate::frontend::{FrontEnd, PairView};
use crate::index::{Entity, Index};
use crate::inspect::can_be_named;
use crate::languages::{Language, is_grammar};
use crate::parse::loaded::{grammar_tokens, index_grammar};
use crate::parse::tokens::{Token, TokenKind};
use crate::runtime::{Builtin, Module};
use crate::session::{IndexedFile, Session};
use crate::source::{SourceFile, SourceMap, Span};

pub struct Analysis {
    session: Session,
    pub file: Arc<SourceFile>,
    pub language: Language,
    pub index: Index,
    /// Whether error recovery had to skip or change some of the text.
    is_repaired: bool,
    pub word: Integers,
    front_end: Rc<dyn FrontEnd>,
    tokens: OnceCell<Vec<Token>>,
    pub keywords: Vec<String>,
    sees_builtins: bool,
}

impl Analysis {
    pub fn new(mut session: Session, language: Language, file: Arc<SourceFile>) -> Self {
        let is_script = !is_grammar(Path::new(&file.name));
        let IndexedFile { index, front_end, word, is_repaired } = if is_script {
            session.index(&file)
        } else {
            let index = index_grammar(&file);
            let word = session.settings.word;
            let front_end = session.front_end.clone();
            IndexedFile { is_repaired: index.entities.is_empty(), index, front_end, word }
        };
        let keywords = if is_script { front_end.keywords() } else { Vec::new() };
        let sees_builtins = is_script && front_end.extras().is_none_or(|extras| extras.scripts_see_builtins);
        let tokens = OnceCell::new();
        Self { session, file, language, index, is_repaired, word, front_end, tokens, keywords, sees_builtins }
    }

    fn split(&self, file: &SourceFile) -> Vec<Token> {
        if is_grammar(Path::new(&file.name)) { grammar_tokens(&file.text) } else { self.front_end.tokens(&file.text) }
    }

    pub fn sources(&self) -> &SourceMap {
        &self.session.program.sources
    }

    pub fn tokens(&self) -> &[Token] {
        self.tokens.get_or_init(|| self.split(&self.file))
    }

    /// The ranges of quoted strings that an edited grammar defines, and that NTLang's `token` rule does not
    /// recognise.
    pub fn custom_strings(&self) -> Vec<Range<usize>> {
        let is_edited = self.front_end.extras().is_some_and(|extras| !extras.files.is_empty());
        let pairs = if is_edited && !self.keywords.is_empty() { self.front_end.pairs(&self.file) } else { Vec::new() };
        let is_quoted = |text: &str| {
            ['\'', '`']
                .into_iter()
                .any(|quote| text.starts_with(quote) && text[1..].find(quote).is_some_and(|end| end + 2 == text.len()))
        };
        pairs
            .into_iter()
            .map(|pair| self.file.range(pair.span))
            .filter(|range| is_quoted(&self.file.text[range.clone()]))
            .collect()
    }

    /// A token, or else the pieces of a string together with the tokens of the code in its braces.
    pub fn with_interpolations(&self, token: Token) -> Vec<Token> {
        let has_code = token.kind == TokenKind::String && !self.keywords.is_empty() && self.text(&token).contains('{');
        let code = if has_code { self.front_end.code_tokens(self.text(&token)) } else { Vec::new() };
        let (mut pieces, mut start) = (Vec::new(), token.start);
        for inner in code {
            let inner = Token { start: token.start + inner.start, end: token.start + inner.end, ..inner };
            let between = Token { start, end: inner.start, ..token };
            pieces.extend(
                Some(between).filter(|between| !self.text(between).trim().is_empty()).into_iter().chain([inner]),
            );
            start = inner.end;
        }
        pieces.extend((start < token.end).then_some(Token { start, ..token }));
        pieces
    }

    /// The token at `cursor` if an overlay's rule spells it out, with that rule and the place of its definition.
    pub fn overlay_rule_at(&self, cursor: Span) -> Option<(Span, Span, Entity)> {
        let grammars = &self.front_end.extras().filter(|_| !self.keywords.is_empty())?.files;
        let offset = self.file.range(cursor).start;
        let token = self.tokens().iter().find(|token| token.end > offset).filter(|token| !token.kind.is_trivia())?;
        let pairs = self.front_end.pairs(&self.file);
        let is_around =
            |pair: &&PairView| self.file.range(pair.span).contains(&offset) && !pair.rule.starts_with("kw_");
        let rule = &pairs.iter().rfind(is_around)?.rule;
        let rules = grammars.iter().flat_map(|grammar| index_grammar(grammar).entities);
        let (place, entity) = rules.filter(|(_, entity)| entity.name == *rule).last()?;
        Some((self.file.span(token.range()), place, entity))
    }

    /// In a grammar file, the name at `cursor` if it is a built-in rule, with its definition and the index of that line.
    pub fn built_in_rule_at(&self, cursor: Span) -> Option<(Span, &str, usize)> {
        let name = Some(self.identifier_at(cursor, false)).filter(|_| is_grammar(Path::new(&self.file.name)))?;
        let grammar = self.file.stand_in(self.file.whole(), self.built_in_grammar().to_owned());
        let index = index_grammar(&grammar);
        let (&place, _) = index.entities.iter().find(|(_, rule)| rule.name == self.sources().text(name))?;
        let (before, definition) = self.built_in_grammar().split_at(grammar.range(place).start);
        let first_line = definition.lines().next().unwrap_or_default();
        let length =
            if first_line.ends_with('{') { definition.find("\n}").map_or(0, |end| end + 2) } else { first_line.len() };
        Some((name, &definition[..length], before.matches('\n').count()))
    }

    pub fn built_in_grammar(&self) -> &str {
        self.front_end.grammar()
    }

    pub fn text(&self, token: &Token) -> &str {
        &self.file.text[token.range()]
    }

    /// The name tokens that may be missing from the index only because of a syntax error.
    pub fn unparsed_names(&self) -> impl DoubleEndedIterator<Item = &Token> {
        let is_unparsed = |token: &&Token| {
            token.kind == TokenKind::Name && !self.index.references.contains_key(&self.file.span(token.range()))
        };
        if self.is_repaired { self.tokens() } else { &[] }.iter().filter(is_unparsed)
    }

    pub fn is_one_name(&self, text: &str) -> bool {
        let tokens = self.split(&self.file.stand_in(self.file.whole(), text.to_owned()));
        matches!(tokens[..], [Token { kind: TokenKind::Name, .. }])
    }

    /// The tokens that end at or before `span`, nearest first, without whitespace and comments.
    pub fn tokens_before(&self, span: Span) -> impl Iterator<Item = &Token> + Clone {
        let end = self.tokens().partition_point(|token| token.end <= self.file.range(span).start);
        self.tokens()[..end].iter().rev().filter(|token| !token.kind.is_trivia())
    }

    /// The identifier that contains or touches `span`. If `is_dotted`, it includes any qualifiers before it, as in
    /// `a.b.c`.
    pub fn identifier_at(&self, span: Span, is_dotted: bool) -> Span {
        let is_in_name = |character: char| character.is_alphanumeric() || character == '_';
        let (before, after) = self.file.text.split_at(self.file.range(span).start);
        let start = before.trim_end_matches(|character| is_in_name(character) || is_dotted && character == '.').len();
        self.file.span(start..self.file.text.len() - after.trim_start_matches(is_in_name).len())
    }

    /// The reference at `span`, the span of its definition, and the entity that it refers to.
    pub fn entity_at(&self, span: Span) -> Option<(Span, Span, &Entity)> {
        let (mention, entity) = self.index.mention_at(span)?;
        Some((mention, entity, self.index.entities.get(&entity)?))
    }

    /// The class, module or function that defines the members of the expression that ends at `end`.
    pub fn owner_before(&self, end: Span) -> Option<Span> {
        self.index.receivers.get(&end).copied().or_else(|| {
            let name = self.sources().text(self.identifier_at(end, false));
            self.index.visible_at(end).into_iter().find(|(_, entity)| entity.name == name)?.1.members_of
        })
    }

    /// Whether one file can use what another defines.
    pub fn has_modules(&self) -> bool {
        self.session.front_end.editable().is_some()
    }

    /// The built-ins that a program can refer to by name.
    pub fn builtins(&self) -> impl Iterator<Item = &Builtin> {
        let is_named = |builtin: &&Builtin| self.sees_builtins && can_be_named(builtin.name);
        self.session.library.builtins.iter().map(|builtin| &**builtin).filter(is_named)
    }

    pub fn module_named(&self, name: &str) -> Option<&Module> {
        self.session.library.find_module(name).filter(|_| self.sees_builtins)
    }

    pub fn constants(&self) -> impl Iterator<Item = &str> {
        self.session.library.constants.iter().map(|&(name, _)| name).filter(|_| self.sees_builtins)
    }

    pub fn builtin_at(&self, span: Span) -> Option<&Builtin> {
        let name = self.sources().text(self.identifier_at(span, true)).rsplit("..").next()?;
        self.builtins().find(|builtin| builtin.name == name)
    }

    /// The comment on the lines just above a definition, without its comment markers.
    pub fn comment_above(&self, entity: &Entity) -> Option<String> {
        let file = self.sources().file(entity.whole)?;
        let mut start = file.line_range(file.line_of(entity.whole))?.start;
        let other = (!Arc::ptr_eq(file, &self.file)).then(|| self.split(file));
        let tokens = other.as_deref().unwrap_or_else(|| self.tokens());
        let mut lines = Vec::new();
        for token in tokens[..tokens.partition_point(|token| token.end <= start)].iter().rev() {
            let text = &file.text[token.range()];
            if text.trim().is_empty() {
                continue;
            }
            let is_alone = file.text[..token.start].rsplit('\n').next().is_some_and(|before| before.trim().is_empty());
            if token.kind != TokenKind::Comment
                || !is_alone
                || file.text[token.end..start].matches('\n').count() > 1
                || text.starts_with("#!")
            {
                break;
            }
            let text = text.strip_suffix("*/").unwrap_or(text);
            lines.extend(text.lines().rev().map(|line| line.trim().trim_start_matches(['#', '/', '*']).trim()));
            start = token.start;
        }
        lines.reverse();
        Some(lines.join("\n").trim().to_owned()).filter(|comment| !comment.is_empty())
    }
}
