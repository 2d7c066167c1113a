//! Evaluation modes. A view such as `trace` can observe the evaluator, and an ordinary run pays nothing for that.

use super::{Evaluator, Flow};
use crate::ir::{Block, Expr, Function, Kind};
use crate::runtime::{Machine, Outcome, Value};

/// A step of evaluation that an observer is told of. A value is `None` when a jump or an error ended the node or call.
#[derive(Clone, Copy)]
pub enum Event<'e> {
    Enter(&'e Expr),
    Leave(&'e Expr, Option<Value>),
    Call(&'e Function),
    /// The block's parameters have just been given their values.
    Bound(&'e Block),
    Return(Option<Value>),
}

pub trait Observer {
    /// Receives each event. Returning an error ends the run.
    fn see(&mut self, event: Event, machine: &Machine) -> Outcome<()>;
}

/// An evaluation mode. The evaluator is compiled once for each mode.
pub trait Mode: Sized {
    const IS_OBSERVED: bool;
    /// Whether a type checker has passed the program. If so, every integer has 32 bits, only an array is indexed, no
    /// variable is read before it is set, and each call has the right number of arguments.
    const IS_TYPED: bool = false;

    fn evaluate(evaluator: &mut Evaluator<Self>, node: &Expr) -> Flow;

    fn on_event(&mut self, event: Event, machine: &Machine) -> Outcome<()>;
}

impl Mode for &mut dyn Observer {
    const IS_OBSERVED: bool = true;

    #[inline(never)]
    fn evaluate(evaluator: &mut Evaluator<Self>, node: &Expr) -> Flow {
        evaluator.observed(node, |this| this.dispatch(node))
    }

    fn on_event(&mut self, event: Event, machine: &Machine) -> Outcome<()> {
        self.see(event, machine)
    }
}

impl<M: Mode> Evaluator<'_, M> {
    #[inline(always)]
    pub(super) fn notify(&mut self, event: Event) -> Flow<()> {
        self.mode.on_event(event, &self.machine).map_err(|halt| self.stop(halt))
    }

    /// Runs `evaluate` between the `Enter` and `Leave` events of `node`.
    #[inline(always)]
    pub(super) fn observed(&mut self, node: &Expr, evaluate: impl FnOnce(&mut Self) -> Flow) -> Flow {
        if !M::IS_OBSERVED || matches!(node.kind, Kind::StackGuard(_)) {
            return evaluate(self);
        }
        self.notify(Event::Enter(node))?;
        let flow = evaluate(self);
        self.notify(Event::Leave(node, flow.as_ref().ok().copied()))?;
        flow
    }
}
