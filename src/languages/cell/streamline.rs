//! Makes a whole program cheaper to run, where its text shows that no result or report can change.
//!
//! In general `if` is a function that may be rebound, and `set` can reach any variable by a computed
//! name. Few programs do either, so most can branch and assign in place, with their variables in frames.

use std::rc::Rc;

use foldhash::HashSet;
use indexmap::IndexSet;

use super::builtins::{TEST_OF_IF, is_in_library};
use crate::ast::{BinaryOp, Block, Call, Expr, Kind, Program, Symbol};
use crate::passes::resolve::Placement;
use crate::source::Span;
use crate::stack;

/// Gives the placement that each statement needs. Nothing may be run after them.
pub fn streamline(statements: &mut [Expr], program: &mut Program) -> Vec<Placement> {
    let test_of_if = program.intern(TEST_OF_IF);
    let uses = Uses::in_code(statements, program);
    let mut pass = Pass { program, uses, test_of_if, surely_bound: IndexSet::new() };
    statements.iter_mut().for_each(|statement| pass.visit(statement));
    let placement = |statement| {
        let may_set = pass.uses.passes_set() || Uses::in_code(std::slice::from_ref(statement), program).of_set > 0;
        if may_set { Placement::ByName } else { Placement::Fastest }
    };
    statements.iter().map(placement).collect()
}

/// What some code does with names.
#[derive(Default)]
struct Uses {
    bound: HashSet<Symbol>,
    /// The mentions of `set`, those that call it, and those that give it a literal for the name.
    of_set: usize,
    calls_of_set: usize,
    literal_sets: usize,
    joins_strings: bool,
}

impl Uses {
    fn in_code(statements: &[Expr], program: &Program) -> Self {
        let is = |node: &Expr, name: &str| node.symbol().is_some_and(|symbol| program.name(symbol) == name);
        let (mut uses, mut work) = (Self::default(), Vec::from_iter(statements));
        while let Some(node) = work.pop() {
            node.kind.for_each_child(|child| work.push(child));
            match &node.kind {
                Kind::Declare(declare) => uses.bound.extend(declare.variable.symbol()),
                Kind::Function(function) => uses.bound.extend(function.body.parameters.iter().map(|name| name.symbol)),
                Kind::Call(call) if is(&call.callee, "set") => {
                    uses.calls_of_set += 1;
                    uses.literal_sets +=
                        usize::from(matches!(call.arguments[..], [Expr { kind: Kind::Text(_), .. }, ..]));
                }
                _ if is(node, "set") => uses.of_set += 1,
                _ => uses.joins_strings |= is(node, "concat"),
            }
        }
        uses
    }

    /// Whether `set` is used as a value, so that any call may be one of it.
    fn passes_set(&self) -> bool {
        self.of_set > self.calls_of_set
    }

    /// Only a literal or `concat` can give `set` a name of several letters.
    fn may_rebind(&self, name: Symbol, program: &Program) -> bool {
        self.bound.contains(&name)
            || self.of_set > 0 && program.has_text(program.name(name))
            || self.of_set > self.literal_sets && self.joins_strings
    }
}

struct Pass<'p> {
    program: &'p Program,
    uses: Uses,
    test_of_if: Symbol,
    /// The names that have a value by the time that the node being visited runs. Only a call can skip code.
    surely_bound: IndexSet<Symbol>,
}

impl Pass<'_> {
    /// The name of a variable that is sure to hold what the library gave it, if anything.
    fn unchanged(&self, variable: &Expr) -> Option<&str> {
        let name = variable.symbol().filter(|&name| !self.uses.may_rebind(name, self.program))?;
        Some(self.program.name(name))
    }

    fn visit(&mut self, node: &mut Expr) {
        let (span, outer) = (node.span(), self.surely_bound.len());
        if let Kind::Function(function) = &node.kind {
            self.surely_bound.extend(function.body.parameters.iter().map(|name| name.symbol));
        }
        let target = if let Kind::Call(call) = &node.kind { self.target_of_set(call) } else { None };
        match &mut node.kind {
            Kind::Declare(declare) => declare.value.iter_mut().for_each(|value| stack::with_room(|| self.visit(value))),
            other => other.for_each_child_mut(|child| stack::with_room(|| self.visit(child))),
        }
        match (&mut node.kind, target) {
            (Kind::Function(_), _) => self.surely_bound.truncate(outer),
            (Kind::Declare(declare), _) => self.surely_bound.extend(declare.variable.symbol()),
            (Kind::Call(call), Some(target)) => {
                *node = Expr::assign(target, call.arguments[1].take());
                node.set_span(span);
            }
            (Kind::Call(call), _) if self.unchanged(&call.callee) == Some("if") => {
                if let [test, yes, no] = &mut call.arguments[..]
                    && let Some([yes, no]) = in_place([yes, no], span)
                {
                    *node = Expr::branch(self.condition(test.take(), span), yes, Some(no), span);
                }
            }
            _ => {
                if self.unchanged(node) == Some("None") {
                    node.kind = Kind::None;
                }
            }
        }
    }

    /// The variable that a call of `set` changes, if an assignment would find the same one, and cannot fail.
    fn target_of_set(&self, call: &Call) -> Option<Expr> {
        let [quoted @ Expr { kind: Kind::Text(text), .. }, value] = &call.arguments[..] else { return None };
        let name = Some(self.program.text(*text)).filter(|name| !is_in_library(name))?;
        let name = self.program.find(name).filter(|name| self.surely_bound.contains(name))?;
        (self.unchanged(&call.callee) == Some("set") && binds_nothing(value))
            .then(|| Kind::Global(name).at(quoted.span()))
    }

    /// Whether `test` is not 0. `whole` is the call of `if`, which a report on the test is about.
    fn condition(&self, mut test: Expr, whole: Span) -> Expr {
        let span = test.span();
        let compared = |op, sides: &mut [Expr]| Expr::binary(op, span, sides[0].take(), sides[1].take());
        if let Some(sides) = self.arguments_of("equals", 2, &mut test) {
            return compared(BinaryOp::Equal, sides);
        }
        if let Some([denied]) = self.arguments_of("not", 1, &mut test)
            && let Some(sides) = self.arguments_of("equals", 2, denied)
        {
            return compared(BinaryOp::NotEqual, sides);
        }
        match test.kind {
            Kind::Binary(..) | Kind::Real(_) => compared(BinaryOp::NotEqual, &mut [test, Kind::Real(0.0).at(span)]),
            _ => Expr::call(Kind::Global(self.test_of_if).at(whole), vec![test], whole),
        }
    }

    /// Those of a node that is sure to call this built-in with so many.
    fn arguments_of<'n>(&self, builtin: &str, count: usize, node: &'n mut Expr) -> Option<&'n mut [Expr]> {
        let Kind::Call(call) = &mut node.kind else { return None };
        (self.unchanged(&call.callee) == Some(builtin) && call.arguments.len() == count).then_some(&mut call.arguments)
    }
}

/// Whether a value is seen to bind no name in the running scope. A long one is not looked through.
fn binds_nothing(value: &Expr) -> bool {
    let mut work = vec![value];
    for _ in 0..100 {
        match work.pop().map(|node| &node.kind) {
            None => return true,
            Some(Kind::Declare(_)) => return false,
            Some(Kind::Function(_)) => {}
            Some(other) => other.for_each_child(|child| work.push(child)),
        }
    }
    false
}

/// Takes the bodies of two functions, if both are written out and have no parameters, as calls at `site`.
fn in_place(branches: [&mut Expr; 2], site: Span) -> Option<[Expr; 2]> {
    let [yes, no] = branches.map(|branch| {
        let span = branch.span();
        let Kind::Function(function) = &mut branch.kind else { return None };
        Some((&mut Rc::get_mut(function)?.body, span)).filter(|(body, _)| body.parameters.is_empty())
    });
    let as_call = |(body, span): (&mut Block, Span)| {
        Kind::AsCall(Box::new(Expr::block(std::mem::take(&mut body.statements), span))).at(site)
    };
    Some([yes?, no?].map(as_call))
}
