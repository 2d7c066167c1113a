//! Parses the directives in a grammar's doc comments: the lines that start with `@`.

use crate::diagnostics::{Change, Code, Diag, Message, words};
use crate::parse::loaded::grammar_tokens;
use crate::parse::precedence::Grouping;
use crate::parse::tokens::{Token, TokenKind};
use crate::source::{SourceFile, Span};

/// A rule's name in a directive, and its span.
pub type Mention = (String, Span);

/// The directives on one rule.
#[derive(Default)]
pub struct Directives {
    /// The rules that `@in` adds this rule to.
    pub parents: Vec<Mention>,
    pub tier: Option<OwnTier>,
    pub means: Option<SourceFile>,
    pub check: Option<SourceFile>,
    /// What `@called` says to call the rule.
    pub called: Option<String>,
}

/// A `@tier` directive: a new precedence tier next to an existing one.
pub struct OwnTier {
    pub side: Side,
    pub neighbour: Mention,
    pub grouping: Grouping,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Looser,
    Tighter,
}

pub struct Reader<'a> {
    pub file: &'a SourceFile,
    /// The code for an unknown directive. It is only a warning in a copy of the released grammar, which could hold
    /// any doc comment.
    pub unknown: Code,
    pub diags: &'a mut Vec<Diag>,
}

/// One directive: its `@word`, the rest of that line, and the lines up to the next directive.
pub struct Section {
    pub word: Span,
    pub lines: Vec<Span>,
}

impl Section {
    pub fn first_line(&self) -> Span {
        self.word.to(self.lines[0])
    }
}

pub const RULE_DIRECTIVES: [&str; 5] = ["@in", "@tier", "@means", "@check", "@called"];

pub fn mistake(span: Span, message: impl Into<Message>, label: &str, help: impl Into<Message>) -> Diag {
    Diag::new(Code::BadDirective, message).label(span, label.to_owned()).help(help)
}

impl Directives {
    pub fn is_empty(&self) -> bool {
        self.parents.is_empty()
            && self.tier.is_none()
            && self.means.is_none()
            && self.check.is_none()
            && self.called.is_none()
    }
}

impl<'a> Reader<'a> {
    pub fn text(&self, span: Span) -> &'a str {
        &self.file.text[self.file.range(span)]
    }

    pub fn sections(&self, docs: &[Span]) -> Vec<Section> {
        let mut sections: Vec<Section> = Vec::new();
        for &line in docs {
            let text = self.text(line);
            let trimmed = self.text(line).trim_start();
            match (trimmed.split_whitespace().next().filter(|word| word.starts_with('@')), sections.last_mut()) {
                (Some(word), _) => {
                    let word = line.part(text.len() - trimmed.len(), word.len());
                    sections.push(Section { word, lines: vec![Span { start: word.end, ..line }] });
                }
                (None, Some(last)) => last.lines.push(line),
                (None, None) => {}
            }
        }
        sections
    }

    /// The words on a line, which spaces or commas separate.
    pub fn words(&self, line: Span) -> Vec<(&'a str, Span)> {
        let text = self.text(line);
        let words =
            text.split(|character: char| character.is_whitespace() || character == ',').filter(|word| !word.is_empty());
        words.map(|word| (word, line.part(word.as_ptr().addr() - text.as_ptr().addr(), word.len()))).collect()
    }

    pub fn of_rule(&mut self, docs: &[Span]) -> Directives {
        let mut found = Directives::default();
        for section in self.sections(docs) {
            let word = self.text(section.word);
            let words = self.words(section.lines[0]);
            let whole = section.first_line();
            match (word, words.as_slice()) {
                ("@in", [(rule, span)]) => found.parents.push(((*rule).to_owned(), *span)),
                ("@in", _) => self.diags.push(mistake(
                    whole,
                    "expected one rule's name after `@in`",
                    "here",
                    "write `@in statement`, for instance",
                )),
                ("@tier", _) if found.tier.is_none() => {
                    found.tier = own_tier(&words);
                    let help =
                        "write `@tier looser than sum_op` or `@tier tighter than sum_op`, and then perhaps `, right`";
                    if found.tier.is_none() {
                        self.diags.push(mistake(
                            whole,
                            "expected `looser than` or `tighter than`, and a tier",
                            "here",
                            help,
                        ));
                    }
                }
                ("@means", _) if found.means.is_none() => {
                    let template = found.means.insert(self.file.only(&section.lines));
                    if template.text.trim().is_empty() {
                        self.diags.push(mistake(
                            whole,
                            "expected a template after `@means`",
                            "here",
                            "write NTLang with holes, such as `$left + 1`, or `none`",
                        ));
                    }
                }
                ("@check", _) if found.check.is_none() => found.check = Some(self.file.only(&section.lines)),
                ("@called", [_, ..]) if found.called.is_none() => {
                    found.called = Some(self.text(section.lines[0]).trim().to_owned());
                }
                ("@called", []) => self.diags.push(mistake(
                    whole,
                    "expected some words after `@called`",
                    "here",
                    "write what a syntax error should say was expected, as in `@called an expression`",
                )),
                ("@tier" | "@means" | "@check" | "@called", _) => self.diags.push(mistake(
                    section.word,
                    format!("a rule has only one `{word}`"),
                    "a second one",
                    "remove one of the two",
                )),
                _ => self.unknown(section.word, &RULE_DIRECTIVES, "`///` before a rule"),
            }
        }
        found
    }

    pub fn unknown(&mut self, word: Span, known: &[&str], scope: &str) {
        let listed: Vec<String> = known.iter().map(|name| words::code(name)).collect();
        let nearest = words::nearest(self.text(word), known.iter().copied());
        let diag = Diag::new(self.unknown, format!("unknown directive {}", words::code(self.text(word))))
            .label(word, format!("expected {}", words::list(&listed, "or")));
        self.diags.push(match nearest {
            Some(nearest) => diag.help(format!("did you mean `{nearest}`?")).fix([Change::replace(word, nearest)]),
            None => diag.help(format!("those are the directives of {scope}; a line of prose does not start with `@`")),
        });
    }
}

fn own_tier(words: &[(&str, Span)]) -> Option<OwnTier> {
    let [(side, _), ("than", _), (neighbour, span), rest @ ..] = words else { return None };
    let side = match *side {
        "looser" => Side::Looser,
        "tighter" => Side::Tighter,
        _ => return None,
    };
    let grouping = match rest {
        [] | [("left", _)] => Grouping::Left,
        [("right", _)] => Grouping::Right,
        _ => return None,
    };
    Some(OwnTier { side, neighbour: ((*neighbour).to_owned(), *span), grouping })
}

/// Warns of each directive that has only two slashes before it, and so is an ordinary comment.
pub fn directives_in_plain_comments(file: &SourceFile) -> Vec<Diag> {
    let comments = grammar_tokens(&file.text).into_iter().filter(|token| token.kind == TokenKind::Comment);
    let warn = |token: Token| {
        let word = file.text[token.range()].strip_prefix("// ")?.split_whitespace().next()?;
        RULE_DIRECTIVES.contains(&word).then(|| {
            let place = file.span(token.range());
            Diag::new(Code::SuspiciousGrammar, format!("this `{word}` is in an ordinary comment, so it has no effect"))
                .label(place, "two slashes")
                .help("a directive stands in a doc comment, which starts with `///`")
                .guess([Change::before(place, "/")])
        })
    };
    comments.filter_map(warn).collect()
}
