//! The fast paths for the parts of a loop.

use std::marker::PhantomData;

use super::operands::Operand;
use crate::ast::BinaryOp;
use crate::eval::control::LoopStrategy;
use crate::eval::{Evaluator, Flow, Mode};
use crate::ir::{Binder, Expr, Kind, Visitor, While};
use crate::runtime::Value;

/// A loop that runs each `try` in its body inline, without a call.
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

/// A loop whose condition compares two peeked operands. The first may be a counter.
#[derive(Clone, Copy)]
struct ComparingLoop<Operands> {
    comparison: BinaryOp,
    counter: Option<Counter>,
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

    /// A counter that has moved toward its bound without passing it cannot have overflowed, so it needs no wrapping.
    #[inline(always)]
    fn try_fused_step<M: Mode>(self, this: &mut Evaluator<M>) -> bool {
        if let Some(Counter { slot, stride, bound }) = self.counter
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

/// A local that each iteration moves toward a bound, as `i` in `for (...; i < n; i++)`.
#[derive(Clone, Copy)]
struct Counter {
    slot: u8,
    stride: i64,
    /// The packed form of the bound, which is another variable or a number.
    bound: i64,
}

impl Counter {
    #[inline(always)]
    fn of(repeat: &While, comparison: BinaryOp) -> Option<Self> {
        use BinaryOp::*;
        let Kind::Binary(_, _, pair) = &repeat.condition.kind else { return None };
        let Kind::Update(update) = &repeat.step.as_ref()?.kind else { return None };
        let Kind::Local(_, slot) = &update.target.kind else { return None };
        let Kind::Int(size @ 1..) = &update.value.kind else { return None };
        if update.conversion.is_some() {
            return None;
        }
        let stride = match (update.op, comparison) {
            (Add, Less | LessOrEqual) => *size,
            (Subtract, Greater | GreaterOrEqual) => -size,
            _ => return None,
        };
        let is_counter = |node: &Expr| matches!(node.kind, Kind::Local(_, other) if other == *slot);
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
        let counter = Counter::of(repeat, comparison);
        self.while_loop(node, repeat, ComparingLoop::<fn(Left, Right)> { comparison, counter, operands: PhantomData })
    }

    #[inline(never)]
    pub(super) fn for_with_tries(&mut self, node: &Expr, binder: &Binder) -> Flow {
        self.for_loop(node, binder, WithTries)
    }
}
