//! A grammar that is read at run time. None can make it panic, overflow its stack or hang.

mod matcher;
pub mod rules;
mod validate;

use std::sync::Arc;

use super::grammar::{self, Failure, Parsed};
use crate::diagnostics::Problem;
use crate::source::{SourceFile, Span};
use crate::stack;
use matcher::{Matcher, OutOfWork, RuleNumber};
use rules::Rule;

pub struct Loaded {
    pub file: Arc<SourceFile>,
    pub rules: Vec<Rule>,
    matcher: Matcher,
}

impl Loaded {
    pub fn load(file: Arc<SourceFile>) -> Result<Self, Vec<Problem>> {
        stack::with_parser_room(|| {
            let rules = rules::read(&file)?;
            let problems = validate::problems(&rules);
            if problems.is_empty() { Ok(Self { matcher: Matcher::new(&rules), rules, file }) } else { Err(problems) }
        })
    }

    /// In the order of their numbers.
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
        let name = |number: RuleNumber| (number as usize).checked_sub(1).map_or("EOI", |index| &self.rules[index].name);
        match self.matcher.parse(number as RuleNumber, &text[start..]) {
            Ok(result) => {
                grammar::convert(result, start, |number| tag(number as usize), |number| name(number).to_owned())
            }
            Err(OutOfWork(reached)) => Err(Failure::TooSlow { at: start + reached }),
        }
    }
}
