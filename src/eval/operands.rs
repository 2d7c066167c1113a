//! Kinds of operand, as types. Code that is generic over them is compiled once for each, and then
//! reads a variable or an integer with no dispatch.

use super::{Evaluator, Flow, Watch};
use crate::ast::{BinaryOp, Expr, Kind, Visitor};
use crate::runtime::Value;

pub trait Operand {
    /// Whether reading it never allocates, so that other operands need not be rooted meanwhile.
    const IS_LEAF: bool = true;

    fn fits(node: &Expr) -> bool;

    /// Evaluates a node that fits.
    fn read<W: Watch>(evaluator: &mut Evaluator<W>, node: &Expr) -> Flow;
}

pub struct Any;

impl Operand for Any {
    const IS_LEAF: bool = false;

    #[inline(always)]
    fn fits(_: &Expr) -> bool {
        true
    }

    #[inline(always)]
    fn read<W: Watch>(evaluator: &mut Evaluator<W>, node: &Expr) -> Flow {
        W::evaluate(evaluator, node)
    }
}

macro_rules! leaf {
    ($name:ident($($part:ident),*) => $visit:ident) => {
        pub struct $name;

        impl Operand for $name {
            #[inline(always)]
            fn fits(node: &Expr) -> bool {
                matches!(node.kind, Kind::$name(..))
            }

            #[inline(always)]
            fn read<W: Watch>(evaluator: &mut Evaluator<W>, node: &Expr) -> Flow {
                let Kind::$name($($part),*) = node.kind else { unreachable!("the node fits") };
                evaluator.$visit(node, $($part),*)
            }
        }
    };
}

leaf!(Int(value) => visit_int);
leaf!(Local(name, slot) => visit_local);
leaf!(Global(name) => visit_global);
leaf!(Captured(name, address) => visit_captured);

/// A local plus or minus an integer, as most indices are.
pub struct Offset;

impl Operand for Offset {
    #[inline(always)]
    fn fits(node: &Expr) -> bool {
        matches!(&node.kind, Kind::Binary(BinaryOp::Add | BinaryOp::AddNumbers | BinaryOp::Subtract, _, pair) if Local::fits(&pair[0]) && Int::fits(&pair[1]))
    }

    #[inline(always)]
    fn read<W: Watch>(evaluator: &mut Evaluator<W>, node: &Expr) -> Flow {
        match &node.kind {
            Kind::Binary(BinaryOp::Subtract, _, pair) => evaluator.binary::<Local, Int>(node, BinaryOp::Subtract, pair),
            Kind::Binary(BinaryOp::Add, _, pair) => evaluator.binary::<Local, Int>(node, BinaryOp::Add, pair),
            _ => W::evaluate(evaluator, node),
        }
    }
}

impl<W: Watch> Evaluator<'_, W> {
    /// Evaluates an operand while `held`, which only the caller knows of, stays alive.
    #[inline(always)]
    pub(super) fn read_holding<O: Operand>(&mut self, held: Value, node: &Expr) -> Flow {
        if O::IS_LEAF {
            return O::read(self, node);
        }
        self.machine.stack.push(held);
        let value = O::read(self, node)?;
        self.machine.stack.pop();
        Ok(value)
    }
}
