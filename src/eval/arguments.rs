//! Calls with named, spread, default or rest arguments.
//!
//! These rearrange the arguments on the value stack until each parameter has one, and then make an ordinary call.

use super::calls::wrong_count;
use super::{Evaluator, Flow, Mode};
use crate::diagnostics::{Code, Diag};
use crate::ir::{Call, Expr, Function, Kind, Name, Passing};
use crate::runtime::{
    Args, Builtin, Cause, Circumstances, Closure, Fault, Halt, List, Part, RuntimeError, Signature, Site, Value,
};

impl<M: Mode> Evaluator<'_, M> {
    #[inline(never)]
    pub(super) fn call_with_passing(&mut self, node: &Expr, call: &Call) -> Flow {
        if call.is_positional() {
            return self.call_with_comparison(node, call);
        }
        let start = self.machine.stack.len();
        let callee = self.eval_rooted(&call.callee)?;
        for (argument, passing) in call.arguments.iter().zip(&call.passing) {
            self.eval_rooted(argument)?;
            if *passing == Passing::Spread {
                self.spread_top(argument)?;
            }
        }
        let names = call.names();
        match callee {
            Value::Builtin(id) => self.call_builtin_with_names(self.machine.library.get(id), start, &names, node, call),
            _ if names.is_empty() => self.call(callee, start, node),
            Value::Closure(closure) => self.call_closure_with_names(closure, start, &names, node),
            Value::Userdata(id) => match self.machine.userdata(id).class().method() {
                Some(method) => self.call_builtin_with_names(method, start, &names, node, call),
                None => {
                    let outcome = self.call_userdata(id, start, &names, node);
                    self.machine.stack.truncate(start);
                    self.check(outcome, node)
                }
            },
            Value::Hosted(_) => Err(self.stop(names_not_taken(names[0]).into())),
            _ => self.call(callee, start, node),
        }
    }

    /// Replaces the list on top of the stack with its items.
    fn spread_top(&mut self, argument: &Expr) -> Flow<()> {
        let machine = &mut self.machine;
        let list = match machine.stack.pop().unwrap_or(Value::None) {
            Value::List(list) => list,
            other => {
                let message = format!("`...` needs a list, but this is {}", machine.a_type(other.type_of()));
                let fault = Fault::new(Code::WrongType, message).label(Part::Whole, machine.this_is(other));
                return Err(self.fail(fault.help("`f(items...)` passes each item of a list as an argument"), argument));
            }
        };
        let bytes = List::bytes_for(machine.stack.len() + machine.items(list).len());
        let has_space = machine.need_space(bytes.saturating_mul(2));
        self.check(has_space, argument)?;
        self.machine.stack.extend(self.machine.memory.heap.lists[list].items.iter());
        Ok(())
    }

    /// Moves the named arguments, which are on top of the stack, to their positions. Any gap is left unset.
    fn place_named(&mut self, signature: &Signature, first: usize, names: &[Name], node: &Expr) -> Flow<Vec<usize>> {
        let given = self.machine.stack.len() - first;
        let positions = signature.positions(given, names, node.span(), self.machine.program);
        let positions = positions.map_err(|diag| self.stop(diag.into()))?;
        let stack = &mut self.machine.stack;
        let values = stack.split_off(stack.len() - names.len());
        for (position, value) in positions.iter().zip(values) {
            stack.resize(stack.len().max(first + position + 1), Value::Unset);
            stack[first + position] = value;
        }
        Ok(positions)
    }

    fn call_builtin_with_names(
        &mut self,
        builtin: &'static Builtin,
        start: usize,
        names: &[Name],
        node: &Expr,
        call: &Call,
    ) -> Flow {
        let first = start + 1;
        let positions = self.place_named(&Signature::of_builtin(builtin), first, names, node)?;
        let mut args =
            Args { builtin, start: first as u32, count: (self.machine.stack.len() - first) as u32, skipped: 0 };
        for (position, slot) in
            self.machine.stack[first..].iter_mut().enumerate().filter(|(_, slot)| **slot == Value::Unset)
        {
            *slot = Value::None;
            args.skipped |= 1 << position;
        }
        let first_named = call.arguments.len() - names.len();
        let first_spread = call.passing.iter().position(|&passing| passing == Passing::Spread);
        let written_at = |position: usize| match (positions.iter().position(|&own| own == position), first_spread) {
            (Some(index), _) => Part::Operand(first_named + index),
            (None, Some(spread)) => Part::Operand(position.min(spread)),
            (None, None) if position < first_named => Part::Operand(position),
            (None, None) => Part::Whole,
        };
        let outcome = self.run_builtin(args, node).map_err(|halt| match *halt {
            Halt::Fault(fault) => fault.with_operands_at(written_at).into(),
            other => Box::new(other),
        });
        self.machine.stack.truncate(start);
        self.check(outcome, node)
    }

    fn call_closure_with_names(&mut self, closure: Closure, start: usize, names: &[Name], node: &Expr) -> Flow {
        let program = self.machine.program;
        let function = program.function(closure.function());
        self.place_named(&Signature::of_function(function, program), start + 1, names, node)?;
        self.complete_and_enter(closure, function, start, node)
    }

    /// Calls a closure with positional arguments that are not one for each parameter.
    #[inline(never)]
    pub(super) fn call_with_optional(&mut self, closure: Closure, start: usize, site: &Expr) -> Flow {
        let function = self.machine.program.function(closure.function());
        let given = self.machine.stack.len() - (start + 1);
        if given < function.required_count() || given > function.fixed_count() && !function.optional.has_rest {
            let mut error = RuntimeError::from(wrong_count(function, given, site, self.machine.program));
            if matches!(site.kind, Kind::None) && given == 1 && function.required_count() > 1 {
                let cause =
                    Cause::Callback { heading: function.heading, argument: self.machine.stack[start + 1].type_of() };
                error.diag.help = None;
                error.circumstances = Some(Box::new(Circumstances { cause, site: Site::of(site) }));
            }
            return Err(self.stop(error.into()));
        }
        self.complete_and_enter(closure, function, start, site)
    }

    /// Computes the missing defaults, collects the rest of the arguments, and runs the function.
    fn complete_and_enter(&mut self, closure: Closure, function: &Function, start: usize, site: &Expr) -> Flow {
        let (first, fixed_end) = (start + 1, start + 1 + function.fixed_count());
        self.machine.stack.resize(self.machine.stack.len().max(fixed_end), Value::Unset);
        for (slot, default) in (first + function.required_count()..).zip(&function.optional.defaults) {
            if self.machine.stack[slot] == Value::Unset {
                self.machine.stack[slot] = self.default_value(default, closure, first, site)?;
            }
        }
        if function.optional.has_rest {
            let rest = self.machine.list_from_stack(fixed_end);
            let rest = self.check(rest, site)?;
            self.machine.stack.push(Value::List(rest));
        }
        self.enter_or_leave_for(closure, function, start, site)
    }

    /// `first` is where the arguments so far start on the stack.
    fn default_value(&mut self, default: &Expr, of: Closure, first: usize, site: &Expr) -> Flow {
        let Kind::Function(thunk) = &default.kind else { return self.dispatch(default) };
        let (start, closure) = (self.machine.stack.len(), Closure::new(thunk.id, of.scope()));
        self.machine.stack.push(Value::Closure(closure));
        self.machine.stack.extend_from_within(first..first + thunk.direct_count);
        self.enter(closure, self.machine.program.function(thunk.id), start, site)
    }
}

#[cold]
pub fn names_not_taken(name: Name) -> Diag {
    Diag::new(Code::BadArgumentName, "this function takes no named arguments")
        .label(name.span, "named here")
        .help("it is a function of the program that embeds ntlang; pass its arguments in order")
}
