//! The lint for loops that take quadratic time, because each turn copies the list or string that it adds to.
//!
//! Lists are shared, so `xs += [x]` has to copy `xs`. A string grows in place at its end, but not at its front.

use foldhash::{HashMap, HashSet};

use super::types::Types;
use super::uses::{Uses, Variable};
use super::walk::{Context, for_each_node};
use crate::ast::BinaryOp;
use crate::diagnostics::{Change, Code, Diag, words};
use crate::ir::{Expr, Kind};
use crate::runtime::StaticType;
use crate::source::Span;

/// An assignment that adds to its own target.
struct Growth<'t> {
    target: &'t Expr,
    end: End,
    /// What is added, if that is one operand.
    added: Option<&'t Expr>,
    result: &'t Expr,
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    Front,
    Back,
}

pub fn copies_in_loops(statements: &[Expr], uses: &Uses, types: &Types) -> Vec<Diag> {
    let repeated = functions_called_in_loops(statements, uses);
    let mut fresh_starts: HashMap<Variable, Vec<Span>> = HashMap::default();
    let mut candidates = Vec::new();
    for_each_node(statements, |node, context| match (Growth::of(node, uses), &node.kind) {
        (Some(growth), _) => {
            candidates.extend(repeated_part(context, &repeated, uses).map(|part| (node, growth, part)))
        }
        (_, Kind::Assign(assign)) if let Some(variable) = uses.variable(&assign.target) => {
            fresh_starts.entry(variable).or_default().push(node.span())
        }
        _ => {}
    });
    // A variable that starts afresh on each turn does not keep growing.
    let keeps_growing = |target: &Expr, repeated: Span| match uses.variable(target) {
        Some(Variable::Local(local)) if repeated.contains(uses.program.variables[local].declared) => false,
        Some(variable) if let Some(starts) = fresh_starts.get(&variable) => {
            let first_inside = starts.get(starts.partition_point(|start| start.start < repeated.start));
            first_inside.is_none_or(|start| !repeated.contains(*start) || start.start > target.span().start)
        }
        _ => true,
    };
    let growing = candidates.into_iter().filter(|(_, growth, part)| keeps_growing(growth.target, *part));
    growing.filter_map(|(node, growth, _)| growth.warning(node, uses, types)).collect()
}

/// The innermost loop around a node, or else its function if a loop calls that.
fn repeated_part(context: Context, repeated: &HashSet<&str>, uses: &Uses) -> Option<Span> {
    context.repeat.or_else(|| {
        let (function, span) = context.function?;
        repeated.contains(uses.program.name(function.name?.symbol)).then_some(span)
    })
}

/// The names of the functions and methods that a loop calls, directly or through others.
fn functions_called_in_loops<'t>(statements: &[Expr], uses: &Uses<'t>) -> HashSet<&'t str> {
    let spelling = |symbol| uses.program.name(symbol);
    let mut work = Vec::new();
    let mut callees: HashMap<&str, Vec<&str>> = HashMap::default();
    for_each_node(statements, |node, context| {
        let Kind::Call(call) = &node.kind else { return };
        let callee =
            if let Kind::Field(field) = &call.callee.kind { Some(field.name.symbol) } else { call.callee.symbol() };
        match (context.repeat, context.function.and_then(|(function, _)| function.name)) {
            (Some(_), _) => work.extend(callee.map(spelling)),
            (None, Some(caller)) => callees.entry(spelling(caller.symbol)).or_default().extend(callee.map(spelling)),
            (None, None) => {}
        }
    });
    let mut repeated = HashSet::default();
    while let Some(name) = work.pop() {
        repeated.insert(name);
        work.extend(callees.remove(name).unwrap_or_default());
    }
    repeated
}

impl<'t> Growth<'t> {
    fn of(node: &'t Expr, uses: &Uses) -> Option<Self> {
        let (target, result) = match &node.kind {
            Kind::Update(update) if update.op == BinaryOp::Add => {
                return Some(Self { target: &update.target, end: End::Back, added: Some(&update.value), result: node });
            }
            Kind::Assign(assign) => (&assign.target, &assign.value),
            _ => return None,
        };
        let operands = operands_of_sum(result);
        let position = operands.iter().position(|operand| is_same_place(operand, target, uses))?;
        let end = if position == 0 { End::Back } else { End::Front };
        let added = (operands.len() == 2).then(|| operands[1 - position]);
        (operands.len() > 1).then_some(Self { target, end, added, result })
    }

    fn warning(&self, node: &Expr, uses: &Uses, types: &Types) -> Option<Diag> {
        let text = |node: &Expr| uses.program.sources.text(node.span());
        let target = text(self.target);
        let result = types.of(self.result);
        let (kind, help, cure) = if result.is_list() {
            let (help, cure) = self.cure_for_list(target, text);
            ("list", help, cure)
        } else if result == StaticType::String && self.end == End::Front {
            let help = "collect the parts in a list with `insert(parts, 0, part)`, and `join(parts)` after the loop";
            ("string", help.to_owned(), None)
        } else {
            return None;
        };
        let diag = Diag::new(Code::CopyInLoop, format!("this copies the whole {kind} on each turn of the loop"));
        let diag = diag.label(node.span(), format!("makes a new {kind}")).help(help);
        // Something else may hold the old list, and would see the change.
        Some(diag.guess(cure.map(|cure| Change::replace(node.span(), cure))))
    }

    /// The help, and the call that could replace the assignment.
    fn cure_for_list<'s>(&self, list: &str, text: impl Fn(&Expr) -> &'s str) -> (String, Option<String>) {
        let only_item = self.added.and_then(|added| match &added.kind {
            Kind::List(items) if items.0.len() == 1 => items.0.first(),
            _ => None,
        });
        let (function, place, argument) = match self.end {
            End::Back if only_item.is_some() => ("push", "", only_item),
            End::Back => ("extend", "", self.added),
            End::Front => ("insert", "0, ", only_item),
        };
        let call = |list: &str, argument: &str| format!("{function}({list}, {place}{argument})");
        let shown = call(&words::shorten(list, 30), &words::shorten(argument.map_or("…", &text), 30));
        (
            format!("`{shown}` adds to the list itself, and copies nothing"),
            argument.map(|argument| call(list, text(argument))),
        )
    }
}

/// The operands of `a + b + c`, or the parts of an interpolated string.
fn operands_of_sum(mut node: &Expr) -> Vec<&Expr> {
    if let Kind::Interpolation(parts) = &node.kind {
        return parts.0.iter().collect();
    }
    let mut operands = Vec::new();
    while let Kind::Binary(BinaryOp::Add, _, pair) = &node.kind {
        operands.push(&pair[1]);
        node = &pair[0];
    }
    operands.push(node);
    operands.reverse();
    operands
}

/// Whether two expressions name the same variable, field or item.
fn is_same_place<'t>(mut first: &'t Expr, mut second: &'t Expr, uses: &Uses) -> bool {
    let is_same_leaf = |a: &Expr, b: &Expr| match (&a.kind, &b.kind) {
        (Kind::Int(a), Kind::Int(b)) => a == b,
        (Kind::Text(a), Kind::Text(b)) => a == b,
        (Kind::This(_), Kind::This(_)) => true,
        _ => uses.variable(a).is_some_and(|variable| Some(variable) == uses.variable(b)),
    };
    loop {
        (first, second) = match (&first.kind, &second.kind) {
            (Kind::Field(a), Kind::Field(b)) if a.name.symbol == b.name.symbol => (&a.object, &b.object),
            (Kind::Index(a), Kind::Index(b)) if is_same_leaf(&a[1], &b[1]) => (&a[0], &b[0]),
            _ => return is_same_leaf(first, second),
        };
    }
}
