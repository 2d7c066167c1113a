//! Kinds of target, as types.

use std::cell::Cell;

use super::digest::{FIRST_GLOBAL, split, split_member};
use super::operands::{Captured, Global, Local, Mine, Operand, Slot};
use crate::ast::Expr;
use crate::eval::{Evaluator, Watch};
use crate::runtime::{Scope, Value};

/// What can be assigned, and stays where it is while the value is evaluated.
pub trait Target: Operand {
    type Spot: Copy;

    /// Whether it may be one that the program has not defined.
    const MAY_BE_VACANT: bool = true;

    fn find<W: Watch>(evaluator: &Evaluator<W>, node: &Expr) -> Option<Self::Spot>;

    fn at<'e, W: Watch>(evaluator: &'e mut Evaluator<W>, spot: Self::Spot) -> Option<&'e Cell<Value>>;

    /// The object that has to be rooted meanwhile.
    #[inline(always)]
    fn owner(_: Self::Spot) -> Option<Scope> {
        None
    }
}

impl Target for Local {
    type Spot = u8;

    const MAY_BE_VACANT: bool = false;

    #[inline(always)]
    fn find<W: Watch>(_: &Evaluator<W>, node: &Expr) -> Option<u8> {
        Some(node.route().digest as u8)
    }

    #[inline(always)]
    fn at<'e, W: Watch>(this: &'e mut Evaluator<W>, spot: u8) -> Option<&'e Cell<Value>> {
        Some(&this.machine.frames.locals[usize::from(spot)])
    }
}

impl Target for Global {
    type Spot = usize;

    #[inline(always)]
    fn find<W: Watch>(_: &Evaluator<W>, node: &Expr) -> Option<usize> {
        Some(node.route().digest as usize - FIRST_GLOBAL)
    }

    #[inline(always)]
    fn at<'e, W: Watch>(this: &'e mut Evaluator<W>, spot: usize) -> Option<&'e Cell<Value>> {
        this.machine.memory.globals.get_mut(spot).map(Cell::from_mut)
    }
}

impl Target for Captured {
    type Spot = (Scope, u32);

    #[inline(always)]
    fn find<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Self::Spot> {
        let (hops, slot) = split(node.route().digest);
        Some((this.machine.memory.heap.scopes.ancestor(this.machine.scope, hops as u32), slot as u32))
    }

    #[inline(always)]
    fn at<'e, W: Watch>(this: &'e mut Evaluator<W>, (scope, slot): Self::Spot) -> Option<&'e Cell<Value>> {
        this.machine.memory.heap.scopes.peek_mut(scope, slot).map(Cell::from_mut)
    }
}

impl Target for Mine {
    type Spot = (Scope, u32);

    const MAY_BE_VACANT: bool = false;

    #[inline(always)]
    fn find<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Self::Spot> {
        let (object, slot) = split_member(node.route().digest);
        if let Value::Object(object) = Local::unpack(this, object)? { Some((object, slot)) } else { None }
    }

    #[inline(always)]
    fn at<'e, W: Watch>(this: &'e mut Evaluator<W>, spot: Self::Spot) -> Option<&'e Cell<Value>> {
        Captured::at(this, spot)
    }

    #[inline(always)]
    fn owner((object, _): Self::Spot) -> Option<Scope> {
        Some(object)
    }
}

impl<Object: Operand> Target for Slot<Object> {
    type Spot = (Scope, u32);

    #[inline(always)]
    fn find<W: Watch>(this: &Evaluator<W>, node: &Expr) -> Option<Self::Spot> {
        Self::address(this, node)
    }

    #[inline(always)]
    fn at<'e, W: Watch>(this: &'e mut Evaluator<W>, spot: Self::Spot) -> Option<&'e Cell<Value>> {
        Captured::at(this, spot)
    }

    #[inline(always)]
    fn owner((object, _): Self::Spot) -> Option<Scope> {
        Some(object)
    }
}
