//! Parses the code of each `@means` and `@check`, and checks its holes against its rule.

use foldhash::HashMap;
use indexmap::IndexSet;

use super::directives::mistake;
use super::layers::{Defined, Layers};
use super::warnings::unused_operands;
use crate::diagnostics::{Change, Diag, words};
use crate::frontend::driver;
use crate::host::Interrupt;
use crate::ids::Namespace;
use crate::ir::Name;
use crate::languages::ntlang::grammar::NtLang;
use crate::languages::ntlang::holes::{Hole, Path, Property};
use crate::languages::ntlang::role::{Tier, part_name};
use crate::languages::ntlang::template::{CHECK_PARAMETERS, Template};
use crate::parse::loaded::rules::{Pattern, Rule};
use crate::program::Program;
use crate::source::{SourceFile, Span};

const WHAT_IS_A_PART: &str = "literal text, punctuation and `kw_` rules are not parts, and an atomic rule has none; `$text` is all that it matched";

pub struct Compiler<'a> {
    pub layers: &'a Layers,
    pub plain: &'a NtLang,
    pub program: &'a mut Program,
    /// The library's.
    pub namespace: Namespace,
    pub free_names: Vec<Name>,
    pub diags: Vec<Diag>,
}

/// Which directive some code follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Meaning,
    Check,
}

impl Compiler<'_> {
    /// The code of every rule that has some for this purpose, by the rule's name.
    pub fn all(&mut self, purpose: Purpose) -> HashMap<String, Template> {
        let (layers, mut compiled) = (self.layers, HashMap::default());
        let operators = layers.operators();
        for defined @ Defined { rule, directives, .. } in layers.rules.values() {
            if let Some(code) = if purpose == Purpose::Meaning { &directives.means } else { &directives.check } {
                let listings = operators.iter().filter(|(operator, _)| operator.name == rule.name);
                let tiers = Vec::from_iter(listings.map(|&(_, tier)| tier));
                compiled.insert(rule.name.clone(), self.template(defined, code, &tiers, purpose));
            }
        }
        compiled
    }

    /// `tiers` are those that list the rule.
    fn template(&mut self, defined: &Defined, written: &SourceFile, tiers: &[Tier], purpose: Purpose) -> Template {
        let mut items = Vec::new();
        let parsed = driver::parse_items(&NtLang::for_templates(), written, &Interrupt::default(), |tree| {
            items.push(tree.into_pairs());
            Ok(())
        });
        let mut diags = parsed.diags;
        let source = written.stand_in(written.whole(), written.text.clone());
        let (declared, holes) = Default::default();
        let mut template = Template { rule: defined.rule.span, source, items, declared, holes };
        let mut scan = self.plain.scan_template(&template, self.program, self.namespace);
        let misnumbered = self.numbered_operands(&scan.holes, &defined.rule, tiers);
        match misnumbered.or_else(|| self.counted_literals(&scan.holes, &defined.rule)) {
            Some(diag) => diags.push(diag),
            None => diags
                .extend(scan.holes.iter().filter_map(|(hole, at)| self.unfilled(hole, *at, defined, tiers, purpose))),
        }
        for (hole, place) in scan.holes {
            template.holes.entry(written.text[written.range(place)].to_owned()).or_insert((hole, 0)).1 += 1;
        }
        let shared = &self.layers.settings.shared;
        let is_bound = |name: &str| {
            scan.declared.contains(name)
                || shared.iter().any(|own| own == name)
                || purpose == Purpose::Check && CHECK_PARAMETERS.contains(&name)
        };
        self.free_names.extend(scan.used.iter().filter(|name| !is_bound(self.program.name(name.symbol))));
        if purpose == Purpose::Meaning {
            if diags.is_empty() {
                diags.extend(self.layers.shifting_hole(&defined.rule, &template));
                diags.extend(unused_operands(&defined.rule, &template, tiers));
            }
            diags.append(&mut scan.errors_in_a_template);
        }
        self.diags.extend(diags.into_iter().chain(scan.diags));
        scan.declared.retain(|name| !shared.contains(name));
        Template { declared: scan.declared, ..template }
    }

    fn unfilled(
        &self,
        hole: &Hole,
        place: Span,
        Defined { rule, .. }: &Defined,
        tiers: &[Tier],
        purpose: Purpose,
    ) -> Option<Diag> {
        const AS_OPERATOR: &str = "put the rule in a tier, as with `@in sum_op`, or list it under `@precedence`";
        let lacks = |without: Tier| tiers.is_empty() || tiers.contains(&without);
        let no_operand = |side: &str, help: String| {
            let message = format!("{} has no {side} operand", words::code(&rule.name));
            Some(mistake(place, message, "expected a part, such as `$1`", help))
        };
        match hole {
            Hole::Part(index) | Hole::PartsFrom(index) => self.missing_number(*index, place, rule),
            Hole::Left if lacks(Tier::Prefix) => {
                no_operand("left", format!("`$left` is for infix and postfix operators; {AS_OPERATOR}"))
            }
            Hole::Right if lacks(Tier::Postfix) => {
                no_operand("right", format!("`$right` is for infix and prefix operators; {AS_OPERATOR}"))
            }
            Hole::Named(path) if path.property == Some(Property::Rule) && purpose == Purpose::Meaning => Some(mistake(
                place,
                "only a check can ask for a part's rule",
                "in a template",
                "give each rule a `@means` of its own",
            )),
            Hole::Named(path) => self.bad_path(path, place, rule),
            _ => None,
        }
    }

    /// The error for an operator's template that has `$1` and `$2` where it means `$left` and `$right`.
    fn numbered_operands(&self, holes: &[(Hole, Span)], rule: &Rule, tiers: &[Tier]) -> Option<Diag> {
        let operands: &[&str] = match tiers.first().filter(|_| self.layers.most_parts(rule) == 0)? {
            Tier::Prefix => &["$right"],
            Tier::Postfix => &["$left"],
            _ => &["$left", "$right"],
        };
        let numbered = numbered(holes);
        let changes = numbered.iter().map(|&(index, place)| Some(Change::replace(place, *operands.get(index)?)));
        let (changes, &(index, place)) = (changes.collect::<Option<Vec<_>>>()?, numbered.first()?);
        let help = "an operator's operands are outside its rule, and are `$left` and `$right`";
        let diag = no_such_part(index, place, rule, 0, help);
        // Beside `$left` or `$right`, a number may stand for either operand.
        let is_mixed = holes.iter().any(|(hole, _)| matches!(hole, Hole::Left | Hole::Right));
        Some(if is_mixed { diag } else { diag.fix(changes) })
    }

    fn missing_number(&self, index: usize, place: Span, rule: &Rule) -> Option<Diag> {
        let most = Some(self.layers.most_parts(rule)).filter(|&most| index >= most)?;
        Some(no_such_part(index, place, rule, most, WHAT_IS_A_PART))
    }

    /// The error for a template whose numbers count the literals of its rule too.
    fn counted_literals(&self, holes: &[(Hole, Span)], rule: &Rule) -> Option<Diag> {
        let (numbered, most) = (numbered(holes), self.layers.most_parts(rule));
        let &(index, place) = numbered.iter().find(|&&(index, _)| index >= most)?;
        let renumber = |&(index, place): &(usize, Span)| {
            Some(Change::replace(place, format!("${}", self.number_without_literals(index, rule)?)))
        };
        let changes = numbered.iter().map(renumber).collect::<Option<Vec<_>>>()?;
        Some(no_such_part(index, place, rule, most, WHAT_IS_A_PART).guess(changes))
    }

    /// The number of the part that is at `index` among all the pieces of a rule's pattern.
    fn number_without_literals(&self, index: usize, rule: &Rule) -> Option<usize> {
        let Pattern::Sequence(pieces) = &rule.pattern else { return None };
        let counts = Vec::from_iter(pieces.get(..=index)?.iter().map(|piece| self.layers.most_parts_in(piece)));
        (counts[index] > 0 && counts[..index].iter().all(|&count| count <= 1))
            .then(|| counts[..index].iter().sum::<usize>() + 1)
    }

    fn bad_path(&self, path: &Path, place: Span, rule: &Rule) -> Option<Diag> {
        if let Err((position, nameable)) = self.layers.follow_path(rule, &path.names) {
            let (name, owner) =
                (&path.names[position], position.checked_sub(1).map_or(&rule.name, |outer| &path.names[outer]));
            let offset = 1 + path.names[..position].iter().map(|earlier| earlier.len() + 1).sum::<usize>();
            let (hole, place) = (place.part(0, offset + name.len()), place.part(offset, name.len()));
            let mut names = IndexSet::<&str>::from_iter(nameable.iter().map(|part| part_name(&part.name)));
            names.extend(rule.pattern.descendants().filter(|_| position == 0).filter_map(|pattern| match pattern {
                Pattern::Tagged { tag, .. } => Some(tag.as_str()),
                _ => None,
            }));
            let listed = Vec::from_iter(names.iter().take(12).map(|name| words::code(name)));
            let help = match (listed.is_empty(), position) {
                (true, 0) => Hole::HELP.to_owned(),
                (true, _) => format!("for a field of the part's value, write `(${owner}).{name}`"),
                (false, _) => format!(
                    "its parts are {}; a tag such as `#{name} = ...` names any other",
                    words::list(&listed, "and")
                ),
            };
            let meant = words::likeliest(name, names.iter().copied().chain(["left", "right", "text"]));
            let (written, owner) = (path.names[..=position].join("."), words::code(owner));
            let message = format!("`${written}` is not a hole: {owner} has no part named {}", words::code(name));
            let diag = mistake(hole, message, "no such part", help);
            return Some(diag.guess(meant.map(|meant| Change::replace(place, meant))));
        }
        let name = &path.names[0];
        (!path.is_repeated && self.layers.most_parts_named(rule, name) > 1).then(|| {
            let message = format!("{} may have several parts named {}", words::code(&rule.name), words::code(name));
            let help = format!("write `...` after the hole for all of them, or tag each one, as in `#first = {name}`");
            mistake(place, message, "this stands for one", help)
        })
    }
}

fn no_such_part(index: usize, place: Span, rule: &Rule, most: usize, help: &'static str) -> Diag {
    let (name, parts) = (words::code(&rule.name), words::count(most, "part"));
    let label = if most == 0 { "expected no numbered hole".to_owned() } else { format!("expected at most `${most}`") };
    mistake(place, format!("the hole `${}` has no part: {name} has {parts}", index + 1), &label, help)
}

/// The index and the place of each hole such as `$2`.
fn numbered(holes: &[(Hole, Span)]) -> Vec<(usize, Span)> {
    let index = |hole: &Hole| if let Hole::Part(index) = hole { Some(*index) } else { None };
    holes.iter().filter_map(|(hole, place)| Some((index(hole)?, *place))).collect()
}
