//! The fields of objects and modules.

use super::errors::place_fault;
use super::{Evaluator, Flow, Mode, Unwind};
use crate::diagnostics::{Change, Code, Message, message, spelling_suggestions, words};
use crate::ids::ShapeId;
use crate::ir::{Expr, Field, Member, Name};
use crate::program::FieldsIn;
use crate::runtime::{Builtin, Fault, Machine, Part, Scope, Type, Value};
use crate::source::Span;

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
        let text = words::code(machine.program.name(name.symbol));
        let fault =
            Fault::new(Code::UnknownMember, format!("{} has no field {text}", machine.a_type(object.type_of())))
                .label(Part::Operator, "no such field")
                .label(Part::Operand(0), machine.this_is(object));
        match object {
            Value::None => self.null_access(node, "use the field", name),
            Value::Object(scope) => self.fail(among_fields(fault, machine, name, scope), node),
            _ => {
                let (help, changes) = method_habit(machine, node.span(), name, object);
                self.stop(place_fault(fault.help(help), node).guess(changes).into())
            }
        }
    }
}

/// Adds the help that an object's own fields give.
fn among_fields(fault: Fault, machine: &Machine, name: Name, object: Scope) -> Fault {
    let program = machine.program;
    let shape = program.shape(machine.memory.heap.scopes.shape(object));
    if program.same_name_in(name.symbol, shape.namespace).and_then(|name| shape.slot(name)).is_some() {
        return fault.help("its `var` has not run yet");
    }
    let names: Vec<&str> = machine.fields(object).map(|(name, _)| program.name(name)).collect();
    let listed: Vec<String> = names.iter().take(10).map(|name| words::code(name)).collect();
    let help = match listed.as_slice() {
        _ if shape.fields_in == FieldsIn::Globals => "a module's fields are the globals that its file defines".into(),
        _ if program
            .sources
            .text(Span { start: name.span.start.saturating_sub(5), ..name.span })
            .starts_with("this.") =>
        {
            let name = words::shorten(program.name(name.symbol), 40);
            message!(
                "`this` has only the running function's own variables; for an outer one, write `{name}` alone, and for a new one `var {name} = ...`",
                name
            )
        }
        [] => "an object has the names declared in the function that made it, and this one has none".into(),
        listed => message!(
            "it has {fields}; to add a field, declare it with `var` in the function that makes the object",
            fields = words::list(listed, "and")
        ),
    };
    fault.help(help).with_spelling_suggestions(spelling_suggestions(Part::Operator, program.name(name.symbol), names))
}

/// Help and changes for someone who expects lists, strings and maps to have methods. `whole` is `object.name`.
fn method_habit(machine: &Machine, whole: Span, name: Name, object: Value) -> (Message, Vec<Change>) {
    let (sources, text) = (&machine.program.sources, machine.program.name(name.symbol));
    let selection = Span { start: name.span.start - 1, ..name.span };
    let as_call = |function: &str| {
        let (length, rest) = match sources.text(name.span.after().part(0, 2)) {
            "()" => (2, ")"),
            next if next.starts_with('(') => (1, ", "),
            _ => (0, ")"),
        };
        let selection = Span { end: selection.end + length, ..selection };
        vec![Change::before(whole, format!("{function}(")), Change::replace(selection, rest)]
    };
    let as_builtin = |builtin: &Builtin| {
        (format!("it is a function here; write `{}`", builtin.signature()).into(), as_call(builtin.name))
    };
    match (machine.library.find(text), machine.library.vocabulary.foreign(text)) {
        // `", ".join(words)` has its arguments the other way round.
        (Some((_, builtin)), _) if builtin.parameters.first() == Some(&"list") && object.type_of() != Type::List => {
            (as_builtin(builtin).0, Vec::new())
        }
        (Some((_, builtin)), _) => as_builtin(builtin),
        (_, Some(foreign)) => (foreign.help.into(), foreign.own.map(as_call).unwrap_or_default()),
        _ if object.type_of() == Type::Map => {
            let help = format!("to look up a key, write `m[\"{}\"]`", words::shorten(text, 40));
            (help.into(), vec![Change::replace(selection, format!("[\"{text}\"]"))])
        }
        _ if object.type_of() == Type::Function => {
            let help = "call the function first; it gives an object if it ends in `this`";
            (help.into(), vec![Change::before(selection, "()")])
        }
        _ if let Some(builtin) = machine.library.similar_builtin(text) => as_builtin(builtin),
        _ => {
            let help = "only an object, which a function that ends in `this` makes, has fields; for any other value, call a function, as in `len(x)`";
            (help.into(), Vec::new())
        }
    }
}
