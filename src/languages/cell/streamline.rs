//! Makes a whole program cheaper to run, where its text shows that no result or report can change.
//!
//! In general `if` is a function that may be rebound, and `set` can reach any variable by a computed
//! name. Few programs do either, so most can branch in place and keep their variables in frames.

use foldhash::HashSet;

use super::builtins::TEST_OF_IF;
use crate::ast::{BinaryOp, Block, Call, Expr, Kind, Program, Symbol};
use crate::passes::resolve::Placement;
use crate::source::Span;
use crate::stack;

/// Gives the placement that each statement needs. Nothing may be run after them.
pub fn streamline(statements: &mut [Expr], program: &mut Program) -> Vec<Placement> {
    let mut uses = Uses::default();
    let names_set = Vec::from_iter(statements.iter().map(|statement| uses.add(statement, program)));
    let pass = Pass { test_of_if: program.intern(TEST_OF_IF), program, uses: &uses };
    statements.iter_mut().for_each(|statement| pass.visit(statement));
    let placement = |names_set| if names_set || uses.passes_set { Placement::ByName } else { Placement::Fastest };
    names_set.into_iter().map(placement).collect()
}

/// What a program does with names.
#[derive(Default)]
struct Uses {
    bound: HashSet<Symbol>,
    /// Whether `set` is used as a value, so that any call may be one of it.
    passes_set: bool,
    /// Whether a call of it has more than a literal for the name.
    sets_computed_name: bool,
    joins_strings: bool,
}

impl Uses {
    /// Says whether the statement mentions `set`.
    fn add(&mut self, statement: &Expr, program: &Program) -> bool {
        let is = |node: &Expr, name: &str| node.symbol().is_some_and(|symbol| program.name(symbol) == name);
        let (mut work, mut mentions, mut calls) = (vec![statement], 0, 0);
        while let Some(node) = work.pop() {
            node.kind.for_each_child(|child| work.push(child));
            match &node.kind {
                Kind::Declare(declare) => self.bound.extend(declare.variable.symbol()),
                Kind::Function(function) => self.bound.extend(function.body.parameters.iter().map(|name| name.symbol)),
                Kind::Call(call) if is(&call.callee, "set") => {
                    calls += 1;
                    self.sets_computed_name |=
                        !matches!(call.arguments.first(), Some(Expr { kind: Kind::Text(_), .. }));
                }
                _ if is(node, "set") => mentions += 1,
                _ => self.joins_strings |= is(node, "concat"),
            }
        }
        self.passes_set |= mentions > calls;
        mentions > 0
    }

    /// Only a literal or `concat` can give `set` a name of several letters.
    fn may_rebind(&self, name: Symbol, program: &Program) -> bool {
        self.bound.contains(&name)
            || program.has_text(program.name(name))
            || self.joins_strings && (self.sets_computed_name || self.passes_set)
    }
}

struct Pass<'p> {
    program: &'p Program,
    uses: &'p Uses,
    test_of_if: Symbol,
}

impl Pass<'_> {
    /// The built-in that a call is sure to reach, if it names one.
    fn called(&self, call: &Call) -> Option<&str> {
        let name = call.callee.symbol().filter(|&name| !self.uses.may_rebind(name, self.program))?;
        Some(self.program.name(name))
    }

    fn visit(&self, node: &mut Expr) {
        node.kind.for_each_child_mut(|child| stack::with_room(|| self.visit(child)));
        let span = node.span();
        if let Kind::Call(call) = &mut node.kind
            && self.called(call) == Some("if")
            && let [test, yes, no] = &mut call.arguments[..]
            && let Some([yes, no]) = in_place([yes, no], span)
        {
            *node = Expr::branch(self.condition(test.take(), span), yes, Some(no), span);
        }
    }

    /// Whether `test` is not 0. `whole` is the call of `if`, which a report on the test is about.
    fn condition(&self, mut test: Expr, whole: Span) -> Expr {
        let span = test.span();
        if let Kind::Call(call) = &mut test.kind
            && self.called(call) == Some("equals")
            && let [left, right] = &mut call.arguments[..]
        {
            return Expr::binary(BinaryOp::Equal, span, left.take(), right.take());
        }
        let is_number = match &test.kind {
            Kind::Call(call) => matches!(self.called(call), Some("not" | "len")),
            other => matches!(other, Kind::Binary(..) | Kind::Real(_)),
        };
        match is_number {
            true => Expr::binary(BinaryOp::NotEqual, span, test, Kind::Real(0.0).at(span)),
            false => Expr::call(Kind::Global(self.test_of_if).at(whole), vec![test], whole),
        }
    }
}

/// Takes the bodies of two functions, if both are written out and have no parameters, as calls at `site`.
fn in_place(branches: [&mut Expr; 2], site: Span) -> Option<[Expr; 2]> {
    let [yes, no] = branches.map(|branch| {
        let span = branch.span();
        let Kind::Function(function) = &mut branch.kind else { return None };
        Some((&mut std::rc::Rc::get_mut(function)?.body, span)).filter(|(body, _)| body.parameters.is_empty())
    });
    let as_call = |(body, span): (&mut Block, Span)| {
        Kind::AsCall(Box::new(Expr::block(std::mem::take(&mut body.statements), span))).at(site)
    };
    Some([yes?, no?].map(as_call))
}
