//! A grammar that is read at run time. None can make it panic, overflow its stack or hang.

mod attempts;
mod first_set;
mod index;
mod matcher;
mod mistakes;
mod pairs;
pub mod rules;
mod steps;
mod text_stack;
mod tokens;
mod validate;

pub use index::index_grammar;
pub use steps::Reporting;
pub use tokens::grammar_tokens;

use std::cell::Cell;

use super::grammar::{Attempt, Failure, Parsed};
use crate::diagnostics::Diag;
use crate::source::Span;
use crate::stack;
use matcher::Mismatch;
use rules::Rule;
use steps::{RuleNumber, Steps};

pub struct Loaded {
    pub rules: Vec<Rule>,
    steps: Steps,
    work_done: Cell<usize>,
}

impl Loaded {
    /// Validates and compiles the rules.
    pub fn new(rules: Vec<Rule>, reporting: impl Fn(&str) -> Reporting) -> Result<Self, Vec<Diag>> {
        stack::with_parser_room(|| {
            let diags = validate::diags(&rules);
            if diags.is_empty() {
                Ok(Self { steps: Steps::new(&rules, reporting), rules, work_done: Cell::new(0) })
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

    pub fn is_atomic(&self, rule: u32) -> bool {
        let rule = (rule as usize).checked_sub(1).and_then(|index| self.steps.rules.get(index));
        rule.is_some_and(|rule| matches!(rule.kind, rules::RuleType::Atomic | rules::RuleType::CompoundAtomic))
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
        let (number, tag) = (number as RuleNumber, |number| tag(number as usize));
        matcher::parse(&self.steps, number, (text, start), &self.work_done, tag).map_err(|mismatch| match mismatch {
            Mismatch::Expected(at, rules) => {
                Failure::Expected { at, attempts: rules.into_iter().map(attempt).collect() }
            }
            Mismatch::TooDeep(at) => Failure::TooDeep { at },
            Mismatch::OutOfWork(at) => Failure::TooSlow { at },
        })
    }
}
