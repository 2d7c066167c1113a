//! Matches rules as the code that `pest_derive` writes would, and makes the same pairs.
//!
//! `pest_vm` does this too, but it looks each rule up by name, remembers nothing, and can only be stopped by a limit
//! that is shared by the whole process.
//!
//! A rule such as `sum = { term ~ "+" ~ sum | term }` matches `term` twice, and so takes exponential time on nested
//! input. A match that is taking many steps for each byte therefore starts to memoise its rules, as a packrat parser does.

use std::cell::Cell;

use foldhash::HashMap;

use super::attempts::Attempts;
use super::pairs::{Link, PairArena};
use super::rules::RuleType;
use super::steps::{Action, EOI, Reporting, RuleNumber, Step, Steps};
use super::text_stack::{StackTop, TextStacks};
use crate::parse::tree::FlatPairs;
use crate::stack::StackLimit;

/// The steps that each newly matched byte adds to the budget. The built-in grammar needs far fewer.
const WORK_PER_BYTE: usize = 20_000;
/// Memoising starts after this many steps, plus so many for each byte.
const STEPS_BEFORE_MEMOISING: usize = 20_000;
const STEPS_PER_BYTE_BEFORE_MEMOISING: usize = 500;
/// These two bound the memory of a match that memoises.
const MAX_MEMOISED: usize = 1 << 20;
const MAX_ABANDONED_PAIRS: usize = 1 << 23;

/// Why a match failed, and at which byte.
pub enum Mismatch {
    Expected(usize, Vec<RuleNumber>),
    TooDeep(usize),
    OutOfWork(usize),
}

/// Matches a rule at byte `start`, and adds the steps that it takes to `work_done`.
pub fn parse<R: Copy>(
    steps: &Steps,
    rule: RuleNumber,
    (text, start): (&str, usize),
    work_done: &Cell<usize>,
    tag: impl Fn(RuleNumber) -> R,
) -> Result<FlatPairs<R>, Mismatch> {
    let mut quick = Run::<false>::new(steps, &text[start..]);
    if quick.finish(rule, start, work_done)? {
        return Ok(quick.pairs.flatten(quick.cursor.last_pair, start, start + quick.cursor.at as usize, tag));
    }
    let mut explaining = Run::<true>::new(steps, &text[start..]);
    if !steps.has_compiled_form {
        explaining.finish(rule, start, work_done)?;
    }
    let (at, rules) = explaining.attempts.into_expected();
    Err(Mismatch::Expected(start + at, rules))
}

/// How far a match has got. A step that fails leaves it as it was.
#[derive(Clone, Copy, Default)]
struct Cursor {
    at: u32,
    /// The end of the last thing that was read, other than trivia.
    text_end: u32,
    stack: StackTop,
    /// The last pair so far inside the rule that is being matched.
    last_pair: Link,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Atomicity {
    Atomic,
    CompoundAtomic,
    NonAtomic,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Lookahead {
    None,
    Positive,
    Negative,
}

/// All that the result of a rule depends on.
type MemoKey = (RuleNumber, u32, StackTop, Atomicity, Lookahead);

/// The state of one match. One that `EXPLAINS` records what was expected. Any other passes over whatever cannot start
/// at the next byte.
struct Run<'m, const EXPLAINS: bool> {
    steps: &'m Steps,
    text: &'m str,
    cursor: Cursor,
    atomicity: Atomicity,
    lookahead: Lookahead,
    pairs: PairArena,
    stacks: TextStacks<'m>,
    attempts: Attempts,
    /// For each rule that has been tried since memoising began, the last pair before it and the cursor after it.
    memo: Option<HashMap<MemoKey, Option<(Link, Cursor)>>>,
    floor: StackLimit,
    furthest: usize,
    steps_taken: usize,
    /// The count of steps at which the budget is next looked at, and the count at which it is spent.
    next_review: usize,
    step_limit: usize,
    abandoned: Option<fn(usize) -> Mismatch>,
}

impl<'m, const EXPLAINS: bool> Run<'m, EXPLAINS> {
    fn new(steps: &'m Steps, text: &'m str) -> Self {
        Self {
            steps,
            text,
            cursor: Cursor::default(),
            atomicity: Atomicity::NonAtomic,
            lookahead: Lookahead::None,
            pairs: PairArena::default(),
            stacks: TextStacks::default(),
            attempts: Attempts::default(),
            memo: None,
            floor: StackLimit::of_this_stack(),
            furthest: 0,
            steps_taken: 0,
            next_review: 0,
            step_limit: steps.initial_work,
            abandoned: None,
        }
    }

    fn finish(&mut self, rule: RuleNumber, start: usize, work_done: &Cell<usize>) -> Result<bool, Mismatch> {
        let has_matched = self.rule(rule);
        work_done.set(work_done.get().wrapping_add(self.steps_taken));
        self.abandoned.map_or(Ok(has_matched), |reason| Err(reason(start + self.furthest)))
    }

    /// Looks at the budget and the native stack, and returns whether the match may go on. Only progress earns more steps.
    #[cold]
    fn review(&mut self) -> bool {
        const STEPS_BETWEEN_REVIEWS: usize = 64;
        let at = self.cursor.at as usize;
        if at > self.furthest {
            let most = self.steps_taken + self.steps.initial_work + at * (WORK_PER_BYTE / 100);
            self.step_limit = most.min(self.step_limit + (at - self.furthest) * WORK_PER_BYTE);
            self.furthest = at;
        }
        if self.steps_taken > STEPS_BEFORE_MEMOISING + self.furthest * STEPS_PER_BYTE_BEFORE_MEMOISING {
            self.memo.get_or_insert_default();
            self.stacks.share_equal_stacks();
        }
        let has_too_many_pairs = self.pairs.len() > MAX_ABANDONED_PAIRS + 16 * self.furthest;
        if self.floor.is_reached() {
            self.abandoned.get_or_insert(Mismatch::TooDeep);
        } else if self.steps_taken > self.step_limit || has_too_many_pairs {
            self.abandoned.get_or_insert(Mismatch::OutOfWork);
        }
        self.next_review = if self.abandoned.is_some() { 0 } else { self.steps_taken + STEPS_BETWEEN_REVIEWS };
        self.abandoned.is_none()
    }

    #[inline(always)]
    fn rest(&self) -> &'m [u8] {
        &self.text.as_bytes()[self.cursor.at as usize..]
    }

    #[inline(always)]
    fn advance(&mut self, bytes: usize) -> bool {
        self.cursor.at += bytes as u32;
        self.cursor.text_end = self.cursor.at;
        true
    }

    #[inline(always)]
    fn literal(&mut self, text: &str) -> bool {
        text.is_empty() || self.rest().starts_with(text.as_bytes()) && self.advance(text.len())
    }

    #[inline(always)]
    fn character(&mut self, fits: impl FnOnce(char) -> bool) -> bool {
        let next = self.text[self.cursor.at as usize..].chars().next();
        next.is_some_and(|next| fits(next) && self.advance(next.len_utf8()))
    }

    #[inline(always)]
    fn can_start(&self, step: &Step) -> bool {
        EXPLAINS || step.start.admits(self.rest().first().copied())
    }

    #[inline(always)]
    fn step(&mut self, step: &'m Step) -> bool {
        self.can_start(step) && self.act(&step.action)
    }

    /// Runs `steps`, and puts the cursor back if they fail.
    #[inline(always)]
    fn all_or_nothing(&mut self, steps: impl FnOnce(&mut Self) -> bool) -> bool {
        let (before, pair_count) = (self.cursor, self.pairs.len());
        let has_matched = steps(self);
        if !has_matched {
            self.cursor = before;
            if self.memo.is_none() {
                self.pairs.truncate(pair_count);
            }
        }
        has_matched
    }

    fn act(&mut self, action: &'m Action) -> bool {
        self.steps_taken += 1;
        if self.steps_taken >= self.next_review && !self.review() {
            return false;
        }
        match action {
            Action::Text(text) => self.literal(text),
            Action::TextInAnyCase(text) => {
                let next = self.rest().get(..text.len());
                next.is_some_and(|next| next.eq_ignore_ascii_case(text.as_bytes())) && self.advance(text.len())
            }
            Action::Ranges(ranges) => {
                self.character(|next| ranges.iter().any(|&(first, last)| (first..=last).contains(&next)))
            }
            Action::Property(has) => self.character(has),
            Action::Start => self.cursor.at == 0,
            Action::End => self.pair(EOI, Reporting::Usual, |this| this.rest().is_empty()),
            Action::Rule(number) if self.memo.is_some() => self.memoised_rule(*number),
            Action::Rule(number) => self.rule(*number),
            Action::Sequence(steps) => self.all_or_nothing(|this| {
                this.step(&steps[0]) && steps[1..].iter().all(|step| this.step_after_trivia(step))
            }),
            Action::Choice(steps) => steps.iter().any(|step| self.step(step)),
            Action::Repeat(inner, 0, Some(1)) => self.step(inner) | true,
            Action::Repeat(inner, least, most) => self.all_or_nothing(|this| this.repeat(inner, *least, *most)),
            Action::Lookahead(is_wanted, inner) => self.look_ahead(*is_wanted, inner),
            Action::Token(number, text, unless_before) => {
                let unless_before = unless_before.as_deref().filter(|_| self.atomicity == Atomicity::NonAtomic);
                let whole = |this: &mut Self| {
                    this.all_or_nothing(|this| {
                        this.step(text) && unless_before.is_none_or(|more| this.look_ahead(false, more))
                    })
                };
                self.attempt(*number, Reporting::Usual, whole)
            }
            Action::UnlessLonger(longer, inner) => {
                !longer.iter().any(|operator| self.rest().starts_with(operator.as_bytes())) && self.step(inner)
            }
            _ => self.act_on_stack(action),
        }
    }

    #[inline(never)]
    fn act_on_stack(&mut self, action: &'m Action) -> bool {
        let (start, top) = (self.cursor.at as usize, self.cursor.stack);
        let read = |this: &mut Self, texts: Option<Vec<&str>>| {
            texts.is_some_and(|texts| this.all_or_nothing(|this| texts.iter().all(|text| this.literal(text))))
        };
        let new_top = match action {
            Action::Push(inner) => self
                .step(inner)
                .then(|| self.stacks.push(self.cursor.stack, &self.text[start..self.cursor.at as usize])),
            Action::PushLiteral(text) => Some(self.stacks.push(top, text)),
            Action::Peek(-1, None) => self.stacks.pop(top).filter(|(text, _)| self.literal(text)).map(|_| top),
            Action::Peek(first, end) => read(self, self.stacks.slice(top, *first, *end)).then_some(top),
            Action::PeekAll => read(self, Some(self.stacks.texts(top).collect())).then_some(top),
            Action::PopAll => read(self, Some(self.stacks.texts(top).collect())).then_some(StackTop::default()),
            Action::Pop => self.stacks.pop(top).filter(|(text, _)| self.literal(text)).map(|(_, under)| under),
            _ => self.stacks.pop(top).map(|(_, under)| under),
        };
        new_top.inspect(|&top| self.cursor.stack = top).is_some()
    }

    fn look_ahead(&mut self, is_wanted: bool, inner: &'m Step) -> bool {
        let (before, outer) = (self.cursor, self.lookahead);
        let is_negative = (outer == Lookahead::Negative) == is_wanted;
        self.lookahead = if is_negative { Lookahead::Negative } else { Lookahead::Positive };
        let has_matched = self.step(inner);
        (self.cursor, self.lookahead) = (before, outer);
        has_matched == is_wanted
    }

    #[inline(always)]
    fn with_atomicity(&mut self, atomicity: Atomicity, body: impl FnOnce(&mut Self) -> bool) -> bool {
        let outer = std::mem::replace(&mut self.atomicity, atomicity);
        let has_matched = body(self);
        self.atomicity = outer;
        has_matched
    }

    fn rule(&mut self, number: RuleNumber) -> bool {
        let rule = &self.steps.rules[number as usize - 1];
        let (outer, inner) = match (rule.kind, rule.is_trivia) {
            (RuleType::Silent, false) => return self.attempt(number, rule.reporting, |this| this.step(&rule.step)),
            (RuleType::Silent, true) => return self.with_atomicity(Atomicity::Atomic, |this| this.step(&rule.step)),
            (RuleType::Normal, false) => (self.atomicity, self.atomicity),
            (RuleType::CompoundAtomic, _) => (Atomicity::CompoundAtomic, Atomicity::CompoundAtomic),
            (RuleType::NonAtomic, false) => (Atomicity::NonAtomic, Atomicity::NonAtomic),
            (RuleType::Atomic, _) | (_, true) => (self.atomicity, Atomicity::Atomic),
        };
        let body = |this: &mut Self| {
            let (start, has_matched) = (this.cursor.at, this.with_atomicity(inner, |this| this.step(&rule.step)));
            // An atomic rule skips nothing, so all that it has matched is its text.
            if has_matched && inner != Atomicity::NonAtomic && this.cursor.at > start {
                this.cursor.text_end = this.cursor.at;
            }
            has_matched
        };
        self.with_atomicity(outer, |this| this.pair(number, rule.reporting, body))
    }

    /// Runs the `body` of a rule, and makes a pair of what it matches.
    #[inline(always)]
    fn pair(&mut self, number: RuleNumber, reporting: Reporting, body: impl FnOnce(&mut Self) -> bool) -> bool {
        let makes_pair = !EXPLAINS && self.lookahead == Lookahead::None && self.atomicity != Atomicity::Atomic;
        let Cursor { at: start, last_pair: previous, .. } = self.cursor;
        if makes_pair {
            self.cursor.last_pair = Link::default();
        }
        let has_matched = self.attempt(number, reporting, body);
        if makes_pair && has_matched {
            self.cursor.text_end = self.cursor.text_end.max(start);
            self.cursor.last_pair =
                self.pairs.add(number, start..self.cursor.text_end, self.cursor.last_pair, previous);
        } else if makes_pair {
            self.cursor.last_pair = previous;
        }
        has_matched
    }

    /// Runs the `body` of a rule or a token, and notes that it was expected if it fails.
    #[inline(always)]
    fn attempt(&mut self, number: RuleNumber, reporting: Reporting, body: impl FnOnce(&mut Self) -> bool) -> bool {
        if !EXPLAINS || reporting == Reporting::Transparent || self.atomicity == Atomicity::Atomic {
            return body(self);
        }
        let (mark, is_negated) = (self.attempts.mark(self.cursor.at), self.lookahead == Lookahead::Negative);
        let has_matched = body(self);
        if has_matched == is_negated {
            self.attempts.add(mark, (!is_negated).then_some(number), reporting);
        }
        has_matched
    }

    #[inline(never)]
    fn memoised_rule(&mut self, number: RuleNumber) -> bool {
        let before = self.cursor;
        let key = (number, before.at, before.stack, self.atomicity, self.lookahead);
        match self.memo.as_ref().and_then(|memo| memo.get(&key)).copied() {
            Some(Some((previous, after))) => {
                let last_pair = self.pairs.copy_run(previous, after.last_pair, before.last_pair);
                let text_end = if after.text_end > before.at { after.text_end } else { before.text_end };
                self.cursor = Cursor { last_pair, text_end, ..after };
                true
            }
            Some(None) => self.attempt(number, self.steps.rules[number as usize - 1].reporting, |_| false),
            None => {
                let has_matched = self.rule(number);
                let memo = self.memo.get_or_insert_default();
                if memo.len() == MAX_MEMOISED {
                    memo.clear();
                }
                memo.insert(key, has_matched.then_some((before.last_pair, self.cursor)));
                has_matched
            }
        }
    }

    /// As pest writes it out: `x{2,}` is `x ~ x ~ x*`, and `x{1,3}` is `x ~ x? ~ x?`.
    fn repeat(&mut self, inner: &'m Step, least: u32, most: Option<u32>) -> bool {
        for turn in 0..most.unwrap_or(least.saturating_add(1)) {
            match if turn > 0 { self.step_after_trivia(inner) } else { self.step(inner) } {
                true if turn == least && most.is_none() => {
                    self.as_often_as_possible(|this| {
                        this.atomicity != Atomicity::NonAtomic && this.pass_single_bytes(inner)
                            || this.all_or_nothing(|this| this.step_after_trivia(inner))
                    });
                }
                false if turn < least => return false,
                // The first turn skipped no trivia, so the second may still match.
                false if turn > 0 => break,
                _ => {}
            }
        }
        true
    }

    /// Matches a step many times at once, for as long as it would take one byte each time. Returns whether it took any.
    #[inline(always)]
    fn pass_single_bytes(&mut self, step: &Step) -> bool {
        let count =
            if EXPLAINS { 0 } else { self.rest().iter().take_while(|&&byte| step.single_bytes.has(byte)).count() };
        self.steps_taken += count;
        count > 0 && self.advance(count)
    }

    /// Repeats a match. A turn that makes no progress is the last, since pest's own `repeat` would never end.
    #[inline(always)]
    fn as_often_as_possible(&mut self, turn: impl Fn(&mut Self) -> bool) {
        loop {
            let Cursor { at, stack, .. } = self.cursor;
            if !turn(self) || self.cursor.at == at && self.stacks.depth(self.cursor.stack) >= self.stacks.depth(stack) {
                return;
            }
        }
    }

    #[inline(always)]
    fn step_after_trivia(&mut self, step: &'m Step) -> bool {
        if self.atomicity == Atomicity::NonAtomic && self.can_start(&self.steps.skipped) {
            self.skip_trivia();
        }
        self.step(step)
    }

    #[inline(never)]
    fn skip_trivia(&mut self) {
        let text_end = self.cursor.text_end;
        self.as_often_as_possible(|this| this.pass_single_bytes(&this.steps.skipped) || this.step(&this.steps.skipped));
        self.cursor.text_end = text_end;
    }
}
