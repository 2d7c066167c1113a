//! What `check` warns of in a grammar: it loads, but will probably not do what was meant.

use super::layers::{Defined, Layers, Origin};
use crate::diagnostics::{Code, Diag, words};
use crate::languages::ntlang::holes::Hole;
use crate::languages::ntlang::role::Tier;
use crate::languages::ntlang::template::Template;
use crate::parse::loaded::rules::{Pattern, Rule};

impl Layers {
    /// Rules that were meant as new ones, but have built-in names.
    pub fn accidental_replacements(&self) -> Vec<Diag> {
        let own_rules =
            || self.rules.values().filter(|defined| defined.origin == Origin::Overlay && !self.is_whole_language());
        let is_helper = |name: &str| {
            let mut used =
                own_rules().filter(|user| !user.replaces_built_in).flat_map(|user| user.rule.pattern.mentions());
            used.any(|(own, _)| own == name)
        };
        let seems_new = |Defined { rule, directives, .. }: &&Defined| {
            !directives.parents.is_empty()
                || directives.tier.is_some()
                || directives.means.is_some() && is_helper(&rule.name)
        };
        let warn = |Defined { rule, .. }: &Defined| {
            Diag::new(Code::SuspiciousGrammar, format!("this replaces the built-in rule {}", words::code(&rule.name)))
                .label(rule.span, "NTLang has a rule of this name")
                .help("if it is meant as a new rule, give it another name; `ntlang grammar` shows those that are taken")
        };
        own_rules().filter(|defined| defined.replaces_built_in).filter(seems_new).map(warn).collect()
    }

    /// A hole that is numbered past a part which may be absent or repeated.
    pub fn shifting_hole(&self, rule: &Rule, template: &Template) -> Option<Diag> {
        let Pattern::Sequence(pieces) = &rule.pattern else { return None };
        let counts: Vec<usize> = pieces.iter().map(|piece| self.most_parts_in(piece)).collect();
        let (at, place) = pieces.iter().enumerate().find_map(|(at, piece)| match piece {
            Pattern::Repeat { least, most, span, .. } if Some(*least) != *most && counts[at] > 0 => Some((at, *span)),
            _ => None,
        })?;
        let fixed = counts[..at].iter().fold(0_usize, |sum, &count| sum.saturating_add(count));
        let is_past = template.holes().any(|hole| matches!(hole, Hole::Part(index) if *index >= fixed));
        (is_past && counts[at + 1..].iter().any(|&count| count > 0)).then(|| {
            Diag::new(Code::SuspiciousGrammar, "the numbers of the holes after this depend on how often it matches")
                .label(place, "the parts after this move")
                .help("name the parts instead: tag one as in `#step = expression`, and write its hole as `$step`")
        })
    }
}

pub fn unused_operands(rule: &Rule, template: &Template, tiers: &[Tier]) -> Option<Diag> {
    let has_operand = template.holes().any(|hole| matches!(hole, Hole::Left | Hole::Right));
    (!tiers.is_empty() && !has_operand).then(|| {
        Diag::new(
            Code::SuspiciousGrammar,
            format!("the operator {} uses neither `$left` nor `$right`", words::code(&rule.name)),
        )
        .label(rule.span, "its operands would be dropped")
        .help("an operator's rule matches only its sign, as in `plus = { \"plus\" }`; the operands are outside it")
    })
}
