//! Finding variables by name while a program runs.

use super::{Machine, Scope, Value};
use crate::ids::{Namespace, Symbol};
use crate::program::FieldsIn;

impl Machine<'_> {
    /// The nearest variable called `name` that has a value, among those on the heap and the globals.
    pub fn variable(&mut self, name: Symbol) -> Option<&mut Value> {
        match self.locate(name) {
            Some((scope, slot)) => Some(self.memory.heap.scopes.slot(scope, slot)),
            None => Some(&mut self.memory.globals[name.0 as usize]).filter(|global| **global != Value::Unset),
        }
    }

    /// The value of that variable.
    pub fn lookup(&self, name: Symbol) -> Option<Value> {
        match self.locate(name) {
            Some((scope, slot)) => Some(self.memory.heap.scopes.get(scope, slot)),
            None => Some(self.memory.globals[name.0 as usize]).filter(|global| *global != Value::Unset),
        }
    }

    /// The nearest heap scope in which `name` has a value, and its slot there.
    pub fn locate(&self, name: Symbol) -> Option<(Scope, u32)> {
        let scopes = &self.memory.heap.scopes;
        scopes.chain(self.scope).find_map(|scope| {
            let slot = self.program.shape(scopes.shape(scope)).slot(name)?;
            (scopes.get(scope, slot) != Value::Unset).then_some((scope, slot))
        })
    }

    /// The global that a module has under the text of `name`.
    pub fn exported(&self, name: Symbol, module: Namespace) -> Option<Symbol> {
        // A module may define `PI` itself, with just the value that it had.
        let is_constant = |global: Symbol| self.memory.globals[global.0 as usize].constant().is_some();
        self.program.same_name_in(name, module).filter(|&global| is_constant(global) || self.is_defined(global))
    }

    /// Whether the program has given a global a value.
    pub fn is_defined(&self, global: Symbol) -> bool {
        match self.memory.globals.get(global.0 as usize) {
            None | Some(Value::Unset) => false,
            Some(&value) => !self.is_from_library(global, value),
        }
    }

    /// A scope's variables that have values, in the order declared.
    pub fn fields(&self, scope: Scope) -> impl DoubleEndedIterator<Item = (Symbol, Value)> {
        let scopes = &self.memory.heap.scopes;
        let shape = self.program.shape(scopes.shape(scope));
        let slots = shape.names.iter().copied().zip(scopes.slots(scope, self.program).iter().copied());
        let globals = (shape.fields_in == FieldsIn::Globals).then(|| self.defined_globals()).into_iter().flatten();
        slots
            .chain(globals)
            .filter(|&(name, value)| value != Value::Unset && self.program.namespace(name) == shape.namespace)
    }

    /// The globals that the program can name and has given values.
    pub fn own_globals(&self) -> impl DoubleEndedIterator<Item = (Symbol, Value)> {
        self.defined_globals().filter(|&(name, _)| self.program.namespace(name) == Namespace::MAIN)
    }

    /// The globals of the program and of its modules.
    pub(super) fn defined_globals(&self) -> impl DoubleEndedIterator<Item = (Symbol, Value)> {
        let globals = self.memory.globals.iter().enumerate().map(|(index, &value)| (Symbol(index as u32), value));
        globals.filter(|&(name, _)| self.is_defined(name))
    }

    /// Whether the global `name`, which holds `value`, still has what the library gave it.
    pub fn is_from_library(&self, name: Symbol, value: Value) -> bool {
        self.library.initial(name, self.program) == value
    }
}
