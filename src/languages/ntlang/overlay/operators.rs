//! Assigns precedence tiers to new operators, and makes the longest operator win where two overlap.

use foldhash::{HashMap, HashSet};

use super::directives::{Side, mistake};
use super::layers::{Defined, Layers, Origin};
use super::settings::Level;
use crate::diagnostics::words;
use crate::languages::ntlang::role::{ADDED_TIER, Role, Tier};
use crate::parse::grammar::Attempt;
use crate::parse::loaded::rules::{Pattern, Rule, RuleType};
use crate::parse::precedence::{Binding, Fixity};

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

    /// Applies `@precedence`. Returns the fixity and the precedence of each operator that it lists.
    pub fn add_precedence_table(&mut self) -> HashMap<String, (Fixity, Binding)> {
        let mut table = HashMap::default();
        for (Level { fixity, grouping, operators }, level) in self.settings.levels.iter().zip(0..MAX_TIERS as u8) {
            for (name, span) in operators {
                let is_repeat = table.insert(name.clone(), (*fixity, Binding { level, grouping: *grouping })).is_some();
                let diag = match self.rules.get(name).map(|defined| defined.rule.kind) {
                    None => self.no_such_rule(name, *span, "list the rules that match the operators' signs"),
                    Some(RuleType::Silent) => mistake(
                        *span,
                        format!("the operator `{name}` is silent"),
                        "listed here",
                        "remove the `_` before its `{`",
                    ),
                    _ if is_repeat => {
                        let help = "a sign with two uses, such as `-`, needs a rule for each";
                        mistake(*span, format!("the operator `{name}` is listed twice"), "the second time", help)
                    }
                    _ => continue,
                };
                self.diags.push(diag);
            }
        }
        let mut inferred = Vec::new();
        for Defined { rule, directives, .. } in self.rules.values().filter(|defined| defined.origin != Origin::BuiltIn)
        {
            let operator = self.children(rule).into_iter().find(|child| table.contains_key(&child.name));
            match operator.filter(|_| rule.kind != RuleType::Silent && !matches!(self.role(&rule.name), Role::Tier(_)))
            {
                Some(operator) if directives.means.is_some() => inferred.push(Err(mistake(
                    rule.span,
                    format!("a rule with `@means` holds the operator `{}`", operator.name),
                    "defined here",
                    "put the operands and operators in a rule of their own, with no `@means`",
                ))),
                Some(_) => inferred.push(Ok((rule.name.clone(), Role::Expression))),
                None if table.contains_key(&rule.name) && !self.role(&rule.name).is_part() => {
                    inferred.push(Ok((rule.name.clone(), Role::Unknown)))
                }
                None => {}
            }
        }
        for outcome in inferred {
            outcome
                .map_or_else(|diag| self.diags.push(diag), |(name, role)| _ = self.inferred_roles.insert(name, role));
        }
        self.call_operands_expressions(&table);
        table
    }

    /// Makes a syntax error ask for "an expression" where an operand is missing, and not for each way to start one.
    fn call_operands_expressions(&mut self, table: &HashMap<String, (Fixity, Binding)>) {
        let is_row = |defined: &&Defined| self.inferred_roles.get(&defined.rule.name) == Some(&Role::Expression);
        let mut work = Vec::from_iter(self.rules.values().filter(is_row).map(|defined| &defined.rule));
        let is_prefix = |name: &&String| table[*name].0 == Fixity::Prefix;
        let mut operands = HashSet::from_iter(table.keys().filter(is_prefix).cloned());
        while let Some(rule) = work.pop() {
            for Defined { rule, origin, .. } in rule.pattern.mentions().filter_map(|(name, _)| self.rules.get(name)) {
                let has_operand = || self.children(rule).iter().any(|child| !table.contains_key(&child.name));
                if rule.kind == RuleType::Silent
                    && *origin != Origin::BuiltIn
                    && has_operand()
                    && operands.insert(rule.name.clone())
                {
                    work.push(rule);
                }
            }
        }
        for defined in self.rules.values_mut().filter(|defined| operands.contains(&defined.rule.name)) {
            defined.directives.called.get_or_insert_with(|| "an expression".to_owned());
        }
    }

    /// The fixity that `@precedence` gives a rule.
    pub fn listed_fixity(&self, name: &str) -> Option<Fixity> {
        let lists_it = |level: &&Level| level.operators.iter().any(|(operator, _)| operator == name);
        self.settings.levels.iter().find(lists_it).map(|level| level.fixity)
    }

    /// Each operator, and the tier that lists it or one of the same fixity.
    pub fn operators(&self) -> Vec<(&Rule, Tier)> {
        // A language keeps the built-in tiers for its tokens, even if its programs cannot use them.
        let reached = self.settings.language.as_ref().map(|_| self.reached_from(vec!["item"]));
        let in_use = || self.rules.values().filter(|it| reached.as_ref().is_none_or(|all| all.contains(&it.rule.name)));
        let listed = in_use().filter_map(|it| Some((&it.rule, Tier::with_fixity(self.listed_fixity(&it.rule.name)?))));
        let tiers = in_use().filter_map(|defined| {
            if let Role::Tier(tier) = self.role(&defined.rule.name) { Some((&defined.rule, tier)) } else { None }
        });
        let in_tiers = tiers.flat_map(|(rule, tier)| self.children(rule).into_iter().map(move |it| (it, tier)));
        in_tiers.chain(listed).collect()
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
