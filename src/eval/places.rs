//! Assignment to any target, by first working out the place that it names.

use super::bit_fields::BitField;
use super::{Evaluator, Flow, Mode};
use crate::diagnostics::Code;
use crate::ir::{Assign, Expr, Field, IfMissing, Kind, Member, Update};
use crate::runtime::{Fault, Part, Type, Value};

/// An assignment's target with its parts evaluated. The parts stay rooted on the value stack until the assignment ends.
#[derive(Clone, Copy)]
struct Place<'n> {
    node: &'n Expr,
    storage: Storage<'n>,
    /// The bits to assign, if the target is only part of an integer, as `x[7:4]` is.
    bits: Option<BitField>,
}

#[derive(Clone, Copy)]
enum Storage<'n> {
    Variable,
    Element(Value, Value),
    Field(&'n Field, Value),
    Member(&'n Member, Value),
    /// A value that can be indexed but not replaced, such as the result of a call.
    Temporary(Value),
}

impl<M: Mode> Evaluator<'_, M> {
    #[inline(never)]
    pub(super) fn assign_place(&mut self, assign: &Assign) -> Flow {
        let top = self.machine.stack.len();
        let place = self.locate(&assign.target)?;
        let value = self.eval(&assign.value)?;
        self.store(&place, value, &assign.value)?;
        self.machine.stack.truncate(top);
        Ok(value)
    }

    #[inline(never)]
    pub(super) fn update_place(&mut self, node: &Expr, update: &Update) -> Flow {
        let top = self.machine.stack.len();
        let (place, old) = self.locate_and_load(&update.target)?;
        let mut new = self.updated(node, update, old)?;
        if let Some(conversion) = update.conversion {
            new = self.unary(node, conversion, new)?;
        }
        self.store(&place, new, node)?;
        self.machine.stack.truncate(top);
        Ok(update.result.pick(old, new))
    }

    #[inline(never)]
    pub(super) fn store_bits(&mut self, variable: &Expr, bits: BitField, value: Value, source: &Expr) -> Flow<()> {
        let top = self.machine.stack.len();
        self.store(&Place { node: variable, storage: Storage::Variable, bits: Some(bits) }, value, source)?;
        self.machine.stack.truncate(top);
        Ok(())
    }

    /// Evaluates the parts of a target, left to right.
    fn locate<'n>(&mut self, node: &'n Expr) -> Flow<Place<'n>> {
        let storage = match &node.kind {
            Kind::Local(..) | Kind::Global(_) | Kind::Captured(..) => Storage::Variable,
            Kind::Field(field) => Storage::Field(field, self.eval_rooted(&field.object)?),
            Kind::Member(member) => Storage::Member(member, self.eval_rooted(&member.object)?),
            Kind::StackGuard(inner) => return self.with_room(node, |this| this.locate(inner)),
            Kind::Index(parts) => {
                let (outer, container) = self.locate_and_load(&parts[0])?;
                self.machine.stack.push(container);
                let key = self.eval_rooted(&parts[1])?;
                let (Value::Int(_) | Value::Big(_)) = container else {
                    return Ok(Place { node, storage: Storage::Element(container, key), bits: None });
                };
                let bit = BitField::checked(key, key, &self.machine).map_err(|halt| self.fail(halt, node))?;
                return Ok(outer.narrowed(bit));
            }
            Kind::Bits(parts) => {
                let (outer, integer) = self.locate_and_load(&parts[0])?;
                return Ok(outer.narrowed(self.bit_field(node, integer, &parts[1], &parts[2])?));
            }
            _ => Storage::Temporary(self.eval_rooted(node)?),
        };
        Ok(Place { node, storage, bits: None })
    }

    fn locate_and_load<'n>(&mut self, node: &'n Expr) -> Flow<(Place<'n>, Value)> {
        let mut place = Place { node, storage: Storage::Variable, bits: None };
        let mut find = |this: &mut Self| {
            place = this.locate(node)?;
            Ok(match (this.load_whole(&place)?, place.bits) {
                (whole @ (Value::Int(_) | Value::Big(_)), Some(bits)) => {
                    bits.extract(whole, &mut this.machine).map_err(|halt| this.fail(halt, node))?
                }
                (whole, _) => whole,
            })
        };
        let value = if node.unguarded().is_place() { self.observed(node.unguarded(), find) } else { find(self) }?;
        Ok((place, value))
    }

    /// Reads the value in a place's storage, ignoring `Place::bits`.
    fn load_whole(&mut self, &Place { node, storage, .. }: &Place) -> Flow {
        match storage {
            Storage::Variable => self.dispatch(node),
            Storage::Element(container, key) => self.element(node, container, key),
            Storage::Field(field, object) => self.field(node, field, object),
            Storage::Member(member, object) => self.member(node, member, object).copied(),
            Storage::Temporary(value) => Ok(value),
        }
    }

    /// Stores a value in a place. An error about the value points at `source`, the node that it came from.
    fn store(&mut self, place: &Place, mut value: Value, source: &Expr) -> Flow<()> {
        let node = place.node;
        if let Some(bits) = place.bits {
            self.machine.stack.push(value);
            let whole = self.load_whole(place)?;
            value = match (whole.type_of(), value.type_of()) {
                (Type::Integer, Type::Integer) => {
                    bits.insert(value, whole, &mut self.machine).map_err(|halt| self.fail(halt, node))?
                }
                (Type::Integer, _) => return Err(self.fail(self.not_bits(value), source)),
                _ => return Err(self.fail(self.not_bits(whole), node)),
            };
        }
        match place.storage {
            Storage::Variable => self.set_variable(node, value, IfMissing::Fail).map(drop),
            Storage::Element(container, key) => self.set_element(node, container, key, value),
            Storage::Field(field, object) => self.set_field(node, field, object, value),
            Storage::Member(member, object) => {
                *self.member(node, member, object)? = value;
                Ok(())
            }
            Storage::Temporary(_) => {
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
