//! Matches rules on pest's own parser state, as the code that `pest_derive` writes would.
//!
//! `pest_vm` does this too, but it looks each rule up by name, and can only be stopped by a limit
//! that is shared by the whole process.

use std::cell::Cell;

use pest::error::Error;
use pest::iterators::Pairs;
use pest::{Atomicity, MatchDir};

use super::rules::RuleType;
use super::steps::{Action, Matched, RuleNumber, State, Step, Steps};

/// A match was abandoned when its work ran out. It had got as far as this byte.
pub struct OutOfWork(pub usize);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    /// Skips whatever cannot start at the next byte, and so cannot say what was expected.
    Quick,
    Explaining,
}

pub fn parse<'i>(
    steps: &Steps,
    rule: RuleNumber,
    text: &'i str,
) -> Result<Result<Pairs<'i, RuleNumber>, Error<RuleNumber>>, OutOfWork> {
    let attempt = |pass| {
        let run = Run {
            steps,
            text: text.as_bytes(),
            pass,
            work_left: Cell::new(steps.initial_work),
            furthest: Cell::new(0),
        };
        let result = pest::state(text, |state| run.rule(rule, state));
        if run.work_left.get() == 0 { Err(OutOfWork(run.furthest.get())) } else { Ok(result) }
    };
    match attempt(Pass::Quick)? {
        Err(_) if !steps.has_compiled_form => attempt(Pass::Explaining),
        result => Ok(result),
    }
}

/// The steps that each newly matched byte adds to the budget. The built-in grammar needs far fewer.
const WORK_PER_BYTE: usize = 20_000;

/// The state of one match. Exponential backtracking makes no progress, and so uses up its budget.
struct Run<'m> {
    steps: &'m Steps,
    text: &'m [u8],
    pass: Pass,
    work_left: Cell<usize>,
    furthest: Cell<usize>,
}

impl Run<'_> {
    fn rule<'i>(&self, number: RuleNumber, state: State<'i>) -> Matched<'i> {
        let state = state.check_stack_limit()?;
        let (kind, step) = &self.steps.rules[number as usize - 1];
        let body = |state| self.step(step, state);
        let atomic_body = |state: State<'i>| state.atomic(Atomicity::Atomic, body);
        match (kind, self.steps.trivia.contains(&number)) {
            (RuleType::Silent, false) => body(state),
            (RuleType::Silent, true) => atomic_body(state),
            (RuleType::Normal, false) if self.pass == Pass::Explaining && self.steps.transparent.contains(&number) => {
                body(state)
            }
            (RuleType::Normal, false) => state.rule(number, body),
            (RuleType::CompoundAtomic, _) => state.atomic(Atomicity::CompoundAtomic, |state| state.rule(number, body)),
            (RuleType::NonAtomic, false) => state.atomic(Atomicity::NonAtomic, |state| state.rule(number, body)),
            (RuleType::Atomic, _) | (_, true) => state.rule(number, atomic_body),
        }
    }

    /// Spends one step, and returns whether the budget allowed it.
    #[inline(always)]
    fn spend_work(&self, position: usize) -> bool {
        let left = self.work_left.get();
        if position > self.furthest.get() && left > 0 {
            let earned = (position - self.furthest.replace(position)) * WORK_PER_BYTE;
            self.work_left.set((left + earned).min(self.steps.initial_work + position * WORK_PER_BYTE / 100));
        } else {
            self.work_left.set(left.saturating_sub(1));
        }
        left > 0
    }

    #[inline(always)]
    fn can_start(&self, step: &Step, state: &State) -> bool {
        step.start.admits(self.text.get(state.position().pos()).copied()) || self.pass == Pass::Explaining
    }

    #[inline(always)]
    fn step<'i>(&self, step: &Step, state: State<'i>) -> Matched<'i> {
        if self.can_start(step, &state) { self.act(&step.action, state) } else { Err(state) }
    }

    fn act<'i>(&self, action: &Action, state: State<'i>) -> Matched<'i> {
        if !self.spend_work(state.position().pos()) {
            return Err(state);
        }
        match action {
            Action::Text(text) => state.match_string(text),
            Action::TextInAnyCase(text) => state.match_insensitive(text),
            Action::Ranges(ranges) => {
                state.match_char_by(|found| ranges.iter().any(|&(first, last)| first <= found && found <= last))
            }
            Action::Property(has) => state.match_char_by(has),
            Action::Native(native) => native(state),
            Action::Rule(number) => self.rule(*number, state),
            Action::Peek(start, end) => state.stack_match_peek_slice(*start, *end, MatchDir::BottomToTop),
            Action::Push(inner) => state.check_stack_limit()?.stack_push(|state| self.step(inner, state)),
            Action::Lookahead(is_wanted, inner) => state.lookahead(*is_wanted, |state| self.step(inner, state)),
            Action::Sequence(steps) => state.sequence(|state| {
                steps[1..]
                    .iter()
                    .try_fold(self.step(&steps[0], state)?, |state, step| self.step(step, self.skip(state)?))
            }),
            Action::Choice(steps) => {
                let mut state = state;
                for step in steps {
                    state = match self.step(step, state) {
                        Ok(matched) => return Ok(matched),
                        Err(failed) => failed,
                    };
                }
                Err(state)
            }
            Action::Token(number, text, unless_before) => {
                let whole = |state: State<'i>| match unless_before
                    .as_ref()
                    .filter(|_| state.atomicity() == Atomicity::NonAtomic)
                {
                    Some(more) => {
                        state.sequence(|state| self.step(text, state)?.lookahead(false, |state| self.step(more, state)))
                    }
                    None => self.step(text, state),
                };
                match self.pass {
                    Pass::Quick => whole(state),
                    Pass::Explaining => state.rule(*number, whole),
                }
            }
            Action::UnlessLonger(longer, inner) => {
                let rest = &self.text[state.position().pos()..];
                if longer.iter().any(|operator| rest.starts_with(operator.as_bytes())) {
                    Err(state)
                } else {
                    self.step(inner, state)
                }
            }
            Action::Repeat(inner, 0, Some(1)) => state.optional(|state| self.step(inner, state)),
            Action::Repeat(inner, least, most) => state.sequence(|state| self.repeat(inner, *least, *most, state)),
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

    /// Repeats a match. An iteration that reads nothing is the last, since pest's own `repeat` would never end.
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
        if state.atomicity() != Atomicity::NonAtomic || !self.can_start(&self.steps.skipped, &state) {
            return Ok(state);
        }
        self.as_often_as_possible(state, |state| self.step(&self.steps.skipped, state))
    }
}
