//! Assignment to the common targets. The rest, bits above all, go through [`super::places`].

use super::operands::{Any, Operand};
use super::{Evaluator, Flow, Watch};
use crate::ast::{Assign, BinaryOp, Expr, IfMissing, Kind, Update};
use crate::runtime::Value;

impl<W: Watch> Evaluator<'_, W> {
    #[inline(always)]
    pub(super) fn assign(&mut self, assign: &Assign) -> Flow {
        let target = &assign.target;
        match &target.kind {
            Kind::Local(..) | Kind::Global(_) | Kind::Captured(..) => self.assign_variable::<Any>(assign),
            Kind::Index(_) => self.assign_element::<Any, Any>(assign),
            Kind::Field(field) => {
                let object = self.held::<Any>(&field.object)?;
                let value = self.eval(&assign.value)?;
                *self.field(target, field, object)? = value;
                self.release(1, value)
            }
            Kind::Member(member) => {
                let object = self.held::<Any>(&member.object)?;
                let value = self.eval(&assign.value)?;
                *self.member(target, member, object)? = value;
                self.release(1, value)
            }
            _ => self.assign_place(assign),
        }
    }

    #[inline(always)]
    pub(super) fn assign_element<Container: Operand, Key: Operand>(&mut self, assign: &Assign) -> Flow {
        let Some(parts) = self.element_parts(&assign.target) else { return self.assign_place(assign) };
        let (container, key) = (self.held::<Container>(&parts[0])?, self.held::<Key>(&parts[1])?);
        let value = self.eval(&assign.value)?;
        self.set_element(&assign.target, container, key, value)?;
        self.release(2, value)
    }

    /// The container and key of `target`, if a look shows that it is not a bit, which takes more work to assign.
    #[inline(always)]
    fn element_parts<'n>(&mut self, target: &'n Expr) -> Option<&'n [Expr; 2]> {
        let Kind::Index(parts) = &target.kind else { return None };
        matches!(self.peek(&parts[0])?, Value::List(_) | Value::Map(_)).then_some(parts)
    }

    /// The value of a variable, or of a field or row of one, if it can be had with no effects.
    #[inline(always)]
    fn peek(&mut self, node: &Expr) -> Option<Value> {
        match self.slot_of(node) {
            Some(value) => Some(*value),
            None => self.peek_inside(node),
        }
    }

    #[inline(never)]
    fn peek_inside(&mut self, node: &Expr) -> Option<Value> {
        let outer = match &node.kind {
            Kind::Index(parts) => &parts[0],
            Kind::Field(field) => &field.object,
            Kind::Member(member) => &member.object,
            _ => return None,
        };
        match (&node.kind, *self.slot_of(outer)?) {
            (Kind::Index(parts), Value::List(rows)) => match *self.slot_of(&parts[1])? {
                Value::Int(row) => self.machine.items(rows).at(row as usize),
                _ => None,
            },
            (Kind::Field(field), Value::Object(object)) => {
                let (scopes, (shape, slot)) = (&self.machine.memory.heap.scopes, field.cache.get());
                (scopes.shape(object) == shape).then(|| scopes.get(object, slot))
            }
            (Kind::Member(member), Value::Object(object)) => {
                Some(self.machine.memory.heap.scopes.get(object, member.slot))
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn assign_variable<Target: Operand>(&mut self, assign: &Assign) -> Flow {
        let value = self.eval(&assign.value)?;
        self.set_variable::<Target>(&assign.target, value, assign.if_missing)
    }

    #[inline(always)]
    pub(super) fn update(&mut self, node: &Expr, update: &Update) -> Flow {
        let target = &update.target;
        match &target.kind {
            _ if update.is_plain() => self.update_variable::<Any, Any>(node, update.op, update),
            _ if W::IS_ON || update.conversion.is_some() => self.update_place(node, update),
            Kind::Index(parts) if self.element_parts(target).is_some() => {
                let (container, key) = (self.held::<Any>(&parts[0])?, self.held::<Any>(&parts[1])?);
                let old = self.element(target, container, key)?;
                let new = self.updated(node, update, old)?;
                self.set_element(target, container, key, new)?;
                self.release(2, update.gives.pick(old, new))
            }
            Kind::Field(field) => {
                let object = self.held::<Any>(&field.object)?;
                let old = *self.field(target, field, object)?;
                let new = self.updated(node, update, old)?;
                *self.field(target, field, object)? = new;
                self.release(1, update.gives.pick(old, new))
            }
            Kind::Member(member) => {
                let object = self.held::<Any>(&member.object)?;
                let old = *self.member(target, member, object)?;
                let new = self.updated(node, update, old)?;
                *self.member(target, member, object)? = new;
                self.release(1, update.gives.pick(old, new))
            }
            _ => self.update_place(node, update),
        }
    }

    #[inline(never)]
    pub(super) fn updated(&mut self, node: &Expr, update: &Update, old: Value) -> Flow {
        self.apply::<Any>(node, update.op, old, &update.value)
    }

    #[inline(always)]
    pub(super) fn update_variable<Target: Operand, Right: Operand>(
        &mut self,
        node: &Expr,
        op: BinaryOp,
        update: &Update,
    ) -> Flow {
        let old = Target::read(self, &update.target)?;
        let new = self.apply::<Right>(node, op, old, &update.value)?;
        self.set_variable::<Target>(&update.target, new, IfMissing::Fail)?;
        Ok(update.gives.pick(old, new))
    }

    /// Lets go of the last `count` values held, and gives `result`.
    #[inline(always)]
    fn release(&mut self, count: usize, result: Value) -> Flow {
        self.machine.stack.truncate(self.machine.stack.len() - count);
        Ok(result)
    }

    /// Evaluates a node, and keeps its value alive on the stack.
    #[inline(always)]
    pub(super) fn held<O: Operand>(&mut self, node: &Expr) -> Flow {
        let value = O::read(self, node)?;
        self.machine.stack.push(value);
        Ok(value)
    }
}
