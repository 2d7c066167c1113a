//! Checks the pairs that an edited grammar can make against those that the lowering knows.

use std::collections::{HashMap, HashSet};

use super::role::{Role, Tier};
use crate::diagnostics::{Code, MAX_REPORTS, Problem, words};
use crate::parse::loaded::Loaded;
use crate::parse::loaded::rules::{Pattern, Rule, RuleType};
use crate::source::SourceFile;

/// Parsing starts from the first two, and new forms are made of the others.
const REQUIRED: [&str; 5] = ["item", "token", "statement", "expression", "block"];

pub fn problems(grammar: &Loaded) -> Vec<Problem> {
    Survey { rules: &grammar.rules }.problems(&grammar.file)
}

struct Survey<'a> {
    rules: &'a [Rule],
}

impl Survey<'_> {
    fn problems(&self, file: &SourceFile) -> Vec<Problem> {
        let by_name: HashMap<&str, &Rule> = self.rules.iter().map(|rule| (rule.name.as_str(), rule)).collect();
        if let Some(missing) = REQUIRED.into_iter().find(|name| !by_name.contains_key(name)) {
            let problem = Problem::new(Code::BrokenGrammar, format!("the grammar has no rule `{missing}`"));
            return vec![
                problem.label(file.span(0..0), "in this file").help("start from the output of `ntlang grammar`"),
            ];
        }
        let mut problems: Vec<Problem> = self.rules.iter().filter_map(|rule| self.hidden(rule)).collect();
        let mut seen = HashSet::from(["item"]);
        let mut parents = vec![by_name["item"]];
        while let Some(parent) = parents.pop() {
            for child in children(parent, &by_name) {
                problems.extend((problems.len() < 10 * MAX_REPORTS).then(|| self.misplaced(parent, child)).flatten());
                parents.extend(seen.insert(&child.name).then_some(child));
            }
        }
        problems.sort_by_key(Problem::span);
        problems.dedup_by_key(|problem| problem.span());
        problems
    }

    /// A rule that means something, but whose pairs the lowering would never see.
    fn hidden(&self, rule: &Rule) -> Option<Problem> {
        let may_be_silent =
            matches!(Role::of(&rule.name), Role::Unknown | Role::Punctuation | Role::Statement | Role::Primary);
        (rule.kind == RuleType::Silent && !may_be_silent).then(|| {
            self.report(rule, format!("`{}` is silent, so the lowering cannot see it", rule.name))
                .help("remove the `_` before its `{`")
        })
    }

    fn misplaced(&self, parent: &Rule, child: &Rule) -> Option<Problem> {
        let (outer, inner) = (&parent.name, &child.name);
        let cannot_hold = |help: &str| {
            Some(
                self.report(parent, format!("the lowering does not know what `{inner}` means inside `{outer}`"))
                    .help(help),
            )
        };
        match (Role::of(outer), Role::of(inner)) {
            (_, Role::Unknown) => {
                let known =
                    self.rules.iter().map(|rule| rule.name.as_str()).filter(|name| Role::of(name) != Role::Unknown);
                let help = words::did_you_mean(inner, known).unwrap_or(format!(
                    "name it `call_{inner}` to call the function `{inner}`, `kw_{inner}` if it is a keyword, or make it silent with `_{{ ... }}`"
                ));
                Some(self.report(child, format!("the lowering does not know the rule `{inner}`")).help(help))
            }
            (_, Role::Punctuation | Role::Colon) | (Role::Call, Role::Expression | Role::Block) => None,
            (Role::Call, _) => cannot_hold("a form is made of literal text, `kw_` rules, `expression` and `block`"),
            (Role::Tier(tier), role) if !tier.accepts(role) => cannot_hold(match tier {
                Tier::Prefix | Tier::Postfix => "this tier holds operators with one operand, and `call_` rules",
                _ => "this tier holds operators with two operands, and `call_` rules",
            }),
            _ => None,
        }
    }

    fn report(&self, rule: &Rule, message: String) -> Problem {
        Problem::new(Code::UnknownRule, message).label(rule.span, "defined here")
    }
}

/// The rules whose pairs can stand directly inside one of `parent`'s.
fn children<'a>(parent: &'a Rule, by_name: &HashMap<&str, &'a Rule>) -> Vec<&'a Rule> {
    let mut found = Vec::new();
    let mut seen = HashSet::new();
    let mut work: Vec<&Pattern> = (parent.kind != RuleType::Atomic).then_some(&parent.pattern).into_iter().collect();
    while let Some(pattern) = work.pop() {
        match pattern {
            Pattern::Rule(name, _) => match by_name.get(name.as_str()).filter(|_| seen.insert(name)) {
                Some(rule) if rule.kind == RuleType::Silent => work.push(&rule.pattern),
                Some(rule) => found.push(*rule),
                None => {}
            },
            Pattern::Ahead(_) | Pattern::NotAhead(_) => {}
            other => work.extend(other.children().into_iter().rev()),
        }
    }
    found
}
