//! Calls of methods and classes. [`crate::runtime::ScriptClass`] says how those are kept.

use super::{Evaluator, Flow, Mode};
use crate::diagnostics::{Code, words};
use crate::ir::{Call, Expr, Field, FieldPlace, Kind};
use crate::runtime::{Binding, Fault, Part, Signature, UserdataId, Value};

impl<M: Mode> Evaluator<'_, M> {
    /// `object.name(arguments)`, which runs a method without first binding it to its receiver.
    #[inline(never)]
    pub(super) fn call_field(&mut self, node: &Expr, call: &Call, field: &Field) -> Flow {
        let (start, object) = (self.machine.stack.len(), self.eval(&field.object)?);
        if let Value::Userdata(id) = object
            && let Some(method) = self.cached_method(field, id).or_else(|| self.method_of_instance(field, id))
        {
            self.machine.stack.extend([method, object]);
            self.push_all(&call.arguments)?;
            return self.call_method(method, start, node);
        }
        let callee = self.field(&call.callee, field, object)?;
        self.machine.stack.push(callee);
        self.push_all(&call.arguments)?;
        self.call(callee, start, node)
    }

    #[inline(always)]
    fn cached_method(&self, field: &Field, id: UserdataId) -> Option<Value> {
        let FieldPlace::Method(index) = self.machine.userdata(id).cached_place(field.userdata_cache.get())? else {
            return None;
        };
        self.machine.method_at(id, index, field.name.symbol)
    }

    /// Looks up a method that no field hides, and keeps the answer in the node's inline cache.
    #[inline(never)]
    pub(super) fn method_of_instance(&self, field: &Field, id: UserdataId) -> Option<Value> {
        let (machine, name) = (&self.machine, self.machine.program.name(field.name.symbol));
        let (class, hidden_class) = (machine.class_of_instance(Value::Userdata(id))?, machine.userdata(id).class());
        let (index, method) =
            machine.find_method(class, name).filter(|_| hidden_class.fields().iter().all(|own| own != name))?;
        field.userdata_cache.set((hidden_class.key(), FieldPlace::Method(index as u32)));
        Some(method)
    }

    /// Calls a bound method or a class, which is at `start` on the stack.
    #[inline(never)]
    pub(super) fn call_with_receiver(&mut self, id: UserdataId, binding: Binding, start: usize, site: &Expr) -> Flow {
        let userdata = self.machine.userdata(id);
        let Binding::Constructor(initializer) = binding else {
            let (method, receiver) = (userdata.values[0], userdata.values[1]);
            self.machine.stack[start] = method;
            self.machine.stack.insert(start + 1, receiver);
            return self.call_method(method, start, site);
        };
        let initializer = initializer.map(|index| userdata.values[index]);
        let hidden_class = userdata.class().of_new_instances().expect("a class makes instances");
        let instance = self.machine.new_userdata(hidden_class, [Value::Userdata(id)]);
        let instance = self.check(instance, site)?;
        match (initializer, self.machine.stack.len() - (start + 1)) {
            (None, 0) => {}
            (None, given) => {
                return Err(self.fail(takes_no_arguments(self.machine.userdata(id).class().name(), given), site));
            }
            (Some(method), _) => {
                // The instance stays rooted under the call, which is no tail call, since the instance is the result.
                self.machine.stack[start] = instance;
                self.machine.stack.extend([method, instance]);
                self.machine.stack[start + 1..].rotate_right(2);
                match &site.kind {
                    Kind::Call(call) if call.is_tail => {
                        self.call_method(method, start + 1, &Kind::None.at(site.span()))?
                    }
                    _ => self.call_method(method, start + 1, site)?,
                };
            }
        }
        self.machine.stack.truncate(start);
        Ok(instance)
    }

    /// Calls a method, which is at `start` on the stack with its receiver and then its arguments above it.
    #[inline(always)]
    fn call_method(&mut self, method: Value, start: usize, site: &Expr) -> Flow {
        let Value::Closure(closure) = method else { return self.call(method, start, site) };
        let (function, given) =
            (self.machine.program.function(closure.function()), self.machine.stack.len() - (start + 1));
        if given == function.direct_count {
            return self.enter_or_leave_for(closure, function, start, site);
        }
        if given < function.required_count() || given > function.fixed_count() && !function.optional.has_rest {
            let diag = Signature::of_method(function, self.machine.program).wrong_count(given - 1, site.span());
            return Err(self.stop(diag.into()));
        }
        self.call_with_optional(closure, start, site)
    }
}

#[cold]
fn takes_no_arguments(class: &str, given: usize) -> Fault {
    Fault::new(Code::ArgumentCount, words::wrong_count(Some(class), 0..=0, given))
        .label(Part::Whole, format!("called with {}", words::count(given, "argument")))
        .help("the class has no initializer that could take them")
}
