//! The fields of objects, modules and userdata.

use std::rc::Rc;

use super::{Evaluator, Flow, Mode, Unwind};
use crate::diagnostics::{Code, words};
use crate::ids::{ShapeId, Symbol};
use crate::ir::{Expr, Field, FieldPlace, Member, Name, Try};
use crate::program::{FieldsIn, Hook};
use crate::runtime::{Cause, Class, Fault, Machine, Part, Receiver, Scope, Type, UserdataId, Value};

impl<M: Mode> Evaluator<'_, M> {
    #[inline(always)]
    pub(super) fn field(&mut self, node: &Expr, field: &Field, object: Value) -> Flow {
        match self.object_slot(field, object) {
            Some(slot) => Ok(*slot),
            None => self.peek_userdata(field, object).map_or_else(|| self.other_field(node, field, object), Ok),
        }
    }

    /// Reads a field of userdata, if the node's inline cache is right.
    #[inline(always)]
    pub(super) fn peek_userdata(&self, field: &Field, object: Value) -> Option<Value> {
        let Value::Userdata(id) = object else { return None };
        self.machine.memory.heap.userdata.peek(id)?.cached_field(field.userdata_cache.get(), self.machine.word)
    }

    /// Assigns to a field of `object`, which must be rooted.
    #[inline(always)]
    pub(super) fn set_field(&mut self, node: &Expr, field: &Field, object: Value, value: Value) -> Flow<()> {
        if let Some(slot) = self.object_slot(field, object) {
            *slot = value;
        } else if let Value::Userdata(id) = object
            && let Some(FieldPlace::Value(index)) = self.machine.userdata(id).cached_place(field.userdata_cache.get())
        {
            self.machine.userdata_mut(id).values[index as usize] = value;
        } else {
            self.set_other_field(node, field, object, value)?;
        }
        Ok(())
    }

    /// The slot of a field, if `object` is an ordinary object in which it has a value.
    #[inline(always)]
    fn object_slot(&mut self, field: &Field, object: Value) -> Option<&mut Value> {
        let Value::Object(scope) = object else { return None };
        let shape = self.machine.memory.heap.scopes.shape(scope);
        let slot = field.cache.slot_in(shape).or_else(|| self.find_field(field, shape))?;
        Some(self.machine.memory.heap.scopes.slot(scope, slot)).filter(|slot| **slot != Value::Unset)
    }

    #[inline(never)]
    fn other_field(&mut self, node: &Expr, field: &Field, object: Value) -> Flow {
        let machine = &self.machine;
        let name = machine.program.name(field.name.symbol);
        match object {
            Value::Module(module) => match machine.library.find_member(module, name) {
                Some(member) => Ok(Value::Builtin(member)),
                None => {
                    let diag = machine.library.module(module).no_member(name, field.name.span);
                    Err(self.stop(diag.into()))
                }
            },
            Value::Userdata(id) if let Some((class, index)) = userdata_field(machine, field, id) => {
                if let Some(place) = class.place(index) {
                    field.userdata_cache.set((class.key(), place));
                }
                let (top, outer_site) =
                    (self.machine.stack.len(), std::mem::replace(&mut self.builtin_site, node.span()));
                self.machine.stack.push(object);
                let value = class.get(self, id, index);
                self.machine.stack.truncate(top);
                self.builtin_site = outer_site;
                self.check(value, node)
            }
            Value::Userdata(id) if let Some(method) = self.method_of_instance(field, id) => {
                let bound = self.machine.bind(method, object);
                self.check(bound, node)
            }
            // An error that is not about data leaves its offset unset, so that it prints without one.
            Value::Object(scope)
                if machine.memory.heap.scopes.errors.contains_key(&scope) && Try::FIELDS.contains(&name) =>
            {
                Ok(Value::None)
            }
            _ => match (self.exported_field(field, object), self.hook_at(Hook::Field, node.span())) {
                (Some(global), _) => Ok(self.machine.memory.globals[global.0 as usize]),
                (None, Some(hook)) => self.call_hook_with_name(hook, &[object], (1, name), node),
                (None, None) => Err(self.no_field(node, field.name, object)),
            },
        }
    }

    #[inline(never)]
    fn set_other_field(&mut self, node: &Expr, field: &Field, object: Value, value: Value) -> Flow<()> {
        let name = self.machine.program.name(field.name.symbol);
        let cached = |id| self.machine.userdata(id).cached_place(field.userdata_cache.get());
        match object {
            Value::Userdata(id) if let Some(FieldPlace::Absent) = cached(id) => self.add_field(node, id, name, value),
            Value::Module(_) => {
                let fault = Fault::new(Code::BadTarget, "a standard module cannot be changed")
                    .label(Part::Operator, "assigned here")
                    .help("keep the value in a variable of your own");
                Err(self.fail(fault, node))
            }
            Value::Userdata(id) if let Some((class, index)) = userdata_field(&self.machine, field, id) => {
                if let Some(place) = class.place(index) {
                    field.userdata_cache.set((class.key(), place));
                }
                let done = self.machine.with_roots([value], |machine| class.set(machine, id, index, value));
                self.check(done, node)
            }
            Value::Userdata(id) if self.machine.class_of_instance(object).is_some() => {
                field.userdata_cache.set((self.machine.userdata(id).class().key(), FieldPlace::Absent));
                self.add_field(node, id, name, value)
            }
            _ => match (self.exported_field(field, object), self.hook_at(Hook::SetField, node.span())) {
                (Some(global), _) => {
                    self.machine.memory.globals[global.0 as usize] = value;
                    Ok(())
                }
                (None, Some(hook)) => self.call_hook_with_name(hook, &[object, value], (1, name), node).map(drop),
                (None, None) => Err(self.no_field(node, field.name, object)),
            },
        }
    }

    #[inline(always)]
    fn add_field(&mut self, node: &Expr, instance: UserdataId, name: &str, value: Value) -> Flow<()> {
        self.machine.userdata_mut(instance).add_field(name, value);
        let charged = self.machine.charge(size_of::<Value>());
        self.check(charged, node)
    }

    /// The global that a field stands for, if `object` is an imported file.
    fn exported_field(&self, field: &Field, object: Value) -> Option<Symbol> {
        let Value::Object(scope) = object else { return None };
        let shape = self.machine.program.shape(self.machine.memory.heap.scopes.shape(scope));
        self.machine.exported(field.name.symbol, shape.namespace).filter(|_| shape.fields_in == FieldsIn::Globals)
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
        field.cache.add(shape, slot);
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
        let label = self.this_is(object, node);
        let machine = &self.machine;
        let receiver = match object {
            Value::None => return self.null_access(node, "use the field", name),
            Value::Object(scope) => describe_receiver(machine, scope, name),
            Value::Userdata(id)
                if id.type_of() == Type::Object || !machine.userdata(id).class().fields().is_empty() =>
            {
                Receiver::Fixed { fields: machine.userdata(id).class().fields().to_vec() }
            }
            other => Receiver::Other(other.type_of()),
        };
        let text = words::code(machine.program.name(name.symbol));
        let fault =
            Fault::new(Code::UnknownMember, format!("{} has no field {text}", machine.a_type(object.type_of())))
                .label(Part::Operator, "no such field")
                .label(Part::Operand(0), label)
                .because(Cause::NoField { name, receiver });
        self.fail(fault, node)
    }
}

/// The class of some userdata, and the index of a field in it. The node's inline cache holds the index to try first.
#[inline(always)]
fn userdata_field(machine: &Machine, field: &Field, id: UserdataId) -> Option<(Rc<dyn Class>, usize)> {
    let (class, name) = (machine.userdata(id).class(), machine.program.name(field.name.symbol));
    let (fields, mut index) = (class.fields(), field.cache.latest_slot() as usize);
    if fields.get(index).is_none_or(|cached| cached != name) {
        index = fields.iter().position(|own| own == name)?;
        field.cache.add(ShapeId::NONE, index as u32);
    }
    Some((class.clone(), index))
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
