//! The fast paths for calls.

use super::operands::{Global, Operand};
use crate::eval::{Evaluator, Flow, Mode, Unwind};
use crate::ir::{Call, Expr, Function, Inlined, Invoke, Visitor};
use crate::runtime::{BuiltinId, Closure, FRAME_SLOTS, Value};

/// The kind of body that an inlined function has.
pub trait InlinedBody {
    fn fits(inlined: &Inlined) -> bool;

    /// The positions of the arguments to evaluate.
    fn evaluated(inlined: &Inlined) -> &[usize];

    /// Runs the body, and then clears its slots so that they keep nothing alive.
    fn run<M: Mode>(evaluator: &mut Evaluator<M>, node: &Expr, inlined: &Inlined) -> Flow;
}

/// A body of one expression. `EVALUATED` counts the arguments that are not already in a local.
pub struct SingleExpression<const EVALUATED: usize>;

impl<const EVALUATED: usize> InlinedBody for SingleExpression<EVALUATED> {
    fn fits(inlined: &Inlined) -> bool {
        inlined.is_expression && inlined.evaluated.len() == EVALUATED
    }

    #[inline(always)]
    fn evaluated(inlined: &Inlined) -> &[usize] {
        &inlined.evaluated[..EVALUATED]
    }

    #[inline(always)]
    fn run<M: Mode>(this: &mut Evaluator<M>, node: &Expr, inlined: &Inlined) -> Flow {
        let expression = &inlined.function.body.statements[0];
        let flow = this.as_call_of(&inlined.function, node, |this| M::evaluate(this, expression));
        for slot in 0..EVALUATED as u32 {
            this.set_local(inlined.own_slots.start + slot, Value::None);
        }
        flow
    }
}

/// Any body.
pub struct Statements;

impl InlinedBody for Statements {
    fn fits(_: &Inlined) -> bool {
        true
    }

    #[inline(always)]
    fn evaluated(inlined: &Inlined) -> &[usize] {
        &inlined.evaluated
    }

    #[inline(always)]
    fn run<M: Mode>(this: &mut Evaluator<M>, node: &Expr, inlined: &Inlined) -> Flow {
        let top = this.machine.stack.len();
        let flow = this.run_function(&inlined.function, node);
        // A `return` may have abandoned some operands.
        this.machine.stack.truncate(top);
        let own_slots = inlined.own_slots.start as usize..inlined.own_slots.end as usize;
        for slot in this.machine.frames.locals.get(own_slots).unwrap_or_default() {
            slot.set(Value::None);
        }
        flow
    }
}

impl<M: Mode> Evaluator<'_, M> {
    /// Runs the inlined copy of a function, unless the global has since been given another value.
    #[inline(always)]
    pub(super) fn call_inlined<B: InlinedBody>(&mut self, node: &Expr, call: &Call) -> Flow {
        let is_called =
            |inlined: &&Inlined| Global::peek(self, &call.callee) == Some(self.closure(inlined.function.id));
        let Some(inlined) = call.inlined.as_deref().filter(is_called) else { return self.visit_call(node, call) };
        try_flow!(self.evaluate_arguments::<B>(&call.arguments, inlined));
        B::run(self, node, inlined)
    }

    #[inline(always)]
    pub(super) fn invoke_inlined<B: InlinedBody>(&mut self, node: &Expr, invoke: &Invoke) -> Flow {
        let inlined = or_visit!(self, node, &invoke.inlined);
        try_flow!(self.evaluate_arguments::<B>(&invoke.arguments, inlined));
        match self.local(inlined.parameter_slots[0]) {
            Value::Object(_) => B::run(self, node, inlined),
            _ => Err(self.null_access(node, "call", invoke.method)),
        }
    }

    #[inline(always)]
    fn evaluate_arguments<B: InlinedBody>(&mut self, arguments: &[Expr], inlined: &Inlined) -> Flow<()> {
        for (&position, slot) in B::evaluated(inlined).iter().zip(inlined.own_slots.start..) {
            let value = try_flow!(M::evaluate(self, &arguments[position]));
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
            [] => self.call_known_closure(node, &[] as &[Expr; 0], closure),
            [only] => self.call_known_closure(node, std::array::from_ref(only), closure),
            _ if let Ok(two) = <&[Expr; 2]>::try_from(arguments) => self.call_known_closure(node, two, closure),
            _ if let Ok(three) = <&[Expr; 3]>::try_from(arguments) => self.call_known_closure(node, three, closure),
            _ => self.call_known_closure(node, arguments, closure),
        }
    }

    /// Calls a closure. When `arguments` is an array, the call is compiled for that length and needs no loop.
    #[inline(always)]
    fn call_known_closure(&mut self, node: &Expr, arguments: &(impl AsRef<[Expr]> + ?Sized), closure: Closure) -> Flow {
        let function = self.machine.program.function(closure.function());
        let layout = &function.body.layout;
        if !M::IS_TYPED && layout.shape.is_some() && function.frame_size as usize == layout.captured_parameters.len() {
            return self.call_without_frame(node, arguments, closure, function);
        }
        self.call_in_frame(node, arguments, closure, function)
    }

    /// Calls a function that keeps all of its variables in its heap scope, and so needs no frame.
    #[inline(never)]
    fn call_without_frame(
        &mut self,
        node: &Expr,
        arguments: &(impl AsRef<[Expr]> + ?Sized),
        closure: Closure,
        function: &Function,
    ) -> Flow {
        let arguments = arguments.as_ref();
        let start = self.machine.stack.len();
        let caller = self.machine.scope;
        let is_plain = arguments.len() == function.direct_count && self.has_room();
        let shape = or_visit!(self, node, function.body.layout.shape.filter(|_| is_plain));
        self.machine.stack.push(Value::Closure(closure));
        self.push_all(arguments)?;
        // The closure's scope becomes the current one, so its place on the stack now roots the caller's.
        self.machine.stack[start] = Value::Object(caller);
        self.machine.scope = closure.scope();
        let flow = self.as_call_of(
            function,
            node,
            #[inline(always)]
            |this| {
                this.run_in_scope(&function.body, shape, node, |this, position| {
                    this.machine.stack[start + 1 + position as usize]
                })
            },
        );
        self.machine.scope = caller;
        self.machine.stack.truncate(start);
        flow
    }

    /// Calls a function, evaluating the arguments straight into the slots of its frame.
    #[inline(never)]
    fn call_in_frame(
        &mut self,
        node: &Expr,
        arguments: &(impl AsRef<[Expr]> + ?Sized),
        closure: Closure,
        function: &Function,
    ) -> Flow {
        let arguments = arguments.as_ref();
        let size = function.frame_size as usize;
        let has_right_count = M::IS_TYPED || arguments.len() == function.direct_count;
        let is_plain = has_right_count && size <= FRAME_SLOTS && self.has_room();
        let frame = if is_plain { self.machine.frames.push(size, Value::Closure(closure)) } else { None };
        let frame = or_visit!(self, node, frame);
        for (slot, argument) in frame.locals.iter().zip(arguments) {
            let Ok(value) = self.eval(argument) else {
                std::hint::cold_path();
                self.machine.frames.pop(frame);
                return Err(Unwind);
            };
            slot.set(value);
        }
        frame.root.set(Value::Object(self.machine.scope));
        let top = self.machine.stack.len();
        let flow = self.run_in(
            frame,
            #[inline(always)]
            |this| this.run_closure(function, closure, node),
        );
        // A `return` may have abandoned some operands.
        self.machine.stack.truncate(top);
        flow
    }

    #[inline(never)]
    fn call_known_builtin(&mut self, node: &Expr, call: &Call, id: BuiltinId) -> Flow {
        let first = self.push_all(&call.arguments)?;
        let outcome = self.call_builtin(id, first, 0, node);
        self.machine.stack.truncate(first);
        self.check(outcome, node)
    }

    /// A call of a method, on an object that can be peeked.
    #[inline(always)]
    pub(super) fn invoke_peeked<Receiver: Operand>(&mut self, node: &Expr, invoke: &Invoke) -> Flow {
        if let Some(Value::Object(receiver)) =
            invoke.arguments.first().and_then(|receiver| Receiver::peek(self, receiver))
            && let Value::Closure(closure) = self.method_of(receiver, invoke.choice)
        {
            return self.call_closure_on(node, &invoke.arguments, closure);
        }
        self.dispatch(node)
    }

    /// A call with one argument, for which a built-in may have a fast path, as `len` does.
    #[inline(always)]
    pub(super) fn call_with_one<Argument: Operand>(&mut self, node: &Expr, call: &Call) -> Flow {
        match (Global::peek(self, &call.callee), <&[Expr; 1]>::try_from(&call.arguments[..])) {
            (Some(Value::Closure(closure)), Ok(one)) => self.call_known_closure(node, one, closure),
            (Some(Value::Builtin(id)), Ok([argument])) => self.call_builtin_with_one::<Argument>(node, argument, id),
            _ => self.dispatch(node),
        }
    }

    #[inline(never)]
    fn call_builtin_with_one<Argument: Operand>(&mut self, node: &Expr, argument: &Expr, id: BuiltinId) -> Flow {
        let argument = read_first!(self, node, Argument, argument);
        match (self.machine.library.get(id).unary_fast_path)(&mut self.machine, argument) {
            Some(result) => Ok(result),
            None => self.call_builtin_on(node, [argument], id),
        }
    }

    /// A call with two arguments, for which a built-in may have a fast path, as `push` does.
    #[inline(always)]
    pub(super) fn call_with_two<First: Operand, Second: Operand>(&mut self, node: &Expr, call: &Call) -> Flow {
        match (Global::peek(self, &call.callee), <&[Expr; 2]>::try_from(&call.arguments[..])) {
            (Some(Value::Closure(closure)), Ok(two)) => self.call_known_closure(node, two, closure),
            (Some(Value::Builtin(id)), Ok(two)) => self.call_builtin_with_two::<First, Second>(node, two, id),
            _ => self.dispatch(node),
        }
    }

    #[inline(never)]
    fn call_builtin_with_two<First: Operand, Second: Operand>(
        &mut self,
        node: &Expr,
        [first, second]: &[Expr; 2],
        id: BuiltinId,
    ) -> Flow {
        let first = read_first!(self, node, First, first);
        let second = match Second::peek(self, second) {
            Some(second) => second,
            None if First::IS_PEEKED && Second::IS_PURE || matches!(first, Value::Int(_)) => {
                try_flow!(M::evaluate(self, second))
            }
            None => self.eval_rooting(first, second)?,
        };
        match (self.machine.library.get(id).binary_fast_path)(&mut self.machine, first, second) {
            Some(result) => Ok(result),
            None => self.call_builtin_on(node, [first, second], id),
        }
    }

    /// A call with three arguments that can be peeked, as `get(counts, word, 0)` is.
    #[inline(always)]
    pub(super) fn call_with_three<First: Operand, Second: Operand, Third: Operand>(
        &mut self,
        node: &Expr,
        call: &Call,
    ) -> Flow {
        match (Global::peek(self, &call.callee), <&[Expr; 3]>::try_from(&call.arguments[..])) {
            (Some(Value::Closure(closure)), Ok(three)) => self.call_known_closure(node, three, closure),
            (Some(Value::Builtin(id)), Ok([first, second, third]))
                if let (Some(first), Some(second), Some(third)) =
                    (First::peek(self, first), Second::peek(self, second), Third::peek(self, third)) =>
            {
                self.call_builtin_on(node, [first, second, third], id)
            }
            _ => self.dispatch(node),
        }
    }

    #[inline(never)]
    fn call_builtin_on<const N: usize>(&mut self, node: &Expr, arguments: [Value; N], id: BuiltinId) -> Flow {
        let first = self.machine.stack.len();
        self.machine.stack.extend(arguments);
        let outcome = self.call_builtin(id, first, 0, node);
        self.machine.stack.truncate(first);
        self.check(outcome, node)
    }
}
