//! Calls. The callee is on the value stack, with its arguments above it.
//!
//! The arguments become the first slots of the new frame, so a call allocates nothing.

use super::{Evaluator, Event, Flow, Mode, Unwind, Unwinding};
use crate::diagnostics::{Change, Code, Diag, words};
use crate::ids::FunctionId;
use crate::ir::{Dispatch, Expr, Function, Kind, Name};
use crate::program::{Hook, Program};
use crate::runtime::{
    Args, Builtin, BuiltinId, Caller, Cause, Closure, Fault, Machine, Native, Outcome, Part, PartialId, Scope,
    Signature, Site, UserdataId, Value,
};
use crate::source::Span;

impl<'a, M: Mode> Evaluator<'a, M> {
    #[inline(always)]
    pub(super) fn closure(&self, function: FunctionId) -> Value {
        Value::Closure(Closure::new(function, self.machine.scope))
    }

    #[inline(always)]
    pub(super) fn method_of(&self, receiver: Scope, choice: Dispatch) -> Value {
        let Machine { program, memory, .. } = &self.machine;
        let method = match choice {
            Dispatch::Direct(global) => global,
            Dispatch::Virtual(slot) => program.shape(memory.heap.scopes.shape(receiver)).methods[slot as usize],
        };
        memory.globals[method.0 as usize]
    }

    /// Calls `callee`, which is at `start` on the stack, and pops it and its arguments.
    #[inline(always)]
    pub(super) fn call(&mut self, callee: Value, start: usize, site: &Expr) -> Flow {
        match callee {
            Value::Closure(closure) => self.call_closure(closure, start, site),
            _ => self.call_native(callee, start, site),
        }
    }

    #[inline(never)]
    pub(super) fn call_closure(&mut self, closure: Closure, start: usize, site: &Expr) -> Flow {
        let function = self.machine.program.function(closure.function());
        let given = self.machine.stack.len() - (start + 1);
        if given != function.direct_count {
            return self.call_with_optional(closure, start, site);
        }
        self.enter_or_leave_for(closure, function, start, site)
    }

    #[inline(always)]
    pub(super) fn enter_or_leave_for(
        &mut self,
        closure: Closure,
        function: &Function,
        start: usize,
        site: &Expr,
    ) -> Flow {
        match &site.kind {
            Kind::Call(call) if call.is_tail => self.leave_for(closure, start, site),
            _ => self.enter(closure, function, start, site),
        }
    }

    /// Runs a closure that has a value on the stack for each parameter.
    #[inline(always)]
    pub(super) fn enter(&mut self, closure: Closure, function: &Function, start: usize, site: &Expr) -> Flow {
        let base = start + 1;
        if !self.has_room() {
            return self.call_with_more_room(closure, function, start, site);
        }
        let flow = self.in_frame(
            function.frame_size,
            base,
            site,
            #[inline(always)]
            |this| this.run_closure(function, closure, site),
        );
        self.machine.stack.truncate(start);
        flow
    }

    #[cold]
    #[inline(never)]
    fn call_with_more_room(&mut self, closure: Closure, function: &Function, start: usize, site: &Expr) -> Flow {
        self.with_room(site, |this| this.enter(closure, function, start, site))
    }

    /// Runs a closure whose frame is in place. The frame must keep the caller's scope alive.
    #[inline(always)]
    pub(super) fn run_closure(&mut self, function: &Function, closure: Closure, site: &Expr) -> Flow {
        let caller = std::mem::replace(&mut self.machine.scope, closure.scope());
        let flow = self.run_function(function, site);
        self.machine.scope = caller;
        flow
    }

    /// Runs a function whose frame and scope are in place.
    #[inline(always)]
    pub(super) fn run_function(&mut self, function: &Function, site: &Expr) -> Flow {
        self.as_call_of(
            function,
            site,
            #[inline(always)]
            |this| this.run_block(&function.body, site),
        )
    }

    /// Runs `body` as a call of `function`, which counts toward the limits on steps and on call depth.
    #[inline(always)]
    pub(super) fn as_call_of(
        &mut self,
        function: &Function,
        site: &Expr,
        body: impl FnOnce(&mut Self) -> Flow,
    ) -> Flow {
        self.step(site)?;
        self.as_call_level(Some(function), site, body)
    }

    /// Runs `body` one call deeper: catches its `return`, and adds a line to the backtrace of its error.
    /// `function` is `None` only for calls that the optimiser has made, which an observer never sees.
    #[inline(always)]
    pub(super) fn as_call_level(
        &mut self,
        function: Option<&Function>,
        site: &Expr,
        body: impl FnOnce(&mut Self) -> Flow,
    ) -> Flow {
        if self.budget.calls_left == 0 {
            return self.too_deep(site);
        }
        if let Some(function) = function {
            self.notify(Event::Call(function))?;
        }
        self.budget.calls_left -= 1;
        let flow = body(self);
        let flow = flow.or_else(|Unwind| match self.unwinding {
            Unwinding::Return => Ok(self.take_returned()),
            _ => self.end_call_early(function, site),
        });
        self.budget.calls_left += 1;
        self.notify(Event::Return(flow.as_ref().ok().copied()))?;
        flow
    }

    /// Leaves no stale value behind, which a hook's caller might root after it has been freed.
    #[inline(always)]
    pub(super) fn take_returned(&mut self) -> Value {
        std::mem::replace(&mut self.returned, Value::None)
    }

    #[cold]
    #[inline(never)]
    fn end_call_early(&mut self, function: Option<&Function>, site: &Expr) -> Flow {
        let flow = if self.unwinding == Unwinding::TailCall { self.run_tail_calls() } else { Err(Unwind) };
        flow.inspect_err(|_| self.add_frame(function, site))
    }

    #[inline(never)]
    pub(super) fn call_native(&mut self, callee: Value, start: usize, site: &Expr) -> Flow {
        let outcome = match callee {
            Value::Builtin(id) => self.call_builtin(id, start + 1, 0, site),
            Value::Hosted(id) => self.machine.library.hosted[id.0 as usize].call(&mut self.machine, start + 1),
            Value::Partial(partial) => self.call_partial(partial, start, site),
            Value::Userdata(id) if let Some(bound) = self.machine.userdata(id).class().binding() => {
                return self.call_with_receiver(id, bound, start, site);
            }
            Value::Userdata(id) => self.call_userdata(id, start, &[], site),
            _ => self.call_other(callee, start, site),
        };
        self.machine.stack.truncate(start);
        self.check(outcome, site)
    }

    /// The arguments start at `first` on the stack, and `bound` of them come from a partial application.
    #[inline(always)]
    pub(super) fn call_builtin(&mut self, id: BuiltinId, first: usize, bound: usize, site: &Expr) -> Outcome {
        self.call_with_count(self.machine.library.get(id), first, bound, site)
    }

    #[inline(always)]
    fn call_with_count(&mut self, builtin: &'static Builtin, first: usize, bound: usize, site: &Expr) -> Outcome {
        let count = self.machine.stack.len() - first;
        if !builtin.arity().contains(&count) {
            return Err(builtin.wrong_count(bound, count - bound).into());
        }
        self.run_builtin(Args { builtin, start: first as u32, count: count as u32, skipped: 0 }, site)
    }

    #[inline(always)]
    pub(super) fn run_builtin(&mut self, args: Args, site: &Expr) -> Outcome {
        self.machine.poll()?;
        match args.builtin.run {
            Native::Plain(run) => run(&mut self.machine, args),
            Native::Calling(run) => {
                let outer = std::mem::replace(&mut self.builtin_site, site.span());
                let outcome = run(self, args);
                self.builtin_site = outer;
                outcome
            }
        }
    }

    #[inline(never)]
    fn call_partial(&mut self, partial: PartialId, start: usize, site: &Expr) -> Outcome {
        let partial = self.machine.memory.heap.partials[partial];
        self.machine.stack.splice(start + 1..start + 1, partial.bound);
        self.call_builtin(partial.builtin, start + 1, partial.bound.len(), site)
    }

    #[inline(never)]
    pub(super) fn call_userdata(&mut self, id: UserdataId, start: usize, names: &[Name], site: &Expr) -> Outcome {
        let class = self.machine.userdata(id).class().clone();
        if let Some(method) = class.method() {
            return self.call_with_count(method, start + 1, 0, site);
        }
        let outer = std::mem::replace(&mut self.builtin_site, site.span());
        let outcome = class.call(self, id, start + 1, names);
        self.builtin_site = outer;
        outcome.unwrap_or_else(|| self.call_other(Value::Userdata(id), start, site))
    }

    /// Calls a value that is no function, which only a hook can do.
    #[cold]
    fn call_other(&mut self, callee: Value, start: usize, site: &Expr) -> Outcome {
        if let Some(hook) = self.hook_at(Hook::Call, site.span()) {
            let arguments = Value::List(self.machine.list_from_stack(start + 1)?);
            let flow = self.call_hook(hook, &[callee, arguments], 1, site);
            return self.outcome(flow);
        }
        let label = self.this_is(callee, site);
        let name = if let Kind::Call(call) = &site.kind { call.callee.symbol() } else { None };
        let found = callee.type_of();
        let message = format!("cannot call {}: it is not a function", self.machine.a_type(found));
        let fault = Fault::new(Code::NotCallable, message).label(Part::Operator, label);
        Err(fault.because(Cause::NotCallable { found, name }).into())
    }
}

impl<'a, M: Mode> Caller<'a> for Evaluator<'a, M> {
    fn machine(&mut self) -> &mut Machine<'a> {
        &mut self.machine
    }

    fn site(&self) -> Span {
        self.builtin_site
    }

    fn text_in_own_language(&mut self, value: Value) -> Outcome<Option<String>> {
        let Some(&(file, _)) = self.machine.program.hooked_files.last() else { return Ok(None) };
        self.text_by_hook(value, file.part(0, 0))
    }

    fn call(&mut self, function: Value, arguments: &[Value]) -> Outcome {
        let start = self.machine.stack.len();
        self.machine.stack.push(function);
        self.machine.stack.extend_from_slice(arguments);
        let flow = Evaluator::call(self, function, start, &Kind::None.at(self.builtin_site));
        self.outcome(flow)
    }
}

/// The error for a call of `function` with `given` arguments, which is the wrong number.
#[cold]
#[inline(never)]
pub fn wrong_count(function: &Function, given: usize, node: &Expr, program: &Program) -> Diag {
    let diag = Signature::of_function(function, program).wrong_count(given, node.span());
    match &node.kind {
        Kind::None => diag.help(format!(
            "the built-in calls the function that it is given, which must have {}",
            words::count(given, "parameter")
        )),
        Kind::Call(call) if !call.is_positional() => diag,
        _ => diag.guess(Site::of(node).place([Change::replace(Part::Surplus(function.fixed_count()), "")])),
    }
}
