//! The shortcuts for calls.

use super::operands::{Global, Local, Operand};
use crate::ast::{Call, Expr, Inlined, Invoke, Kind, Symbol, Visitor};
use crate::eval::{Evaluator, Flow, Watch};
use crate::runtime::{BuiltinId, Closure, Value};

/// The kind of function that has been inlined.
pub trait Body {
    fn fits(inlined: &Inlined) -> bool;

    /// The positions of the arguments to evaluate.
    fn evaluated(inlined: &Inlined) -> &[usize];

    /// Runs it, and leaves nothing of the call behind.
    fn run<W: Watch>(evaluator: &mut Evaluator<W>, node: &Expr, inlined: &Inlined) -> Flow;
}

/// One expression, with so many arguments that are not already in a local.
pub struct Formula<const EVALUATED: usize>;

impl<const EVALUATED: usize> Body for Formula<EVALUATED> {
    fn fits(inlined: &Inlined) -> bool {
        inlined.is_formula && inlined.evaluated.len() == EVALUATED
    }

    #[inline(always)]
    fn evaluated(inlined: &Inlined) -> &[usize] {
        &inlined.evaluated[..EVALUATED]
    }

    #[inline(always)]
    fn run<W: Watch>(this: &mut Evaluator<W>, node: &Expr, inlined: &Inlined) -> Flow {
        let formula = &inlined.function.body.statements[0];
        let flow = this.as_call_of(&inlined.function, node, |this| W::evaluate(this, formula));
        (0..EVALUATED as u32).for_each(|slot| this.set_local(inlined.own_slots.start + slot, Value::None));
        flow
    }
}

pub struct Statements;

impl Body for Statements {
    fn fits(_: &Inlined) -> bool {
        true
    }

    #[inline(always)]
    fn evaluated(inlined: &Inlined) -> &[usize] {
        &inlined.evaluated
    }

    #[inline(always)]
    fn run<W: Watch>(this: &mut Evaluator<W>, node: &Expr, inlined: &Inlined) -> Flow {
        let top = this.machine.stack.len();
        let flow = this.run_function(&inlined.function, node);
        // A `return` may have abandoned some operands.
        this.machine.stack.truncate(top);
        inlined.own_slots.clone().for_each(|slot| this.set_local(slot, Value::None));
        flow
    }
}

impl<W: Watch> Evaluator<'_, W> {
    #[inline(always)]
    pub(super) fn call_inlined<B: Body>(&mut self, node: &Expr, call: &Call) -> Flow {
        let is_called =
            |inlined: &&Inlined| Global::peek(self, &call.callee) == Some(self.closure(inlined.function.id));
        let Some(inlined) = call.inlined.as_deref().filter(is_called) else { return self.visit_call(node, call) };
        go_on!(self.evaluate_into_homes::<B>(&call.arguments, inlined));
        B::run(self, node, inlined)
    }

    #[inline(always)]
    pub(super) fn invoke_inlined<B: Body>(&mut self, node: &Expr, invoke: &Invoke) -> Flow {
        let inlined = or_visit!(self, node, &invoke.inlined);
        go_on!(self.evaluate_into_homes::<B>(&invoke.arguments, inlined));
        match self.local(inlined.homes[0]) {
            Value::Object(_) => B::run(self, node, inlined),
            _ => Err(self.null_access(node, "call", invoke.method)),
        }
    }

    #[inline(always)]
    fn evaluate_into_homes<B: Body>(&mut self, arguments: &[Expr], inlined: &Inlined) -> Flow<()> {
        for (&position, slot) in B::evaluated(inlined).iter().zip(inlined.own_slots.start..) {
            let value = go_on!(W::evaluate(self, &arguments[position]));
            self.set_local(slot, value);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn call_peeked<Callee: Operand>(&mut self, node: &Expr, call: &Call) -> Flow {
        match Callee::peek(self, &call.callee) {
            Some(Value::Closure(closure)) => self.call_closure_on(node, &call.arguments, closure),
            Some(Value::Builtin(id)) => self.call_known_builtin(node, call, id),
            _ => self.dispatch(node),
        }
    }

    #[inline(always)]
    fn call_closure_on(&mut self, node: &Expr, arguments: &[Expr], closure: Closure) -> Flow {
        match arguments {
            [only] => self.call_known_closure(node, std::array::from_ref(only), closure),
            _ if let Ok(two) = <&[Expr; 2]>::try_from(arguments) => self.call_known_closure(node, two, closure),
            _ if let Ok(three) = <&[Expr; 3]>::try_from(arguments) => self.call_known_closure(node, three, closure),
            _ => self.call_known_closure(node, arguments, closure),
        }
    }

    /// Compiled apart for arrays of the usual lengths, which need no loop.
    #[inline(never)]
    fn call_known_closure(&mut self, node: &Expr, arguments: &(impl AsRef<[Expr]> + ?Sized), closure: Closure) -> Flow {
        let start = self.machine.stack.len();
        self.machine.stack.push(Value::Closure(closure));
        self.push_all(arguments.as_ref())?;
        self.call_closure(closure, start, node)
    }

    #[inline(never)]
    fn call_known_builtin(&mut self, node: &Expr, call: &Call, id: BuiltinId) -> Flow {
        let first = self.push_all(&call.arguments)?;
        let outcome = self.call_builtin(id, first, 0, node);
        self.machine.stack.truncate(first);
        self.check(outcome, node)
    }

    /// A call of a method that nothing overrides, on an object in a local.
    #[inline(always)]
    pub(super) fn invoke_only(&mut self, node: &Expr, method: Symbol, arguments: &[Expr]) -> Flow {
        let receiver = arguments.first().and_then(|receiver| Local::peek(self, receiver));
        match (receiver, self.machine.memory.globals.get(method.0 as usize)) {
            (Some(Value::Object(_)), Some(&Value::Closure(closure))) => self.call_closure_on(node, arguments, closure),
            _ => self.dispatch(node),
        }
    }

    /// A call with one argument, which a built-in may [answer](crate::runtime::Builtin::at_a_glance) at once.
    #[inline(always)]
    pub(super) fn call_with_one<Callee: Operand, Argument: Operand>(&mut self, node: &Expr, call: &Call) -> Flow {
        let (Some(Value::Builtin(id)), [argument]) = (Callee::peek(self, &call.callee), &call.arguments[..]) else {
            return self.call_peeked::<Callee>(node, call);
        };
        self.glance_with::<Argument>(node, argument, id)
    }

    #[inline(never)]
    fn glance_with<Argument: Operand>(&mut self, node: &Expr, argument: &Expr, id: BuiltinId) -> Flow {
        let argument = read_first!(self, node, Argument, argument);
        match (self.machine.library.get(id).at_a_glance)(&self.machine, argument) {
            Some(result) => Ok(result),
            None => self.call_builtin_on(node, argument, id),
        }
    }

    #[inline(never)]
    fn call_builtin_on(&mut self, node: &Expr, argument: Value, id: BuiltinId) -> Flow {
        let first = self.machine.stack.len();
        self.machine.stack.push(argument);
        let outcome = self.call_builtin(id, first, 0, node);
        self.machine.stack.truncate(first);
        self.check(outcome, node)
    }

    /// A call with a value and two functions, of which a built-in may [pick](crate::runtime::Builtin::picks) one.
    pub(super) fn call_with_branches<Callee: Operand>(&mut self, node: &Expr, call: &Call) -> Flow {
        let Some(Value::Builtin(id)) = Callee::peek(self, &call.callee) else { return self.dispatch(node) };
        let (Some(pick), [test, ..]) = (self.machine.library.get(id).picks, &call.arguments[..]) else {
            return self.dispatch(node);
        };
        let test = W::evaluate(self, test)?;
        if let Some(Kind::Function(branch)) = pick(test).map(|position| &call.arguments[position].kind)
            && branch.frame_size == 0
            && self.has_room()
        {
            return self.run_function(branch, node);
        }
        let start = self.machine.stack.len();
        self.machine.stack.extend([Value::Builtin(id), test]);
        self.push_all(&call.arguments[1..])?;
        self.call_native(Value::Builtin(id), start, node)
    }
}
