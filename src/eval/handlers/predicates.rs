//! The tests of a node with which the [table](super::table) chooses a handler.

use super::operands::{Global, Operand, Pair};
use crate::ast::BinaryOp;
use crate::ir::{Block, Call, Expr, Kind, Update};

/// Whether `node` applies `op` to these kinds of operand.
pub fn is_binary<Left: Operand, Right: Operand>(op: BinaryOp, node: &Expr) -> bool {
    matches!(&node.kind, Kind::Binary(own, _, pair) if *own == op && Pair::<Left, Right>::fit(pair))
}

/// Whether `update` applies `op` to these kinds of operand, and stores the result without converting it.
pub fn is_update<Target: Operand, Right: Operand>(op: BinaryOp, update: &Update) -> bool {
    update.op == op && update.conversion.is_none() && Target::fits(&update.target) && Right::fits(&update.value)
}

/// Whether the callee is a global, and each argument passes its test.
pub fn calls_global(call: &Call, tests: &[fn(&Expr) -> bool]) -> bool {
    Global::fits(&call.callee)
        && call.arguments.len() == tests.len()
        && call.arguments.iter().zip(tests).all(|(argument, fits)| fits(argument))
}

pub fn is_range(node: &Expr) -> bool {
    matches!(node.kind, Kind::Binary(BinaryOp::Range, ..))
}

pub fn is_bits(node: &Expr) -> bool {
    matches!(node.kind, Kind::Bits(_))
}

/// Whether a loop's body has a `try` among its own statements, and no heap scope.
pub fn has_try(body: &Block) -> bool {
    body.layout.shape.is_none() && body.statements.iter().any(|node| matches!(node.kind, Kind::Try(_)))
}
