//! Static analysis of a rule's pattern: its child rules, its first literals and its number of parts.

use foldhash::HashSet;

use super::layers::Layers;
use crate::languages::ntlang::role::{LABEL_MARK, part_name};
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
                        Some(rule) if is_transparent(rule) => work.push(&rule.pattern),
                        rule => found.extend(rule),
                    }
                }
                Pattern::Ahead(_) | Pattern::NotAhead(_) | Pattern::Token { .. } => {}
                other => work.extend(other.children().into_iter().rev()),
            }
        }
        found
    }

    /// The rules and labels that a hole can name in a match of `parent`.
    pub fn nameable<'a>(&'a self, parent: &'a Rule) -> Vec<&'a Rule> {
        let (mut found, mut seen) = (Vec::new(), HashSet::default());
        let mut work = if parent.kind == RuleType::Atomic { Vec::new() } else { vec![&parent.pattern] };
        while let Some(pattern) = work.pop() {
            match pattern {
                Pattern::Rule(name, _) => {
                    let Some(defined) = self.rules.get(name).filter(|_| seen.insert(name)) else { continue };
                    if defined.rule.kind == RuleType::Silent {
                        work.push(&defined.rule.pattern)
                    } else {
                        found.push(&defined.rule)
                    }
                }
                Pattern::Ahead(_) | Pattern::NotAhead(_) | Pattern::Token { .. } => {}
                other => work.extend(other.children().into_iter().rev()),
            }
        }
        found
    }

    /// The rules or labels that a path leads to from `rule`, or else the position of the name that leads nowhere.
    pub fn follow_path<'a>(
        &'a self,
        rule: &'a Rule,
        names: &[String],
    ) -> Result<Vec<&'a Rule>, (usize, Vec<&'a Rule>)> {
        let mut found = vec![rule];
        for (position, name) in names.iter().enumerate() {
            let label = |rule: &'a Rule| rule.name.starts_with(LABEL_MARK).then_some(rule);
            let owners = found.into_iter().flat_map(|rule| self.unlabelled(rule).into_iter().chain(label(rule)));
            let nameable = Vec::from_iter(owners.flat_map(|owner| self.nameable(owner)));
            found = nameable.iter().copied().filter(|part| part_name(&part.name) == name).collect();
            if found.is_empty() {
                return Err((position, nameable));
            }
        }
        Ok(found)
    }

    /// The rules inside a label, or any other rule itself.
    pub fn unlabelled<'a>(&'a self, rule: &'a Rule) -> Vec<&'a Rule> {
        if rule.name.starts_with(LABEL_MARK) { self.children(rule) } else { vec![rule] }
    }

    /// The most matches of the rule or label `name` that a match of `rule` can have.
    pub fn most_parts_named(&self, rule: &Rule, name: &str) -> usize {
        self.count(&rule.pattern, Some(name), &mut Vec::new(), &mut 10_000)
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
        self.count(pattern, None, &mut Vec::new(), &mut 10_000)
    }

    /// Counts the parts of a pattern, or those that are `named` so. `inside` lists the silent rules being expanded. When
    /// `fuel` runs out, the count is unbounded.
    fn count<'a>(
        &'a self,
        pattern: &'a Pattern,
        named: Option<&str>,
        inside: &mut Vec<&'a str>,
        fuel: &mut usize,
    ) -> usize {
        let Some(left) = fuel.checked_sub(1) else { return usize::MAX };
        *fuel = left;
        stack::with_room(|| match pattern {
            Pattern::Rule(name, _) => match self.rules.get(name).map(|defined| &defined.rule) {
                _ if inside.contains(&name.as_str()) => named.map_or(usize::MAX, |_| 0),
                Some(rule)
                    if rule.kind != RuleType::Silent
                        && let Some(named) = named =>
                {
                    usize::from(named == part_name(name))
                }
                Some(rule) if is_transparent(rule) => {
                    inside.push(name);
                    let count = self.count(&rule.pattern, named, inside, fuel);
                    inside.pop();
                    count
                }
                rule => usize::from(rule.is_some() && named.is_none() && self.role(name).is_part()),
            },
            Pattern::Ahead(_) | Pattern::NotAhead(_) | Pattern::Token { .. } => 0,
            Pattern::Repeat { inner, most, .. } => {
                self.count(inner, named, inside, fuel).saturating_mul(most.map_or(usize::MAX, |most| most as usize))
            }
            Pattern::Choice(parts) => {
                parts.iter().map(|(part, _)| self.count(part, named, inside, fuel)).max().unwrap_or(0)
            }
            other => other
                .children()
                .into_iter()
                .fold(0_usize, |sum, part| sum.saturating_add(self.count(part, named, inside, fuel))),
        })
    }
}

/// Whether the pairs inside a match of the rule count as those of the rule that uses it.
fn is_transparent(rule: &Rule) -> bool {
    rule.kind == RuleType::Silent || rule.name.starts_with(LABEL_MARK)
}
