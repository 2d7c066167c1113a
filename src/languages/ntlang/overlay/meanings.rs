//! Checks that the lowering understands every pair that an edited grammar can produce.

use foldhash::{HashMap, HashSet};

use super::layers::Layers;
use crate::diagnostics::{Code, Diag, MAX_DIAGNOSTICS, words};
use crate::languages::ntlang::holes::Hole;
use crate::languages::ntlang::role::{Role, Tier};
use crate::languages::ntlang::template::Template;
use crate::parse::loaded::rules::{Rule, RuleType};
use crate::source::Span;

/// The rules that a grammar must have. Parsing starts from the first two, and new syntax is built from the others.
const REQUIRED: [&str; 5] = ["item", "token", "statement", "expression", "block"];

impl Layers {
    pub fn missing_rule(&self, file: Span) -> Option<Diag> {
        let missing = REQUIRED.into_iter().find(|name| !self.is_whole_language() && !self.rules.contains_key(*name))?;
        let diag = Diag::new(Code::BrokenGrammar, format!("the grammar has no rule `{missing}`"));
        Some(
            diag.label(file, "in this file")
                .help("start from the output of `ntlang grammar`, or keep only the rules that change"),
        )
    }

    pub fn meaningless_pairs(&self, templates: &HashMap<String, Template>) -> Vec<Diag> {
        let mut diags: Vec<Diag> = self.rules.values().filter_map(|defined| self.hidden(&defined.rule)).collect();
        let mut seen = HashSet::from_iter(["item"]);
        let mut parents = vec![&self.rules["item"].rule];
        while let Some(parent) = parents.pop() {
            for child in self.lowered_children(parent, templates.get(&parent.name)) {
                if diags.len() < 10 * MAX_DIAGNOSTICS {
                    diags.extend(self.misplaced(parent, child));
                }
                if seen.insert(&child.name) {
                    parents.push(child);
                }
            }
        }
        diags.sort_by_key(Diag::span);
        diags.dedup_by_key(|diag| diag.span());
        diags
    }

    /// The rules whose pairs are lowered for a match of `parent`. A template with named holes lowers only those.
    fn lowered_children<'a>(&'a self, parent: &'a Rule, template: Option<&Template>) -> Vec<&'a Rule> {
        let is_numbered = |hole: &Hole| matches!(hole, Hole::Part(_) | Hole::PartsFrom(_));
        let Some(holes) = template.map(Template::holes) else { return self.children(parent) };
        let paths = holes.clone().filter_map(|hole| if let Hole::Named(path) = hole { Some(path) } else { None });
        let named = paths
            .filter(|path| path.property.is_none())
            .flat_map(|path| self.follow_path(parent, &path.names))
            .flatten();
        let numbered = if holes.clone().any(is_numbered) { self.children(parent) } else { Vec::new() };
        named.flat_map(|rule| self.unlabelled(rule)).chain(numbered).collect()
    }

    /// The error for a meaningful rule that is silent, so that the lowering would never see its pairs.
    fn hidden(&self, rule: &Rule) -> Option<Diag> {
        let may_be_silent = match self.role(&rule.name) {
            Role::Unknown | Role::Punctuation | Role::Statement | Role::Primary => true,
            role => role != Role::Template && self.is_whole_language(),
        };
        (rule.kind == RuleType::Silent && !may_be_silent).then(|| {
            unknown_rule_error(rule, format!("`{}` is silent, so the lowering cannot see it", rule.name))
                .help("remove the `_` before its `{`")
        })
    }

    fn misplaced(&self, parent: &Rule, child: &Rule) -> Option<Diag> {
        let outer = &parent.name;
        let inner = &child.name;
        let cannot_hold = |help: &str| {
            Some(
                unknown_rule_error(parent, format!("the lowering does not know what `{inner}` means inside `{outer}`"))
                    .help(help.to_owned()),
            )
        };
        match (self.role(outer), self.role(inner)) {
            (Role::Expression, role) if let Some(fixity) = self.listed_fixity(inner) => {
                let help = "write `/// @means ...` before it, with `$left` or `$right` for each operand that it has";
                let diag = || unknown_rule_error(child, format!("the operator `{inner}` has no meaning")).help(help);
                (!Tier::with_fixity(fixity).accepts(role)).then(diag)
            }
            (Role::Template | Role::Wrapper, role) if role.stands_alone() => None,
            (Role::Template | Role::Wrapper, Role::Item) if self.settings.language.is_some() => None,
            (_, Role::Unknown | Role::Text) if self.rules[inner].is_new() => Some(
                unknown_rule_error(child, format!("the rule `{inner}` has no meaning"))
                    .help(format!("expected `/// @means ...` before it; or make it silent with `_{{ ... }}`, or name it `kw_{inner}` if it is a keyword")),
            ),
            (Role::Template | Role::Wrapper, role) if role != Role::Unknown => cannot_hold("a part is a statement, an expression, a name, a literal, or a rule with `@means`"),
            (_, Role::Unknown | Role::Text) => {
                let known =
                    self.rules.keys().map(String::as_str).filter(|name| Role::of(name) != Role::Unknown);
                let help = words::did_you_mean(inner, known).unwrap_or(format!(
                    "name it `call_{inner}` to call the function `{inner}`, `kw_{inner}` if it is a keyword, or make it silent with `_{{ ... }}`"
                ));
                Some(unknown_rule_error(child, format!("the lowering does not know the rule `{inner}`")).help(help))
            }
            (_, Role::Punctuation | Role::Colon | Role::TripleQuote) | (Role::Call, Role::Expression | Role::Block | Role::Template) => None,
            (Role::Call, _) => cannot_hold("a form is made of literal text, `kw_` rules, `expression` and `block`"),
            (Role::Tier(tier), role) if !tier.accepts(role) => cannot_hold(match tier {
                Tier::Prefix | Tier::Postfix => "this tier holds operators with one operand, and `call_` rules",
                _ => "this tier holds operators with two operands, and `call_` rules",
            }),
            _ => None,
        }
    }
}

fn unknown_rule_error(rule: &Rule, message: String) -> Diag {
    Diag::new(Code::UnknownRule, message).label(rule.span, "defined here")
}
