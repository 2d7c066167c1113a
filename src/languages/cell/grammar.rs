//! Cell's grammar, as the parser sees it.

use crate::parse::grammar::{self, Entry, Grammar, Parsed, RecoveryStyle, Wording};
use crate::parse::tree;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/cell.pest"]
pub struct Cell;

pub type Node<'t> = tree::Node<'t, Rule>;

impl Grammar for Cell {
    type Rule = Rule;
    const LANGUAGE: &'static str = "Cell";
    const RECOVERY: RecoveryStyle = RecoveryStyle::Semicolons;
    const MULTILINE_STRINGS: bool = true;

    fn text(&self) -> &str {
        include_str!("../../../grammar/cell.pest")
    }

    fn parse(&self, entry: Entry, text: &str, start: usize) -> Parsed<Rule> {
        let rule = if entry == Entry::Token { Rule::token } else { Rule::item };
        grammar::parse_derived::<Self, _>(rule, text, start)
    }

    fn nests(&self, rule: Rule) -> bool {
        matches!(rule, Rule::arguments | Rule::function)
    }

    fn wording(&self, _: &str) -> Option<Wording<'static>> {
        None
    }
}
