//! Merges grammar files over the built-in grammar, into one set of rules.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use super::directives::{Directives, Reader, directives_in_plain_comments, mistake};
use super::editions::Edition;
use super::settings::Settings;
use crate::diagnostics::{Change, Code, Diag, words};
use crate::languages::ntlang::role::{ADDED_TIER, PROGRAM, Role, SET_ASIDE};
use crate::parse::loaded::rules::{self, Pattern, Rule, RuleType, broken};
use crate::source::{SourceFile, Span};

/// The kind of file that a rule comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    BuiltIn,
    /// A file that defines most of the built-in rules. Any that it lacks were removed on purpose, or were added to
    /// NTLang after it was saved.
    Copy,
    Overlay,
}

/// A rule, with its directives and its origin.
pub struct Defined {
    pub rule: Rule,
    pub directives: Directives,
    pub origin: Origin,
    pub replaces_built_in: bool,
    /// The edition of its file.
    edition: Edition,
}

/// The rules of all the grammar files, where a later file's rule replaces an earlier one of the same name.
#[derive(Default)]
pub struct Layers {
    pub rules: IndexMap<String, Defined>,
    pub settings: Settings,
    /// The roles that follow from a rule's pattern, and not from its name.
    pub inferred_roles: HashMap<String, Role>,
    pub diags: Vec<Diag>,
    /// The warnings about directives in ordinary comments, which may be why nothing reaches a rule.
    commented_directives: Vec<Diag>,
}

impl Defined {
    pub fn made(name: String, span: Span, pattern: Pattern) -> Self {
        let rule = Rule { name, span, kind: RuleType::Normal, pattern, docs: Vec::new() };
        Self {
            rule,
            directives: Directives::default(),
            origin: Origin::BuiltIn,
            replaces_built_in: false,
            edition: Edition::CURRENT,
        }
    }

    /// Whether the rule gets the conveniences that plain pest lacks, such as keyword boundaries. A rule in a copy of
    /// the grammar gets them only if it has directives.
    pub fn is_new(&self) -> bool {
        self.origin == Origin::Overlay || !self.directives.is_empty()
    }
}

impl Layers {
    pub fn new(built_in: &SourceFile, files: &[Arc<SourceFile>]) -> Result<Self, Vec<Diag>> {
        let mut layers = Self::default();
        let base = rules::read(built_in)?;
        let base_names: HashSet<String> = base.rules.iter().map(|rule| rule.name.clone()).collect();
        layers.add(built_in, base, Origin::BuiltIn, &base_names);
        for file in files {
            let document = rules::read(file)?;
            let mut settings = Settings::default();
            Reader { file, unknown: Code::BadDirective, diags: &mut Vec::new() }
                .read_settings(&document.docs, &mut settings);
            let known = settings.edition.rule_names(&base_names);
            let shared = document.rules.iter().filter(|rule| known.contains(rule.name.as_str())).count();
            let is_copy = 2 * shared > known.len() || document.rules.is_empty() && document.docs.is_empty();
            if is_copy {
                layers.rules.retain(|_, defined| defined.origin == Origin::Overlay);
            }
            layers.add(file, document, if is_copy { Origin::Copy } else { Origin::Overlay }, &base_names);
        }
        Ok(layers)
    }

    fn add(&mut self, file: &SourceFile, document: rules::Document, origin: Origin, base_names: &HashSet<String>) {
        let unknown = if origin == Origin::Copy { Code::SuspiciousGrammar } else { Code::BadDirective };
        let mut diags = Vec::new();
        let mut reader = Reader { file, unknown, diags: &mut diags };
        reader.read_settings(&document.docs, &mut self.settings);
        let edition = self.settings.edition;
        let known = edition.rule_names(base_names);
        let mut seen = HashSet::default();
        for rule in document.rules {
            if !seen.insert(rule.name.clone()) {
                let message = format!("rule {} already defined", rule.name);
                reader.diags.push(broken(rule.span, &message, "remove one of the two, or join them with `|`"));
            }
            if base_names.contains(&rule.name) && !known.contains(rule.name.as_str()) {
                self.set_aside(&rule.name, edition);
            }
            let replaces_built_in = self.rules.get(&rule.name).is_some_and(|old| old.origin == Origin::BuiltIn);
            let directives = reader.of_rule(&rule.docs);
            self.rules.insert(rule.name.clone(), Defined { rule, directives, origin, replaces_built_in, edition });
        }
        self.diags.append(&mut diags);
        for ((rule, span), check) in std::mem::take(&mut self.settings.checks) {
            match self.rules.get_mut(&rule) {
                Some(defined) => defined.directives.check = Some(check),
                None => self.diags.push(self.no_such_rule(&rule, span, "name a rule of this file, or of one under it")),
            }
        }
        if origin == Origin::Overlay {
            self.commented_directives.extend(directives_in_plain_comments(file));
        }
    }

    pub fn no_such_rule(&self, name: &str, span: Span, help: &'static str) -> Diag {
        let diag =
            mistake(span, format!("there is no rule {}", words::code(name)), "expected the name of a rule", help);
        match words::likeliest(name, self.rules.keys().map(String::as_str)) {
            Some(meant) => diag.help(format!("did you mean `{meant}`?")).guess([Change::replace(span, meant)]),
            None => diag,
        }
    }

    /// Renames a rule that is newer than `edition`, and every use of it by the rules that know it.
    fn set_aside(&mut self, name: &str, edition: Edition) {
        let Some(index) = self.rules.get_index_of(name).filter(|&index| self.rules[index].edition > edition) else {
            return;
        };
        let new_name = format!("{name}{SET_ASIDE}");
        self.rules[index].rule.name = new_name.clone();
        _ = self.rules.replace_index(index, new_name.clone());
        let newer = self.rules.values_mut().filter(|defined| defined.edition > edition);
        let mut work = Vec::from_iter(newer.map(|defined| &mut defined.rule.pattern));
        while let Some(pattern) = work.pop() {
            match pattern {
                Pattern::Rule(used, _) if used == name => used.clone_from(&new_name),
                other => work.extend(other.children_mut()),
            }
        }
    }

    /// Whether the grammar defines a new language, by giving `item` a template, instead of extending NTLang.
    pub fn is_whole_language(&self) -> bool {
        self.role("item") == Role::Template || self.settings.language.is_some()
    }

    pub fn role(&self, name: &str) -> Role {
        let Some(defined) = self.rules.get(name) else { return Role::of(name) };
        if let Some(&inferred) = self.inferred_roles.get(name) {
            return inferred;
        }
        let role = if defined.edition == Edition::Second { Role::in_second_edition(name) } else { Role::of(name) };
        // A new language may use the name of one of NTLang's inner rules for something else.
        let is_reused = defined.origin == Origin::Overlay
            && matches!(role, Role::Index | Role::Field | Role::Entry | Role::Pattern | Role::Arm);
        let is_text = defined.rule.kind == RuleType::Atomic && (role == Role::Unknown || is_reused);
        match defined.directives.means {
            Some(_) => Role::Template,
            None if is_text => Role::Text,
            None => role,
        }
    }

    /// Applies each `@in`. If two rules join the same rule, the one defined later is tried first.
    pub fn apply_in_directives(&mut self) {
        let mut entries = Vec::new();
        for Defined { rule, directives, .. } in self.rules.values() {
            entries.extend(directives.parents.iter().map(|parent| (rule.span, rule.name.clone(), parent.clone())));
        }
        entries.sort_by_key(|(span, ..)| *span);
        for (_, name, (parent, span)) in entries {
            let tier = format!("{parent}{ADDED_TIER}");
            self.put_first(&name, if self.rules.contains_key(&tier) { &tier } else { &parent }, span);
        }
    }

    /// Makes the rule `name` the first alternative of the rule `parent`.
    pub fn put_first(&mut self, name: &str, parent: &str, span: Span) {
        let Some(Defined { rule, .. }) = self.rules.get_mut(parent) else {
            let help = "name `statement`, `primary`, a tier, or another rule that `ntlang grammar` prints";
            return self.diags.push(self.no_such_rule(parent, span, help));
        };
        let first = (Pattern::Rule(name.to_owned(), span), span);
        match &mut rule.pattern {
            Pattern::Choice(alternatives) => alternatives.insert(0, first),
            only => *only = Pattern::Choice(vec![first, (only.clone(), rule.span)]),
        }
    }

    /// Turns the literals of new rules into tokens, and returns their spellings.
    pub fn mark_tokens(&mut self) -> HashSet<String> {
        let mut spellings = HashSet::default();
        let has_words = self.rules.contains_key("name_char");
        for Defined { rule, .. } in self.rules.values_mut().filter(|defined| defined.is_new()) {
            let mut work = vec![&mut rule.pattern];
            while let Some(pattern) = work.pop() {
                match &*pattern {
                    Pattern::Text(text) | Pattern::TextInAnyCase(text) if !text.trim().is_empty() => {
                        let is_word = has_words
                            && text.chars().count() > 1
                            && text.chars().all(|letter| letter.is_alphabetic() || letter == '_');
                        let unless_before = is_word.then(|| Box::new(Pattern::Rule("name_char".to_owned(), rule.span)));
                        let spelling = text.clone();
                        spellings.insert(spelling.clone());
                        *pattern = Pattern::Token { spelling, text: Box::new(pattern.clone()), unless_before };
                    }
                    _ => work.extend(pattern.children_mut()),
                }
            }
        }
        spellings
    }

    /// The names of the rules that these use, directly or not, and their own.
    pub fn reached_from<'l>(&'l self, mut work: Vec<&'l str>) -> HashSet<String> {
        let mut reached = HashSet::default();
        while let Some(name) = work.pop() {
            if reached.insert(name.to_owned())
                && let Some(defined) = self.rules.get(name)
            {
                work.extend(defined.rule.pattern.mentions().map(|(name, _)| name));
            }
        }
        reached
    }

    /// Drops the unreachable built-in rules, and warns about any other unreachable rule.
    pub fn prune(&mut self) {
        let reached = self.reached_from(vec![PROGRAM, "item", "token", "heading", "WHITESPACE", "COMMENT"]);
        // A later file may have replaced every rule that used one of an earlier file's.
        let is_superseded = |defined: &Defined| {
            self.settings.language.as_ref().is_some_and(|(_, last_named)| defined.rule.span < *last_named)
        };
        let unreachable = self.rules.values().filter(|defined| {
            defined.origin != Origin::BuiltIn && !reached.contains(&defined.rule.name) && !is_superseded(defined)
        });
        let mut commented = std::mem::take(&mut self.commented_directives);
        let explain = |defined: &Defined| {
            let (diag, place) = (unreached(defined), defined.rule.span);
            let earlier_rule = self.rules.values().map(|other| other.rule.span).filter(|&other| other < place).max();
            match commented.iter().position(|cause| earlier_rule < cause.span() && cause.span() < Some(place)) {
                Some(index) => {
                    Diag { code: diag.code, ..commented.remove(index) }.label(place, "so nothing reaches this rule")
                }
                None => diag,
            }
        };
        let warnings: Vec<Diag> = unreachable.map(explain).collect();
        self.diags.append(&mut commented);
        // An unreachable rule of the user's may still refer to built-in rules.
        if warnings.is_empty() {
            self.rules.retain(|name, _| reached.contains(name));
        }
        self.diags.extend(warnings);
    }
}

fn unreached(Defined { rule, directives, .. }: &Defined) -> Diag {
    let code = if directives.is_empty() { Code::SuspiciousGrammar } else { Code::BadDirective };
    Diag::new(code, format!("nothing reaches the rule {}", words::code(&rule.name)))
        .label(rule.span, "expected `@in` or `@tier` before this, or a rule that uses it")
        .help("write `/// @in statement` or `/// @in primary` before it, or remove it")
}
