//! A walk over every node that says which function and loop the node is in.

use crate::ir::{Expr, Function, Kind};
use crate::source::Span;
use crate::stack;

#[derive(Clone, Copy, Default)]
pub struct Context<'t> {
    /// The innermost function, and its span.
    pub function: Option<(&'t Function, Span)>,
    /// The innermost loop within that function.
    pub repeat: Option<Span>,
}

/// Visits the nodes in source order, each before its children. A variable that is only written is left out.
pub fn for_each_node<'t>(statements: &'t [Expr], mut visit: impl FnMut(&'t Expr, Context<'t>)) {
    statements.iter().for_each(|statement| walk(statement, Context::default(), &mut visit));
}

fn walk<'t>(node: &'t Expr, outer: Context<'t>, visit: &mut impl FnMut(&'t Expr, Context<'t>)) {
    visit(node, outer);
    let in_loop = Context { repeat: Some(node.span()), ..outer };
    stack::with_room(|| match &node.kind {
        Kind::Declare(declare) => declare.value.iter().for_each(|value| walk(value, outer, visit)),
        Kind::Assign(assign) if assign.target.symbol().is_some() => walk(&assign.value, outer, visit),
        Kind::Function(function) => {
            let inner = Context { function: Some((function, node.span())), repeat: None };
            function.optional.defaults.iter().for_each(|default| walk(default, outer, visit));
            function.body.statements.iter().for_each(|statement| walk(statement, inner, visit));
        }
        Kind::While(_) => node.kind.for_each_child(|child| walk(child, in_loop, visit)),
        Kind::For(binder) => {
            walk(&binder.source, outer, visit);
            binder.body.statements.iter().for_each(|statement| walk(statement, in_loop, visit));
        }
        other => other.for_each_child(|child| walk(child, outer, visit)),
    })
}
