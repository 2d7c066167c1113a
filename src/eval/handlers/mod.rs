//! Specialised handlers: faster ways to run the common nodes of loops and functions.
//!
//! # An example
//!
//! 1. The source `i + 1`, where `i` is a local, becomes the node `Binary(Add, [Local(i), Int(1)])`.
//! 2. The visitor would run that node with a jump on its kind, a jump on its operator, and a call for an operand.
//! 3. Before the run, [`specialise`] finds the first line of the [`table`] that fits: `binary!(Add, Local, Int)`.
//!    The node's header keeps the number of that handler, with the slot of `i` and the 1 [packed] beside it.
//! 4. Running the node is now one indirect call. The handler is the fast path `Evaluator::binary`, compiled
//!    for that operator and those kinds of [operand](operands). It reads the slot, adds 1 and returns.
//! 5. If `i` holds a string, the handler falls back to the code that the visitor uses, which reports the error.
//!    So a handler never changes what a node means.
//!
//! A node that does not fit this line gets a more general one. `f(i) + 1` gets `binary!(Add, Any, Int)`, which
//! calls the handler of its left operand. The visitor runs a node that fits no line.
//!
//! # Adding a handler
//!
//! Add a line to the table, above any more general line that fits the same nodes. The line starts with an
//! example, from which `tests/engine/handlers.rs` makes a program. That test fails unless the program runs
//! the handler, and gives the same result as it does without optimisation.
//!
//! Every handler lengthens the build, so it needs a measurement in its favour. `docs/contributing.md` gives the
//! rule and the method, under "Which handlers exist".

/// Unwraps an option, or falls back to the visitor.
macro_rules! or_visit {
    ($this:ident, $node:ident, $option:expr) => {
        match $option {
            Some(value) => value,
            None => {
                std::hint::cold_path();
                return $this.dispatch($node);
            }
        }
    };
}

/// Reads a node's first operand. If a peek gives up, nothing has happened yet, so the visitor can take over.
macro_rules! read_first {
    ($this:ident, $node:ident, $kind:ident, $operand:expr) => {
        if $kind::IS_PEEKED {
            or_visit!($this, $node, $kind::peek($this, $operand))
        } else {
            try_flow!(M::evaluate($this, $operand))
        }
    };
}

#[macro_use]
mod macros;

mod bits;
mod calls;
mod dispatch;
mod fast_paths;
mod loops;
mod operands;
mod packed;
mod predicates;
mod table;
mod targets;

#[cfg(test)]
pub mod coverage;

use dispatch::{FIRST_IN_TABLE, RECORDER};
use table::Handlers;

use super::{Evaluator, Event, Flow, Mode};
use crate::ir::{Expr, Kind, Specialisation};
use crate::runtime::Outcome;

/// Runs a node with the plain visitor, and records its value for the overflow lint.
pub const RECORD_VALUE: Specialisation = Specialisation { handler: RECORDER as u16, packed: 0, may_call_hooks: false };

/// Chooses the most specialised handler for a node. The node's children must not change afterwards.
pub fn specialise(node: &Expr) -> Specialisation {
    let general = Specialisation { may_call_hooks: node.specialisation().may_call_hooks, ..Specialisation::default() };
    if matches!(&node.kind, Kind::Call(call) if !call.passing.is_empty() || call.is_tail) {
        return general;
    }
    let mut group_start = FIRST_IN_TABLE;
    for group in <Unobserved>::GROUPS {
        if (group.covers)(node)
            && let Some(position) = group.handlers.iter().position(|handler| (handler.fits)(node))
        {
            return Specialisation {
                handler: (group_start + position) as u16,
                packed: packed::pack_operands(node),
                ..general
            };
        }
        group_start += group.handlers.len();
    }
    Specialisation { packed: packed::pack_operands(node), ..general }
}

/// The mode of an ordinary run, in which each node runs its handler. For the parameter, see [`Mode::IS_TYPED`].
pub struct Unobserved<const IS_TYPED: bool = false>;

impl<const IS_TYPED: bool> Handlers for Unobserved<IS_TYPED> {}

impl<const IS_TYPED: bool> Mode for Unobserved<IS_TYPED> {
    const IS_OBSERVED: bool = false;
    const IS_TYPED: bool = IS_TYPED;

    #[inline(always)]
    fn evaluate(evaluator: &mut Evaluator<Self>, node: &Expr) -> Flow {
        #[cfg(test)]
        coverage::count_run(node);
        Self::FUNCTIONS[usize::from(node.specialisation().handler)](evaluator, node)
    }

    #[inline(always)]
    fn on_event(_: &mut Evaluator<Self>, _: Event) -> Outcome<()> {
        Ok(())
    }
}
