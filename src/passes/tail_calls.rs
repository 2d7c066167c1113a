//! Marks the calls in tail position: those whose result is at once the result of the function that makes them.

use std::rc::Rc;

use crate::ir::{Expr, Kind};
use crate::stack;

/// Which calls may replace their caller.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TailCalls {
    All,
    /// Only calls of a function that was passed in. A library uses this, so that its own errors keep the script's call in
    /// their backtraces, while a function such as `apply` still takes no space.
    Indirect,
}

#[derive(Clone, Copy)]
struct Position {
    is_tail: bool,
    /// Whether a `return` here leaves the function with nothing more to do, as one inside `try` does not.
    can_leave: bool,
}

pub fn mark_tail_calls(statements: &mut [Expr], which: TailCalls) {
    mark_block(statements, Position { is_tail: false, can_leave: false }, which);
}

fn mark_block(statements: &mut [Expr], at: Position, which: TailCalls) {
    if let Some((last, leading)) = statements.split_last_mut() {
        leading.iter_mut().for_each(|statement| mark(statement, Position { is_tail: false, ..at }, which));
        mark(last, at, which);
    }
}

fn mark(node: &mut Expr, at: Position, which: TailCalls) {
    let inside = Position { is_tail: false, ..at };
    if let Kind::Call(call) = &mut node.kind {
        call.is_tail = at.is_tail && (which == TailCalls::All || !matches!(call.callee.kind, Kind::Global(_)));
    }
    stack::with_room(|| match &mut node.kind {
        Kind::Function(function) => {
            if let Some(function) = Rc::get_mut(function) {
                mark_block(&mut function.body.statements, Position { is_tail: true, can_leave: true }, which);
            }
        }
        Kind::Return(Some(value)) => mark(value, Position { is_tail: at.can_leave, ..at }, which),
        Kind::Block(block) => mark_block(&mut block.statements, at, which),
        Kind::If(branch) => {
            mark(&mut branch.condition, inside, which);
            [Some(&mut branch.then), branch.otherwise.as_mut()]
                .into_iter()
                .flatten()
                .for_each(|arm| mark(arm, at, which));
        }
        Kind::Match(choice) => {
            mark(&mut choice.subject, inside, which);
            choice.arms.iter_mut().for_each(|arm| mark(&mut arm.body, at, which));
        }
        Kind::Try(guard) => {
            mark(&mut guard.attempt, Position { is_tail: false, can_leave: false }, which);
            mark_block(&mut guard.handler.statements, at, which);
        }
        other => other.for_each_child_mut(|child| mark(child, inside, which)),
    })
}
