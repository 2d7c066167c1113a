//! Let's grammar, as the parser sees it.

use crate::parse::expected::Expected;
use crate::parse::grammar::{self, Entry, Grammar, Parsed, RecoveryStyle, Wording};
use crate::parse::tree;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/let.pest"]
pub struct Let;

pub type Node<'t> = tree::Node<'t, Rule>;

impl Grammar for Let {
    type Rule = Rule;
    const LANGUAGE: &'static str = "Let";
    const RECOVERY: RecoveryStyle = RecoveryStyle::Resume(&["in", "then", "else", "let", ","]);

    fn text(&self) -> &str {
        include_str!("../../../grammar/let.pest")
    }

    fn parse(&self, entry: Entry, text: &str, start: usize) -> Parsed<Rule> {
        let rule = match entry {
            Entry::Item => Rule::item,
            Entry::Rest => Rule::rest,
            Entry::Token => Rule::token,
        };
        grammar::parse_derived::<Self, _>(rule, text, start)
    }

    fn nests(&self, rule: Rule) -> bool {
        matches!(rule, Rule::difference | Rule::zero_test | Rule::let_head | Rule::if_head)
    }

    fn wording(&self, rule: &str) -> Option<Wording<'static>> {
        matches!(rule, "let_head" | "if_head" | "difference" | "zero_test")
            .then_some(Wording::Category(Expected::Value))
    }
}
