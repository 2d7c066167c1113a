//! What the routes run: the common case of a node, with its simple operands read in place.
//!
//! A shortcut that meets anything else gives the node to the visitor. It does so before it has had
//! any effect, and as its last act, so that most need no stack frame.

use super::operands::{Local, Operand, Target};
use crate::ast::{Assign, BinaryOp, Call, Expr, If, Kind, Symbol, Update};
use crate::eval::bit_fields::BitField;
use crate::eval::{Evaluator, Flow, Watch};
use crate::runtime::{BuiltinId, Closure, Value};

/// Unwraps an option, or leaves the node to the visitor.
macro_rules! or_visit {
    ($this:ident, $node:ident, $option:expr) => {
        match $option {
            Some(value) => value,
            None => {
                std::hint::cold_path();
                return $this.dispatch($node);
            }
        }
    };
}

/// The value of the first operand. If a peek gives up, nothing has happened yet.
macro_rules! read_first {
    ($this:ident, $node:ident, $kind:ident, $operand:expr) => {
        if $kind::IS_PEEKED {
            or_visit!($this, $node, $kind::peek($this, $operand))
        } else {
            go_on!(W::evaluate($this, $operand))
        }
    };
}

impl<W: Watch> Evaluator<'_, W> {
    #[inline(always)]
    pub(super) fn peeked<O: Operand>(&mut self, node: &Expr) -> Flow {
        Ok(or_visit!(self, node, O::peek(self, node)))
    }

    #[inline(always)]
    pub(super) fn binary<Left: Operand, Right: Operand>(
        &mut self,
        node: &Expr,
        op: BinaryOp,
        pair: &[Expr; 2],
    ) -> Flow {
        let left = read_first!(self, node, Left, &pair[0]);
        match Right::peek(self, &pair[1]) {
            Some(right) => self.combine(node, op, left, right),
            None if Right::IS_PEEKED => self.apply_holding(node, left, &pair[1]),
            None => self.apply(node, op, left, &pair[1]),
        }
    }

    /// An `if` whose condition is the comparison `op`.
    #[inline(always)]
    pub(super) fn compare_and_branch<Left: Operand, Right: Operand>(
        &mut self,
        node: &Expr,
        op: BinaryOp,
        branch: &If,
    ) -> Flow {
        let Kind::Binary(_, _, pair) = &branch.condition.kind else { return self.dispatch(node) };
        let answer = if Left::IS_PEEKED && Right::IS_PEEKED {
            let left = or_visit!(self, node, Left::peek(self, &pair[0]));
            let right = or_visit!(self, node, Right::peek(self, &pair[1]));
            or_visit!(self, node, self.at_a_glance(op, left, right))
        } else {
            go_on!(self.binary::<Left, Right>(&branch.condition, op, pair))
        };
        self.branch(branch, matches!(answer, Value::True))
    }

    #[inline(always)]
    pub(super) fn branch(&mut self, branch: &If, holds: bool) -> Flow {
        let taken = match &branch.otherwise {
            _ if holds => &branch.then,
            Some(otherwise) => otherwise,
            None => return Ok(Value::None),
        };
        W::evaluate(self, taken)
    }

    #[inline(always)]
    pub(super) fn index<Container: Operand, Key: Operand>(&mut self, node: &Expr, pair: &[Expr; 2]) -> Flow {
        let container = read_first!(self, node, Container, &pair[0]);
        let key = match Key::peek(self, &pair[1]) {
            Some(key) => key,
            None if Container::IS_PEEKED && Key::IS_PEEKED => return self.dispatch(node),
            None => self.eval_holding(container, &pair[1])?,
        };
        self.element(node, container, key)
    }

    /// `container[start..end]`, with no range on the heap.
    pub(super) fn slice(&mut self, node: &Expr, [container, range]: &[Expr; 2]) -> Flow {
        let Kind::Binary(_, _, ends) = &range.kind else { return self.dispatch(node) };
        let container = self.held(container)?;
        let (start, end) = (self.held(&ends[0])?, self.eval(&ends[1])?);
        let part = if let (Value::List(_) | Value::Text(_), Value::Int(from), Value::Int(to)) = (container, start, end)
            && (0..=to).contains(&from)
            && self.machine.length(container) >= Some(to as usize)
        {
            let part = self.machine.slice(container, from as usize..to as usize);
            self.check(part, node)?
        } else {
            let range = self.combine(range, BinaryOp::Range, start, end)?;
            self.element(node, container, range)?
        };
        self.release(2, part)
    }

    /// `integer[high:low]`, with literal ends.
    #[inline(always)]
    pub(super) fn bits<Integer: Operand>(&mut self, node: &Expr, [integer, high, low]: &[Expr; 3]) -> Flow {
        let (&Kind::Int(high), &Kind::Int(low)) = (&high.kind, &low.kind) else { return self.dispatch(node) };
        let word = self.machine.word;
        let bits = Integer::peek(self, integer).and_then(|from| BitField::within(high, low, word)?.of_held(from, word));
        Ok(or_visit!(self, node, bits))
    }

    #[inline(always)]
    pub(super) fn assign_at<T: Target>(&mut self, node: &Expr, assign: &Assign) -> Flow {
        let spot = or_visit!(self, node, T::find(self, &assign.target));
        if T::at(self, spot).is_vacant() {
            return self.dispatch(node);
        }
        let value = match T::owner(spot) {
            Some(owner) => self.eval_holding(Value::Object(owner), &assign.value)?,
            None => self.eval(&assign.value)?,
        };
        *T::at(self, spot) = value;
        Ok(value)
    }

    #[inline(always)]
    pub(super) fn update_at<T: Target, Right: Operand>(&mut self, node: &Expr, op: BinaryOp, update: &Update) -> Flow {
        let spot = or_visit!(self, node, T::find(self, &update.target));
        let old = *T::at(self, spot);
        let new = if Right::IS_PEEKED {
            let right = or_visit!(self, node, Right::peek(self, &update.value));
            or_visit!(self, node, self.at_a_glance(op, old, right))
        } else if old.is_vacant() {
            return self.dispatch(node);
        } else if let Some(owner) = T::owner(spot) {
            self.machine.stack.push(Value::Object(owner));
            let new = self.apply(node, op, old, &update.value)?;
            self.release(1, new)?
        } else {
            self.apply(node, op, old, &update.value)?
        };
        *T::at(self, spot) = new;
        Ok(update.gives.pick(old, new))
    }

    /// The list or map that `target` is an element of, and the key's node. Bits take more work to assign.
    #[inline(always)]
    fn container_of<'n, Container: Operand>(&self, target: &'n Expr) -> Option<(Value, &'n Expr)> {
        let Kind::Index(pair) = &target.kind else { return None };
        let container = Container::peek(self, &pair[0])?;
        matches!(container, Value::List(_) | Value::Map(_)).then_some((container, &pair[1]))
    }

    #[inline(always)]
    pub(super) fn assign_element<Container: Operand, Key: Operand, New: Operand>(
        &mut self,
        node: &Expr,
        assign: &Assign,
    ) -> Flow {
        let (container, key) = or_visit!(self, node, self.container_of::<Container>(&assign.target));
        let key = if Key::IS_PEEKED {
            or_visit!(self, node, Key::peek(self, key))
        } else {
            self.eval_holding(container, key)?
        };
        let value = match New::peek(self, &assign.value) {
            Some(value) => value,
            None if New::IS_PEEKED && Key::IS_PEEKED => return self.dispatch(node),
            None => {
                self.machine.stack.extend([container, key]);
                let value = W::evaluate(self, &assign.value)?;
                self.release(2, value)?
            }
        };
        self.set_element(&assign.target, container, key, value).map(|()| value)
    }

    #[inline(always)]
    pub(super) fn update_element<Container: Operand>(&mut self, node: &Expr, op: BinaryOp, update: &Update) -> Flow {
        let (container, key) = or_visit!(self, node, self.container_of::<Container>(&update.target));
        self.machine.stack.push(container);
        let key = self.held(key)?;
        let old = self.element(&update.target, container, key)?;
        let new = self.apply(node, op, old, &update.value)?;
        self.set_element(&update.target, container, key, new)?;
        self.release(2, update.gives.pick(old, new))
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
