//! Parses the directives in a grammar's doc comments: the lines that start with `@`.

use super::editions::Edition;
use crate::diagnostics::{Code, Diag, Message, words};
use crate::parse::precedence::Grouping;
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

/// The directives in a file's `//!` comments.
#[derive(Default)]
pub struct FileDirectives {
    pub library: Option<SourceFile>,
    pub hides_builtins: bool,
    pub edition: Edition,
}

pub struct Reader<'a> {
    pub file: &'a SourceFile,
    /// The code for an unknown directive. It is only a warning in a copy of the released grammar, which could hold
    /// any doc comment.
    pub unknown: Code,
    pub diags: &'a mut Vec<Diag>,
}

/// One directive: its `@word`, the rest of that line, and the lines up to the next directive.
struct Section {
    word: Span,
    lines: Vec<Span>,
}

pub fn mistake(span: Span, message: impl Into<Message>, label: &str, help: impl Into<Message>) -> Diag {
    Diag::new(Code::BadDirective, message).label(span, label.to_owned()).help(help)
}

impl Directives {
    pub fn is_empty(&self) -> bool {
        self.parents.is_empty() && self.tier.is_none() && self.means.is_none()
    }
}

impl<'a> Reader<'a> {
    fn text(&self, span: Span) -> &'a str {
        &self.file.text[self.file.range(span)]
    }

    fn sections(&self, docs: &[Span]) -> Vec<Section> {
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

    /// The words on a directive's own line.
    fn words(&self, section: &Section) -> Vec<(&'a str, Span)> {
        let line = section.lines[0];
        let text = self.text(section.lines[0]);
        let words =
            text.split(|character: char| character.is_whitespace() || character == ',').filter(|word| !word.is_empty());
        words.map(|word| (word, line.part(word.as_ptr().addr() - text.as_ptr().addr(), word.len()))).collect()
    }

    pub fn of_rule(&mut self, docs: &[Span]) -> Directives {
        let mut found = Directives::default();
        for section in self.sections(docs) {
            let word = self.text(section.word);
            let words = self.words(&section);
            let whole = section.word.to(section.lines[0]);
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
                ("@tier" | "@means", _) => self.diags.push(mistake(
                    section.word,
                    format!("a rule has only one `{word}`"),
                    "a second one",
                    "remove one of the two",
                )),
                _ => self.unknown(section.word, &["@in", "@tier", "@means"], "`///` before a rule"),
            }
        }
        found
    }

    pub fn of_file(&mut self, docs: &[Span]) -> FileDirectives {
        let mut found = FileDirectives::default();
        let mut library = Vec::new();
        for section in self.sections(docs) {
            match self.text(section.word) {
                "@library" => library.extend(section.lines),
                "@no_builtins" => found.hides_builtins = true,
                "@edition" => match self.words(&section)[..] {
                    [(number, _)] if let Some(edition) = Edition::named(number) => found.edition = edition,
                    _ => {
                        let whole = section.word.to(section.lines[0]);
                        self.diags.push(mistake(whole, "this ntlang does not know that edition", "here", Edition::HELP))
                    }
                },
                _ => self.unknown(
                    section.word,
                    &["@library", "@no_builtins", "@edition"],
                    "`//!` at the top of the file",
                ),
            }
        }
        FileDirectives { library: (!library.is_empty()).then(|| self.file.only(&library)), ..found }
    }

    fn unknown(&mut self, word: Span, known: &[&str], scope: &str) {
        let listed: Vec<String> = known.iter().map(|name| words::code(name)).collect();
        let help = words::did_you_mean(self.text(word), known.iter().copied());
        let diag = Diag::new(self.unknown, format!("unknown directive {}", words::code(self.text(word))))
            .label(word, format!("expected {}", words::list(&listed, "or")));
        self.diags.push(diag.help(
            help.unwrap_or(format!("those are the directives of {scope}; a line of prose does not start with `@`")),
        ));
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
