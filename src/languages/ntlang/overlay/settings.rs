//! Parses the directives in a grammar's `//!` comments, which hold for the whole grammar.

use super::directives::{Mention, Reader, Section, mistake};
use super::editions::Edition;
use crate::arithmetic::Integers;
use crate::ast::{BinaryOp, Scoping};
use crate::diagnostics::words;
use crate::parse::precedence::{Fixity, Grouping};
use crate::program::Hook;
use crate::source::{SourceFile, Span};

const DIRECTIVES: [&str; 14] = [
    "@library",
    "@no_builtins",
    "@edition",
    "@language",
    "@extension",
    "@word",
    "@exports",
    "@shared",
    "@scope",
    "@tail_calls",
    "@ignore_case",
    "@precedence",
    "@on",
    "@check",
];

const SCOPINGS: [(&str, Scoping); 5] = [
    ("block", Scoping::Block),
    ("sequential", Scoping::Sequential),
    ("shadowing", Scoping::Shadowing),
    ("function", Scoping::Function),
    ("global", Scoping::Global),
];

const LEVELS: [(&str, (Fixity, Grouping)); 5] = [
    ("left", (Fixity::Infix, Grouping::Left)),
    ("right", (Fixity::Infix, Grouping::Right)),
    ("nonassociative", (Fixity::NonAssociative, Grouping::Left)),
    ("prefix", (Fixity::Prefix, Grouping::Left)),
    ("postfix", (Fixity::Postfix, Grouping::Left)),
];

const HOOKS: [(&str, Hook); 26] = [
    ("condition", Hook::Condition),
    ("call", Hook::Call),
    ("field", Hook::Field),
    ("set_field", Hook::SetField),
    ("index", Hook::Index),
    ("set_index", Hook::SetIndex),
    ("undefined", Hook::Undefined),
    ("show", Hook::Show),
    ("negate", Hook::Negate),
    ("+", Hook::Operator(BinaryOp::Add)),
    ("-", Hook::Operator(BinaryOp::Subtract)),
    ("*", Hook::Operator(BinaryOp::Multiply)),
    ("/", Hook::Operator(BinaryOp::Divide)),
    ("%", Hook::Operator(BinaryOp::Remainder)),
    ("**", Hook::Operator(BinaryOp::Power)),
    ("<<", Hook::Operator(BinaryOp::ShiftLeft)),
    (">>", Hook::Operator(BinaryOp::ShiftRight)),
    ("&", Hook::Operator(BinaryOp::BitAnd)),
    ("^", Hook::Operator(BinaryOp::BitXor)),
    ("|", Hook::Operator(BinaryOp::BitOr)),
    ("==", Hook::Operator(BinaryOp::Equal)),
    ("!=", Hook::Operator(BinaryOp::NotEqual)),
    ("<", Hook::Operator(BinaryOp::Less)),
    ("<=", Hook::Operator(BinaryOp::LessOrEqual)),
    (">", Hook::Operator(BinaryOp::Greater)),
    (">=", Hook::Operator(BinaryOp::GreaterOrEqual)),
];

/// What the `//!` directives of some files say. A later file adds to the lists, and replaces the rest.
#[derive(Default)]
pub struct Settings {
    pub libraries: Vec<SourceFile>,
    pub hides_builtins: bool,
    /// The edition of the last file.
    pub edition: Edition,
    pub language: Option<Mention>,
    pub extensions: Vec<String>,
    pub word: Option<(Integers, Span)>,
    /// The name that each has in the library, and the name that scripts know it by.
    pub exports: Option<Vec<(Mention, String)>>,
    pub shared: Vec<String>,
    pub scoping: Scoping,
    pub has_tail_calls: bool,
    pub ignores_case: bool,
    /// The levels of `@precedence`, loosest first.
    pub levels: Vec<Level>,
    pub hooks: Vec<(Hook, Mention)>,
    /// The checks that name their rule.
    pub checks: Vec<(Mention, SourceFile)>,
}

pub struct Level {
    pub fixity: Fixity,
    pub grouping: Grouping,
    pub operators: Vec<Mention>,
}

fn mention((text, span): (&str, Span)) -> Mention {
    (text.to_owned(), span)
}

impl Reader<'_> {
    pub fn read_settings(&mut self, docs: &[Span], settings: &mut Settings) {
        let mut library = Vec::new();
        settings.edition = Edition::default();
        for section in self.sections(docs) {
            let words = self.words(section.lines[0]);
            match (self.text(section.word), &words[..]) {
                ("@library", _) => library.extend(section.lines),
                ("@no_builtins", _) => settings.hides_builtins = true,
                ("@ignore_case", _) => settings.ignores_case = true,
                ("@tail_calls", _) => settings.has_tail_calls = true,
                ("@edition", [(number, _)]) if let Some(edition) = Edition::named(number) => settings.edition = edition,
                ("@edition", _) => self.diags.push(mistake(
                    section.first_line(),
                    "this ntlang does not know that edition",
                    "here",
                    Edition::HELP,
                )),
                ("@language", [_, ..]) => {
                    settings.language = Some(mention((self.text(section.lines[0]).trim(), section.word)))
                }
                ("@language", []) => self.expected(&section, "the language's name", "@language Lox"),
                ("@extension", [_, ..]) => {
                    settings.extensions.extend(words.iter().map(|(word, _)| word.trim_start_matches('.').to_owned()))
                }
                ("@extension", []) => self.expected(&section, "the ending of a program's file", "@extension .lox"),
                ("@word", [(word, span)]) if let Ok(word) = word.parse() => settings.word = Some((word, *span)),
                ("@word", _) => self.expected(&section, "an integer type, from `i8` to `u64` or `big`,", "@word big"),
                ("@shared", [_, ..]) => settings.shared.extend(words.iter().map(|(word, _)| (*word).to_owned())),
                ("@shared", []) => self.expected(&section, "the names that templates share", "@shared self"),
                ("@scope", [word]) => {
                    settings.scoping = self.one_of(*word, &SCOPINGS, "rule of scope").unwrap_or_default()
                }
                ("@scope", _) => self.expected(&section, "one rule of scope", "@scope sequential"),
                ("@exports", _) => self.exports(&section, settings.exports.get_or_insert_default()),
                ("@precedence", _) => settings.levels = self.levels(&section),
                ("@on", _) => self.hooks(&section, &mut settings.hooks),
                ("@check", _) => settings.checks.extend(self.named_check(section)),
                _ => self.unknown(section.word, &DIRECTIVES, "`//!` at the top of the file"),
            }
        }
        settings.libraries.extend((!library.is_empty()).then(|| self.file.only(&library)));
    }

    fn expected(&mut self, section: &Section, what: &str, example: &str) {
        let message = format!("expected {what} after {}", words::code(self.text(section.word)));
        self.diags.push(mistake(section.first_line(), message, "here", format!("write `{example}`, for instance")));
    }

    fn one_of<T: Copy>(&mut self, (word, span): (&str, Span), choices: &[(&str, T)], noun: &str) -> Option<T> {
        let found = choices.iter().find(|(name, _)| *name == word).map(|&(_, choice)| choice);
        if found.is_none() {
            let names = Vec::from_iter(choices.iter().map(|(name, _)| words::code(name)));
            let message = format!("there is no {noun} called {}", words::code(word));
            self.diags.push(mistake(span, message, "here", format!("write {}", words::list(&names, "or"))));
        }
        found
    }

    /// `@exports clock, add as +`
    fn exports(&mut self, section: &Section, exports: &mut Vec<(Mention, String)>) {
        let words = Vec::from_iter(section.lines.iter().flat_map(|&line| self.words(line)));
        let mut rest = &words[..];
        while let [name, later @ ..] = rest {
            let (alias, later) =
                if let [("as", _), alias, later @ ..] = later { (alias, later) } else { (name, later) };
            exports.push((mention(*name), alias.0.to_owned()));
            rest = later;
        }
    }

    /// Lines such as `left add subtract`.
    fn levels(&mut self, section: &Section) -> Vec<Level> {
        let level = |&line: &Span| {
            let words = self.words(line);
            let (fixity, grouping) = self.one_of(*words.first()?, &LEVELS, "kind of operator")?;
            Some(Level { fixity, grouping, operators: words[1..].iter().copied().map(mention).collect() })
        };
        section.lines.iter().filter_map(level).collect()
    }

    /// `@on < <= > >=: compare`
    fn hooks(&mut self, section: &Section, hooks: &mut Vec<(Hook, Mention)>) {
        let line = section.lines[0];
        let halves = self
            .text(line)
            .find(':')
            .map(|colon| (line.part(0, colon), Span { start: line.start + colon as u32 + 1, ..line }));
        match halves.map(|(events, function)| (self.words(events), self.words(function))) {
            Some((events, function)) if !events.is_empty() && function.len() == 1 => {
                let events = events.into_iter().filter_map(|event| self.one_of(event, &HOOKS, "hook"));
                hooks.extend(events.map(|hook| (hook, mention(function[0]))));
            }
            _ => self.expected(section, "a hook, `:` and a function of the library", "@on condition: is_true"),
        }
    }

    /// `@check sum: CODE`
    fn named_check(&mut self, mut section: Section) -> Option<(Mention, SourceFile)> {
        let first =
            self.words(section.lines[0]).first().and_then(|&(word, span)| Some((word.strip_suffix(':')?, span)));
        let Some((rule, span)) = first else {
            self.expected(&section, "a rule's name and `:`", "@check name: ...");
            return None;
        };
        section.lines[0].start = span.end;
        Some((mention((rule, span.part(0, rule.len()))), self.file.only(&section.lines)))
    }
}
