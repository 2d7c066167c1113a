//! MiniJava: its grammar, and a type checker that lowers as it checks.
//!
//! The checker settles what every name and operator means. A field becomes a slot, a method a
//! slot in its class's table, and a static member a global, so the evaluator looks nothing up.

mod checker;
mod classes;
mod expressions;
mod flow;
mod habits;
mod inheritance;
mod literals;
mod members;
mod operators;
mod statements;
mod types;

use super::advice::Advice;
use super::grammar::{self, Entry, Grammar, Parsed};
use super::mistake::Mistake;
use super::recovery::Style;
use super::{FrontEnd, Lowered, driver, tree};
use crate::ast::Program;
use crate::diagnostics::{Code, Problem};
use crate::source::{SourceFile, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/minijava.pest"]
struct Compiled;

type Node<'t> = tree::Node<'t, Rule>;

pub struct MiniJava(pub JavaNames);

/// The built-ins that the lowering calls.
#[derive(Clone, Copy)]
pub struct JavaNames {
    pub println: &'static str,
    /// Takes the elements' first value, their class if they have one, and a length for each level.
    pub new_array: &'static str,
    pub arguments: &'static str,
}

impl Grammar for MiniJava {
    type Rule = Rule;
    const LANGUAGE: &'static str = "MiniJava";
    const RECOVERY: Style = Style::SemicolonsAndBraces;

    fn text(&self) -> &str {
        include_str!("../../../grammar/minijava.pest")
    }

    fn parse(&self, entry: Entry, text: &str, start: usize) -> Parsed<Rule> {
        let rule = if entry == Entry::Token { Rule::token } else { Rule::item };
        grammar::parse_derived::<Compiled, _>(rule, text, start)
    }

    fn rule_name(&self, rule: Rule) -> String {
        format!("{rule:?}")
    }

    fn nests(&self, rule: Rule) -> bool {
        matches!(rule, Rule::block | Rule::group | Rule::arguments | Rule::index)
    }

    fn habit(&self, mistake: &Mistake) -> Option<Advice> {
        habits::recognise(mistake)
    }
}

impl FrontEnd for MiniJava {
    fn lower(&self, file: &SourceFile, program: &mut Program) -> Lowered {
        let mut trees = Vec::new();
        let problems = driver::parse_items(self, file, |tree| {
            trees.push(tree);
            Ok(())
        });
        if !problems.is_empty() {
            return Lowered { statements: Vec::new(), problems };
        }
        let items = trees.iter().map(|tree| tree.root().first());
        checker::Checker::new(program, self.0).program(items, file.span(0..0))
    }
}

/// The report on Java that the subset leaves out.
fn outside_subset(span: Span, feature: &str, help: &str) -> Problem {
    Problem::new(Code::OutsideSubset, format!("MiniJava does not support {feature}"))
        .label(span, "Java, but outside the subset")
        .help(help)
}
