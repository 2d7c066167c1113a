//! Puts run-time errors in their place in the source. All of this is off the hot path.

use super::{Evaluator, Flow, Mode, Unwind, Unwinding};
use crate::diagnostics::{Code, Frame};
use crate::ir::{Expr, Function, FunctionKind};
use crate::runtime::{Cause, Fault, Halt, Outcome, Part, Type, Value};

impl<M: Mode> Evaluator<'_, M> {
    #[cold]
    #[inline(never)]
    pub(super) fn stop(&mut self, halt: Box<Halt>) -> Unwind {
        self.unwinding = Unwinding::Halt;
        self.halt = Some(halt);
        Unwind
    }

    /// Stops with an error in `node`.
    #[cold]
    #[inline(never)]
    pub(super) fn fail(&mut self, halt: impl Into<Box<Halt>>, node: &Expr) -> Unwind {
        match *halt.into() {
            Halt::Fault(fault) => self.stop(fault.at(node).into()),
            other => self.stop(Box::new(other)),
        }
    }

    /// The result of an operation that was done for `node`.
    #[inline(always)]
    pub(super) fn check<T>(&mut self, outcome: Outcome<T>, node: &Expr) -> Flow<T> {
        outcome.map_err(|halt| self.fail(halt, node))
    }

    /// Backtraces are built as an error passes each call, so calls that succeed pay nothing.
    #[cold]
    #[inline(never)]
    pub(super) fn add_frame(&mut self, function: Option<&Function>, call: &Expr) {
        if let Some(Halt::Error(error)) = self.halt.as_deref_mut() {
            let function =
                match function.map_or((None, FunctionKind::Function), |function| (function.name, function.kind)) {
                    (Some(name), _) => self.machine.program.name(name.symbol),
                    (None, FunctionKind::Function) => "a function with no name",
                    (None, FunctionKind::FormBlock) => "a block",
                };
            error.diag.frames.push(Frame::call(function, call.span()));
        }
    }

    /// Tests a condition that is not a bool, which only a hook can do.
    #[cold]
    #[inline(never)]
    pub(super) fn other_condition(&mut self, value: Value, condition: &Expr) -> Flow<bool> {
        if let Some(truth) = self.truth_by_hook(value, condition) {
            return truth;
        }
        let label = self.this_is(value, condition);
        let machine = &self.machine;
        let found = value.type_of();
        let message =
            format!("a condition must be {}, but this is {}", machine.a_type(Type::Bool), machine.a_type(found));
        let fault = Fault::new(Code::NotABool, message).label(Part::Whole, label);
        Err(self.fail(fault.because(Cause::Condition { found }), condition))
    }
}
