//! Lowers NTLang to the shared tree, going by the names of the rules.
//!
//! An edited grammar can give a rule any shape, so nothing here assumes one: a pair that is not
//! as expected becomes a report that points into the grammar.

mod expressions;
mod literals;
mod statements;

use super::grammar::NtLang;
use super::role::{CALL_PREFIX, Role, Tag};
use crate::ast::{Expr, Kind, Program};
use crate::diagnostics::{Code, Problem};
use crate::host::Interrupt;
use crate::parse::{FrontEnd, Lowered, driver, tree};
use crate::source::{SourceFile, Span};

impl FrontEnd for NtLang {
    fn lower(&self, file: &SourceFile, program: &mut Program, interrupt: &Interrupt) -> Lowered {
        let mut statements = Vec::new();
        let problems = driver::parse_items(self, file, interrupt, |tree| {
            statements.append(&mut Lowering::item(self, program, tree.root())?);
            Ok(())
        });
        Lowered { statements, problems }
    }
}

pub type Node<'t> = tree::Node<'t, Tag>;

/// The pair has a shape that the lowering does not know.
pub struct Misshapen(Tag, Span);

pub type Lower<T> = Result<T, Misshapen>;

pub struct Lowering<'a> {
    pub language: &'a NtLang,
    pub program: &'a mut Program,
    problems: Vec<Problem>,
}

impl<'a> Lowering<'a> {
    pub fn item(language: &'a NtLang, program: &'a mut Program, item: Node) -> Result<Vec<Expr>, Vec<Problem>> {
        let mut lowering = Self { language, program, problems: Vec::new() };
        match lowering.statements(item) {
            Ok(statements) if lowering.problems.is_empty() => Ok(statements),
            Ok(_) => Err(lowering.problems),
            Err(misshapen) => Err(vec![misshapen.report(language)]),
        }
    }

    /// Records a mistake in the script, and gives a node to stand in for the broken part.
    pub fn reject(&mut self, problem: Problem) -> Expr {
        let stand_in = Kind::None.at(problem.span().unwrap_or_default());
        self.problems.push(problem);
        stand_in
    }

    /// The call that a `call_NAME` rule stands for.
    pub fn named_call(&mut self, rule: Node, arguments: Vec<Expr>) -> Expr {
        let name = self.language.name(rule.rule());
        let function = self.program.intern(name.strip_prefix(CALL_PREFIX).unwrap_or(name));
        let span = arguments.iter().fold(rule.span(), |span, argument| span.to(argument.span()));
        Expr::call(Kind::Global(function).at(rule.span()), arguments, span)
    }
}

impl Misshapen {
    fn report(self, language: &NtLang) -> Problem {
        let Misshapen(rule, matched) = self;
        let name = language.name(rule);
        let definition = language.edited.as_ref().and_then(|edited| edited.definition(name));
        Problem::new(Code::UnknownRule, format!("the grammar uses `{name}` in a way that the lowering does not know"))
            .label_if(definition, "defined here")
            .label(matched, "it matched this")
            .help("compare this rule, and the rules that use it, with the output of `ntlang grammar`")
    }
}

impl<'t> Node<'t> {
    pub fn role(self) -> Role {
        self.rule().role
    }

    /// The children that mean something.
    pub fn parts(self) -> impl Iterator<Item = Node<'t>> + Clone {
        self.children().filter(|child| !matches!(child.role(), Role::Punctuation | Role::Colon))
    }

    /// The parts, which must be exactly `N`.
    pub fn exactly<const N: usize>(self) -> Lower<[Node<'t>; N]> {
        let mut parts = self.parts();
        let mut found = [self; N];
        for slot in &mut found {
            *slot = parts.next().ok_or_else(|| self.misshapen())?;
        }
        if parts.next().is_none() { Ok(found) } else { Err(self.misshapen()) }
    }

    pub fn expect(self, role: Role) -> Lower<Node<'t>> {
        if self.role() == role { Ok(self) } else { Err(self.misshapen()) }
    }

    pub fn misshapen(self) -> Misshapen {
        Misshapen(self.rule(), self.span())
    }
}
