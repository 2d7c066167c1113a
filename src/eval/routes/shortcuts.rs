//! What the routes run: the common case of a node, with its simple operands read in place.
//!
//! A shortcut that meets anything else gives the node to the visitor. It does so before it has had
//! any effect, and as its last act, so that most need no stack frame.

use super::operands::{Operand, Target};
use crate::ast::{Assign, BinaryOp, Binder, Block, Expr, Gives, If, Kind, Update, Visitor, While};
use crate::eval::{Evaluator, Flow, Watch};
use crate::runtime::Value;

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

    #[inline(never)]
    pub(super) fn while_with_tries(&mut self, node: &Expr, repeat: &While) -> Flow {
        self.while_loop(node, repeat, |this, body, _| this.run_with_tries(body))
    }

    #[inline(never)]
    pub(super) fn for_with_tries(&mut self, node: &Expr, binder: &Binder) -> Flow {
        self.for_loop(node, binder, |this, body, _| this.run_with_tries(body))
    }

    /// A loop's body with no heap scope, where a `try` takes no call of its own.
    #[inline(always)]
    fn run_with_tries(&mut self, body: &Block) -> Flow {
        let mut last = Value::None;
        for node in &body.statements {
            last = go_on!(match &node.kind {
                Kind::Try(guard) => self.visit_try(node, guard),
                _ => self.statement(node),
            });
        }
        Ok(last)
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
        if Right::IS_PEEKED {
            let right = or_visit!(self, node, Right::peek(self, &update.value));
            let new = or_visit!(self, node, self.at_a_glance(op, old, right));
            *T::at(self, spot) = new;
            return Ok(update.gives.pick(old, new));
        }
        if old.is_vacant() || update.gives == Gives::Old {
            return self.dispatch(node);
        }
        self.machine.stack.extend(T::owner(spot).map(Value::Object));
        let new = go_on!(self.apply(node, op, old, &update.value));
        *T::at(self, spot) = new;
        self.release(T::owner(spot).iter().len(), new)
    }

    /// The list or map that `target` is an element of, and the key's node.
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
        let Some((container, key)) = self.container_of::<Container>(&assign.target) else {
            std::hint::cold_path();
            return self.assign_bits(node, assign);
        };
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
        let Some((container, key)) = self.container_of::<Container>(&update.target) else {
            std::hint::cold_path();
            return self.update_bits(node, update);
        };
        self.machine.stack.push(container);
        let key = self.held(key)?;
        let old = self.element(&update.target, container, key)?;
        let new = self.apply(node, op, old, &update.value)?;
        self.set_element(&update.target, container, key, new)?;
        self.release(2, update.gives.pick(old, new))
    }
}
