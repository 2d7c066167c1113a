//! Proper tail calls, for the languages that ask for them.
//!
//! A call in tail position does not run its callee. It keeps the callee and the arguments, and unwinds as `return`
//! does. The call that it has left then runs them in a loop, which is known as a trampoline. So `f` can call `g`, and `g`
//! can call `f`, for ever, in the space of two frames.

use super::{Evaluator, Event, Flow, Mode, Unwind, Unwinding};
use crate::ir::{Expr, Function, Kind};
use crate::runtime::{Closure, Value};
use crate::source::Span;

#[derive(Default)]
pub struct TailCall {
    closure: Option<Closure>,
    /// A value for each parameter.
    arguments: Vec<Value>,
    site: Span,
}

impl TailCall {
    /// The values that must be rooted if any code is to run before this call does.
    pub fn roots(&self) -> impl Iterator<Item = Value> {
        self.closure.map(Value::Closure).into_iter().chain(self.arguments.iter().copied())
    }
}

impl<M: Mode> Evaluator<'_, M> {
    /// Leaves the running function for a closure, which is at `start` on the stack with a value for each parameter.
    pub(super) fn leave_for(&mut self, closure: Closure, start: usize, site: &Expr) -> Flow {
        self.tail_call.arguments.extend(self.machine.stack.drain(start + 1..));
        self.machine.stack.truncate(start);
        (self.tail_call.closure, self.tail_call.site) = (Some(closure), site.span());
        self.unwinding = Unwinding::TailCall;
        Err(Unwind)
    }

    /// Makes the pending tail call, and any that it leads to.
    #[inline(never)]
    pub(super) fn run_tail_calls(&mut self) -> Flow {
        let (top, caller) = (self.machine.stack.len(), self.machine.scope);
        let mut flow = Err(Unwind);
        while let Some(closure) = self.tail_call.closure.take() {
            let (function, site) =
                (self.machine.program.function(closure.function()), Kind::None.at(self.tail_call.site));
            self.machine.stack.push(Value::Closure(closure));
            self.machine.stack.append(&mut self.tail_call.arguments);
            flow = self.in_frame(function.frame_size, top + 1, &site, |this| {
                this.machine.scope = closure.scope();
                this.run_replacement(function, &site)
            });
            self.machine.scope = caller;
            self.machine.stack.truncate(top);
        }
        flow
    }

    /// Runs a function in the place of the one that made a tail call.
    fn run_replacement(&mut self, function: &Function, site: &Expr) -> Flow {
        self.step(site)?;
        self.notify(Event::TailCall(function))?;
        match self.run_block(&function.body, site) {
            Err(Unwind) if self.unwinding == Unwinding::Return => Ok(self.take_returned()),
            Err(Unwind) if self.unwinding == Unwinding::Halt => {
                self.add_frame(Some(function), site);
                Err(Unwind)
            }
            flow => flow,
        }
    }
}
