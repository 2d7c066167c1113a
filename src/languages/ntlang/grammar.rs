//! NTLang's grammar, built in or loaded from a file, as the parser sees it.

use std::sync::Arc;

use pest::Parser;

use super::role::{Role, Tag};
use super::survey;
use crate::diagnostics::Problem;
use crate::parse::expected;
use crate::parse::grammar::{self, Entry, Grammar, Parsed, Style, Wording};
use crate::parse::loaded::Loaded;
use crate::parse::precedence::Precedence;
use crate::source::SourceFile;

pub const A_PATTERN: &str = "a pattern";

/// The built-in grammar.
const GRAMMAR: &str = include_str!("../../../grammar/ntlang.pest");

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/ntlang.pest"]
struct Compiled;

pub struct NtLang {
    pub edited: Option<Loaded>,
    /// The name and role of each rule, by its number.
    rules: Vec<(String, Role)>,
    /// The numbers of `item` and `token`.
    entries: [usize; 2],
    pub precedence: Precedence,
}

impl NtLang {
    pub fn built_in(precedence: Precedence) -> Self {
        // `all_rules` leaves out `EOI`, which pest numbers first.
        let all = std::iter::once(&Rule::EOI).chain(Rule::all_rules());
        Self {
            edited: None,
            entries: [Rule::item as usize, Rule::token as usize],
            rules: with_roles(all.map(|rule| format!("{rule:?}"))),
            precedence,
        }
    }

    /// The language with the grammar in `file`.
    pub fn edited(precedence: Precedence, file: Arc<SourceFile>) -> Result<Self, Vec<Problem>> {
        let edited = Loaded::load(file)?;
        let problems = survey::problems(&edited);
        if !problems.is_empty() {
            return Err(problems);
        }
        let entries = ["item", "token"].map(|rule| edited.number(rule).unwrap_or_default());
        Ok(Self {
            rules: with_roles(edited.rule_names().map(str::to_owned)),
            edited: Some(edited),
            entries,
            precedence,
        })
    }

    fn tag(&self, number: usize) -> Tag {
        Tag { role: self.rules[number].1, number: number as u32 }
    }

    pub fn name(&self, tag: Tag) -> &str {
        &self.rules[tag.number as usize].0
    }
}

fn with_roles(names: impl Iterator<Item = String>) -> Vec<(String, Role)> {
    names.map(|name| (Role::of(&name), name)).map(|(role, name)| (name, role)).collect()
}

impl Grammar for NtLang {
    type Rule = Tag;
    const LANGUAGE: &'static str = "NTLang";
    const RECOVERY: Style = Style::Lines;

    fn text(&self) -> &str {
        self.edited.as_ref().map_or(GRAMMAR, |edited| &edited.file.text)
    }

    fn parse(&self, entry: Entry, text: &str, start: usize) -> Parsed<Tag> {
        let (rule, number) = match entry {
            Entry::Item | Entry::Rest => (Rule::item, self.entries[0]),
            Entry::Token => (Rule::token, self.entries[1]),
        };
        match &self.edited {
            Some(edited) => edited.parse(number, text, start, |number| self.tag(number)),
            None => {
                let result = Compiled::parse(rule, &text[start..]);
                grammar::convert(result, start, |rule| self.tag(rule as usize), |rule| format!("{rule:?}"))
            }
        }
    }

    fn rule_name(&self, tag: Tag) -> String {
        self.name(tag).to_owned()
    }

    fn nests(&self, tag: Tag) -> bool {
        use Role::*;
        matches!(tag.role, Block | Match | Group | Collection | Arguments | Index | Interpolation)
    }

    fn wording(&self, rule: &str) -> Option<Wording<'static>> {
        match rule {
            "entry" | "character" => Some(Wording::Phrase(expected::VALUE)),
            "statement_end" => Some(Wording::Phrase(expected::LINE_END)),
            "pattern" | "first_pattern" => Some(Wording::Phrase(A_PATTERN)),
            "open_end" | "before_catch" | "before_arms" | "escape" | "word_name" | "format_spec" | "spec_text" => {
                Some(Wording::Unsaid)
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::SourceMap;

    #[test]
    fn every_rule_of_the_built_in_grammar_has_a_lowering() {
        let file = SourceMap::default().add("ntlang.pest", GRAMMAR.to_owned()).unwrap();
        let problems = Loaded::load(file).map_or_else(|problems| problems, |grammar| survey::problems(&grammar));
        assert_eq!(problems.iter().map(|problem| &problem.message).collect::<Vec<_>>(), [""; 0]);
    }

    #[test]
    fn compiled_rules_are_numbered_as_they_are_listed() {
        let language = NtLang::built_in(Precedence::Tiers);
        for &rule in Rule::all_rules().iter().chain(&[Rule::EOI]) {
            assert_eq!(language.name(language.tag(rule as usize)), format!("{rule:?}"));
        }
    }
}
