//! What the shared parsing code needs from a grammar.

use std::fmt::Debug;
use std::ops::Range;

use pest::RuleType;
use pest::error::{Error, ErrorVariant, InputLocation};
use pest::iterators::Pairs;

use super::expected::{Expected, Subsumptions};
use super::tree::FlatPairs;

/// The rules that parsing starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// One top-level statement, class or program.
    Item,
    /// Whatever is left after a mistake. Only [`RecoveryStyle::Resume`] has a rule of its own for this.
    Rest,
    Token,
}

/// How a language's statements end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RecoveryStyle {
    /// At a newline or `;`.
    Lines,
    /// At `;`.
    Semicolons,
    /// At `;` or at the `}` of their last block.
    SemicolonsAndBraces,
    /// The language has no statements. After an error, its `rest` rule takes over at the next of these tokens.
    Resume(&'static [&'static str]),
}

/// How a diagnostic speaks of a rule that was expected.
pub enum Wording<'a> {
    /// As a kind of thing, such as a value.
    Category(Expected),
    /// The text that this rule starts with.
    SpellingOf(&'a str),
    Hidden,
}

/// Something that the parser tried to match, and could not.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Attempt {
    /// A rule, by its name.
    Rule(String),
    /// Literal text in a rule that a user wrote.
    Literal(String),
}

#[derive(Clone)]
pub enum Failure {
    /// At byte `at`, none of the rules named matched.
    Expected { at: usize, attempts: Vec<Attempt> },
    /// pest ran out of stack near byte `at`.
    TooDeep { at: usize },
    /// An edited grammar used up its allowance of work near byte `at`.
    TooSlow { at: usize },
}

impl Failure {
    pub fn at(&self) -> usize {
        let (Failure::Expected { at, .. } | Failure::TooDeep { at } | Failure::TooSlow { at }) = self;
        *at
    }
}

pub trait Grammar {
    type Rule: Copy + Debug + PartialEq + 'static;

    /// The language's name, as diagnostics show it.
    const LANGUAGE: &'static str;
    const RECOVERY: RecoveryStyle;
    /// Whether a string literal may contain a line break.
    const MULTILINE_STRINGS: bool = false;

    /// Where the first of a pair is expected, listing the others too would only be noise.
    const SUBSUMES: Subsumptions = &[];

    /// The text of the `.pest` file.
    fn text(&self) -> &str;

    /// The texts of the grammars that this one lies over, lowest first, and then its own.
    fn layers(&self) -> Vec<&str> {
        vec![self.text()]
    }

    /// Whether it is a user's own language, whose tokens, brackets and statements are unknown.
    fn is_user_defined(&self) -> bool {
        false
    }

    /// Whether it is a user's own language that calls itself one, and so has tokens that follow its literals.
    fn has_name(&self) -> bool {
        false
    }

    /// Whether a parse failed at byte `at` only because it looked ahead for something that is yet to be typed.
    fn awaits_more(&self, _text: &str, _at: usize) -> bool {
        false
    }

    /// The bytes of a string literal that are code, such as `n + 1` in `"got {n + 1}"`.
    fn interpolations(&self, _literal: &str) -> Vec<Range<usize>> {
        Vec::new()
    }

    /// The literal text in the rules that a user wrote.
    fn own_words(&self) -> Vec<&str> {
        Vec::new()
    }

    /// Whether `attempt` is an infix operator that a user's grammar has added.
    fn is_added_operator(&self, _attempt: &Attempt) -> bool {
        false
    }

    /// Whether a rule stands only for its text.
    fn is_punctuation(&self, _rule: &str) -> bool {
        false
    }

    /// What the grammar's author wants diagnostics to call a rule.
    fn display_name(&self, _rule: &str) -> Option<&str> {
        None
    }

    /// A counter of the steps that matching has taken, which may wrap. A built-in grammar takes linear time, and does
    /// not count.
    fn work_done(&self) -> usize {
        0
    }

    /// Matches `entry` at byte `start` of `text`.
    fn parse(&self, entry: Entry, text: &str, start: usize) -> Parsed<Self::Rule>;

    /// For a derived parser, this is the name of the variant.
    fn rule_name(&self, rule: Self::Rule) -> String {
        format!("{rule:?}")
    }

    /// Whether a rule counts toward the nesting limit.
    fn nests(&self, rule: Self::Rule) -> bool;

    /// How to speak of a rule whose name is this grammar's own, and not one of the common ones.
    fn wording(&self, rule: &str) -> Option<Wording<'static>>;
}

pub type Parsed<R> = Result<FlatPairs<R>, Failure>;

/// Puts what a built-in grammar's compiled parser made of the text from byte `start` into our own terms.
pub fn convert<P: RuleType, R: Copy>(
    result: Result<Pairs<P>, Error<P>>,
    start: usize,
    rule: impl Fn(P) -> R,
    attempt: impl Fn(P) -> Attempt,
) -> Parsed<R> {
    let pairs = result.map_err(|error| failure(error, start, attempt))?;
    let text = pairs.get_input();
    // A compiled parser does not say what it skipped. But no built-in rule ends in a literal that looks like a comment.
    let end_of_text = |tail: Range<usize>, is_leaf: bool| {
        let rest = text[tail.clone()].trim_start();
        let is_trivia = rest.is_empty() || ["#", "//", "/*"].iter().any(|comment| rest.starts_with(comment));
        if is_trivia && !is_leaf { tail.start } else { tail.end }
    };
    Ok(FlatPairs::new(pairs, start, rule, end_of_text))
}

fn failure<P: RuleType>(error: Error<P>, start: usize, attempt: impl Fn(P) -> Attempt) -> Failure {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let at = start + offset;
    match error.variant {
        ErrorVariant::ParsingError { positives, .. } => {
            Failure::Expected { at, attempts: positives.into_iter().map(attempt).collect() }
        }
        ErrorVariant::CustomError { .. } => Failure::TooDeep { at },
    }
}

/// Runs a parser that `pest_derive` wrote, keeping its own `Rule`.
pub fn parse_derived<P: pest::Parser<R>, R: RuleType>(entry: R, text: &str, start: usize) -> Parsed<R> {
    convert(P::parse(entry, &text[start..]), start, |rule| rule, |rule| Attempt::Rule(format!("{rule:?}")))
}
