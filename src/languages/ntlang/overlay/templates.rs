//! Parses each `@means`, and checks it against its rule.

use super::directives::mistake;
use super::layers::{Defined, Layers};
use super::warnings::unused_operands;
use crate::diagnostics::{Diag, words};
use crate::frontend::driver;
use crate::host::Interrupt;
use crate::ids::Namespace;
use crate::ir::Name;
use crate::languages::ntlang::grammar::NtLang;
use crate::languages::ntlang::role::Tier;
use crate::languages::ntlang::template::{Hole, Template};
use crate::program::Program;
use crate::source::{SourceFile, Span};

pub struct Compiler<'a> {
    pub layers: &'a Layers,
    pub plain: &'a NtLang,
    pub program: &'a mut Program,
    /// The library's.
    pub namespace: Namespace,
    pub free_names: Vec<Name>,
    pub diags: Vec<Diag>,
}

impl Compiler<'_> {
    /// `tiers` are those that list the rule.
    pub fn template(&mut self, defined: &Defined, written: &SourceFile, tiers: &[Tier]) -> Template {
        let mut items = Vec::new();
        let parsed = driver::parse_items(&NtLang::for_templates(), written, &Interrupt::default(), |tree| {
            items.push(tree.into_pairs());
            Ok(())
        });
        let mut diags = parsed.diags;
        let source = written.stand_in(written.whole(), written.text.clone());
        let mut template = Template {
            rule: defined.rule.span,
            source,
            items,
            declared: Default::default(),
            holes: Default::default(),
        };
        let scan = self.plain.scan_template(&template, self.program, self.namespace);
        for (hole, place) in scan.holes {
            *template.holes.entry(hole).or_default() += 1;
            diags.extend(self.unfilled(hole, place, defined, tiers));
        }
        if diags.is_empty() {
            diags.extend(self.layers.shifting_hole(&defined.rule, &template));
            diags.extend(unused_operands(&defined.rule, &template, tiers));
        }
        let is_free = |name: &Name| !scan.declared.contains(self.program.name(name.symbol));
        self.free_names.extend(scan.used.into_iter().filter(is_free));
        self.diags.extend(diags.into_iter().chain(scan.diags));
        Template { declared: scan.declared, ..template }
    }

    fn unfilled(&self, hole: Hole, place: Span, Defined { rule, .. }: &Defined, tiers: &[Tier]) -> Option<Diag> {
        let (name, most) = (words::code(&rule.name), self.layers.most_parts(rule));
        let lacks = |without: Tier| tiers.is_empty() || tiers.contains(&without);
        let (message, label, help) = match hole {
            Hole::Part(index) | Hole::PartsFrom(index) if index >= most => (
                format!("the hole `${}` has no part: {name} has {}", index + 1, words::count(most, "part")),
                if most == 0 { "expected no numbered hole".to_owned() } else { format!("expected at most `${most}`") },
                "literal text, punctuation and `kw_` rules are not parts, and an atomic rule has none; `$text` is all that it matched",
            ),
            Hole::Left if lacks(Tier::Prefix) => (
                format!("{name} has no left operand"),
                "expected a part, such as `$1`".to_owned(),
                "`$left` is for infix and postfix operators; put the rule in a tier, as with `@in sum_op`, or give it one with `@tier`",
            ),
            Hole::Right if lacks(Tier::Postfix) => (
                format!("{name} has no right operand"),
                "expected a part, such as `$1`".to_owned(),
                "`$right` is for infix and prefix operators; put the rule in a tier, as with `@in sum_op`, or give it one with `@tier`",
            ),
            _ => return None,
        };
        Some(mistake(place, message, &label, help))
    }
}
