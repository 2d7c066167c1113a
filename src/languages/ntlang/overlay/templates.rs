//! Parses each `@means`, and checks it against its rule.

use super::directives::mistake;
use super::layers::{Defined, Layers};
use super::warnings::unused_operands;
use crate::diagnostics::{Diag, Help, words};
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
        let (disguised, mut items) = (written.stand_in(written.whole(), Hole::disguise(&written.text)), Vec::new());
        let mut diags = driver::parse_items(self.plain, &disguised, &Interrupt::default(), |tree| {
            items.push(tree.into_pairs());
            Ok(())
        })
        .diags;
        diags.iter_mut().for_each(|diag| undisguise(diag, written));
        let source = written.stand_in(written.whole(), written.text.clone());
        let mut template = Template {
            rule: defined.rule.span,
            source,
            items,
            declared: Default::default(),
            holes: Default::default(),
        };
        let rehearsal = self.plain.rehearse(&template, self.program, self.namespace);
        for (hole, place) in rehearsal.holes {
            *template.holes.entry(hole).or_default() += 1;
            diags.extend(self.unfilled(hole, place, defined, tiers));
        }
        if diags.is_empty() {
            diags.extend(self.layers.shifting_hole(&defined.rule, &template));
            diags.extend(unused_operands(&defined.rule, &template, tiers));
        }
        let is_free = |name: &Name| !rehearsal.declared.contains(self.program.name(name.symbol));
        self.free_names.extend(rehearsal.used.into_iter().filter(is_free));
        self.diags.extend(diags.into_iter().chain(rehearsal.diags));
        Template { declared: rehearsal.declared, ..template }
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

/// A diagnostic on a template's syntax quotes its holes as they were written.
fn undisguise(diag: &mut Diag, written: &SourceFile) {
    let names = written.text.split(|character: char| !character.is_alphanumeric() && character != Hole::MARK);
    for hole in names.filter(|name| Hole::named(name).is_some()) {
        let restore = |text: String| text.replace(&format!("`{}", Hole::disguise(hole)), &format!("`{hole}")).into();
        diag.message = restore(diag.message.to_string());
        diag.help = diag.help.as_ref().map(|help| Help::Text(restore(help.render(&Default::default()))));
    }
}
