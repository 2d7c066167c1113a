//! What `try` does once something has gone wrong.

use super::{Evaluator, Flow, Mode, Unwind, Unwinding};
use crate::diagnostics::Diag;
use crate::ids::ShapeId;
use crate::ir::{Expr, Try};
use crate::runtime::{Halt, Machine, Outcome, Scope, Value};

impl<M: Mode> Evaluator<'_, M> {
    /// `top` is the height of the value stack before the attempt.
    #[cold]
    #[inline(never)]
    pub(super) fn catch(&mut self, node: &Expr, guard: &Try, top: usize) -> Flow {
        let is_catchable = |halt: &mut Box<Halt>| {
            self.unwinding == Unwinding::Halt && matches!(&**halt, Halt::Error(diag) if diag.code.can_be_caught())
        };
        let Some(Halt::Error(diag)) = self.halt.take_if(is_catchable).map(|halt| *halt) else { return Err(Unwind) };
        self.machine.stack.truncate(top);
        if !guard.handler.parameters.is_empty() {
            let error = error_object(&mut self.machine, guard.error, diag);
            let error = self.check(error, node)?;
            self.set_local(guard.handler.layout.first_slot, error);
        }
        self.run_block(&guard.handler, node)
    }
}

/// An object with [`Try::FIELDS`], which keeps the diagnostic for `fail` to raise again.
fn error_object(machine: &mut Machine, shape: ShapeId, diag: Diag) -> Outcome {
    let program = machine.program;
    let (file, line) =
        diag.span().and_then(|span| program.sources.locate(span)).map_or(("", 0), |(file, at)| (file, at.line));
    // With no source beside it, "this" has to say what it is.
    let value = diag
        .labels
        .first()
        .and_then(|(_, label)| label.to_string().strip_prefix("this is ").map(str::to_owned))
        .filter(|_| diag.message.to_string().starts_with("this "));
    let value = value.as_deref().map(|value| value.split_once(": ").map_or(value, |(_, shown)| shown));
    let message = value.map_or(diag.message.to_string(), |value| format!("{}: {value}", diag.message));
    machine.charge(diag.bytes())?;
    let object = machine.new_scope(shape, Scope::ROOT)?;
    machine.with_roots([Value::Object(object)], |machine| {
        for (slot, text) in (0..).zip([&message, diag.code.id(), file]) {
            *machine.memory.heap.scopes.slot(object, slot) = machine.new_string(text)?;
        }
        *machine.memory.heap.scopes.slot(object, 3) = machine.new_wrapped(line.into())?;
        machine.memory.heap.scopes.reports.insert(object, diag);
        Ok(Value::Object(object))
    })
}
