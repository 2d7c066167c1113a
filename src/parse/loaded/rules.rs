//! The rules of a `.pest` file, from the pairs that pest's own grammar makes of it.
//!
//! `pest_meta` could build and check such a tree itself. But it panics on some grammars, takes
//! exponential time over others, and keeps no places for a diagnostic to mark.

use pest::error::InputLocation;
use pest::iterators::Pair;
pub use pest_meta::ast::RuleType;
use pest_meta::parser::{self, Rule as Meta};

use super::mistakes::explain;
use crate::diagnostics::{Code, Diag};
use crate::source::{SourceFile, Span};
use crate::stack;

/// How deep a rule's parentheses and operators may nest. The passes over a pattern recurse.
const MAX_PATTERN_DEPTH: usize = 2000;
/// pest tries every way of pairing up the marks of a comment that is never closed.
const MAX_OPEN_COMMENTS: usize = 12;

#[derive(Clone)]
pub struct Rule {
    pub name: String,
    /// Where the name stands.
    pub span: Span,
    pub kind: RuleType,
    pub pattern: Pattern,
    /// The text of each `///` line before it.
    pub docs: Vec<Span>,
}

/// All of a `.pest` file.
pub struct Document {
    pub rules: Vec<Rule>,
    /// The text of each `//!` line.
    pub docs: Vec<Span>,
}

#[derive(Clone)]
pub enum Pattern {
    Text(String),
    TextInAnyCase(String),
    Range(char, char),
    Rule(String, Span),
    Peek(i32, Option<i32>),
    Push(Box<Pattern>),
    PushLiteral(String),
    Ahead(Box<Pattern>),
    NotAhead(Box<Pattern>),
    Sequence(Vec<Pattern>),
    /// Each alternative, and where it is written.
    Choice(Vec<(Pattern, Span)>),
    Repeat {
        inner: Box<Pattern>,
        least: u32,
        most: Option<u32>,
        span: Span,
    },
    /// `#tag = inner`
    Tagged {
        tag: String,
        inner: Box<Pattern>,
    },
    /// Literal text that a diagnostic may ask for. Outside atomic rules, it does not match before `unless_before`.
    /// No file has this or the next: laying one grammar over another makes them.
    Token {
        spelling: String,
        text: Box<Pattern>,
        unless_before: Option<Box<Pattern>>,
    },
    /// An operator, but not where the text starts with a longer one.
    UnlessLonger {
        longer: Vec<String>,
        inner: Box<Pattern>,
    },
}

impl Pattern {
    pub fn children(&self) -> Vec<&Pattern> {
        match self {
            Self::Push(inner)
            | Self::Ahead(inner)
            | Self::NotAhead(inner)
            | Self::Repeat { inner, .. }
            | Self::Tagged { inner, .. }
            | Self::UnlessLonger { inner, .. } => vec![inner],
            Self::Token { text, unless_before, .. } => {
                std::iter::once(text).chain(unless_before).map(|part| &**part).collect()
            }
            Self::Sequence(parts) => parts.iter().collect(),
            Self::Choice(alternatives) => alternatives.iter().map(|(pattern, _)| pattern).collect(),
            _ => Vec::new(),
        }
    }

    /// The patterns directly inside this one, for the kinds of pattern that a file can contain.
    pub fn children_mut(&mut self) -> Vec<&mut Pattern> {
        match self {
            Self::Push(inner)
            | Self::Ahead(inner)
            | Self::NotAhead(inner)
            | Self::Repeat { inner, .. }
            | Self::Tagged { inner, .. } => vec![inner],
            Self::Sequence(parts) => parts.iter_mut().collect(),
            Self::Choice(alternatives) => alternatives.iter_mut().map(|(pattern, _)| pattern).collect(),
            _ => Vec::new(),
        }
    }

    /// This pattern and all inside it, in the order written.
    pub fn descendants(&self) -> impl Iterator<Item = &Pattern> {
        let mut work = vec![self];
        std::iter::from_fn(move || work.pop().inspect(|next| work.extend(next.children().into_iter().rev())))
    }

    /// The name of each rule that it uses, and where that is written.
    pub fn mentions(&self) -> impl Iterator<Item = (&str, Span)> {
        self.descendants().filter_map(|part| match part {
            Self::Rule(name, span) => Some((name.as_str(), *span)),
            _ => None,
        })
    }
}

pub fn broken(span: Span, message: &str, help: &str) -> Diag {
    Diag::new(Code::BrokenGrammar, format!("in the grammar: {message}")).label(span, "here").help(help.to_owned())
}

pub fn read(file: &SourceFile) -> Result<Document, Vec<Diag>> {
    stack::with_parser_room(|| read_with_room(file))
}

fn read_with_room(file: &SourceFile) -> Result<Document, Vec<Diag>> {
    if let Some(at) = unclosed_comments(&file.text) {
        return Err(vec![broken(file.span(at..at + 2), "too many comments are open here", "end each `/*` with `*/`")]);
    }
    let pairs = parser::parse(Meta::grammar_rules, &file.text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let error = error.renamed_rules(|rule| match rule {
            // pest's own name for it is `&`.
            Meta::sequence_operator => "`~`".to_owned(),
            other => parser::rename_meta_rule(other),
        });
        let help = "a rule is written `name = { \"text\" ~ other_rule | alternative }`";
        vec![explain(file, at).unwrap_or_else(|| broken(file.span(at..at), &error.variant.message(), help))]
    })?;
    let (mut document, mut docs, mut diags) =
        (Document { rules: Vec::new(), docs: Vec::new() }, Vec::new(), Vec::new());
    for pair in pairs {
        let mut reader = Reader { file };
        let doc = pair.clone().into_inner().flatten().take(2).find(|part| part.as_rule() == Meta::inner_doc);
        match (pair.as_rule(), doc) {
            (Meta::grammar_doc, Some(doc)) => document.docs.push(reader.span(&doc)),
            (_, Some(doc)) => docs.push(reader.span(&doc)),
            _ => match reader.rule(pair) {
                Ok(rule) => document.rules.extend(rule.map(|rule| Rule { docs: std::mem::take(&mut docs), ..rule })),
                Err(diag) => diags.push(diag),
            },
        }
    }
    if diags.is_empty() { Ok(document) } else { Err(diags) }
}

/// Where a comment starts that has too many others open inside it when the text ends.
fn unclosed_comments(text: &str) -> Option<usize> {
    let mut open = Vec::new();
    let mut rest = text.as_bytes();
    while !rest.is_empty() {
        let length = match rest {
            [b'/', b'*', ..] => {
                open.push(text.len() - rest.len());
                2
            }
            [b'*', b'/', ..] if open.pop().is_some() => 2,
            _ if !open.is_empty() => 1,
            [b'/', b'/', ..] => rest.iter().position(|&byte| byte == b'\n').unwrap_or(rest.len()),
            [b'"' | b'\'', ..] => quoted_length(rest),
            _ => 1,
        };
        rest = &rest[length..];
    }
    open.get(MAX_OPEN_COMMENTS).copied()
}

/// The length of the string or character that `text` starts with.
fn quoted_length(text: &[u8]) -> usize {
    let mut length = 1;
    while text.get(length).is_some_and(|&byte| byte != text[0]) {
        length += if text[length] == b'\\' { 2 } else { 1 };
    }
    text.len().min(length + 1)
}

/// A term of a rule that lies deeper than the limit. Each operator of a term wraps it in one more level.
fn too_deep<'i>(rule: &Pair<'i, Meta>) -> Option<Pair<'i, Meta>> {
    let mut work = vec![(rule.clone(), 0)];
    while let Some((pair, mut depth)) = work.pop() {
        if pair.as_rule() == Meta::term {
            depth += pair.clone().into_inner().len();
        }
        if depth > MAX_PATTERN_DEPTH {
            return Some(pair);
        }
        work.extend(pair.into_inner().map(|inner| (inner, depth)));
    }
    None
}

struct Reader<'f> {
    file: &'f SourceFile,
}

impl Reader<'_> {
    fn span(&self, pair: &Pair<Meta>) -> Span {
        let start = pair.as_span().start();
        self.file.span(start..start + pair.as_str().trim_end().len())
    }

    fn rule(&mut self, pair: Pair<Meta>) -> Result<Option<Rule>, Diag> {
        if let Some(past) = too_deep(&pair) {
            return Err(broken(self.span(&past), "this rule is past the limit on nesting", "split it into several"));
        }
        let (mut name, mut kind) = (None, RuleType::Normal);
        for part in pair.into_inner() {
            match (part.as_rule(), &name) {
                (Meta::identifier, _) => name = Some((part.as_str(), self.span(&part))),
                (Meta::silent_modifier, _) => kind = RuleType::Silent,
                (Meta::atomic_modifier, _) => kind = RuleType::Atomic,
                (Meta::compound_atomic_modifier, _) => kind = RuleType::CompoundAtomic,
                (Meta::non_atomic_modifier, _) => kind = RuleType::NonAtomic,
                (Meta::expression, &Some((name, span))) => {
                    return Ok(Some(Rule {
                        name: name.to_owned(),
                        span,
                        kind,
                        pattern: self.choice(part)?,
                        docs: Vec::new(),
                    }));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn choice(&mut self, expression: Pair<Meta>) -> Result<Pattern, Diag> {
        let parts: Vec<_> = expression.into_inner().filter(|part| part.as_rule() != Meta::sequence_operator).collect();
        let mut alternatives = Vec::new();
        for terms in parts.split(|part| part.as_rule() == Meta::choice_operator).filter(|terms| !terms.is_empty()) {
            let span = self.span(&terms[0]).to(self.span(&terms[terms.len() - 1]));
            let mut patterns = terms.iter().map(|term| self.term(term)).collect::<Result<Vec<_>, _>>()?;
            alternatives
                .push((if patterns.len() == 1 { patterns.remove(0) } else { Pattern::Sequence(patterns) }, span));
        }
        Ok(if alternatives.len() == 1 { alternatives.remove(0).0 } else { Pattern::Choice(alternatives) })
    }

    fn term(&mut self, term: &Pair<Meta>) -> Result<Pattern, Diag> {
        let (mut pattern, mut predicates) = (Pattern::Sequence(Vec::new()), Vec::<fn(_) -> _>::new());
        let mut tag = None;
        for part in term.clone().into_inner() {
            let (least, most) = match part.as_rule() {
                Meta::optional_operator => (0, Some(1)),
                Meta::repeat_operator => (0, None),
                Meta::repeat_once_operator => (1, None),
                Meta::repeat_exact | Meta::repeat_min | Meta::repeat_max | Meta::repeat_min_max => {
                    self.counts(&part)?
                }
                other => {
                    match other {
                        Meta::positive_predicate_operator => predicates.push(Pattern::Ahead),
                        Meta::negative_predicate_operator => predicates.push(Pattern::NotAhead),
                        Meta::tag_id => tag = Some(part.as_str().trim_start_matches('#').to_owned()),
                        Meta::assignment_operator | Meta::opening_paren | Meta::closing_paren => {}
                        _ => pattern = self.atom(part)?,
                    }
                    continue;
                }
            };
            pattern = Pattern::Repeat { inner: Box::new(pattern), least, most, span: self.span(term) };
        }
        if let Some(tag) = tag {
            pattern = Pattern::Tagged { tag, inner: Box::new(pattern) };
        }
        Ok(predicates.into_iter().rfold(pattern, |inner, predicate| predicate(Box::new(inner))))
    }

    fn counts(&mut self, repeat: &Pair<Meta>) -> Result<(u32, Option<u32>), Diag> {
        let numbers = repeat.clone().into_inner().filter(|part| part.as_rule() == Meta::number);
        let numbers: Vec<u32> = numbers.map(|number| number.as_str().parse().unwrap_or(u32::MAX)).collect();
        let (first, last) = (numbers[0], numbers[numbers.len() - 1]);
        match repeat.as_rule() {
            Meta::repeat_min => Ok((first, None)),
            _ if last == 0 => Err(broken(self.span(repeat), "cannot repeat 0 times", "leave out what is repeated")),
            Meta::repeat_max => Ok((0, Some(last))),
            _ => Ok((first.min(last), Some(last))),
        }
    }

    fn atom(&mut self, atom: Pair<Meta>) -> Result<Pattern, Diag> {
        let span = self.span(&atom);
        let inner = |rule| atom.clone().into_inner().flatten().filter(move |part| part.as_rule() == rule);
        let unescaped = |rule| {
            let texts = inner(rule).map(|part| unescape(part.as_str())).collect::<Option<String>>();
            texts.ok_or_else(|| {
                broken(span, "this is not a Unicode character", "code points run to 10FFFF, less D800 to DFFF")
            })
        };
        Ok(match atom.as_rule() {
            Meta::expression => self.choice(atom)?,
            Meta::_push => {
                Pattern::Push(Box::new(self.choice(inner(Meta::expression).next().unwrap_or(atom.clone()))?))
            }
            Meta::identifier => Pattern::Rule(atom.as_str().to_owned(), span),
            Meta::string => Pattern::Text(unescaped(Meta::inner_str)?),
            Meta::insensitive_string => Pattern::TextInAnyCase(unescaped(Meta::inner_str)?),
            Meta::range => {
                let ends = unescaped(Meta::inner_chr)?;
                Pattern::Range(ends.chars().next().unwrap_or_default(), ends.chars().last().unwrap_or_default())
            }
            Meta::peek_slice => {
                let (mut ends, mut side) = ([None; 2], 0);
                for part in atom.into_inner() {
                    side += usize::from(part.as_rule() == Meta::range_operator);
                    if part.as_rule() == Meta::integer {
                        let help = "count from the top, as in `PEEK[-1..]`";
                        ends[side] =
                            Some(part.as_str().parse().map_err(|_| broken(span, "this index is too large", help))?);
                    }
                }
                Pattern::Peek(ends[0].unwrap_or(0), ends[1])
            }
            _ => Pattern::PushLiteral(unescaped(Meta::inner_str)?),
        })
    }
}

/// pest's grammar has checked the form of each escape.
fn unescape(mut escaped: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, rest)) = escaped.split_once('\\') {
        let code = |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
        let (character, after) = match rest.split_at_checked(1)? {
            ("n", after) => ('\n', after),
            ("r", after) => ('\r', after),
            ("t", after) => ('\t', after),
            ("0", after) => ('\0', after),
            ("x", after) => (code(after.get(..2)?)?, &after[2..]),
            ("u", after) => after[1..].split_once('}').and_then(|(digits, after)| Some((code(digits)?, after)))?,
            (literal, after) => (literal.chars().next()?, after),
        };
        text.push_str(plain);
        text.push(character);
        escaped = after;
    }
    Some(text + escaped)
}
