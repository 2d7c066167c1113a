//! Kinds of assignment target, as types.

use std::cell::Cell;

use super::operands::{Captured, Field, Global, Local, Operand, TypedField};
use super::packed::{FIRST_GLOBAL, split, split_member};
use crate::eval::{Evaluator, Mode};
use crate::ir::Expr;
use crate::runtime::{Scope, Value};

/// An operand that can be assigned, and whose address stays valid while the new value is evaluated.
pub trait Target: Operand {
    type Address: Copy;

    /// Whether the target may be a variable or field that the program has not defined yet.
    const MAY_BE_VACANT: bool = true;

    fn find<M: Mode>(evaluator: &Evaluator<M>, node: &Expr) -> Option<Self::Address>;

    fn cell<'e, M: Mode>(evaluator: &'e mut Evaluator<M>, address: Self::Address) -> Option<&'e Cell<Value>>;

    #[inline(always)]
    fn set<M: Mode>(evaluator: &mut Evaluator<M>, address: Self::Address, value: Value) {
        if let Some(cell) = Self::cell(evaluator, address) {
            cell.set(value);
        }
    }

    /// The object that must be rooted while the new value is evaluated.
    #[inline(always)]
    fn owner(_: Self::Address) -> Option<Scope> {
        None
    }
}

impl Target for Local {
    type Address = u8;

    const MAY_BE_VACANT: bool = false;

    #[inline(always)]
    fn find<M: Mode>(_: &Evaluator<M>, node: &Expr) -> Option<u8> {
        Some(node.specialisation().packed as u8)
    }

    #[inline(always)]
    fn cell<'e, M: Mode>(this: &'e mut Evaluator<M>, address: u8) -> Option<&'e Cell<Value>> {
        Some(&this.machine.frames.locals[usize::from(address)])
    }
}

impl Target for Global {
    type Address = usize;

    #[inline(always)]
    fn find<M: Mode>(_: &Evaluator<M>, node: &Expr) -> Option<usize> {
        Some(node.specialisation().packed as usize - FIRST_GLOBAL)
    }

    #[inline(always)]
    fn cell<'e, M: Mode>(this: &'e mut Evaluator<M>, address: usize) -> Option<&'e Cell<Value>> {
        this.machine.memory.globals.get_mut(address).map(Cell::from_mut)
    }
}

impl Target for Captured {
    type Address = (Scope, u32);

    #[inline(always)]
    fn find<M: Mode>(this: &Evaluator<M>, node: &Expr) -> Option<Self::Address> {
        let (hops, slot) = split(node.specialisation().packed);
        Some((this.machine.memory.heap.scopes.ancestor(this.machine.scope, hops as u32), slot as u32))
    }

    #[inline(always)]
    fn cell<'e, M: Mode>(this: &'e mut Evaluator<M>, (scope, slot): Self::Address) -> Option<&'e Cell<Value>> {
        this.machine.memory.heap.scopes.peek_mut(scope, slot).map(Cell::from_mut)
    }
}

impl Target for TypedField {
    type Address = (Scope, u32);

    const MAY_BE_VACANT: bool = false;

    #[inline(always)]
    fn find<M: Mode>(this: &Evaluator<M>, node: &Expr) -> Option<Self::Address> {
        let (object, slot) = split_member(node.specialisation().packed);
        if let Value::Object(object) = Local::unpack(this, object)? { Some((object, slot)) } else { None }
    }

    #[inline(always)]
    fn cell<'e, M: Mode>(this: &'e mut Evaluator<M>, address: Self::Address) -> Option<&'e Cell<Value>> {
        Captured::cell(this, address)
    }

    #[inline(always)]
    fn owner((object, _): Self::Address) -> Option<Scope> {
        Some(object)
    }
}

impl<Object: Operand> Target for Field<Object> {
    type Address = (Scope, u32);

    #[inline(always)]
    fn find<M: Mode>(this: &Evaluator<M>, node: &Expr) -> Option<Self::Address> {
        Self::address(this, node)
    }

    #[inline(always)]
    fn cell<'e, M: Mode>(this: &'e mut Evaluator<M>, address: Self::Address) -> Option<&'e Cell<Value>> {
        Captured::cell(this, address)
    }

    #[inline(always)]
    fn owner((object, _): Self::Address) -> Option<Scope> {
        Some(object)
    }
}
