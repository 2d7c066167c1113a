//! Unary and binary operators. Numbers take a short path; everything else takes the general one.

use super::{Evaluator, Flow, Mode, Unwind};
use crate::arithmetic::ExactError;
use crate::ast::{BinaryOp, UnaryOp};
use crate::diagnostics::{Code, words};
use crate::ir::{Expr, Kind};
use crate::program::Hook;
use crate::runtime::{Cause, Fault, Machine, Outcome, Part, Site, Type, Value, integer_limit};
use crate::source::{SourceMap, Span};

/// In every word, the integers from 0 to this are reals too.
const EXACT_AS_REAL: i64 = 1 << f64::MANTISSA_DIGITS;

impl<M: Mode> Evaluator<'_, M> {
    /// Applies `op` to a left operand that is known and a right one still to be evaluated.
    #[inline(always)]
    pub(super) fn apply(&mut self, node: &Expr, op: BinaryOp, left: Value, right: &Expr) -> Flow {
        // A number needs no rooting. Each kind gets its own copy of the code, which knows the kind.
        match left {
            Value::Int(number) => self.apply_to_number(node, op, Value::Int(number), right),
            Value::Real(number) => self.apply_to_number(node, op, Value::Real(number), right),
            _ => self.apply_rooting(node, left, right),
        }
    }

    #[inline(always)]
    fn apply_to_number(&mut self, node: &Expr, op: BinaryOp, left: Value, right: &Expr) -> Flow {
        let right = try_flow!(M::evaluate(self, right));
        self.combine(node, op, left, right)
    }

    /// Like [`Self::apply`], for a left operand that may be on the heap and so must be rooted.
    #[inline(never)]
    pub(super) fn apply_rooting(&mut self, node: &Expr, left: Value, right: &Expr) -> Flow {
        let right = self.eval_rooting(left, right)?;
        self.combine(node, operator_of(node), left, right)
    }

    #[inline(always)]
    pub(super) fn combine(&mut self, node: &Expr, op: BinaryOp, left: Value, right: Value) -> Flow {
        match self.binary_fast_path(op, left, right) {
            Some(result) => Ok(result),
            None => {
                std::hint::cold_path();
                self.operate(node, left, right)
            }
        }
    }

    /// The result, if it takes a few instructions and no allocation.
    #[inline(always)]
    pub(super) fn binary_fast_path(&self, op: BinaryOp, left: Value, right: Value) -> Option<Value> {
        use BinaryOp::{Equal, NotEqual, NotSame, Same};
        let word = self.word();
        if matches!(op, Same | NotSame) && matches!(right, Value::None) {
            return Some(Value::bool(matches!(left, Value::None) == (op == Same)));
        }
        if let (Value::Int(a), Value::Int(b)) = (left, right) {
            return op.on_ints(a, b, word).map(Value::from);
        }
        if let (Value::Real(a), Value::Real(b)) = (left, right) {
            return op.on_reals(a.get(), b.get()).map(Value::from);
        }
        std::hint::cold_path();
        match (left, right) {
            (Value::Real(a), Value::Int(b @ 0..EXACT_AS_REAL)) => op.on_reals(a.get(), b as f64).map(Value::from),
            (Value::Int(a @ 0..EXACT_AS_REAL), Value::Real(b)) => op.on_reals(a as f64, b.get()).map(Value::from),
            _ if M::IS_TYPED => None,
            (Value::Object(a), Value::Object(b))
                if matches!(op, Equal | NotEqual) && self.machine.program.hooked_files.is_empty() =>
            {
                Some(Value::bool((a == b) == (op == Equal)))
            }
            (Value::String(a), Value::String(b)) if self.machine.program.hooked_files.is_empty() => match op {
                Equal | NotEqual => (a.is_short() || b.is_short()).then(|| Value::bool((a == b) == (op == Equal))),
                BinaryOp::Add => a.short_join(b).map(Value::String),
                Same | NotSame => None,
                _ => op.on_order(a.short_order(b)?).map(Value::bool),
            },
            _ if matches!(op, Equal | NotEqual) && matches!(right, Value::None) => {
                Some(Value::bool(matches!(left, Value::None) == (op == Equal)))
            }
            _ => None,
        }
    }

    #[inline(never)]
    fn operate(&mut self, node: &Expr, left: Value, right: Value) -> Flow {
        let op = operator_of(node);
        let hook = self.hook_at(Hook::Operator(op), node.span());
        let is_number = |value: Value| matches!(value.type_of(), Type::Integer | Type::Real);
        if (hook.is_none() || is_number(left) && is_number(right))
            && let Some(outcome) = operate(&mut self.machine, op, left, right)
        {
            return self.check(outcome, node);
        }
        let Some(hook) = hook else { return Err(self.bad_operands(node, op, left, right)) };
        let result = self.call_hook(hook, &[left, right], 2, node)?;
        if op.is_comparison() { self.require_bool(result, "comparison", node).map(Value::bool) } else { Ok(result) }
    }

    #[inline(always)]
    pub(super) fn unary(&mut self, node: &Expr, op: UnaryOp, operand: Value) -> Flow {
        match (operand, operand.constant().and_then(|constant| op.on_constant(constant, self.word()))) {
            (_, Some(constant)) => Ok(constant.into()),
            (Value::List(list), _) if op == UnaryOp::Length => Ok(Value::Int(self.machine.items(list).len() as i64)),
            _ => self.other_unary(node, op, operand),
        }
    }

    #[inline(never)]
    fn other_unary(&mut self, node: &Expr, op: UnaryOp, operand: Value) -> Flow {
        let result = match (op, self.machine.integer(operand)) {
            (UnaryOp::Negate, Some(number)) => -&*number,
            (UnaryOp::Complement, Some(number)) => !&*number,
            (UnaryOp::Negate, _) if let Some(hook) = self.hook_at(Hook::Negate, node.span()) => {
                return self.call_hook(hook, &[operand], 1, node);
            }
            (UnaryOp::Not, _) if self.hook_at(Hook::Condition, node.span()).is_some() => {
                return self.other_condition(operand, node).map(|holds| Value::bool(!holds));
            }
            _ => return Err(self.bad_operand(node, op, operand)),
        };
        let result = self.machine.new_integer(result);
        self.check(result, node)
    }

    #[cold]
    #[inline(never)]
    fn bad_operand(&mut self, node: &Expr, op: UnaryOp, operand: Value) -> Unwind {
        let label = self.this_is(operand, node);
        let machine = &self.machine;
        let found = operand.type_of();
        let wanted = match op {
            UnaryOp::Length => return self.fail(machine.null_fault("read the length of"), node),
            UnaryOp::Not => machine.a_type(Type::Bool),
            UnaryOp::Complement => machine.a_type(Type::Integer),
            _ => "a number".to_owned(),
        };
        let operator = words::code(prefix_operator(node, &machine.program.sources));
        let fault =
            Fault::new(Code::WrongType, format!("{operator} needs {wanted}, but got {}", machine.a_type(found)));
        self.fail(fault.label(Part::Operand(0), label).because(Cause::Operand { op, found }), node)
    }

    #[cold]
    #[inline(never)]
    fn bad_operands(&mut self, node: &Expr, op: BinaryOp, left: Value, right: Value) -> Unwind {
        use BinaryOp::*;
        self.machine.stack.extend([left, right]);
        let [left_label, right_label] = [left, right].map(|operand| self.this_is(operand, node));
        let machine = &self.machine;
        let shown = |value| machine.shown(value);
        let is_integers = (left.type_of(), right.type_of()) == (Type::Integer, Type::Integer);
        let fault = match op {
            Divide | Remainder if machine.number(left).and(machine.number(right)).is_some() => {
                Fault::new(Code::DivisionByZero, "division by zero")
                    .label(Part::Operand(1), format!("this is {}", shown(right)))
                    .label(Part::Operand(0), format!("this is {}", shown(left)))
                    .help("test the divisor before dividing")
            }
            ShiftLeft | ShiftRight | ShiftArithmetic if is_integers => {
                Fault::new(Code::NegativeShift, "cannot shift by a negative count")
                    .label(Part::Operand(1), format!("this is {}", shown(right)))
                    .help("a count is 0 or more; to go the other way, use the opposite shift")
            }
            Power if is_integers => Fault::new(Code::BadValue, "cannot raise an integer to a negative power")
                .label(Part::Operand(1), format!("this is {}", shown(right)))
                .because(Cause::NegativePower { base: shown(left), exponent: shown(right) }),
            _ => {
                let operator = Site::of(node).operator.unwrap_or(node.span());
                let operator = words::code(machine.program.sources.text(operator));
                let [left_type, right_type] = [left, right].map(|operand| machine.a_type(operand.type_of()));
                Fault::new(Code::WrongType, format!("cannot apply {operator} to {left_type} and {right_type}"))
                    .label(Part::Operator, "")
                    .label(Part::Operand(0), left_label)
                    .label(Part::Operand(1), right_label)
                    .because(Cause::Operands { op, left: left.type_of(), right: right.type_of() })
            }
        };
        self.fail(fault, node)
    }
}

/// A unary node's operator as the user wrote it, which a grammar may have respelt. The node has no room for its span.
fn prefix_operator<'s>(node: &Expr, sources: &'s SourceMap) -> &'s str {
    let Kind::Unary(_, operand) = &node.kind else { return sources.text(node.span()) };
    let before_operand = sources.text(Span { end: operand.span().start, ..node.span() });
    Some(words::first_word(before_operand)).filter(|word| !word.is_empty()).unwrap_or(sources.text(node.span()))
}

/// A node's binary operator. The slow paths look it up again, so that their other arguments fit in registers.
#[inline(always)]
fn operator_of(node: &Expr) -> BinaryOp {
    match &node.kind {
        Kind::Binary(op, ..) => *op,
        Kind::Update(update) => update.op,
        _ => unreachable!("only these nodes have a binary operator"),
    }
}

/// Applies an operator to any operands that the fast path does not take. `None` if the operator fails.
#[inline(always)]
fn operate(machine: &mut Machine, op: BinaryOp, left: Value, right: Value) -> Option<Outcome> {
    use BinaryOp::*;
    let word = machine.word;
    let truth = |value| Some(Ok(Value::bool(value)));
    match (op, left, right) {
        (FromEnd, ..) => Some(Ok(machine.index_from_end(left, right))),
        (Range, Value::Int(_) | Value::Big(_), Value::Int(_) | Value::Big(_)) => Some(machine.new_range([left, right])),
        (_, Value::Int(a), Value::Real(b)) if !word.is_big() || !op.is_comparison() => {
            op.on_reals(word.to_real(a), b.get()).map(|result| Ok(result.into()))
        }
        (_, Value::Real(a), Value::Int(b)) if !word.is_big() || !op.is_comparison() => {
            op.on_reals(a.get(), word.to_real(b)).map(|result| Ok(result.into()))
        }
        (_, Value::Int(_) | Value::Big(_) | Value::Real(_), Value::Int(_) | Value::Big(_) | Value::Real(_)) => {
            operate_exactly(machine, op, left, right)
        }
        (Equal, ..) => Some(machine.equal(left, right).map(Value::bool)),
        (NotEqual, ..) => Some(machine.equal(left, right).map(|is_equal| Value::bool(!is_equal))),
        (Same, ..) => truth(left == right),
        (NotSame, ..) => truth(left != right),
        (Less | LessOrEqual | Greater | GreaterOrEqual, Value::String(_), Value::String(_)) => {
            truth(op.on_order(machine.order(left, right)?)?)
        }
        (Less | LessOrEqual | Greater | GreaterOrEqual, Value::List(_), Value::List(_)) => {
            let order = machine.compare(left, right, Part::Operand(1));
            Some(order.map(|order| Value::bool(op.on_order(order) == Some(true))))
        }
        (Multiply, sequence @ (Value::String(_) | Value::List(_)), count)
        | (Multiply, count, sequence @ (Value::String(_) | Value::List(_))) => {
            let count = machine.saturated(count)?;
            Some(machine.with_roots([sequence], |machine| machine.repetition(sequence, count)))
        }
        (Add, Value::String(a), Value::String(b)) => {
            Some(machine.with_roots([left, right], |machine| machine.join_strings(a, b)))
        }
        (Add, Value::List(a), Value::List(b)) => Some(machine.with_roots([left, right], |machine| {
            machine.joined(&[a, b].map(|list| (list, 0..machine.items(list).len())))
        })),
        _ => None,
    }
}

/// Two numbers that 64 bits are not enough for, or for which the operator fails.
#[inline(never)]
fn operate_exactly(machine: &mut Machine, op: BinaryOp, left: Value, right: Value) -> Option<Outcome> {
    let is_nan = |value| matches!(value, Value::Real(real) if real.get().is_nan());
    if op.is_comparison() && !is_nan(left) && !is_nan(right) {
        return op.on_order(machine.order(left, right)?).map(|truth| Ok(Value::bool(truth)));
    }
    let (Some(a), Some(b)) = (machine.integer(left), machine.integer(right)) else {
        let fit = machine.fits_a_real(left, Part::Operand(0)).and(machine.fits_a_real(right, Part::Operand(1)));
        let result = op.on_reals(machine.number(left)?, machine.number(right)?)?;
        return Some(if op.is_comparison() { Ok(()) } else { fit }.map(|()| result.into()));
    };
    match op.on_exact(&a, &b) {
        Ok(result) => Some(machine.new_integer(result)),
        Err(ExactError::TooLarge) => Some(Err(integer_limit().into())),
        Err(ExactError::Undefined) => None,
    }
}
