//! Calls a grammar's hooks. Each call is on a slow path, just before what would otherwise be an error.

use super::{Evaluator, Flow, Mode};
use crate::diagnostics::{Code, words};
use crate::ir::{Expr, Kind};
use crate::program::Hook;
use crate::runtime::{Fault, Halt, Outcome, Part, Site, Value};
use crate::source::Span;

impl<M: Mode> Evaluator<'_, M> {
    /// The function for `hook` in the file that holds `place`, once its library has run.
    #[inline]
    pub(super) fn hook_at(&self, hook: Hook, place: Span) -> Option<Value> {
        let global = self.machine.program.hooks_at(place)?.get(hook)?;
        Some(self.machine.memory.globals[global.0 as usize]).filter(|function| *function != Value::Unset)
    }

    /// The function for `hook`, if it may take the place of the error that `node` has met.
    #[cold]
    pub(super) fn hook_instead_of(&self, halt: &Halt, hook: Hook, node: &Expr) -> Option<Value> {
        let is_ordinary = matches!(halt, Halt::Fault(fault) if fault.diag.code.can_be_caught());
        self.hook_at(hook, node.span()).filter(|_| is_ordinary)
    }

    /// Calls a hook for `node`. The first `operands` of the arguments are the values of the node's operands.
    #[inline(never)]
    pub(super) fn call_hook(&mut self, function: Value, arguments: &[Value], operands: usize, node: &Expr) -> Flow {
        // The first copy of the arguments keeps them alive for the labels.
        let top = self.machine.stack.len();
        self.machine.stack.extend_from_slice(arguments);
        let start = self.machine.stack.len();
        self.machine.stack.push(function);
        self.machine.stack.extend_from_slice(arguments);
        let outer = self.budget.enter_hook(node.span());
        let flow = self.call(function, start, &Kind::None.at(node.span()));
        self.budget.leave_hook(outer);
        if flow.is_err() {
            self.label_operands(&arguments[..operands], node);
        }
        self.machine.stack.truncate(top);
        flow
    }

    /// Adds the operands' values to an error that a hook has raised.
    #[cold]
    fn label_operands(&mut self, operands: &[Value], node: &Expr) {
        let hooks = self.machine.program.hooks_at(node.span());
        let is_from_hook = |halt: &mut Box<Halt>| match (&**halt, hooks) {
            (Halt::Error(error), Some(hooks)) => {
                error.diag.code.can_be_caught()
                    && error
                        .diag
                        .frames
                        .iter()
                        .all(|frame| frame.call == node.span() || hooks.is_in_library(frame.call))
            }
            _ => false,
        };
        let Some(mut halt) = self.halt.take_if(is_from_hook) else { return };
        let site = Site::of(node);
        let first = if matches!(node.kind, Kind::Call(_)) { Part::Operator } else { Part::Operand(0) };
        for (part, &value) in [first, Part::Operand(1)].into_iter().zip(operands) {
            if let Some(place) = site.span_of(part).filter(|&place| place != node.span())
                && let Halt::Error(error) = &mut *halt
            {
                error.diag.labels.push((place, self.this_is(value, node).into()));
            }
        }
        self.stop(halt);
    }

    /// A label that shows a value, as the language of `node` would print it.
    #[cold]
    pub(super) fn this_is(&mut self, value: Value, node: &Expr) -> String {
        match self.text_by_hook(value, node.span()) {
            Ok(Some(text)) => format!("this is {}", words::code(&text)),
            _ => self.machine.this_is(value),
        }
    }

    /// What the `show` hook for `place` makes of a value. This can be asked while a jump or an error is on its way.
    pub(super) fn text_by_hook(&mut self, value: Value, place: Span) -> Outcome<Option<String>> {
        let Some(show) = self.hook_at(Hook::Show, place) else { return Ok(None) };
        let (top, unwinding, halt) = (self.machine.stack.len(), self.unwinding, self.halt.take());
        let tail_call = std::mem::take(&mut self.tail_call);
        self.machine.stack.push(self.returned);
        self.machine.stack.extend(tail_call.roots());
        let flow = self.call_hook(show, &[value], 0, &Kind::None.at(place));
        let outcome = self.outcome(flow);
        (self.unwinding, self.halt, self.returned) = (unwinding, halt, self.machine.stack[top]);
        self.tail_call = tail_call;
        self.machine.stack.truncate(top);
        match outcome? {
            Value::String(text) => Ok(Some(self.machine.str(text).to_string())),
            other => Err(self.bad_result("show", "a string", other).at_span(place).into()),
        }
    }

    /// Whether a value that is not a bool counts as true. `None` if the language has no rule for that.
    #[inline]
    pub(super) fn truth_by_hook(&mut self, value: Value, node: &Expr) -> Option<Flow<bool>> {
        let function = self.hook_at(Hook::Condition, node.span())?;
        Some(self.call_hook(function, &[value], 0, node).and_then(|truth| self.require_bool(truth, "condition", node)))
    }

    pub(super) fn require_bool(&mut self, result: Value, hook: &str, node: &Expr) -> Flow<bool> {
        match result {
            Value::True | Value::False => Ok(result == Value::True),
            other => Err(self.fail(self.bad_result(hook, "a bool", other), node)),
        }
    }

    /// Calls a hook with some values, and with a name as a string at position `at` among them.
    pub(super) fn call_hook_with_name(
        &mut self,
        function: Value,
        values: &[Value],
        (at, name): (usize, &str),
        node: &Expr,
    ) -> Flow {
        let top = self.machine.stack.len();
        self.machine.stack.extend_from_slice(values);
        let name = self.machine.new_string(name);
        self.machine.stack.truncate(top);
        let mut arguments = values.to_vec();
        arguments.insert(at, self.check(name, node)?);
        self.call_hook(function, &arguments, at, node)
    }

    fn bad_result(&self, hook: &str, wanted: &str, found: Value) -> Fault {
        let found = self.machine.a_type(found.type_of());
        Fault::new(Code::BadDirective, format!("the grammar's {hook} hook must give {wanted}, but it gave {found}"))
            .label(Part::Whole, "it was called for this")
            .help("the mistake is in the function that `@on` names, and not in this program")
    }
}
