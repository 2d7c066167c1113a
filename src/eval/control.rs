//! Blocks and conditions.

use super::{Evaluator, Event, Flow, Mode};
use crate::ast::LogicalOp;
use crate::ids::ShapeId;
use crate::ir::{Block, Expr, Kind, Layout, Location, Visitor};
use crate::runtime::Value;

/// How the parts of a loop are evaluated. A handler overrides the parts that it has a fast path for.
pub trait LoopStrategy: Copy {
    #[inline(always)]
    fn test<M: Mode>(self, evaluator: &mut Evaluator<M>, condition: &Expr) -> Flow<bool> {
        evaluator.test_chain(condition)
    }

    #[inline(always)]
    fn statement<M: Mode>(self, evaluator: &mut Evaluator<M>, node: &Expr) -> Flow {
        evaluator.statement(node)
    }

    /// Runs a loop's step and its next test as one operation, as in `i++` and `i < n`. Returns `true` if the
    /// step has run and the condition holds, and `false` if nothing has been done.
    #[inline(always)]
    fn try_fused_step<M: Mode>(self, _: &mut Evaluator<M>) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
pub struct GenericLoop;

impl LoopStrategy for GenericLoop {}

impl<M: Mode> Evaluator<'_, M> {
    /// Runs a block whose parameters are already in their frame slots.
    #[inline(always)]
    pub(super) fn run_block(&mut self, block: &Block, place: &Expr) -> Flow {
        match block.layout.shape {
            None => self.run_statements(&block.statements),
            Some(shape) => {
                std::hint::cold_path();
                self.run_in_new_scope(block, shape, place)
            }
        }
    }

    #[inline(always)]
    pub(super) fn statements(&mut self, statements: &[Expr], strategy: impl LoopStrategy) -> Flow {
        let mut last = Value::None;
        for statement in statements {
            last = try_flow!(strategy.statement(self, statement));
        }
        Ok(last)
    }

    /// Runs the statements of a block. Many functions are one expression, which needs no loop.
    #[inline(always)]
    fn run_statements(&mut self, statements: &[Expr]) -> Flow {
        if let [only] = statements { M::evaluate(self, only) } else { self.statements(statements, GenericLoop) }
    }

    /// Runs a statement. Storing to a local is so common and so short that it is done here, without a call.
    #[inline(always)]
    pub(super) fn statement(&mut self, node: &Expr) -> Flow {
        match &node.kind {
            Kind::Store(slot, value) => self.visit_store(node, *slot, value),
            _ => M::evaluate(self, node),
        }
    }

    #[inline(never)]
    pub(super) fn run_in_new_scope(&mut self, block: &Block, shape: ShapeId, place: &Expr) -> Flow {
        self.run_in_scope(block, shape, place, |this, frame_slot| this.local(frame_slot))
    }

    /// Allocates a block's heap scope, and runs the block in it. Captured parameters are copied into the
    /// scope, and `argument` gives the value of each from its frame slot's number.
    #[inline(always)]
    pub(super) fn run_in_scope(
        &mut self,
        block: &Block,
        shape: ShapeId,
        place: &Expr,
        argument: impl Fn(&mut Self, u32) -> Value,
    ) -> Flow {
        let outer = self.machine.scope;
        let scope = self.machine.new_scope(shape, outer).map_err(|halt| self.fail(halt, place))?;
        self.machine.scope = scope;
        for (slot, &frame_slot) in (0..).zip(&block.layout.captured_parameters) {
            let argument = copy_by_parts(argument(self, frame_slot));
            *self.machine.memory.heap.scopes.slot(scope, slot) = argument;
        }
        self.hoist(&block.layout);
        let flow = self.notify(Event::Bound(block)).and_then(|()| self.run_statements(&block.statements));
        self.machine.scope = outer;
        flow
    }

    /// Binds a block's named functions before its first statement runs.
    #[inline(always)]
    pub(super) fn hoist(&mut self, layout: &Layout) {
        for &(location, function) in &layout.hoisted {
            let closure = self.closure(function);
            match location {
                Location::Frame(slot) => self.set_local(slot, closure),
                Location::Heap(slot) => *self.machine.memory.heap.scopes.slot(self.machine.scope, slot) = closure,
                Location::Global(name) => self.machine.memory.globals[name.0 as usize] = closure,
            }
        }
    }

    #[inline(always)]
    pub(super) fn test(&mut self, condition: &Expr) -> Flow<bool> {
        let value = M::evaluate(self, condition);
        self.truth(value, condition)
    }

    #[inline(always)]
    fn truth(&mut self, value: Flow, condition: &Expr) -> Flow<bool> {
        if let Ok(truth @ (Value::True | Value::False)) = value {
            return Ok(matches!(truth, Value::True));
        }
        std::hint::cold_path();
        self.other_condition(value?, condition)
    }

    /// Works like [`Self::test`], but walks a chain of `&&` and `||` in a loop, without a call for each operator.
    #[inline(always)]
    pub(super) fn test_chain(&mut self, mut condition: &Expr) -> Flow<bool> {
        if M::IS_OBSERVED {
            return self.test(condition);
        }
        loop {
            while let Kind::Logical(LogicalOp::And, _, pair) = &condition.kind {
                match M::evaluate(self, &pair[0]) {
                    Ok(Value::True) => condition = &pair[1],
                    Ok(Value::False) => return Ok(false),
                    other => match self.other_condition(other?, &pair[0])? {
                        true => condition = &pair[1],
                        false => return Ok(false),
                    },
                }
            }
            let Kind::Logical(_, _, pair) = &condition.kind else { return self.test(condition) };
            match M::evaluate(self, &pair[0]) {
                Ok(Value::False) => condition = &pair[1],
                Ok(Value::True) => return Ok(true),
                other => match self.other_condition(other?, &pair[0])? {
                    true => return Ok(true),
                    false => condition = &pair[1],
                },
            }
        }
    }
}

/// Makes the compiler copy a number's tag and payload separately. The value has just been written by two
/// narrow stores, and one wide load of it would stall, because the processor cannot forward them.
#[inline(always)]
fn copy_by_parts(value: Value) -> Value {
    match value {
        Value::Int(number) => Value::Int(std::hint::black_box(number)),
        Value::Real(number) => Value::Real(std::hint::black_box(number)),
        other => other,
    }
}
