//! Rewrites of a resolved tree that make it cheaper to evaluate, and change no result or diagnostic.

use std::rc::Rc;

use super::jump_tables;
use crate::arithmetic::Integers;
use crate::ast::BinaryOp;
use crate::ir::{Expr, Hoisting, Kind};
use crate::stack;

pub fn before_children(node: &mut Expr) {
    match &mut node.kind {
        Kind::Function(function) => {
            Rc::get_mut(function).into_iter().for_each(|function| drop_returns(&mut function.body.statements))
        }
        Kind::If(branch) => {
            [Some(&mut branch.then), branch.otherwise.as_mut()].into_iter().flatten().for_each(Expr::unwrap_block)
        }
        Kind::InlineCall(_, body) => body.unwrap_block(),
        Kind::Block(block) if block.statements.is_empty() && block.layout.shape.is_none() => node.kind = Kind::None,
        Kind::Try(guard) => guard.attempt.unwrap_block(),
        Kind::Match(choice) => {
            choice.arms.iter_mut().for_each(|arm| arm.body.unwrap_block());
            choice.table = jump_tables::table_of(choice);
        }
        Kind::Logical(..) => associate_right(node),
        Kind::Declare(declare)
            if declare.hoisting == Hoisting::InPlace
                && let Kind::Local(_, slot) = declare.variable.kind
                && let Ok(slot) = slot.try_into() =>
        {
            let nothing = Kind::None.at(declare.variable.span());
            node.kind = Kind::Store(slot, Box::new(declare.value.take().unwrap_or(nothing)));
        }
        Kind::Assign(assign)
            if let Kind::Local(_, slot) = assign.target.kind
                && let Ok(slot) = slot.try_into() =>
        {
            node.kind = Kind::Store(slot, Box::new(assign.value.take()));
        }
        Kind::While(repeat) => repeat.step.iter_mut().for_each(Expr::unwrap_block),
        _ => {}
    }
}

pub fn after_children(node: &mut Expr, word: Integers) {
    // `1 >-1` stays, so that a diagnostic can ask whether it was meant as a comparison.
    // An operation that would fail folds to nothing, and so still fails when it is reached.
    if !matches!(node.kind, Kind::Binary(BinaryOp::ShiftArithmetic, ..))
        && let Some(constant) = node.fold(word, Expr::literal)
    {
        node.kind = constant.into();
    }
}

/// `(a && b) && c` becomes `a && (b && c)`, which one loop can go down.
fn associate_right(node: &mut Expr) {
    while let Kind::Logical(op, op_span, outer) = &mut node.kind
        && let [left, last] = &mut **outer
        && let Kind::Logical(inner_op, _, inner) = &mut left.kind
        && inner_op == op
    {
        *last = Expr::logical(*op, op_span.span(), inner[1].take(), last.take());
        *left = inner[0].take();
    }
}

/// Lets the last statements of a function give their value without `return`, which has to unwind.
///
/// `if c { return a }; rest` becomes `if c { a } else { rest }`.
fn drop_returns(statements: &mut Vec<Expr>) {
    // A template may put a default result after a `return`.
    if let [.., before, last] = &statements[..]
        && matches!(before.kind, Kind::Return(_))
        && (last.is_literal() || matches!(last.kind, Kind::Local(..)))
    {
        statements.pop();
    }
    statements.last_mut().into_iter().for_each(drop_tail_returns);
    for index in (0..statements.len().saturating_sub(1)).rev() {
        let (head, rest) = statements.split_at_mut(index + 1);
        // A hoisted function has to stay in the block that it is hoisted in.
        if matches!(&rest[0].kind, Kind::Declare(declare) if declare.hoisting == Hoisting::Hoisted) {
            return;
        }
        if !matches!(&head[index].kind, Kind::If(branch) if branch.otherwise.as_ref().is_none_or(does_nothing) && ends_in_return(&branch.then))
        {
            continue;
        }
        let span = rest[0].span();
        let rest = Expr::block(statements.split_off(index + 1), span);
        if let Kind::If(branch) = &mut statements[index].kind {
            drop_tail_returns(&mut branch.then);
            branch.otherwise = Some(rest);
        }
    }
}

fn does_nothing(node: &Expr) -> bool {
    matches!(&node.kind, Kind::Block(block) if block.statements.iter().all(|statement| matches!(statement.kind, Kind::None)))
}

fn ends_in_return(node: &Expr) -> bool {
    let last = if let Kind::Block(block) = &node.kind { block.statements.last() } else { Some(node) };
    last.is_some_and(|last| matches!(last.kind, Kind::Return(_)))
}

/// Removes the `return`s in tail position. The value of `node` must be the function's.
fn drop_tail_returns(node: &mut Expr) {
    let span = node.span();
    stack::with_room(|| match &mut node.kind {
        Kind::Return(value) => *node = value.as_deref_mut().map_or(Kind::None.at(span), Expr::take),
        Kind::Block(block) => drop_returns(&mut block.statements),
        Kind::If(branch) => {
            [Some(&mut branch.then), branch.otherwise.as_mut()].into_iter().flatten().for_each(drop_tail_returns)
        }
        Kind::Match(choice) => choice.arms.iter_mut().for_each(|arm| drop_tail_returns(&mut arm.body)),
        _ => {}
    });
}
