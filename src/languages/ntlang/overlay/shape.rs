//! Static analysis of a rule's pattern: its child rules, its first literals and its number of parts.

use foldhash::HashSet;

use super::layers::Layers;
use crate::parse::loaded::rules::{Pattern, Rule, RuleType};
use crate::stack;

impl Layers {
    /// The rules whose pairs can be direct children of a pair of `parent`.
    pub fn children<'a>(&'a self, parent: &'a Rule) -> Vec<&'a Rule> {
        let mut found = Vec::new();
        let mut seen = HashSet::default();
        let mut work = if parent.kind == RuleType::Atomic { Vec::new() } else { vec![&parent.pattern] };
        while let Some(pattern) = work.pop() {
            match pattern {
                Pattern::Rule(name, _) => {
                    match self.rules.get(name).filter(|_| seen.insert(name)).map(|defined| &defined.rule) {
                        Some(rule) if rule.kind == RuleType::Silent => work.push(&rule.pattern),
                        rule => found.extend(rule),
                    }
                }
                Pattern::Ahead(_) | Pattern::NotAhead(_) | Pattern::Token { .. } => {}
                other => work.extend(other.children().into_iter().rev()),
            }
        }
        found
    }

    /// The literals that a match of the rule can start with.
    pub fn first_literals<'a>(&'a self, rule: &'a Rule) -> Vec<String> {
        let mut found = Vec::new();
        let mut seen = HashSet::default();
        let mut work = vec![&rule.pattern];
        while let Some(pattern) = work.pop() {
            match pattern {
                Pattern::Text(text) | Pattern::TextInAnyCase(text) | Pattern::Token { spelling: text, .. } => {
                    if !text.is_empty() {
                        found.push(text.clone());
                    }
                }
                Pattern::Rule(name, _) => {
                    work.extend(self.rules.get(name).filter(|_| seen.insert(name)).map(|used| &used.rule.pattern))
                }
                Pattern::Sequence(parts) => {
                    work.extend(parts.iter().find(|part| !matches!(part, Pattern::Ahead(_) | Pattern::NotAhead(_))))
                }
                other => work.extend(other.children().into_iter().rev()),
            }
        }
        found
    }

    /// The most parts that a match of the rule can have, or `usize::MAX` if there is no bound.
    pub fn most_parts(&self, rule: &Rule) -> usize {
        if rule.kind == RuleType::Atomic { 0 } else { self.most_parts_in(&rule.pattern) }
    }

    pub fn most_parts_in(&self, pattern: &Pattern) -> usize {
        self.count(pattern, &mut Vec::new(), &mut 10_000)
    }

    /// Counts the parts of a pattern. `inside` lists the silent rules being expanded. When `fuel` runs out, the
    /// count is unbounded.
    fn count<'a>(&'a self, pattern: &'a Pattern, inside: &mut Vec<&'a str>, fuel: &mut usize) -> usize {
        let Some(left) = fuel.checked_sub(1) else { return usize::MAX };
        *fuel = left;
        stack::with_room(|| match pattern {
            Pattern::Rule(name, _) => match self.rules.get(name).map(|defined| &defined.rule) {
                _ if inside.contains(&name.as_str()) => usize::MAX,
                Some(rule) if rule.kind == RuleType::Silent => {
                    inside.push(name);
                    let count = self.count(&rule.pattern, inside, fuel);
                    inside.pop();
                    count
                }
                rule => usize::from(rule.is_some() && self.role(name).is_part()),
            },
            Pattern::Ahead(_) | Pattern::NotAhead(_) | Pattern::Token { .. } => 0,
            Pattern::Repeat { inner, most, .. } => {
                self.count(inner, inside, fuel).saturating_mul(most.map_or(usize::MAX, |most| most as usize))
            }
            Pattern::Choice(parts) => parts.iter().map(|(part, _)| self.count(part, inside, fuel)).max().unwrap_or(0),
            other => other
                .children()
                .into_iter()
                .fold(0_usize, |sum, part| sum.saturating_add(self.count(part, inside, fuel))),
        })
    }
}
