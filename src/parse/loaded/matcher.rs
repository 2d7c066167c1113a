//! Matches rules on pest's own parser state, as the code that `pest_derive` writes would.
//!
//! `pest_vm` does this too, but it looks each rule up by name, and can only be stopped by a limit
//! that is shared by the whole process.

use std::cell::{Cell, RefCell};
use std::ops::Range;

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

pub struct Match<'i> {
    pub result: Result<Pairs<'i, RuleNumber>, Error<RuleNumber>>,
    /// The runs of trivia after which nothing more was read, in order. pest counts them as part of the match.
    pub trailing_trivia: Vec<Range<usize>>,
}

/// Matches a rule, and adds the steps that it takes to `work_done`.
pub fn parse<'i>(
    steps: &Steps,
    rule: RuleNumber,
    text: &'i str,
    work_done: &Cell<usize>,
) -> Result<Match<'i>, OutOfWork> {
    let attempt = |pass| {
        let work_left = Cell::new(steps.initial_work);
        let (furthest, pops, trailing_trivia) = Default::default();
        let work_granted = work_left.clone();
        let run = Run { steps, text: text.as_bytes(), pass, work_left, work_granted, furthest, pops, trailing_trivia };
        let result = pest::state(text, |state| run.rule(rule, state));
        work_done.set(work_done.get().wrapping_add(run.work_granted.get().wrapping_sub(run.work_left.get())));
        if run.work_left.get() == 0 {
            return Err(OutOfWork(run.furthest.get()));
        }
        let mut trailing_trivia = run.trailing_trivia.into_inner();
        trailing_trivia.sort_unstable_by_key(|trivia: &Range<usize>| trivia.end);
        Ok(Match { result, trailing_trivia })
    };
    match attempt(Pass::Quick)? {
        Match { result: Err(_), .. } if !steps.has_compiled_form => attempt(Pass::Explaining),
        found => Ok(found),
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
    work_granted: Cell<usize>,
    furthest: Cell<usize>,
    /// How often the stack has been popped, which is progress of a kind.
    pops: Cell<usize>,
    trailing_trivia: RefCell<Vec<Range<usize>>>,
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
            self.work_granted.set(self.work_granted.get().wrapping_add(self.work_left.get() - left));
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
            Action::PushLiteral(text) => state.stack_push_literal(text.clone()),
            Action::Pop(pop) => pop(state).inspect(|_| self.pops.set(self.pops.get() + 1)),
            Action::Lookahead(is_wanted, inner) => state.lookahead(*is_wanted, |state| self.step(inner, state)),
            Action::Sequence(steps) => state.sequence(|state| {
                steps[1..]
                    .iter()
                    .try_fold(self.step(&steps[0], state)?, |state, step| self.step_after_trivia(step, state))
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
        for turn in 0..most.unwrap_or(least.saturating_add(1)) {
            let matched = if turn > 0 { self.step_after_trivia(inner, state) } else { self.step(inner, state) };
            state = match matched {
                Ok(state) if turn == least && most.is_none() => {
                    return self.as_often_as_possible(state, |state| {
                        state.sequence(|state| self.step(inner, self.skip(state)?))
                    });
                }
                Ok(state) => state,
                Err(state) if turn < least => return Err(state),
                // The first turn skipped no trivia, so the second may still match.
                Err(state) if turn == 0 => state,
                Err(state) => return Ok(state),
            };
        }
        Ok(state)
    }

    /// Repeats a match. A turn that makes no progress is the last, since pest's own `repeat` would never end.
    fn as_often_as_possible<'i>(&self, mut state: State<'i>, turn: impl Fn(State<'i>) -> Matched<'i>) -> Matched<'i> {
        loop {
            let (start, pops) = (state.position().pos(), self.pops.get());
            match turn(state) {
                Ok(further) if further.position().pos() > start || self.pops.get() > pops => state = further,
                Ok(last) | Err(last) => return Ok(last),
            }
        }
    }

    #[inline(always)]
    fn step_after_trivia<'i>(&self, step: &Step, state: State<'i>) -> Matched<'i> {
        let start = state.position().pos();
        let state = self.skip(state)?;
        let end = state.position().pos();
        let matched = self.step(step, state);
        let (Ok(after) | Err(after)) = &matched;
        if start < end && after.position().pos() == end {
            let mut trailing = self.trailing_trivia.borrow_mut();
            if trailing.last() != Some(&(start..end)) {
                trailing.push(start..end);
            }
        }
        matched
    }

    fn skip<'i>(&self, state: State<'i>) -> Matched<'i> {
        if state.atomicity() != Atomicity::NonAtomic || !self.can_start(&self.steps.skipped, &state) {
            return Ok(state);
        }
        self.as_often_as_possible(state, |state| self.step(&self.steps.skipped, state))
    }
}
