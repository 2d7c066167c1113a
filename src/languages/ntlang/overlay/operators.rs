//! Assigns precedence tiers to new operators, and makes the longest operator win where two overlap.

use foldhash::{HashMap, HashSet};

use super::directives::{Side, mistake};
use super::layers::{Defined, Layers};
use crate::diagnostics::words;
use crate::languages::ntlang::role::{ADDED_TIER, Role, Tier};
use crate::parse::grammar::Attempt;
use crate::parse::loaded::rules::{Pattern, Rule};
use crate::parse::precedence::Binding;

/// A precedence level must fit in a byte.
const MAX_TIERS: usize = 250;

impl Layers {
    /// Applies each `@tier`. Returns the precedence and associativity of every tier, and of each rule that has its
    /// own.
    pub fn add_tiers(&mut self) -> HashMap<String, Binding> {
        let built_in = |name: &String| {
            if let Role::Tier(tier) = Role::of(name) { Some((name.clone(), tier.binding())) } else { None }
        };
        let mut order: Vec<(String, Binding)> = self.rules.keys().filter_map(built_in).collect();
        order.sort_by_key(|(_, binding)| binding.level);
        let mut waiting: Vec<_> =
            self.rules.values().filter_map(|defined| Some((defined, defined.directives.tier.as_ref()?))).collect();
        waiting.sort_by_key(|(defined, _)| defined.rule.span);
        let mut infix = Vec::new();
        let position_of = |order: &[(String, Binding)], wanted: &str| order.iter().position(|(name, _)| name == wanted);
        while order.len() < MAX_TIERS
            && let Some((index, at)) = waiting
                .iter()
                .enumerate()
                .find_map(|(index, (_, own))| Some((index, position_of(&order, &own.neighbour.0)?)))
        {
            let (Defined { rule, directives, .. }, own) = waiting.remove(index);
            order.insert(
                at + usize::from(own.side == Side::Tighter),
                (rule.name.clone(), Binding { level: 0, grouping: own.grouping }),
            );
            if directives.parents.is_empty() {
                infix.push((rule.name.clone(), rule.span));
            }
        }
        for (_, own) in waiting {
            let (name, span) = &own.neighbour;
            let help = words::did_you_mean(name, order.iter().map(|(name, _)| name.as_str()));
            let known: Vec<String> = order.iter().take(20).map(|(name, _)| words::code(name)).collect();
            let help = help
                .unwrap_or(format!("the tiers, of which there may be {MAX_TIERS}, are {}", words::list(&known, "and")));
            self.diags.push(mistake(
                *span,
                format!("unknown tier {}", words::code(name)),
                "expected a tier, or a rule with `@tier`",
                help,
            ));
        }
        let mut bindings: HashMap<_, _> =
            order.into_iter().zip(0..).map(|((name, binding), level)| (name, Binding { level, ..binding })).collect();
        for (name, span) in infix {
            let tier = format!("{name}{ADDED_TIER}");
            bindings.insert(tier.clone(), bindings[&name]);
            self.rules.insert(tier.clone(), Defined::made(tier.clone(), span, Pattern::Rule(name, span)));
            self.put_first(&tier, "infix_op", span);
        }
        bindings
    }

    /// Each operator, and the tier that lists it.
    pub fn operators(&self) -> Vec<(&Rule, Tier)> {
        let tiers = self.rules.values().filter_map(|defined| {
            if let Role::Tier(tier) = self.role(&defined.rule.name) { Some((&defined.rule, tier)) } else { None }
        });
        tiers.flat_map(|(rule, tier)| self.children(rule).into_iter().map(move |operator| (operator, tier))).collect()
    }

    /// Makes the longer of two overlapping operators win, if either is new. Returns the names and spellings that
    /// diagnostics describe as operators.
    pub fn prefer_longest(&mut self) -> HashSet<Attempt> {
        struct Operator {
            name: String,
            first_literals: Vec<String>,
            is_prefix: bool,
            is_new: bool,
        }
        let describe = |(rule, tier): (&Rule, Tier)| Operator {
            name: rule.name.clone(),
            first_literals: self.first_literals(rule),
            is_prefix: tier == Tier::Prefix,
            is_new: self.rules[&rule.name].is_new(),
        };
        let operators: Vec<Operator> = self.operators().into_iter().map(describe).collect();
        for own in &operators {
            let rivals = operators.iter().filter(|other| {
                other.name != own.name && other.is_prefix == own.is_prefix && (other.is_new || own.is_new)
            });
            let extends_own = |text: &&String| {
                !own.first_literals.iter().any(|mine| mine.starts_with(*text))
                    && own.first_literals.iter().any(|mine| text.starts_with(mine))
            };
            let longer: Vec<String> =
                rivals.flat_map(|other| &other.first_literals).filter(extends_own).cloned().collect();
            if !longer.is_empty() {
                let pattern = &mut self.rules[&own.name].rule.pattern;
                *pattern = Pattern::UnlessLonger { longer, inner: Box::new(pattern.clone()) };
            }
        }
        let named =
            operators.iter().filter(|operator| !operator.is_prefix && (operator.is_new || self.is_whole_language()));
        let spelt = named.clone().filter(|operator| operator.is_new).flat_map(|operator| &operator.first_literals);
        spelt.cloned().map(Attempt::Literal).chain(named.map(|operator| Attempt::Rule(operator.name.clone()))).collect()
    }
}
