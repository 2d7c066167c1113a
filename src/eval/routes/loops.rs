//! The shortcuts for the parts of a loop.

use std::marker::PhantomData;

use super::operands::{Int, Local, Operand};
use crate::ast::{BinaryOp, Binder, Expr, Kind, Visitor, While};
use crate::eval::control::Manner;
use crate::eval::{Evaluator, Flow, Watch};
use crate::runtime::Value;

/// A `try` among the statements takes no call of its own.
#[derive(Clone, Copy)]
struct WithTries;

impl Manner for WithTries {
    #[inline(always)]
    fn statement<W: Watch>(self, this: &mut Evaluator<W>, node: &Expr) -> Flow {
        match &node.kind {
            Kind::Try(guard) => this.visit_try(node, guard),
            _ => this.statement(node),
        }
    }
}

/// The condition compares two peeked operands, and the step may add a number to a local.
#[derive(Clone, Copy)]
struct Counting<Operands> {
    comparison: BinaryOp,
    stride: Option<(u8, i64)>,
    operands: PhantomData<Operands>,
}

impl<Left: Operand, Right: Operand> Manner for Counting<fn(Left, Right)> {
    #[inline(always)]
    fn test<W: Watch>(self, this: &mut Evaluator<W>, condition: &Expr) -> Flow<bool> {
        match this.compared::<Left, Right>(condition, self.comparison) {
            Some(answer) => Ok(matches!(answer, Value::True)),
            None => this.test(condition),
        }
    }

    #[inline(always)]
    fn step<W: Watch>(self, this: &mut Evaluator<W>, node: &Expr) -> Flow {
        if let Some((slot, stride)) = self.stride
            && let counter = &this.machine.frames.locals[usize::from(slot)]
            && let count @ Value::Int(_) = counter.get()
            && let Some(next) = this.at_a_glance(BinaryOp::Add, count, Value::Int(stride))
        {
            counter.set(next);
            return Ok(Value::None);
        }
        W::evaluate(this, node)
    }
}

fn stride_of(step: &Expr) -> Option<(u8, i64)> {
    let Kind::Update(update) = &step.kind else { return None };
    let is_plain = update.op == BinaryOp::Add && update.conversion.is_none();
    (is_plain && Local::fits(&update.target) && Int::fits(&update.value))
        .then(|| (update.target.route().digest as u8, update.value.route().digest))
}

impl<W: Watch> Evaluator<'_, W> {
    #[inline(always)]
    pub(super) fn compare_and_repeat<Left: Operand, Right: Operand>(
        &mut self,
        node: &Expr,
        comparison: BinaryOp,
        repeat: &While,
    ) -> Flow {
        let stride = repeat.step.as_ref().and_then(stride_of);
        self.while_loop(node, repeat, Counting::<fn(Left, Right)> { comparison, stride, operands: PhantomData })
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
