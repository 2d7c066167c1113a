//! A grammar that is read at run time. None can make it panic, overflow its stack or hang.

mod first_set;
mod index;
mod matcher;
pub mod rules;
mod steps;
mod validate;

pub use index::{grammar_tokens, index_grammar};

use std::cell::Cell;
use std::ops::Range;

use super::grammar::{self, Attempt, Failure, Parsed};
use super::tree::FlatPairs;
use crate::diagnostics::Diag;
use crate::source::Span;
use crate::stack;
use matcher::{Match, OutOfWork};
use rules::{Rule, RuleType};
use steps::{RuleNumber, Steps};

pub struct Loaded {
    pub rules: Vec<Rule>,
    steps: Steps,
    work_done: Cell<usize>,
}

impl Loaded {
    /// Validates and compiles the rules. A failure never names a `transparent` rule, but what was expected inside it.
    pub fn new(rules: Vec<Rule>, transparent: &[&str]) -> Result<Self, Vec<Diag>> {
        stack::with_parser_room(|| {
            let diags = validate::diags(&rules);
            if diags.is_empty() {
                Ok(Self { steps: Steps::new(&rules, transparent), rules, work_done: Cell::new(0) })
            } else {
                Err(diags)
            }
        })
    }

    /// Lifts the limit on backtracking, which the compiled form of the same grammar does not have.
    pub fn trust(&mut self) {
        self.steps.initial_work = usize::MAX / 2;
    }

    /// Leaves it to the compiled form of the same grammar to say why a match failed, which it does sooner.
    pub fn pair_with_compiled(&mut self) {
        self.steps.has_compiled_form = true;
    }

    pub fn has_compiled_form(&self) -> bool {
        self.steps.has_compiled_form
    }

    /// A counter of the matcher's steps, which may wrap.
    pub fn work_done(&self) -> usize {
        self.work_done.get()
    }

    /// The names of the rules, in the order of their numbers.
    pub fn rule_names(&self) -> impl Iterator<Item = &str> {
        std::iter::once("EOI").chain(self.rules.iter().map(|rule| rule.name.as_str()))
    }

    pub fn number(&self, rule: &str) -> Option<usize> {
        self.rule_names().position(|name| name == rule)
    }

    pub fn definition(&self, rule: &str) -> Option<Span> {
        self.rules.iter().find(|own| own.name == rule).map(|own| own.span)
    }

    /// Matches the rule of this `number` at byte `start`.
    pub fn parse<R: Copy>(&self, number: usize, text: &str, start: usize, tag: impl Fn(usize) -> R) -> Parsed<R> {
        let attempt = |number: RuleNumber| match (number as usize).checked_sub(self.rules.len() + 1) {
            Some(token) => Attempt::Literal(self.steps.tokens[token].clone()),
            None => Attempt::Rule(self.rule_names().nth(number as usize).unwrap_or_default().to_owned()),
        };
        let Match { result, trailing_trivia } =
            matcher::parse(&self.steps, number as RuleNumber, &text[start..], &self.work_done)
                .map_err(|OutOfWork(reached)| Failure::TooSlow { at: start + reached })?;
        let end_of_text = |rule: RuleNumber, tail: Range<usize>, _| match trailing_trivia
            .binary_search_by_key(&tail.end, |trivia| trivia.end)
        {
            Ok(index) if self.skips_trivia(rule) => trailing_trivia[index].start.max(tail.start),
            _ => tail.end,
        };
        let pairs = result.map_err(|error| grammar::failure(error, start, attempt))?;
        Ok(FlatPairs::new(pairs, start, |number| tag(number as usize), end_of_text))
    }

    fn skips_trivia(&self, number: RuleNumber) -> bool {
        let rule = (number as usize).checked_sub(1).and_then(|index| self.rules.get(index));
        rule.is_some_and(|rule| matches!(rule.kind, RuleType::Normal | RuleType::NonAtomic))
    }
}
