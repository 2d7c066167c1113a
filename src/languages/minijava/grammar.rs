//! MiniJava's grammar, as the parser sees it.

use crate::parse::expected::{Expected, Subsumptions};
use crate::parse::grammar::{self, Entry, Grammar, Parsed, RecoveryStyle, Wording};
use crate::parse::tree;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/minijava.pest"]
pub struct MiniJava;

pub type Node<'t> = tree::Node<'t, Rule>;

impl Grammar for MiniJava {
    type Rule = Rule;
    const LANGUAGE: &'static str = "MiniJava";
    const RECOVERY: RecoveryStyle = RecoveryStyle::SemicolonsAndBraces;
    const SUBSUMES: Subsumptions = &[(Expected::token("class"), &[Expected::token("{")])];

    fn text(&self) -> &str {
        include_str!("../../../grammar/minijava.pest")
    }

    fn parse(&self, entry: Entry, text: &str, start: usize) -> Parsed<Rule> {
        let rule = if entry == Entry::Token { Rule::token } else { Rule::item };
        grammar::parse_derived::<Self, _>(rule, text, start)
    }

    fn nests(&self, rule: Rule) -> bool {
        matches!(
            rule,
            Rule::block | Rule::group | Rule::arguments | Rule::index | Rule::array_initializer | Rule::conditional
        )
    }

    fn wording(&self, rule: &str) -> Option<Wording<'static>> {
        Some(match rule {
            "for_start" | "for_each" | "for_step" | "array_initializer" => Wording::Category(Expected::Value),
            "declarator" | "method" | "fields" => Wording::Category(Expected::Name),
            "type_name" | "parameter" | "kw_int" | "kw_boolean" | "kw_double" | "kw_void" => {
                Wording::Category(Expected::Type)
            }
            "instance_test" => Wording::Category(Expected::Operator),
            "member" => Wording::Category(Expected::ClassMember),
            "class_body" => Wording::SpellingOf("open_brace"),
            "class" => Wording::SpellingOf("kw_class"),
            "kw_public" | "kw_protected" | "kw_private" | "kw_static" | "kw_final" | "type_arguments" | "dimension"
            | "ellipsis" | "cast" => Wording::Hidden,
            _ => return None,
        })
    }
}
