//! The tuning: entry points for the nodes of loops and functions.
//!
//! Reaching a visitor method takes a jump on the node's kind, another on its operator, and a call
//! for each operand. A route is compiled for one combination of those, so that one indirect call
//! does it all. No route changes what a node means; the tests run programs with and without them.

/// Unwraps an option, or leaves the node to the visitor.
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

/// The value of the first operand. If a peek gives up, nothing has happened yet.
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
mod fast_paths;
mod loops;
mod operands;
mod packed;
mod table;
mod targets;

use table::{Handler, Handlers};

use super::{Evaluator, Event, Flow, Mode};
use crate::ir::{Expr, Specialisation};
use crate::runtime::{Machine, Outcome};

/// The plain visitor, which also notes the node's value for [`crate::passes::surprises`].
pub const RECORD_VALUE: Specialisation = Specialisation { handler: 1, packed: 0 };

/// The most specialised route for a node whose children will not change any more.
pub fn specialise(node: &Expr) -> Specialisation {
    let (fits, mut passed) = (|handler: &Handler<_>| (handler.fits)(node), 0);
    for group in <Unobserved>::GROUPS {
        if group.last().is_some_and(fits) {
            let handler = (passed + group.iter().take_while(|handler| !fits(handler)).count()) as u16;
            return Specialisation { handler, packed: packed::pack_operands(node) };
        }
        passed += group.len();
    }
    Specialisation::default()
}

/// Nobody is looking, so a node may take its route. For the parameter, see [`Mode::IS_TYPED`].
pub struct Unobserved<const IS_TYPED: bool = false>;

impl<const IS_TYPED: bool> Handlers for Unobserved<IS_TYPED> {}

impl<const IS_TYPED: bool> Mode for Unobserved<IS_TYPED> {
    const IS_OBSERVED: bool = false;
    const IS_TYPED: bool = IS_TYPED;

    #[inline(always)]
    fn evaluate(evaluator: &mut Evaluator<Self>, node: &Expr) -> Flow {
        Self::FUNCTIONS[usize::from(node.specialisation().handler)](evaluator, node)
    }

    #[inline(always)]
    fn on_event(&mut self, _: Event, _: &Machine) -> Outcome<()> {
        Ok(())
    }
}
