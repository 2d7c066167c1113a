//! Blocks and conditions.

use super::{Evaluator, Event, Flow, Mode};
use crate::ast::LogicalOp;
use crate::ids::ShapeId;
use crate::ir::{Block, Expr, Kind, Layout, Location, Visitor};
use crate::runtime::Value;

/// How the parts of a loop are evaluated. A route may know a shortcut for some.
pub trait LoopStrategy: Copy {
    #[inline(always)]
    fn test<M: Mode>(self, evaluator: &mut Evaluator<M>, condition: &Expr) -> Flow<bool> {
        evaluator.test_chain(condition)
    }

    #[inline(always)]
    fn statement<M: Mode>(self, evaluator: &mut Evaluator<M>, node: &Expr) -> Flow {
        evaluator.statement(node)
    }

    /// Takes a loop's step if it sees at a glance that the condition then holds, and says whether it did.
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

    /// Many a function is one expression, which needs no loop.
    #[inline(always)]
    fn run_statements(&mut self, statements: &[Expr]) -> Flow {
        if let [only] = statements { M::evaluate(self, only) } else { self.statements(statements, GenericLoop) }
    }

    /// The statements that add least to their one child cost no call of their own.
    #[inline(always)]
    pub(super) fn statement(&mut self, node: &Expr) -> Flow {
        match &node.kind {
            Kind::Store(slot, value) => self.visit_store(node, *slot, value),
            _ => M::evaluate(self, node),
        }
    }

    #[inline(never)]
    pub(super) fn run_in_new_scope(&mut self, block: &Block, shape: ShapeId, place: &Expr) -> Flow {
        self.run_in_scope(block, shape, place, |this, arrived| this.local(arrived))
    }

    /// Makes a block's scope, and runs it there. `argument` gives the parameter that would arrive in a slot.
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
        for (slot, &arrived) in (0..).zip(&block.layout.captured_parameters) {
            let argument = copy_by_parts(argument(self, arrived));
            *self.machine.memory.heap.scopes.slot(scope, slot) = argument;
        }
        self.hoist(&block.layout);
        let flow = self.notify(Event::Bound(block)).and_then(|()| self.run_statements(&block.statements));
        self.machine.scope = outer;
        flow
    }

    #[inline(always)]
    pub(super) fn hoist(&mut self, layout: &Layout) {
        for &(home, function) in &layout.hoisted {
            let closure = self.closure(function);
            match home {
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
        Err(self.not_a_bool(value?, condition))
    }

    /// As [`Self::test`], going down a chain of `&&` and `||` with no call for each link.
    #[inline(always)]
    pub(super) fn test_chain(&mut self, mut condition: &Expr) -> Flow<bool> {
        if M::IS_OBSERVED {
            return self.test(condition);
        }
        loop {
            while let Kind::Logical(LogicalOp::And, _, pair) = &condition.kind {
                match M::evaluate(self, &pair[0]) {
                    Ok(Value::True) => condition = &pair[1],
                    decisive => return self.truth(decisive, &pair[0]),
                }
            }
            let Kind::Logical(_, _, pair) = &condition.kind else { return self.test(condition) };
            match M::evaluate(self, &pair[0]) {
                Ok(Value::False) => condition = &pair[1],
                decisive => return self.truth(decisive, &pair[0]),
            }
        }
    }
}

/// Has a value copied as a tag and a word. One wide load would wait for the two stores that have just made it.
#[inline(always)]
fn copy_by_parts(value: Value) -> Value {
    match value {
        Value::Int(number) => Value::Int(std::hint::black_box(number)),
        Value::Real(number) => Value::Real(std::hint::black_box(number)),
        other => other,
    }
}
