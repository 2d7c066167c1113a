//! NTLang's grammar, built in or loaded from a file, as the parser sees it.

use std::ops::Range;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;
use pest::Parser;

use super::holes::Hole;
use super::role::{PROGRAM, Role, SET_ASIDE, Tag, Tier};
use super::template::Template;
use crate::frontend::Extras;
use crate::parse::expected::Expected;
use crate::parse::grammar::{self, Attempt, Entry, Grammar, Parsed, RecoveryStyle, Wording};
use crate::parse::loaded::Loaded;
use crate::parse::precedence::{Binding, Fixity, Precedence};
use crate::parse::tokens::{self, Token, TokenKind};

/// The built-in grammar.
pub const GRAMMAR: &str = include_str!("../../../grammar/ntlang.pest");

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/ntlang.pest"]
struct Compiled;

pub struct NtLang {
    pub edited: Option<Edited>,
    /// The role and name of each rule, by its number.
    rules: Vec<(Role, String)>,
    /// The numbers of the rules that parsing starts from.
    item: Option<usize>,
    token: Option<usize>,
    pub precedence: Precedence,
    input: Input,
    /// In a grammar's library, the name by which scripts know each function that is exported under another.
    pub exported_as: HashMap<String, String>,
}

/// What kind of text is being parsed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Input {
    Script,
    /// A `@means` template, in which a hole such as `$1` counts as a name.
    Template,
}

/// The built-in grammar with files laid over it.
pub struct Edited {
    pub loaded: Loaded,
    /// The built-in grammar, in which templates are written.
    pub plain: Rc<NtLang>,
    /// The templates, and the precedences that directives have set, by rule number.
    pub templates: HashMap<u32, Template>,
    pub bindings: HashMap<u32, Binding>,
    /// The operators that `@precedence` lists, which need no tier around them.
    pub fixities: HashMap<u32, Fixity>,
    /// The code of each `@check`, by rule number.
    pub checks: IndexMap<u32, Template>,
    /// What `@called` says to call each rule, by the rule's name.
    pub called: HashMap<String, String>,
    /// The literal text in the rules that overlays wrote.
    pub own_words: HashSet<String>,
    /// The names and first words of their operators.
    pub operators: HashSet<Attempt>,
    /// The new spelling of each keyword that has one.
    pub respelt: HashMap<String, String>,
    pub extras: Extras,
}

impl NtLang {
    pub fn built_in(precedence: Precedence) -> Self {
        // `all_rules` leaves out `EOI`, which pest numbers first.
        let names = std::iter::once(&Rule::EOI).chain(Rule::all_rules()).map(|rule| format!("{rule:?}"));
        Self {
            edited: None,
            item: Some(Rule::item as usize),
            token: Some(Rule::token as usize),
            rules: names.map(|name| (Role::of(&name), name)).collect(),
            precedence,
            input: Input::Script,
            exported_as: HashMap::default(),
        }
    }

    /// The built-in grammar, with holes allowed wherever names are.
    pub fn for_templates() -> Self {
        Self { input: Input::Template, ..Self::built_in(Precedence::Tiers) }
    }

    pub fn edited(edited: Edited, role_of: impl Fn(&str) -> Role, precedence: Precedence) -> Self {
        let loaded = &edited.loaded;
        let (item, token) = (loaded.number(PROGRAM).or(loaded.number("item")), loaded.number("token"));
        let rules = loaded.rule_names().map(|name| (role_of(name), name.to_owned())).collect();
        Self {
            edited: Some(edited),
            rules,
            item,
            token,
            precedence,
            input: Input::Script,
            exported_as: HashMap::default(),
        }
    }

    /// The built-in grammar, whatever this one is.
    pub fn plain(&self) -> &NtLang {
        self.edited.as_ref().map_or(self, |edited| &edited.plain)
    }

    /// The `word` and `syntax` statements that a text starts with.
    pub fn parse_heading(&self, text: &str) -> Parsed<Tag> {
        self.plain().parse_compiled(Rule::heading, text, 0)
    }

    fn parse_compiled(&self, rule: Rule, text: &str, start: usize) -> Parsed<Tag> {
        let result = Compiled::parse(rule, &text[start..]);
        grammar::convert(result, start, |rule| self.tag(rule as usize), |rule| Attempt::Rule(format!("{rule:?}")))
    }

    fn tag(&self, number: usize) -> Tag {
        Tag { role: self.rules[number].0, number: number as u32 }
    }

    pub fn name(&self, tag: Tag) -> &str {
        &self.rules[tag.number as usize].1
    }

    /// What follows `kw_` in the names of its rules.
    pub fn keyword_rules(&self) -> Vec<String> {
        self.rules.iter().filter_map(|(_, name)| name.strip_prefix("kw_")).map(str::to_owned).collect()
    }

    /// How tightly `operator` binds, which the rule `listed_in`, of this `tier`, holds.
    pub fn binding(&self, operator: Tag, listed_in: Tag, tier: Tier) -> Binding {
        let overridden =
            |edited: &Edited| [operator, listed_in].iter().find_map(|tag| edited.bindings.get(&tag.number).copied());
        self.edited.as_ref().and_then(overridden).unwrap_or(tier.binding())
    }
}

impl Grammar for NtLang {
    type Rule = Tag;
    const LANGUAGE: &'static str = "NTLang";
    const RECOVERY: RecoveryStyle = RecoveryStyle::Lines;

    fn text(&self) -> &str {
        self.layers().last().copied().unwrap_or(GRAMMAR)
    }

    fn layers(&self) -> Vec<&str> {
        let files = self.edited.iter().flat_map(|edited| &edited.extras.files);
        std::iter::once(GRAMMAR).chain(files.map(|file| file.text.as_str())).collect()
    }

    fn has_name(&self) -> bool {
        self.edited.as_ref().is_some_and(|edited| edited.extras.language.is_some())
    }

    fn is_user_defined(&self) -> bool {
        self.item.is_some_and(|entry| self.rules[entry].1 == PROGRAM)
    }

    /// `try` is a name until its `catch` has come.
    fn awaits_more(&self, text: &str, at: usize) -> bool {
        if !text[at..].starts_with('{') {
            return false;
        }
        let respelt = self.edited.as_ref().and_then(|edited| edited.respelt.get("try"));
        let is_code = |token: &Token| !token.kind.is_trivia() && token.kind != TokenKind::Newline;
        let previous = tokens::split(self, text, 0).take_while(|token| token.end <= at).filter(is_code).last();
        if previous.map(|token| &text[token.range()]) != Some(respelt.map_or("try", String::as_str)) {
            return false;
        }
        let mut depth = 0;
        let after_block = tokens::split(self, text, at).skip_while(|token| {
            depth += isize::from(&text[token.range()] == "{") - isize::from(&text[token.range()] == "}");
            depth > 0
        });
        after_block
            .skip(1)
            .all(|token| token.kind.is_trivia() || matches!(token.kind, TokenKind::Newline | TokenKind::Name))
    }

    fn interpolations(&self, literal: &str) -> Vec<Range<usize>> {
        let mut outermost: Vec<Range<usize>> = Vec::new();
        if !literal.contains('{') {
            return outermost;
        }
        let Ok(pairs) = Compiled::parse(Rule::primary, literal) else { return outermost };
        for expression in pairs.flatten().filter(|pair| pair.as_rule() == Rule::expression) {
            let span = expression.as_span();
            if outermost.last().is_none_or(|last| last.end <= span.start()) {
                outermost.push(span.start()..span.end());
            }
        }
        outermost
    }

    fn own_words(&self) -> Vec<&str> {
        let mut words: Vec<&str> =
            self.edited.iter().flat_map(|edited| &edited.own_words).map(String::as_str).collect();
        words.sort_unstable();
        words
    }

    fn is_added_operator(&self, attempt: &Attempt) -> bool {
        self.edited.as_ref().is_some_and(|edited| edited.operators.contains(attempt))
    }

    fn is_punctuation(&self, rule: &str) -> bool {
        !Role::of(rule).is_part()
    }

    fn display_name(&self, rule: &str) -> Option<&str> {
        self.edited.as_ref()?.called.get(rule).map(String::as_str)
    }

    fn work_done(&self) -> usize {
        self.edited.as_ref().map_or(0, |edited| edited.loaded.work_done())
    }

    fn parse(&self, entry: Entry, text: &str, start: usize) -> Parsed<Tag> {
        let (rule, number) = match entry {
            Entry::Item | Entry::Rest => (Rule::item, self.item),
            Entry::Token => (Rule::token, self.token),
        };
        match (&self.edited, number) {
            (Some(edited), Some(number)) => match edited.loaded.parse(number, text, start, |number| self.tag(number)) {
                Err(failure) if edited.loaded.has_compiled_form() => {
                    Err(edited.plain.parse(entry, text, start).err().unwrap_or(failure))
                }
                parsed => parsed,
            },
            (Some(_), None) => Err(grammar::Failure::Expected { at: start, attempts: Vec::new() }),
            (None, _) if self.input == Input::Template => self.parse_compiled(rule, &Hole::disguise(text), start),
            (None, _) => self.parse_compiled(rule, text, start),
        }
    }

    fn rule_name(&self, tag: Tag) -> String {
        self.name(tag).to_owned()
    }

    fn nests(&self, tag: Tag) -> bool {
        use Role::*;
        matches!(
            tag.role,
            Block | Match | Group | Collection | Arguments | Index | Interpolation | ListTarget | Parameters
        )
    }

    fn wording(&self, rule: &str) -> Option<Wording<'static>> {
        match rule.trim_end_matches(SET_ASIDE) {
            "list_target" | "default_value" | "named_value" | "ellipsis" | "arm_comma" | "constant"
            | "triple_quote" | "closing_quotes" | "long_string" | "raw_string" | "byte_string" | "long_characters"
            | "byte_characters" => Some(Wording::Hidden),
            "entry" | "character" => Some(Wording::Category(Expected::Value)),
            "statement_end" => Some(Wording::Category(Expected::LineEnd)),
            "pattern" | "first_pattern" => Some(Wording::Category(Expected::Pattern)),
            "open_end" | "before_catch" | "before_arms" | "escape" | "word_name" | "format_spec" | "spec_text" => {
                Some(Wording::Hidden)
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::frontend::Editable;
    use crate::program::Program;

    #[test]
    fn every_rule_of_the_built_in_grammar_has_a_lowering() {
        let loaded = NtLang::built_in(Precedence::Tiers).overlaid(&[], &mut Program::default());
        assert_eq!(loaded.err().iter().flatten().map(|diag| diag.message.to_string()).collect::<Vec<_>>(), [""; 0]);
    }

    #[test]
    fn a_comment_neither_hides_a_try_nor_counts_as_one() {
        let awaits_catch = |text: &str| NtLang::built_in(Precedence::Tiers).awaits_more(text, text.find('{').unwrap());
        assert!(awaits_catch("try /* once */ { 1 }"));
        assert!(!awaits_catch("var # try\n{ 1 }"));
    }

    #[test]
    fn compiled_rules_are_numbered_as_they_are_listed() {
        let language = NtLang::built_in(Precedence::Tiers);
        for &rule in Rule::all_rules().iter().chain(&[Rule::EOI]) {
            assert_eq!(language.name(language.tag(rule as usize)), format!("{rule:?}"));
        }
    }
}
