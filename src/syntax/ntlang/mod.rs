//! NTLang: its grammar, built in or loaded from a file, and the one lowering that serves both.

mod edited;
mod expressions;
mod habits;
mod literals;
mod lowering;
mod role;
mod statements;

use std::sync::Arc;

use pest::Parser;

use super::advice::Advice;
use super::grammar::{self, Entry, Grammar, Parsed};
use super::mistake::Mistake;
use super::recovery::Style;
use super::{FrontEnd, Lowered, driver};
use crate::ast::{Program, Word};
use crate::diagnostics::Problem;
use crate::source::SourceFile;
use edited::Edited;
use lowering::Lowering;
use role::{Role, Tag};

/// The built-in grammar.
const GRAMMAR: &str = include_str!("../../../grammar/ntlang.pest");

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/ntlang.pest"]
struct Compiled;

/// How a chain of binary operators is grouped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Precedence {
    /// By the tiers of the grammar: `2 + 3 * 4` is 14.
    #[default]
    Tiers,
    /// In the order written: `2 + 3 * 4` is 20.
    LeftToRight,
}

pub struct NtLang {
    edited: Option<Edited>,
    /// The name and role of each rule, by its number.
    rules: Vec<(String, Role)>,
    word: Word,
    precedence: Precedence,
}

impl NtLang {
    pub fn built_in(word: Word, precedence: Precedence) -> Self {
        // `all_rules` leaves out `EOI`, which pest numbers first.
        let all = std::iter::once(&Rule::EOI).chain(Rule::all_rules());
        Self { edited: None, rules: with_roles(all.map(|rule| format!("{rule:?}"))), word, precedence }
    }

    /// The same language with the grammar in `file`.
    pub fn with_grammar(self, file: Arc<SourceFile>) -> Result<Self, Vec<Problem>> {
        let edited = Edited::load(file)?;
        Ok(Self { rules: with_roles(edited.rule_names()), edited: Some(edited), ..self })
    }

    fn tag(&self, number: usize) -> Tag {
        Tag { role: self.rules[number].1, number: number as u32 }
    }

    fn name(&self, tag: Tag) -> &str {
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
        let (rule, name) = match entry {
            Entry::Item | Entry::Rest => (Rule::item, "item"),
            Entry::Token => (Rule::token, "token"),
        };
        match &self.edited {
            Some(edited) => edited.parse(name, text, start, |number| self.tag(number)),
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
        matches!(tag.role, Block | Group | Collection | Arguments | Index | Interpolation)
    }

    fn habit(&self, mistake: &Mistake) -> Option<Advice> {
        habits::recognise(mistake)
    }
}

impl FrontEnd for NtLang {
    fn lower(&self, file: &SourceFile, program: &mut Program) -> Lowered {
        let mut statements = Vec::new();
        let problems = driver::parse_items(self, file, |tree| {
            statements.append(&mut Lowering::item(self, program, tree.root())?);
            Ok(())
        });
        Lowered { statements, problems }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::SourceMap;

    #[test]
    fn every_rule_of_the_built_in_grammar_has_a_lowering() {
        let file = SourceMap::default().add("ntlang.pest", GRAMMAR.to_owned()).unwrap();
        let problems = Edited::load(file).err().unwrap_or_default();
        assert_eq!(problems.iter().map(|problem| &problem.message).collect::<Vec<_>>(), [""; 0]);
    }

    #[test]
    fn compiled_rules_are_numbered_as_they_are_listed() {
        let language = NtLang::built_in(Word::Bits32, Precedence::Tiers);
        for &rule in Rule::all_rules().iter().chain(&[Rule::EOI]) {
            assert_eq!(language.name(language.tag(rule as usize)), format!("{rule:?}"));
        }
    }
}
