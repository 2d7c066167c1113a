//! The fields of objects and modules.

use super::{Evaluator, Flow, Mode, Unwind};
use crate::diagnostics::{Code, words};
use crate::ids::ShapeId;
use crate::ir::{Expr, Field, Member, Name};
use crate::program::FieldsIn;
use crate::runtime::{Cause, Fault, Machine, Part, Receiver, Scope, Value};

impl<M: Mode> Evaluator<'_, M> {
    #[inline(always)]
    pub(super) fn field(&mut self, node: &Expr, field: &Field, object: Value) -> Flow<&mut Value> {
        if let Value::Object(scope) = object {
            let scopes = &self.machine.memory.heap.scopes;
            let (shape, (cached, slot)) = (scopes.shape(scope), field.cache.get());
            let slot = if shape == cached { Some(slot) } else { self.find_field(field, shape) };
            if let Some(slot) = slot.filter(|&slot| scopes.get(scope, slot) != Value::Unset) {
                return Ok(self.machine.memory.heap.scopes.slot(scope, slot));
            }
        }
        self.module_field(node, field, object)
    }

    #[inline(never)]
    fn module_field(&mut self, node: &Expr, field: &Field, object: Value) -> Flow<&mut Value> {
        if let Value::Object(scope) = object
            && let shape = self.machine.program.shape(self.machine.memory.heap.scopes.shape(scope))
            && shape.fields_in == FieldsIn::Globals
            && let Some(global) = self.machine.exported(field.name.symbol, shape.namespace)
        {
            return Ok(&mut self.machine.memory.globals[global.0 as usize]);
        }
        Err(self.no_field(node, field.name, object))
    }

    /// Looks up a field's slot by name, and keeps the answer in the node's inline cache.
    #[inline(never)]
    fn find_field(&self, field: &Field, shape: ShapeId) -> Option<u32> {
        let program = self.machine.program;
        let layout = program.shape(shape);
        if layout.fields_in != FieldsIn::Slots {
            return None;
        }
        let slot = layout.slot(program.same_name_in(field.name.symbol, layout.namespace)?)?;
        field.cache.set((shape, slot));
        Some(slot)
    }

    #[inline(always)]
    pub(super) fn member(&mut self, node: &Expr, member: &Member, object: Value) -> Flow<&mut Value> {
        match object {
            Value::Object(scope) => Ok(self.machine.memory.heap.scopes.slot(scope, member.slot)),
            _ => Err(self.null_access(node, "use the field", member.name)),
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn null_access(&mut self, node: &Expr, act: &str, name: Name) -> Unwind {
        let name = words::code(self.machine.program.name(name.symbol));
        self.fail(self.machine.null_fault(&format!("{act} {name} on")), node)
    }

    #[cold]
    #[inline(never)]
    fn no_field(&mut self, node: &Expr, name: Name, object: Value) -> Unwind {
        let machine = &self.machine;
        let receiver = match object {
            Value::None => return self.null_access(node, "use the field", name),
            Value::Object(scope) => describe_receiver(machine, scope, name),
            other => Receiver::Other(other.type_of()),
        };
        let text = words::code(machine.program.name(name.symbol));
        let fault =
            Fault::new(Code::UnknownMember, format!("{} has no field {text}", machine.a_type(object.type_of())))
                .label(Part::Operator, "no such field")
                .label(Part::Operand(0), machine.this_is(object))
                .because(Cause::NoField { name, receiver });
        self.fail(fault, node)
    }
}

/// What an object has in place of the field `missing`.
fn describe_receiver(machine: &Machine, object: Scope, missing: Name) -> Receiver {
    let program = machine.program;
    let shape = program.shape(machine.memory.heap.scopes.shape(object));
    if program.same_name_in(missing.symbol, shape.namespace).and_then(|name| shape.slot(name)).is_some() {
        return Receiver::Unfinished;
    }
    let fields = machine.fields(object).map(|(name, _)| program.name(name).to_owned()).collect();
    if shape.fields_in == FieldsIn::Globals { Receiver::Module { fields } } else { Receiver::Object { fields } }
}
