//! Variables and the other things that can be assigned.

use super::indexing::{BitField, bad_bits};
use super::operands::{Any, Operand};
use super::{Evaluator, Flow, Watch};
use crate::ast::{Address, Assign, BinaryOp, Expr, Field, IfMissing, Kind, Member, Name, Symbol, Update};
use crate::diagnostics::Code;
use crate::runtime::{Fault, NameUse, Part, Value};

/// An assignment's target with its parts evaluated. Those stay on the value stack meanwhile.
#[derive(Clone, Copy)]
struct Place<'n> {
    node: &'n Expr,
    holder: Holder<'n>,
    /// Set if only some bits of what it holds are meant.
    bits: Option<BitField>,
}

#[derive(Clone, Copy)]
enum Holder<'n> {
    Variable,
    Element(Value, Value),
    Field(&'n Field, Value),
    Member(&'n Member, Value),
    /// The result of a call, say, which can be indexed but not replaced.
    Temporary(Value),
}

impl<W: Watch> Evaluator<'_, W> {
    #[inline(always)]
    pub(super) fn captured(&mut self, address: Address) -> &mut Value {
        let scopes = &mut self.machine.memory.heap.scopes;
        scopes.slot(scopes.ancestor(self.machine.scope, address.hops), address.slot)
    }

    /// Where a variable node's value is kept.
    #[inline(always)]
    fn slot_of(&mut self, variable: &Expr) -> Option<&mut Value> {
        match variable.kind {
            Kind::Local(_, slot) => Some(&mut self.machine.stack[self.base + slot as usize]),
            Kind::Global(name) => Some(&mut self.machine.memory.globals[name.0 as usize]),
            Kind::Captured(_, address) => Some(self.captured(address)),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn bind(&mut self, variable: &Expr, value: Value) {
        if let Some(slot) = self.slot_of(variable) {
            *slot = value;
        }
    }

    /// Reads a variable whose own slot is unset: until then, its name means one further out.
    #[cold]
    #[inline(never)]
    pub(super) fn read_by_name(&mut self, node: &Expr, symbol: Symbol) -> Flow {
        self.machine.lookup(symbol).ok_or_else(|| {
            self.stop(self.machine.unknown_name(Name { symbol, span: node.span() }, NameUse::Read).into())
        })
    }

    #[inline(always)]
    fn set_variable<Target: Operand>(&mut self, variable: &Expr, value: Value, if_missing: IfMissing) -> Flow {
        assert!(Target::fits(variable), "knowing this lets the compiler drop the other cases");
        let is_local = matches!(variable.kind, Kind::Local(..));
        match self.slot_of(variable) {
            Some(slot) if is_local || !matches!(slot, Value::Unset | Value::Builtin(_)) => *slot = value,
            _ => self.set_by_name(variable, value, if_missing)?,
        }
        Ok(value)
    }

    /// A function that forgets `var` must not replace a built-in for everyone, so those count as missing.
    #[cold]
    #[inline(never)]
    fn set_by_name(&mut self, variable: &Expr, value: Value, if_missing: IfMissing) -> Flow<()> {
        let (Kind::Global(symbol) | Kind::Captured(symbol, _)) = variable.kind else {
            self.bind(variable, value);
            return Ok(());
        };
        let global = self.machine.memory.globals[symbol.0 as usize];
        let is_missing = global == Value::Unset || self.machine.is_from_library(symbol, global);
        match self.machine.locate(symbol) {
            Some((scope, slot)) if matches!(variable.kind, Kind::Captured(..)) => {
                *self.machine.memory.heap.scopes.slot(scope, slot) = value
            }
            _ if is_missing && if_missing == IfMissing::Fail => {
                let problem = self.machine.unknown_name(Name { symbol, span: variable.span() }, NameUse::Assigned);
                return Err(self.stop(problem.into()));
            }
            _ => self.machine.memory.globals[symbol.0 as usize] = value,
        }
        Ok(())
    }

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
                Value::Int(row) => self.machine.items(rows).get(row as usize).copied(),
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

    #[inline(never)]
    fn assign_place(&mut self, assign: &Assign) -> Flow {
        let top = self.machine.stack.len();
        let place = self.locate(&assign.target)?;
        let value = self.eval(&assign.value)?;
        self.store(&place, value, &assign.value)?;
        self.machine.stack.truncate(top);
        Ok(value)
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
    fn updated(&mut self, node: &Expr, update: &Update, old: Value) -> Flow {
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

    #[inline(never)]
    fn update_place(&mut self, node: &Expr, update: &Update) -> Flow {
        let top = self.machine.stack.len();
        let (place, old) = self.locate_and_load(&update.target)?;
        let mut new = self.updated(node, update, old)?;
        if let Some(conversion) = update.conversion {
            new = self.unary(node, conversion, new)?;
        }
        self.store(&place, new, node)?;
        self.machine.stack.truncate(top);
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
    fn held<O: Operand>(&mut self, node: &Expr) -> Flow {
        let value = O::read(self, node)?;
        self.machine.stack.push(value);
        Ok(value)
    }

    /// Evaluates the parts of a target, left to right.
    fn locate<'n>(&mut self, node: &'n Expr) -> Flow<Place<'n>> {
        let holder = match &node.kind {
            Kind::Local(..) | Kind::Global(_) | Kind::Captured(..) => Holder::Variable,
            Kind::Field(field) => Holder::Field(field, self.held::<Any>(&field.object)?),
            Kind::Member(member) => Holder::Member(member, self.held::<Any>(&member.object)?),
            Kind::Deep(inner) => return self.with_room(node, |this| this.locate(inner)),
            Kind::Index(parts) => {
                let (outer, container) = self.locate_and_load(&parts[0])?;
                self.machine.stack.push(container);
                let key = self.held::<Any>(&parts[1])?;
                let Value::Int(_) = container else {
                    return Ok(Place { node, holder: Holder::Element(container, key), bits: None });
                };
                let bit = BitField::new(key, key, self.machine.word)
                    .ok_or_else(|| self.fail(bad_bits(&self.machine, key, key), node))?;
                return Ok(outer.narrowed(bit));
            }
            Kind::Bits(parts) => {
                let (outer, integer) = self.locate_and_load(&parts[0])?;
                return Ok(outer.narrowed(self.bit_field(node, integer, &parts[1], &parts[2])?.0));
            }
            _ => Holder::Temporary(self.held::<Any>(node)?),
        };
        Ok(Place { node, holder, bits: None })
    }

    fn locate_and_load<'n>(&mut self, node: &'n Expr) -> Flow<(Place<'n>, Value)> {
        let mut place = Place { node, holder: Holder::Variable, bits: None };
        let mut find = |this: &mut Self| {
            place = this.locate(node)?;
            Ok(match (this.load_whole(&place)?, place.bits) {
                (Value::Int(whole), Some(bits)) => Value::Int(bits.extract(whole, this.machine.word)),
                (whole, _) => whole,
            })
        };
        let value = if node.meaning().is_place() { self.watched(node.meaning(), find) } else { find(self) }?;
        Ok((place, value))
    }

    fn load_whole(&mut self, &Place { node, holder, .. }: &Place) -> Flow {
        match holder {
            Holder::Variable => self.dispatch(node),
            Holder::Element(container, key) => self.element(node, container, key),
            Holder::Field(field, object) => self.field(node, field, object).copied(),
            Holder::Member(member, object) => self.member(node, member, object).copied(),
            Holder::Temporary(value) => Ok(value),
        }
    }

    /// `source` is the node that the value came from.
    fn store(&mut self, place: &Place, mut value: Value, source: &Expr) -> Flow<()> {
        let node = place.node;
        if let Some(bits) = place.bits {
            value = match (self.load_whole(place)?, value) {
                (Value::Int(whole), Value::Int(part)) => Value::Int(bits.insert(part, whole, self.machine.word)),
                (Value::Int(_), odd) => return Err(self.fail(self.not_bits(odd), source)),
                (odd, _) => return Err(self.fail(self.not_bits(odd), node)),
            };
        }
        match place.holder {
            Holder::Variable => self.set_variable::<Any>(node, value, IfMissing::Fail).map(drop),
            Holder::Element(container, key) => self.set_element(node, container, key, value),
            Holder::Field(field, object) => {
                *self.field(node, field, object)? = value;
                Ok(())
            }
            Holder::Member(member, object) => {
                *self.member(node, member, object)? = value;
                Ok(())
            }
            Holder::Temporary(_) => {
                let fault = Fault::new(Code::BadTarget, "cannot assign to the bits of this")
                    .label(Part::Whole, "a value, not a place to keep one");
                Err(self.fail(fault.help("put the integer in a variable first"), node))
            }
        }
    }

    #[cold]
    fn not_bits(&self, value: Value) -> Fault {
        Fault::new(
            Code::WrongType,
            format!("assigning bits needs an integer, but this is {}", self.machine.a_type(value.type_of())),
        )
        .label(Part::Whole, self.machine.this_is(value))
        .help("a bit is 0 or 1; `int(flag)` turns a bool into one")
    }
}

impl Place<'_> {
    fn narrowed(self, inner: BitField) -> Self {
        Self { bits: Some(self.bits.map_or(inner, |outer| outer.narrowed(inner))), ..self }
    }
}
