//! Reading and writing variables.

use std::cell::Cell;

use super::{Evaluator, Flow, Mode, Unwind};
use crate::ids::Symbol;
use crate::ir::{Address, Expr, IfMissing, Kind, Name};
use crate::program::Hook;
use crate::runtime::{NameUse, Value, unknown_name};

impl<M: Mode> Evaluator<'_, M> {
    #[inline(always)]
    pub(super) fn captured(&mut self, address: Address) -> &mut Value {
        let scopes = &mut self.machine.memory.heap.scopes;
        scopes.slot(scopes.ancestor(self.machine.scope, address.hops), address.slot)
    }

    /// Where a variable node's value is kept.
    #[inline(always)]
    pub(super) fn slot_of(&mut self, variable: &Expr) -> Option<&Cell<Value>> {
        match variable.kind {
            Kind::Local(_, slot) => Some(self.local_cell(slot)),
            Kind::Global(name) => Some(Cell::from_mut(&mut self.machine.memory.globals[name.0 as usize])),
            Kind::Captured(_, address) => Some(Cell::from_mut(self.captured(address))),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn bind(&mut self, variable: &Expr, value: Value) {
        if let Some(slot) = self.slot_of(variable) {
            slot.set(value);
        }
    }

    /// Reads a variable whose own slot is unset: until then, its name means one further out.
    #[cold]
    #[inline(never)]
    pub(super) fn read_by_name(&mut self, node: &Expr, symbol: Symbol) -> Flow {
        // Under `@scope sequential`, a scope around a global's node may hold a later variable of that name.
        let found = if matches!(node.kind, Kind::Global(_)) { None } else { self.machine.lookup(symbol) };
        match (found, self.hook_at(Hook::Undefined, node.span())) {
            (Some(value), _) => Ok(value),
            (None, Some(hook)) => self.call_hook_with_name(hook, &[], (0, self.machine.program.name(symbol)), node),
            (None, None) => Err(self.unknown_name(node, symbol, NameUse::Read)),
        }
    }

    fn unknown_name(&mut self, node: &Expr, symbol: Symbol, usage: NameUse) -> Unwind {
        let name = Name { symbol, span: node.span() };
        self.stop(unknown_name(name, usage, self.machine.program, self.machine.library.vocabulary).into())
    }

    #[inline(always)]
    pub(super) fn set_variable(&mut self, variable: &Expr, value: Value, if_missing: IfMissing) -> Flow {
        let is_local = matches!(variable.kind, Kind::Local(..));
        match self.slot_of(variable) {
            Some(slot) if is_local || !slot.get().is_vacant() => slot.set(value),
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
                // The hook cannot declare the variable, but it may word the error.
                if let Some(hook) = self.hook_at(Hook::Undefined, variable.span()) {
                    self.call_hook_with_name(hook, &[], (0, self.machine.program.name(symbol)), variable)?;
                }
                return Err(self.unknown_name(variable, symbol, NameUse::Assigned));
            }
            _ => self.machine.memory.globals[symbol.0 as usize] = value,
        }
        Ok(())
    }
}
