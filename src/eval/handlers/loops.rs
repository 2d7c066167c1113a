//! The shortcuts for the parts of a loop.

use std::marker::PhantomData;

use super::operands::Operand;
use crate::ast::BinaryOp;
use crate::eval::control::LoopStrategy;
use crate::eval::{Evaluator, Flow, Mode};
use crate::ir::{Binder, Expr, Kind, Visitor, While};
use crate::runtime::Value;

/// A `try` among the statements takes no call of its own.
#[derive(Clone, Copy)]
struct WithTries;

impl LoopStrategy for WithTries {
    #[inline(always)]
    fn statement<M: Mode>(self, this: &mut Evaluator<M>, node: &Expr) -> Flow {
        match &node.kind {
            Kind::Try(guard) => this.visit_try(node, guard),
            _ => this.statement(node),
        }
    }
}

/// The condition compares two peeked operands, and the first may be a count.
#[derive(Clone, Copy)]
struct ComparingLoop<Operands> {
    comparison: BinaryOp,
    count: Option<Counter>,
    operands: PhantomData<Operands>,
}

impl<Left: Operand, Right: Operand> LoopStrategy for ComparingLoop<fn(Left, Right)> {
    #[inline(always)]
    fn test<M: Mode>(self, this: &mut Evaluator<M>, condition: &Expr) -> Flow<bool> {
        match this.peek_comparison::<Left, Right>(condition, self.comparison) {
            Some(answer) => Ok(matches!(answer, Value::True)),
            None => this.test(condition),
        }
    }

    /// A count that has moved toward its bound and is short of it cannot have left the word.
    #[inline(always)]
    fn try_fused_step<M: Mode>(self, this: &mut Evaluator<M>) -> bool {
        if let Some(Counter { slot, stride, bound }) = self.count
            && let counter = &this.machine.frames.locals[usize::from(slot)]
            && let Value::Int(count) = counter.get()
            && let Some(next) = count.checked_add(stride)
            && let Some(bound @ Value::Int(_)) = Right::unpack(this, bound)
            && let Some(Value::True) = this.binary_fast_path(self.comparison, Value::Int(next), bound)
        {
            counter.set(Value::Int(next));
            return true;
        }
        false
    }
}

/// A local that each turn moves toward a bound, which is another variable or a number.
#[derive(Clone, Copy)]
struct Counter {
    slot: u8,
    stride: i64,
    /// Its digest.
    bound: i64,
}

impl Counter {
    #[inline(always)]
    fn of(repeat: &While, comparison: BinaryOp) -> Option<Self> {
        use BinaryOp::*;
        let (Kind::Update(update), Kind::Binary(_, _, pair)) = (&repeat.step.as_ref()?.kind, &repeat.condition.kind)
        else {
            return None;
        };
        let (Kind::Local(_, slot), Kind::Int(size @ 1..), None) =
            (&update.target.kind, &update.value.kind, update.conversion)
        else {
            return None;
        };
        let stride = match (update.op, comparison) {
            (Add, Less | LessOrEqual) => *size,
            (Subtract, Greater | GreaterOrEqual) => -size,
            _ => return None,
        };
        let is_counter = |node: &Expr| matches!(node.kind, Kind::Local(_, own) if own == *slot);
        (is_counter(&pair[0]) && !is_counter(&pair[1])).then_some(Self {
            slot: u8::try_from(*slot).ok()?,
            stride,
            bound: pair[1].specialisation().packed,
        })
    }
}

impl<M: Mode> Evaluator<'_, M> {
    #[inline(always)]
    pub(super) fn compare_and_repeat<Left: Operand, Right: Operand>(
        &mut self,
        node: &Expr,
        comparison: BinaryOp,
        repeat: &While,
    ) -> Flow {
        let count = Counter::of(repeat, comparison);
        self.while_loop(node, repeat, ComparingLoop::<fn(Left, Right)> { comparison, count, operands: PhantomData })
    }

    #[inline(never)]
    pub(super) fn while_with_tries(&mut self, node: &Expr, repeat: &While) -> Flow {
        self.while_loop(node, repeat, WithTries)
    }

    #[inline(never)]
    pub(super) fn for_with_tries(&mut self, node: &Expr, binder: &Binder) -> Flow {
        self.for_loop(node, binder, WithTries)
    }
}
