//! Makes a whole program cheaper to run, where its text shows that no result or diagnostic can change.
//!
//! In general `if` is a function that may be rebound, and `set` can reach any variable by a computed
//! name. Few programs do either, so most can branch, loop and assign in place, with their variables in frames.

use foldhash::HashSet;
use indexmap::IndexSet;

use super::builtins::{TEST_OF_IF, TEXT_OF_CHARS_IN, is_in_library};
use crate::ast::{BinaryOp, Call, Expr, For, Function, InlineCall, Kind, Literal, Name, Step};
use crate::ids::Symbol;
use crate::passes::resolve::Placement;
use crate::program::Program;
use crate::source::Span;
use crate::stack;

/// Optimises a whole program, and returns the placement that each statement needs. No other script may follow it.
pub fn optimise(statements: &mut [Expr], program: &mut Program) -> Vec<Placement> {
    let [test_of_if, text_of_chars_in, character] =
        [TEST_OF_IF, TEXT_OF_CHARS_IN, "the character of a loop"].map(|name| program.intern(name));
    let uses = Uses::in_code(statements, program);
    let mut pass = Pass { program, uses, test_of_if, text_of_chars_in, character, surely_bound: IndexSet::new() };
    statements.iter_mut().for_each(|statement| pass.visit(statement));
    let placement = |statement| {
        let may_set = pass.uses.passes_set() || Uses::in_code(std::slice::from_ref(statement), program).of_set > 0;
        if may_set { Placement::ByName } else { Placement::Fastest }
    };
    statements.iter().map(placement).collect()
}

/// A summary of how some code uses names.
#[derive(Default)]
struct Uses {
    bound: HashSet<Symbol>,
    /// How often `set` is mentioned, how often it is called, and how often its name argument is a literal.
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
            node.for_each_child(|child| work.push(child));
            match &node.kind {
                Kind::DeclareVariable(declaration) => _ = uses.bound.insert(declaration.name.symbol),
                Kind::Function(function) => uses.bound.extend(function.parameters.iter().map(|name| name.symbol)),
                Kind::Call(call) if is(&call.callee, "set") => {
                    uses.calls_of_set += 1;
                    uses.literal_sets += usize::from(matches!(
                        call.arguments[..],
                        [Expr { kind: Kind::Literal(Literal::Text(_)), .. }, ..]
                    ));
                }
                _ if is(node, "set") => uses.of_set += 1,
                _ => uses.joins_strings |= is(node, "concat"),
            }
        }
        uses
    }

    /// Whether `set` is used as a value, in which case any call might be a call of `set`.
    fn passes_set(&self) -> bool {
        self.of_set > self.calls_of_set
    }

    /// Whether the program might rebind `name`. Only a literal or `concat` can give `set` a name of several letters.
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
    text_of_chars_in: Symbol,
    character: Symbol,
    /// The names that have a value by the time that the node being visited runs. Only a call can skip code.
    surely_bound: IndexSet<Symbol>,
}

impl Pass<'_> {
    /// The name of a variable that certainly still holds its built-in value.
    fn unchanged(&self, variable: &Expr) -> Option<&str> {
        let name = variable.symbol().filter(|&name| !self.uses.may_rebind(name, self.program))?;
        Some(self.program.name(name))
    }

    fn visit(&mut self, node: &mut Expr) {
        let (span, outer) = (node.span, self.surely_bound.len());
        if let Kind::Function(function) = &node.kind {
            self.surely_bound.extend(function.parameters.iter().map(|name| name.symbol));
        }
        let target = if let Kind::Call(call) = &node.kind { self.target_of_set(call) } else { None };
        node.for_each_child_mut(|child| stack::with_room(|| self.visit(child)));
        match (&mut node.kind, target) {
            (Kind::Function(_), _) => self.surely_bound.truncate(outer),
            (Kind::DeclareVariable(declaration), _) => _ = self.surely_bound.insert(declaration.name.symbol),
            (Kind::Call(call), Some(target)) => {
                *node = Expr::assign(target, call.arguments[1].take());
                node.span = span;
            }
            _ => {
                if let Some(cheaper) = self.as_branch(node).or_else(|| self.as_loop(node)) {
                    *node = cheaper;
                } else if self.unchanged(node) == Some("None") {
                    node.kind = Kind::Literal(Literal::None);
                }
            }
        }
    }

    /// Rewrites `if(test, { ... }, { ... })` as a branch.
    fn as_branch(&self, node: &mut Expr) -> Option<Expr> {
        let span = node.span;
        let [test, yes, no] = self.arguments_of("if", node)?;
        let [yes, no] = [body_of(yes, 0)?, body_of(no, 0)?].map(|body| in_place(body, Step::Counted, span));
        Some(Expr::branch(self.condition(test.take(), span), yes, Some(no), span))
    }

    /// Rewrites `for(chars_in(text), {:(c) ... })` as a loop that makes no list.
    fn as_loop(&self, node: &mut Expr) -> Option<Expr> {
        let span = node.span;
        let [list, function] = self.arguments_of("for", node)?;
        let (place, (body, whole)) = (list.span, body_of(function, 1)?);
        let [text] = self.arguments_of("chars_in", list)?;
        let iterable = Expr::call(Kind::Variable(self.text_of_chars_in).at(place), vec![text.take()], place);
        // The parameter is declared in the body, since a diagnostic goes by the text that a variable is visible in.
        let (parameter, item) = (body.parameters[0], Name { symbol: self.character, span: place });
        body.body.insert(0, Expr::declare(parameter, Some(Expr::variable(item)), parameter.span));
        let body = vec![in_place((body, whole), Step::CountedByLoop, span)];
        Some(Kind::For(Box::new(For { variable: item, iterable, body })).at(span))
    }

    /// The variable that a call of `set` changes, if an assignment would find the same one, and cannot fail.
    fn target_of_set(&self, call: &Call) -> Option<Expr> {
        let [quoted @ Expr { kind: Kind::Literal(Literal::Text(text)), .. }, value] = &call.arguments[..] else {
            return None;
        };
        let name = Some(self.program.text(*text)).filter(|name| !is_in_library(name))?;
        let name = self.program.find(name).filter(|name| self.surely_bound.contains(name))?;
        (self.unchanged(&call.callee) == Some("set") && binds_nothing(value))
            .then(|| Kind::Variable(name).at(quoted.span))
    }

    /// Whether `test` is not 0. `whole` is the call of `if`, which a diagnostic on the test is about.
    fn condition(&self, mut test: Expr, whole: Span) -> Expr {
        let span = test.span;
        let compared = |op, [left, right]: &mut [Expr; 2]| Expr::binary(op, span, left.take(), right.take());
        if let Some(sides) = self.arguments_of("equals", &mut test) {
            return compared(BinaryOp::Equal, sides);
        }
        if let Some([denied]) = self.arguments_of("not", &mut test)
            && let Some(sides) = self.arguments_of("equals", denied)
        {
            return compared(BinaryOp::NotEqual, sides);
        }
        match test.kind {
            Kind::Binary(_) | Kind::Literal(Literal::Real(_)) => {
                compared(BinaryOp::NotEqual, &mut [test, Literal::Real(0.0).at(span)])
            }
            _ => Expr::call(Kind::Variable(self.test_of_if).at(whole), vec![test], whole),
        }
    }

    /// The arguments of `node`, if it certainly calls this built-in with `N` arguments.
    fn arguments_of<'n, const N: usize>(&self, builtin: &str, node: &'n mut Expr) -> Option<&'n mut [Expr; N]> {
        let Kind::Call(call) = &mut node.kind else { return None };
        (self.unchanged(&call.callee) == Some(builtin)).then(|| call.arguments.as_mut_array())?
    }
}

/// Whether evaluating `value` certainly binds no name in the running scope. A large expression is assumed to bind one.
fn binds_nothing(value: &Expr) -> bool {
    let mut work = vec![value];
    for _ in 0..100 {
        let Some(node) = work.pop() else { return true };
        match node.kind {
            Kind::DeclareVariable(_) => return false,
            Kind::Function(_) => {}
            _ => node.for_each_child(|child| work.push(child)),
        }
    }
    false
}

/// The function and its span, if `node` is a function literal with this many parameters.
fn body_of(node: &mut Expr, parameters: usize) -> Option<(&mut Function, Span)> {
    let span = node.span;
    let Kind::Function(function) = &mut node.kind else { return None };
    Some((&mut **function, span)).filter(|(body, _)| body.parameters.len() == parameters)
}

/// Turns a function literal's body into an inline call at `site`.
fn in_place((function, span): (&mut Function, Span), step: Step, site: Span) -> Expr {
    let body = Expr::block(std::mem::take(&mut function.body), span);
    Kind::InlineCall(Box::new(InlineCall { body, step })).at(site)
}
