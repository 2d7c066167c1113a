//! What was expected at the furthest place where a match failed. These are pest's rules for choosing that.

use super::steps::{Reporting, RuleNumber};

#[derive(Default)]
pub struct Attempts {
    at: u32,
    /// The rules that failed there. `None` is for one that matched where it was not wanted.
    rules: Vec<Option<RuleNumber>>,
}

/// Where a rule began, and how many attempts had been made there.
#[derive(Clone, Copy)]
pub struct Mark {
    at: u32,
    count: usize,
}

impl Attempts {
    pub fn mark(&self, at: u32) -> Mark {
        Mark { at, count: if at == self.at { self.rules.len() } else { 0 } }
    }

    /// A rule takes the place of the attempts inside it, unless there was only one.
    pub fn add(&mut self, mark: Mark, rule: Option<RuleNumber>, reporting: Reporting) {
        let inside = self.mark(mark.at).count.saturating_sub(mark.count);
        if mark.at >= self.at && (inside != 1 || reporting == Reporting::ByOwnName) {
            self.at = mark.at;
            self.rules.truncate(mark.count);
            self.rules.push(rule);
        }
    }

    pub fn into_expected(self) -> (usize, Vec<RuleNumber>) {
        let mut rules = Vec::from_iter(self.rules.into_iter().flatten());
        rules.sort_unstable();
        rules.dedup();
        (self.at as usize, rules)
    }
}
