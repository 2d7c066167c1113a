//! Matches rules on pest's own parser state, as the code that `pest_derive` writes would.
//!
//! `pest_vm` does this too, but it looks each rule up by name, and can only be stopped by a limit
//! that is shared by the whole process.

use std::cell::Cell;

use foldhash::HashMap;
use pest::{Atomicity, MatchDir, ParseResult, ParserState};

use super::rules::{Pattern, Rule, RuleType};

/// `EOI` is number 0, and the rules follow in order.
pub type RuleNumber = u32;

type State<'i> = Box<ParserState<'i, RuleNumber>>;
type Matched<'i> = ParseResult<State<'i>>;

/// A pattern with its names looked up.
enum Step {
    Text(String),
    TextInAnyCase(String),
    Ranges(Vec<(char, char)>),
    Property(Box<dyn Fn(char) -> bool>),
    Native(for<'i> fn(State<'i>) -> Matched<'i>),
    Rule(RuleNumber),
    Peek(i32, Option<i32>),
    Push(Box<Step>),
    Lookahead(bool, Box<Step>),
    Sequence(Vec<Step>),
    Choice(Vec<Step>),
    Repeat(Box<Step>, u32, Option<u32>),
}

pub fn is_built_in(name: &str) -> bool {
    built_in(name).is_some()
}

fn built_in(name: &str) -> Option<Step> {
    let ranges = |ranges: &[(char, char)]| Step::Ranges(ranges.to_vec());
    Some(match name {
        "ANY" => Step::Native(|state| state.skip(1)),
        "EOI" => Step::Native(|state| state.rule(0, |state| state.end_of_input())),
        "SOI" => Step::Native(|state| state.start_of_input()),
        "PEEK_ALL" => Step::Native(|state| state.stack_match_peek()),
        "POP_ALL" => Step::Native(|state| state.restore_on_err(|state| state.stack_match_pop())),
        "DROP" => Step::Native(|state| state.stack_drop()),
        "NEWLINE" => Step::Choice(["\n", "\r\n", "\r"].map(|end| Step::Text(end.to_owned())).into()),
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
        _ => Step::Property(pest::unicode::by_name(name)?),
    })
}

pub struct Matcher {
    rules: Vec<(RuleType, Step)>,
    /// `WHITESPACE` and `COMMENT`, where there are such rules.
    trivia: Vec<RuleNumber>,
    /// Any one of those.
    skipped: Step,
}

/// A match was abandoned when its work ran out. It had got as far as this byte.
pub struct OutOfWork(pub usize);

impl Matcher {
    /// The rules must have been validated.
    pub fn new(rules: &[Rule]) -> Self {
        let numbers: HashMap<&str, RuleNumber> = rules.iter().map(|rule| rule.name.as_str()).zip(1..).collect();
        let trivia: Vec<_> = ["WHITESPACE", "COMMENT"].iter().filter_map(|name| numbers.get(name).copied()).collect();
        let skipped = Step::Choice(trivia.iter().copied().map(Step::Rule).collect());
        Self {
            rules: rules.iter().map(|rule| (rule.kind, compile(&rule.pattern, &numbers))).collect(),
            trivia,
            skipped,
        }
    }

    pub fn parse<'i>(
        &self,
        rule: RuleNumber,
        text: &'i str,
    ) -> Result<Result<pest::iterators::Pairs<'i, RuleNumber>, pest::error::Error<RuleNumber>>, OutOfWork> {
        let run = Run { matcher: self, work_left: Cell::new(FIRST_WORK), furthest: Cell::new(0) };
        let result = pest::state(text, |state| run.rule(rule, state));
        if run.work_left.get() == 0 { Err(OutOfWork(run.furthest.get())) } else { Ok(result) }
    }
}

fn compile(pattern: &Pattern, numbers: &HashMap<&str, RuleNumber>) -> Step {
    let boxed = |inner| Box::new(compile(inner, numbers));
    let each = || pattern.children().into_iter().map(|inner| compile(inner, numbers)).collect();
    match pattern {
        Pattern::Text(text) => Step::Text(text.clone()),
        Pattern::TextInAnyCase(text) => Step::TextInAnyCase(text.clone()),
        Pattern::Range(first, last) => Step::Ranges(vec![(*first, *last)]),
        Pattern::Rule(name, _) => {
            let own = numbers.get(name.as_str()).map(|&number| Step::Rule(number));
            own.or_else(|| built_in(name)).unwrap_or(Step::Choice(Vec::new()))
        }
        Pattern::Peek(start, end) => Step::Peek(*start, *end),
        Pattern::Push(inner) => Step::Push(boxed(inner)),
        Pattern::Ahead(inner) => Step::Lookahead(true, boxed(inner)),
        Pattern::NotAhead(inner) => Step::Lookahead(false, boxed(inner)),
        Pattern::Sequence(_) => Step::Sequence(each()),
        Pattern::Choice(_) => Step::Choice(each()),
        Pattern::Repeat { inner, least, most, .. } => Step::Repeat(boxed(inner), *least, *most),
    }
}

/// The steps that a match may take without getting further: about a quarter of a second's.
const FIRST_WORK: usize = 20_000_000;
/// What each new byte earns back. It is many times what the built-in grammar needs.
const WORK_PER_BYTE: usize = 20_000;

/// One match. Exponential backtracking gets no further, and so runs out of work.
struct Run<'m> {
    matcher: &'m Matcher,
    work_left: Cell<usize>,
    furthest: Cell<usize>,
}

impl Run<'_> {
    fn rule<'i>(&self, number: RuleNumber, state: State<'i>) -> Matched<'i> {
        let state = state.check_stack_limit()?;
        let (kind, step) = &self.matcher.rules[number as usize - 1];
        let body = |state| self.step(step, state);
        let atomic_body = |state: State<'i>| state.atomic(Atomicity::Atomic, body);
        match (kind, self.matcher.trivia.contains(&number)) {
            (RuleType::Silent, false) => body(state),
            (RuleType::Silent, true) => atomic_body(state),
            (RuleType::Normal, false) => state.rule(number, body),
            (RuleType::CompoundAtomic, _) => state.atomic(Atomicity::CompoundAtomic, |state| state.rule(number, body)),
            (RuleType::NonAtomic, false) => state.atomic(Atomicity::NonAtomic, |state| state.rule(number, body)),
            (RuleType::Atomic, _) | (_, true) => state.rule(number, atomic_body),
        }
    }

    /// Says whether there was any left.
    #[inline(always)]
    fn spend_work(&self, position: usize) -> bool {
        let left = self.work_left.get();
        if position > self.furthest.get() && left > 0 {
            let earned = (position - self.furthest.replace(position)) * WORK_PER_BYTE;
            self.work_left.set((left + earned).min(FIRST_WORK + position * WORK_PER_BYTE / 100));
        } else {
            self.work_left.set(left.saturating_sub(1));
        }
        left > 0
    }

    fn step<'i>(&self, step: &Step, state: State<'i>) -> Matched<'i> {
        if !self.spend_work(state.position().pos()) {
            return Err(state);
        }
        match step {
            Step::Text(text) => state.match_string(text),
            Step::TextInAnyCase(text) => state.match_insensitive(text),
            Step::Ranges(ranges) => {
                state.match_char_by(|found| ranges.iter().any(|&(first, last)| first <= found && found <= last))
            }
            Step::Property(has) => state.match_char_by(has),
            Step::Native(native) => native(state),
            Step::Rule(number) => self.rule(*number, state),
            Step::Peek(start, end) => state.stack_match_peek_slice(*start, *end, MatchDir::BottomToTop),
            Step::Push(inner) => state.check_stack_limit()?.stack_push(|state| self.step(inner, state)),
            Step::Lookahead(is_wanted, inner) => state.lookahead(*is_wanted, |state| self.step(inner, state)),
            Step::Sequence(steps) => state.sequence(|state| {
                steps[1..]
                    .iter()
                    .try_fold(self.step(&steps[0], state)?, |state, step| self.step(step, self.skip(state)?))
            }),
            Step::Choice(steps) => {
                let mut state = state;
                for step in steps {
                    state = match self.step(step, state) {
                        Ok(matched) => return Ok(matched),
                        Err(failed) => failed,
                    };
                }
                Err(state)
            }
            Step::Repeat(inner, 0, Some(1)) => state.optional(|state| self.step(inner, state)),
            Step::Repeat(inner, least, most) => state.sequence(|state| self.repeat(inner, *least, *most, state)),
        }
    }

    /// As pest writes it out: `x{2,}` is `x ~ x ~ x*`, and `x{1,3}` is `x ~ x? ~ x?`.
    fn repeat<'i>(&self, inner: &Step, least: u32, most: Option<u32>, mut state: State<'i>) -> Matched<'i> {
        for turn in 0..most.unwrap_or(least + 1) {
            state = if turn > 0 { self.skip(state)? } else { state };
            state = match self.step(inner, state) {
                Ok(state) if turn == least && most.is_none() => {
                    return self.as_often_as_possible(state, |state| {
                        state.sequence(|state| self.step(inner, self.skip(state)?))
                    });
                }
                Err(state) if turn < least => return Err(state),
                Ok(state) | Err(state) => state,
            };
        }
        Ok(state)
    }

    /// A turn that reads nothing is the last, since pest's own `repeat` would never end.
    fn as_often_as_possible<'i>(&self, mut state: State<'i>, turn: impl Fn(State<'i>) -> Matched<'i>) -> Matched<'i> {
        loop {
            let start = state.position().pos();
            match turn(state) {
                Ok(further) if further.position().pos() > start => state = further,
                Ok(last) | Err(last) => return Ok(last),
            }
        }
    }

    fn skip<'i>(&self, state: State<'i>) -> Matched<'i> {
        if state.atomicity() != Atomicity::NonAtomic {
            return Ok(state);
        }
        self.as_often_as_possible(state, |state| self.step(&self.matcher.skipped, state))
    }
}
