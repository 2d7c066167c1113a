//! Patterns made ready to match: names are looked up, and each knows the bytes that it can start with.

use foldhash::HashMap;

use super::first_set::{AsciiSet, FirstSet};
use super::rules::{Pattern, Rule, RuleType};
use crate::stack;

/// `EOI` is number 0, the rules follow in order, and then the tokens.
pub type RuleNumber = u32;

pub const EOI: RuleNumber = 0;

/// About a quarter of a second's steps.
const INITIAL_WORK: usize = 20_000_000;

/// These two bound the search for [`Step::single_bytes`].
const MAX_DEPTH: usize = 5;
const MAX_CHOICES: usize = 4;

pub struct Step {
    pub action: Action,
    pub start: FirstSet,
    /// The bytes of which, in an atomic rule, the step is sure to match exactly one, with no other effect. They
    /// are known only for a step that is repeated.
    pub single_bytes: AsciiSet,
}

impl Step {
    fn new(action: Action, start: FirstSet) -> Self {
        Self { action, start, single_bytes: AsciiSet::default() }
    }
}

pub enum Action {
    Text(String),
    TextInAnyCase(String),
    Ranges(Vec<(char, char)>),
    Property(Box<dyn Fn(char) -> bool>),
    Start,
    End,
    Rule(RuleNumber),
    Peek(i32, Option<i32>),
    Push(Box<Step>),
    PushLiteral(String),
    PeekAll,
    Pop,
    PopAll,
    Drop,
    Lookahead(bool, Box<Step>),
    Sequence(Vec<Step>),
    Choice(Vec<Step>),
    Repeat(Box<Step>, u32, Option<u32>),
    Token(RuleNumber, Box<Step>, Option<Box<Step>>),
    UnlessLonger(Vec<String>, Box<Step>),
}

pub struct RuleStep {
    pub kind: RuleType,
    pub step: Step,
    /// Whether it is `WHITESPACE` or `COMMENT`.
    pub is_trivia: bool,
    pub reporting: Reporting,
}

/// How a rule that fails appears among the things that were expected.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reporting {
    /// It appears unless a single attempt inside it failed at the same place.
    Usual,
    /// Only the attempts inside it appear.
    Transparent,
    /// It always takes the place of the attempts inside it, even if it is silent.
    ByOwnName,
}

pub struct Steps {
    pub rules: Vec<RuleStep>,
    pub tokens: Vec<String>,
    /// Any one piece of trivia: `WHITESPACE` or `COMMENT`.
    pub skipped: Step,
    /// The steps that a match may take without getting further.
    pub initial_work: usize,
    /// Whether a compiled parser has the same rules, and will say why a match failed.
    pub has_compiled_form: bool,
}

pub fn is_built_in(name: &str) -> bool {
    built_in(name).is_some()
}

fn built_in(name: &str) -> Option<Action> {
    let ranges = |ranges: &[(char, char)]| Action::Ranges(ranges.to_vec());
    Some(match name {
        "ANY" => ranges(&[('\0', char::MAX)]),
        "EOI" => Action::End,
        "SOI" => Action::Start,
        "PEEK_ALL" => Action::PeekAll,
        "POP_ALL" => Action::PopAll,
        "DROP" => Action::Drop,
        // pest's own `PEEK` and `POP` panic on an empty stack. These fail to match.
        "PEEK" => Action::Peek(-1, None),
        "POP" => Action::Pop,
        "NEWLINE" => {
            let step = |text: &str| Step::new(Action::Text(text.to_owned()), FirstSet::ANYTHING);
            Action::Choice(["\n", "\r\n", "\r"].map(step).into())
        }
        "ASCII" => ranges(&[('\0', '\x7f')]),
        "ASCII_DIGIT" => ranges(&[('0', '9')]),
        "ASCII_NONZERO_DIGIT" => ranges(&[('1', '9')]),
        "ASCII_BIN_DIGIT" => ranges(&[('0', '1')]),
        "ASCII_OCT_DIGIT" => ranges(&[('0', '7')]),
        "ASCII_HEX_DIGIT" => ranges(&[('0', '9'), ('a', 'f'), ('A', 'F')]),
        "ASCII_ALPHA_LOWER" => ranges(&[('a', 'z')]),
        "ASCII_ALPHA_UPPER" => ranges(&[('A', 'Z')]),
        "ASCII_ALPHA" => ranges(&[('a', 'z'), ('A', 'Z')]),
        "ASCII_ALPHANUMERIC" => ranges(&[('a', 'z'), ('A', 'Z'), ('0', '9')]),
        _ => Action::Property(pest::unicode::by_name(name)?),
    })
}

impl Steps {
    /// The rules must have been validated.
    pub fn new(rules: &[Rule], reporting: impl Fn(&str) -> Reporting) -> Self {
        let numbers: HashMap<&str, RuleNumber> = rules.iter().map(|rule| rule.name.as_str()).zip(1..).collect();
        let trivia: Vec<_> = ["WHITESPACE", "COMMENT"].iter().filter_map(|name| numbers.get(name).copied()).collect();
        let mut compiler =
            Compiler { rules, numbers, starts: vec![None; rules.len()], trivia: FirstSet::NEVER, tokens: Vec::new() };
        // Trivia may have trivia inside it, but never as its first byte.
        let each: Vec<_> =
            trivia.iter().map(|&number| Step::new(Action::Rule(number), compiler.rule_start(number))).collect();
        compiler.trivia = each.iter().fold(FirstSet::NEVER, |any, one| any.or(one.start));
        compiler.starts.fill(None);
        let mut skipped = Step::new(Action::Choice(each), compiler.trivia);
        // WHITESPACE is tried before COMMENT.
        skipped.single_bytes =
            compiler.single_bytes(&Pattern::Rule("WHITESPACE".to_owned(), Default::default()), MAX_DEPTH);
        let compile = |(rule, number): (&Rule, RuleNumber)| RuleStep {
            kind: rule.kind,
            step: compiler.compile(&rule.pattern),
            is_trivia: trivia.contains(&number),
            reporting: match reporting(&rule.name) {
                Reporting::Usual if rule.kind == RuleType::Silent => Reporting::Transparent,
                other => other,
            },
        };
        let rules = rules.iter().zip(1..).map(compile).collect();
        Self { rules, tokens: compiler.tokens, skipped, initial_work: INITIAL_WORK, has_compiled_form: false }
    }
}

struct Compiler<'r> {
    rules: &'r [Rule],
    numbers: HashMap<&'r str, RuleNumber>,
    starts: Vec<Option<FirstSet>>,
    trivia: FirstSet,
    tokens: Vec<String>,
}

impl Compiler<'_> {
    fn compile(&mut self, pattern: &Pattern) -> Step {
        let mut boxed = |inner: &Pattern| Box::new(self.compile(inner));
        let action = match pattern {
            Pattern::Tagged { inner, .. } => return self.compile(inner),
            Pattern::Text(text) => Action::Text(text.clone()),
            Pattern::TextInAnyCase(text) => Action::TextInAnyCase(text.clone()),
            Pattern::Range(first, last) => Action::Ranges(vec![(*first, *last)]),
            Pattern::Rule(name, _) => {
                let own = self.numbers.get(name.as_str()).map(|&number| Action::Rule(number));
                own.or_else(|| built_in(name)).unwrap_or(Action::Choice(Vec::new()))
            }
            Pattern::Peek(start, end) => Action::Peek(*start, *end),
            Pattern::Push(inner) => Action::Push(boxed(inner)),
            Pattern::PushLiteral(text) => Action::PushLiteral(text.clone()),
            Pattern::Ahead(inner) => Action::Lookahead(true, boxed(inner)),
            Pattern::NotAhead(inner) => Action::Lookahead(false, boxed(inner)),
            Pattern::Sequence(parts) => Action::Sequence(parts.iter().map(|part| *boxed(part)).collect()),
            Pattern::Choice(parts) => Action::Choice(parts.iter().map(|(part, _)| *boxed(part)).collect()),
            Pattern::Repeat { inner, least, most, .. } => {
                let mut turn = boxed(inner);
                turn.single_bytes = self.single_bytes(inner, MAX_DEPTH);
                Action::Repeat(turn, *least, *most)
            }
            Pattern::UnlessLonger { longer, inner } => Action::UnlessLonger(longer.clone(), boxed(inner)),
            Pattern::Token { spelling, text, unless_before } => {
                let (text, unless_before) = (boxed(text), unless_before.as_deref().map(boxed));
                self.tokens.push(spelling.clone());
                Action::Token((self.rules.len() + self.tokens.len()) as RuleNumber, text, unless_before)
            }
        };
        Step::new(action, self.start(pattern))
    }

    /// See [`Step::single_bytes`]. In `!"\"" ~ ANY`, they are all but the quote.
    fn single_bytes(&mut self, pattern: &Pattern, depth: usize) -> AsciiSet {
        let Some(depth) = depth.checked_sub(1) else { return AsciiSet::default() };
        match pattern {
            Pattern::Text(text) if text.len() == 1 => self.start(pattern).ascii_bytes(),
            Pattern::Range(..) => self.start(pattern).ascii_bytes(),
            Pattern::Rule(name, _) => {
                match self.numbers.get(name.as_str()).map(|&number| &self.rules[number as usize - 1]) {
                    Some(rule) if rule.kind == RuleType::Silent => self.single_bytes(&rule.pattern, depth),
                    None if matches!(built_in(name), Some(Action::Ranges(_) | Action::Property(_))) => {
                        self.start(pattern).ascii_bytes()
                    }
                    _ => AsciiSet::default(),
                }
            }
            Pattern::Choice(parts) => {
                let (mut sure, mut taken) = (AsciiSet::default(), AsciiSet::default());
                for (part, _) in parts.iter().take(MAX_CHOICES) {
                    sure = sure.or(self.single_bytes(part, depth).without(taken));
                    taken = taken.or(self.start(part).ascii_bytes());
                }
                sure
            }
            Pattern::Sequence(parts) if let [Pattern::NotAhead(refused), wanted] = &parts[..] => {
                self.single_bytes(wanted, depth).without(self.start(refused).ascii_bytes())
            }
            _ => AsciiSet::default(),
        }
    }

    fn rule_start(&mut self, number: RuleNumber) -> FirstSet {
        let index = number as usize - 1;
        self.starts[index].unwrap_or_else(|| {
            self.starts[index] = Some(FirstSet::ANYTHING);
            let start = stack::with_room(|| self.start(&self.rules[index].pattern));
            *self.starts[index].insert(start)
        })
    }

    fn start(&mut self, pattern: &Pattern) -> FirstSet {
        match pattern {
            Pattern::Text(text) => text
                .chars()
                .next()
                .map_or(FirstSet::EMPTY, |first| FirstSet::of(|other| other == first, first.is_ascii())),
            Pattern::TextInAnyCase(text) => text
                .chars()
                .next()
                .map_or(FirstSet::EMPTY, |first| FirstSet::of(|other| other.eq_ignore_ascii_case(&first), false)),
            Pattern::Range(first, last) => FirstSet::of(|other| (*first..=*last).contains(&other), last.is_ascii()),
            Pattern::Rule(name, _) => match (self.numbers.get(name.as_str()), name.as_str()) {
                (Some(&number), _) => self.rule_start(number),
                (_, "ANY") => FirstSet::of(|_| true, false),
                (_, "NEWLINE") => FirstSet::of(|other| matches!(other, '\n' | '\r'), true),
                (_, "SOI" | "EOI" | "DROP") => FirstSet::EMPTY,
                _ => match built_in(name) {
                    Some(Action::Ranges(ranges)) => {
                        FirstSet::of(|other| ranges.iter().any(|&(first, last)| (first..=last).contains(&other)), true)
                    }
                    Some(Action::Property(has)) => FirstSet::of(has, false),
                    _ => FirstSet::ANYTHING,
                },
            },
            Pattern::Peek(..) => FirstSet::ANYTHING,
            Pattern::NotAhead(_) | Pattern::PushLiteral(_) => FirstSet::EMPTY,
            // Where a repetition has matched nothing, pest may still skip trivia for the next turn.
            Pattern::Repeat { inner, least, most, .. } => {
                let once = self.start(inner).or(if *least == 0 { FirstSet::EMPTY } else { FirstSet::NEVER });
                if once.may_be_empty && *most != Some(1) { once.or(self.trivia) } else { once }
            }
            Pattern::Push(inner)
            | Pattern::Ahead(inner)
            | Pattern::Tagged { inner, .. }
            | Pattern::UnlessLonger { inner, .. }
            | Pattern::Token { text: inner, .. } => self.start(inner),
            Pattern::Choice(parts) => parts.iter().fold(FirstSet::NEVER, |any, (part, _)| any.or(self.start(part))),
            Pattern::Sequence(parts) => {
                let mut start = FirstSet::NEVER;
                for part in parts {
                    let next = self.start(part);
                    start = start.or(next);
                    if !next.may_be_empty {
                        return start.consuming();
                    }
                    start = start.or(self.trivia);
                }
                start.or(FirstSet::EMPTY)
            }
        }
    }
}
