//! The fast paths of operators, branches and assignments: the common case of each, with simple operands read in place.
//!
//! A fast path that meets any other case falls back to the visitor. It must do so before it has had any
//! effect. The fallback is a tail call, so that most fast paths need no native stack frame.

use super::operands::{Any, Field, Operand, Pair, Path};
use super::targets::Target;
use crate::arithmetic::to_index;
use crate::ast::{BinaryOp, UnaryOp};
use crate::eval::{Evaluator, Flow, Mode};
use crate::ir::{Assign, Expr, If, Kind, Match, Update, UpdateResult};
use crate::runtime::Value;

impl<M: Mode> Evaluator<'_, M> {
    #[inline(always)]
    pub(super) fn peeked<O: Operand>(&mut self, node: &Expr) -> Flow {
        Ok(or_visit!(self, node, O::peek(self, node)))
    }

    #[inline(always)]
    pub(super) fn binary<Left: Operand, Right: Operand>(&mut self, node: &Expr, op: BinaryOp) -> Flow {
        if Pair::<Left, Right>::IS_PACKED {
            let (left, right) = or_visit!(self, node, Pair::<Left, Right>::unpack(self, node.specialisation().packed));
            return self.combine(node, op, left, right);
        }
        let Kind::Binary(_, _, pair) = &node.kind else { return self.dispatch(node) };
        let left = read_first!(self, node, Left, &pair[0]);
        match Right::peek(self, &pair[1]) {
            Some(right) => self.combine(node, op, left, right),
            None if Right::IS_PEEKED => self.apply_rooting(node, left, &pair[1]),
            None => self.apply(node, op, left, &pair[1]),
        }
    }

    #[inline(always)]
    pub(super) fn peek_comparison<Left: Operand, Right: Operand>(
        &self,
        condition: &Expr,
        op: BinaryOp,
    ) -> Option<Value> {
        let (left, right) = Pair::<Left, Right>::peek(self, condition)?;
        self.binary_fast_path(op, left, right)
    }

    /// An `if` with any condition.
    #[inline(always)]
    pub(super) fn test_chain_and_branch(&mut self, _: &Expr, branch: &If) -> Flow {
        let holds = self.test_chain(&branch.condition)?;
        self.branch(branch, holds)
    }

    /// `left && right` or `left || right`.
    #[inline(always)]
    pub(super) fn logical(&mut self, node: &Expr) -> Flow {
        self.test_chain(node).map(Value::bool)
    }

    /// A block with no heap scope. Its last statement is a tail call.
    #[inline(always)]
    pub(super) fn sequence(&mut self, leading: &[Expr], last: &Expr) -> Flow {
        for statement in leading {
            try_flow!(self.statement(statement));
        }
        M::evaluate(self, last)
    }

    /// An `if` whose condition is the comparison `op`.
    #[inline(always)]
    pub(super) fn compare_and_branch<Left: Operand, Right: Operand>(
        &mut self,
        node: &Expr,
        op: BinaryOp,
        branch: &If,
    ) -> Flow {
        let answer = if Left::IS_PEEKED && Right::IS_PEEKED {
            or_visit!(self, node, self.peek_comparison::<Left, Right>(&branch.condition, op))
        } else {
            try_flow!(self.binary::<Left, Right>(&branch.condition, op))
        };
        self.branch(branch, matches!(answer, Value::True))
    }

    /// An `if` whose condition is `test` when `wanted` is true, and `!test` when it is false.
    #[inline(always)]
    pub(super) fn test_and_branch<Test: Operand>(
        &mut self,
        node: &Expr,
        branch: &If,
        test: &Expr,
        wanted: bool,
    ) -> Flow {
        match read_first!(self, node, Test, test) {
            truth @ (Value::True | Value::False) => self.branch(branch, matches!(truth, Value::True) == wanted),
            other => self.branch_on_other(branch, other, wanted),
        }
    }

    #[cold]
    #[inline(never)]
    fn branch_on_other(&mut self, branch: &If, test: Value, wanted: bool) -> Flow {
        let holds = match wanted {
            true => self.other_condition(test, &branch.condition)?,
            false => self.unary(&branch.condition, UnaryOp::Not, test)? == Value::True,
        };
        self.branch(branch, holds)
    }

    #[inline(always)]
    pub(super) fn branch(&mut self, branch: &If, holds: bool) -> Flow {
        let taken = if holds {
            &branch.then
        } else if let Some(otherwise) = &branch.otherwise {
            otherwise
        } else {
            return Ok(Value::None);
        };
        M::evaluate(self, taken)
    }

    #[inline(always)]
    pub(super) fn index<Container: Operand, Key: Operand>(&mut self, node: &Expr) -> Flow {
        if Pair::<Container, Key>::IS_PACKED {
            let (container, key) =
                or_visit!(self, node, Pair::<Container, Key>::unpack(self, node.specialisation().packed));
            return self.element(node, container, key);
        }
        let Kind::Index(pair) = &node.kind else { return self.dispatch(node) };
        let container = read_first!(self, node, Container, &pair[0]);
        let key = match Key::peek(self, &pair[1]) {
            Some(key) => key,
            None if Container::IS_PEEKED && Key::IS_PEEKED => return self.dispatch(node),
            None if Container::IS_PEEKED && Key::IS_PURE => try_flow!(M::evaluate(self, &pair[1])),
            None => self.eval_rooting(container, &pair[1])?,
        };
        self.element(node, container, key)
    }

    /// A `match`, which finds the arm for a small integer in its jump table.
    #[inline(always)]
    pub(super) fn match_by_table<Subject: Operand>(&mut self, node: &Expr, choice: &Match) -> Flow {
        let subject = read_first!(self, node, Subject, &choice.subject);
        let arm = if let Value::Int(small) = subject { choice.tabled_arm(small) } else { None };
        match arm {
            Some(arm) => M::evaluate(self, &arm.body),
            None => self.run_arm_for(subject, choice),
        }
    }

    /// `container[start..end]`, with no range on the heap.
    pub(super) fn slice(&mut self, node: &Expr, [container, range]: &[Expr; 2]) -> Flow {
        let Kind::Binary(_, _, ends) = &range.kind else { return self.dispatch(node) };
        let container = self.eval_rooted(container)?;
        let start = self.eval_rooted(&ends[0])?;
        let end = self.eval(&ends[1])?;
        let part = if let (Value::List(_) | Value::String(_), Value::Int(from), Value::Int(to)) =
            (container, start, end)
            && (0..=to).contains(&from)
            && self.machine.length(container) >= Some(to_index(to))
        {
            let part = self.machine.slice(container, from as usize..to as usize);
            self.check(part, node)?
        } else {
            let range = self.combine(range, BinaryOp::Range, start, end)?;
            self.element(node, container, range)?
        };
        self.release(2, part)
    }

    #[inline(always)]
    pub(super) fn assign_at<T: Target, New: Operand>(&mut self, node: &Expr, assign: &Assign) -> Flow {
        let address = or_visit!(self, node, T::find(self, &assign.target));
        if or_visit!(self, node, T::cell(self, address)).get().is_vacant() && T::MAY_BE_VACANT {
            return self.dispatch(node);
        }
        let value = match T::owner(address) {
            _ if New::IS_PEEKED => or_visit!(self, node, New::peek(self, &assign.value)),
            Some(owner) if !New::IS_PURE => self.eval_rooting(Value::Object(owner), &assign.value)?,
            _ => try_flow!(M::evaluate(self, &assign.value)),
        };
        T::set(self, address, value);
        Ok(value)
    }

    /// An assignment that creates its variable if it is missing.
    #[inline(always)]
    pub(super) fn define<T: Target, New: Operand>(&mut self, node: &Expr, variable: &Expr, value: &Expr) -> Flow {
        let value = read_first!(self, node, New, value);
        if let Some(address) = T::find(self, variable) {
            T::set(self, address, value);
        }
        Ok(value)
    }

    #[inline(always)]
    pub(super) fn update_at<T: Target, Right: Operand>(&mut self, node: &Expr, op: BinaryOp, update: &Update) -> Flow {
        let address = or_visit!(self, node, T::find(self, &update.target));
        let old = or_visit!(self, node, T::cell(self, address)).get();
        if Right::IS_PEEKED {
            let right = or_visit!(self, node, Right::peek(self, &update.value));
            let new = or_visit!(self, node, self.binary_fast_path(op, old, right));
            T::set(self, address, new);
            return Ok(update.result.pick(old, new));
        }
        if T::MAY_BE_VACANT && old.is_vacant() || update.result == UpdateResult::Old {
            return self.dispatch(node);
        }
        let mut roots = 0;
        if !Right::IS_PURE
            && let Some(owner) = T::owner(address)
        {
            self.machine.stack.push(Value::Object(owner));
            roots = 1;
        }
        let new = try_flow!(self.apply(node, op, old, &update.value));
        T::set(self, address, new);
        self.release(roots, new)
    }

    /// An update of any element or field. Another kind of target falls back to the visitor.
    #[inline(always)]
    pub(super) fn update_any(&mut self, node: &Expr, op: BinaryOp, update: &Update) -> Flow {
        match update.target.kind {
            Kind::Index(_) => self.update_element::<Path, Any, Any>(node, op, update),
            _ => self.update_at::<Field<Path>, Any>(node, op, update),
        }
    }

    /// The list or map that `target` is an element of, and the key's node.
    #[inline(always)]
    fn container_of<'n, Container: Operand>(&self, target: &'n Expr) -> Option<(Value, &'n Expr)> {
        let Kind::Index(pair) = &target.kind else { return None };
        let container = Container::peek(self, &pair[0])?;
        let is_container = matches!(container, Value::List(_)) || !M::IS_TYPED && matches!(container, Value::Map(_));
        is_container.then_some((container, &pair[1]))
    }

    #[inline(always)]
    pub(super) fn assign_element<Container: Operand, Key: Operand, New: Operand>(
        &mut self,
        node: &Expr,
        assign: &Assign,
    ) -> Flow {
        let Some((container, key)) = self.container_of::<Container>(&assign.target) else {
            std::hint::cold_path();
            // `x[i] = ...` may also set a bit of an integer.
            return self.assign_bits(node, assign);
        };
        let key = if Key::IS_PEEKED {
            or_visit!(self, node, Key::peek(self, key))
        } else if Key::IS_PURE {
            try_flow!(M::evaluate(self, key))
        } else {
            self.eval_rooting(container, key)?
        };
        let value = match New::peek(self, &assign.value) {
            Some(value) => value,
            None if New::IS_PEEKED && Key::IS_PEEKED => return self.dispatch(node),
            None if New::IS_PURE && (Key::IS_PEEKED || Key::IS_PURE && matches!(key, Value::Int(_))) => {
                try_flow!(M::evaluate(self, &assign.value))
            }
            None => {
                self.machine.stack.extend([container, key]);
                let value = M::evaluate(self, &assign.value)?;
                self.release(2, value)?
            }
        };
        self.set_element(&assign.target, container, key, value).map(|()| value)
    }

    #[inline(always)]
    pub(super) fn update_element<Container: Operand, Key: Operand, Right: Operand>(
        &mut self,
        node: &Expr,
        op: BinaryOp,
        update: &Update,
    ) -> Flow {
        let Some((container, key)) = self.container_of::<Container>(&update.target) else {
            std::hint::cold_path();
            return self.update_bits(node, update);
        };
        if Key::IS_PEEKED && Right::IS_PURE {
            let key = or_visit!(self, node, Key::peek(self, key));
            let old = try_flow!(self.element(&update.target, container, key));
            let new = match Right::peek(self, &update.value) {
                Some(right) => try_flow!(self.combine(node, op, old, right)),
                None => try_flow!(self.apply(node, op, old, &update.value)),
            };
            return self.set_element(&update.target, container, key, new).map(|()| update.result.pick(old, new));
        }
        self.machine.stack.push(container);
        let key = self.eval_rooted(key)?;
        let old = self.element(&update.target, container, key)?;
        let new = self.apply(node, op, old, &update.value)?;
        self.set_element(&update.target, container, key, new)?;
        self.release(2, update.result.pick(old, new))
    }
}
