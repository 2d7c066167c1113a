//! What `try` does once something has gone wrong.

use super::{Evaluator, Flow, Mode, Unwind, Unwinding};
use crate::diagnostics::Subject;
use crate::ids::ShapeId;
use crate::ir::{Expr, Try};
use crate::runtime::{Halt, Machine, Outcome, RuntimeError, Scope, Value};

impl<M: Mode> Evaluator<'_, M> {
    /// `top` is the height of the value stack before the attempt.
    #[cold]
    #[inline(never)]
    pub(super) fn catch(&mut self, node: &Expr, guard: &Try, top: usize) -> Flow {
        let is_catchable = |halt: &mut Box<Halt>| {
            self.unwinding == Unwinding::Halt
                && matches!(&**halt, Halt::Error(error) if error.diag.code.can_be_caught())
        };
        let Some(Halt::Error(error)) = self.halt.take_if(is_catchable).map(|halt| *halt) else { return Err(Unwind) };
        self.machine.stack.truncate(top);
        if !guard.handler.parameters.is_empty() {
            let object = error_object(&mut self.machine, guard.error, error);
            let object = self.check(object, node)?;
            self.set_local(guard.handler.layout.first_slot, object);
        }
        self.run_block(&guard.handler, node)
    }
}

/// An object with [`Try::FIELDS`], which keeps the error for `fail` to raise again.
fn error_object(machine: &mut Machine, shape: ShapeId, error: RuntimeError) -> Outcome {
    let (program, diag) = (machine.program, &error.diag);
    let (file, line) =
        diag.span().and_then(|span| program.sources.locate(span)).map_or(("", 0), |(file, at)| (file, at.line));
    // With no source beside it, "this" has to say what it is.
    let message = match &diag.subject {
        Some(Subject::Value(value)) => format!("{}: {value}", diag.message),
        _ => diag.message.to_string(),
    };
    machine.charge(error.bytes())?;
    let code = diag.code.id();
    let object = machine.new_scope(shape, Scope::ROOT)?;
    machine.with_roots([Value::Object(object)], |machine| {
        for (slot, text) in (0..).zip([&message, code, file]) {
            *machine.memory.heap.scopes.slot(object, slot) = machine.new_string(text)?;
        }
        *machine.memory.heap.scopes.slot(object, 3) = machine.new_wrapped(line.into())?;
        if let Some(data) = &error.diag.data {
            *machine.memory.heap.scopes.slot(object, 4) = machine.new_wrapped(data.offset.into())?;
        }
        machine.memory.heap.scopes.errors.insert(object, error.caught());
        Ok(Value::Object(object))
    })
}
