//! Settles named and default arguments before the run, where a call can only reach one function.
//!
//! Given `fn pad(data, size = 4, fill = 0)`, the call `pad(xs, fill: 1)` becomes `pad(xs, 4, 1)`.

use std::cell::LazyCell;

use foldhash::HashMap;

use crate::ids::Symbol;
use crate::ir::{Call, Expr, Function, Hoisting, Kind, Passing};
use crate::passes::writes::global_writes;
use crate::program::Program;
use crate::runtime::Signature;

/// The statements must be the whole program, so that nothing else can assign to their globals.
pub fn make_calls_positional(statements: &mut [Expr], program: &Program) {
    let functions = called_functions(statements);
    let mut work = if functions.is_empty() { Vec::new() } else { Vec::from_iter(statements) };
    while let Some(node) = work.pop() {
        let span = node.span();
        if let Kind::Call(call) = &mut node.kind
            && let Kind::Global(name) = call.callee.kind
            && let Some(function) = functions.get(&name).filter(|function| needs_arranging(call, function))
            && let Ok(positions) =
                Signature::of_function(function, program).positions(call.arguments.len(), &call.names(), span, program)
        {
            arrange(call, function, &positions);
        }
        node.kind.for_each_child_mut(|child| work.push(child));
    }
}

/// A copy of each function that is never replaced, and that some call passes named or default arguments to.
fn called_functions(statements: &[Expr]) -> HashMap<Symbol, Function> {
    let declared = statements.iter().filter_map(|statement| {
        let Kind::Declare(declare) = &statement.kind else { return None };
        let Kind::Function(function) = &declare.value.as_ref()?.kind else { return None };
        (declare.hoisting == Hoisting::Hoisted).then_some((declare.variable.symbol()?, &**function))
    });
    let mut declared: HashMap<Symbol, &Function> = declared.collect();
    let writes = LazyCell::new(|| global_writes(statements));
    let mut called = HashMap::default();
    let mut work = if declared.is_empty() { Vec::new() } else { Vec::from_iter(statements) };
    while let Some(node) = work.pop() {
        node.kind.for_each_child(|child| work.push(child));
        if let Kind::Call(call) = &node.kind
            && let Kind::Global(name) = call.callee.kind
            && declared.get(&name).is_some_and(|function| needs_arranging(call, function))
            && let (Some(function), Some(Some(_))) = (declared.remove(&name), writes.get(&name))
        {
            called.insert(name, function.clone());
        }
    }
    called
}

fn needs_arranging(call: &Call, function: &Function) -> bool {
    let is_direct = call.is_positional() && call.arguments.len() == function.direct_count;
    !is_direct && !function.optional.has_rest && !call.passing.contains(&Passing::Spread)
}

/// `positions` has the parameter of each named argument. The call stays as it is if the change could be seen.
fn arrange(call: &mut Call, function: &Function, positions: &[usize]) {
    let positions = Vec::from_iter((0..call.arguments.len() - positions.len()).chain(positions.iter().copied()));
    let default_of = |position: usize| {
        let default = &function.optional.defaults[position - function.required_count()];
        match &default.kind {
            Kind::Function(thunk) if let [global @ Expr { kind: Kind::Global(_), .. }] = &thunk.body.statements[..] => {
                Some(global)
            }
            _ => default.is_literal().then_some(default),
        }
    };
    let missing = (0..function.fixed_count()).filter(|position| !positions.contains(position));
    let Some(defaults) =
        missing.map(|position| Some((position, default_of(position)?.clone()))).collect::<Option<Vec<_>>>()
    else {
        return;
    };
    let keeps_order = positions.is_sorted() && defaults.iter().all(|(_, default)| default.is_literal());
    if keeps_order || call.arguments.iter().all(has_no_effects) {
        let mut arguments = Vec::from_iter(positions.into_iter().zip(call.arguments.drain(..)).chain(defaults));
        arguments.sort_by_key(|(position, _)| *position);
        call.arguments.extend(arguments.into_iter().map(|(_, argument)| argument));
        call.passing = Box::default();
    }
}

fn has_no_effects(node: &Expr) -> bool {
    let mut work = vec![node];
    while let Some(node) = work.pop() {
        use Kind::{Binary, Bits, Field, Index, List, Logical, Unary};
        let is_operator =
            matches!(node.kind, Unary(..) | Binary(..) | Logical(..) | Index(_) | Bits(_) | Field(_) | List(_));
        if !(is_operator || node.is_literal() || node.symbol().is_some()) {
            return false;
        }
        node.kind.for_each_child(|child| work.push(child));
    }
    true
}
