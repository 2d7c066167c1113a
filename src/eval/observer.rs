//! Evaluation modes. A view such as `trace` can observe the evaluator, and an ordinary run pays nothing for that.

use super::{Evaluator, Flow};
use crate::ir::{Block, Expr, Function, Kind};
use crate::runtime::{Caller, Outcome, Value};

/// A step of evaluation that an observer is told of. A value is `None` when a jump or an error ended the node or call.
#[derive(Clone, Copy)]
pub enum Event<'e> {
    Enter(&'e Expr),
    Leave(&'e Expr, Option<Value>),
    Call(&'e Function),
    /// The function takes the place of the one that was running. One `Return` ends them both.
    TailCall(&'e Function),
    /// The block's parameters have just been given their values.
    Bound(&'e Block),
    Return(Option<Value>),
}

pub trait Observer {
    /// Receives each event. Returning an error ends the run. Whatever it has the evaluator call is not observed.
    fn see(&mut self, event: Event, evaluator: &mut dyn Caller) -> Outcome<()>;
}

/// An evaluation mode. The evaluator is compiled once for each mode.
pub trait Mode: Sized {
    const IS_OBSERVED: bool;
    /// Whether a type checker has passed the program. If so, every integer has 32 bits, only an array is indexed, no
    /// variable is read before it is set, and each call has the right number of arguments.
    const IS_TYPED: bool = false;

    fn evaluate(evaluator: &mut Evaluator<Self>, node: &Expr) -> Flow;

    fn on_event(evaluator: &mut Evaluator<Self>, event: Event) -> Outcome<()>;
}

/// The mode of a run that a view watches. The observer is absent while it is handling an event.
pub struct Observed<'o>(pub Option<&'o mut dyn Observer>);

impl Mode for Observed<'_> {
    const IS_OBSERVED: bool = true;

    #[inline(never)]
    fn evaluate(evaluator: &mut Evaluator<Self>, node: &Expr) -> Flow {
        evaluator.observed(node, |this| this.dispatch(node))
    }

    fn on_event(evaluator: &mut Evaluator<Self>, event: Event) -> Outcome<()> {
        let Some(observer) = evaluator.mode.0.take() else { return Ok(()) };
        let top = evaluator.machine.stack.len();
        if let Event::Leave(_, Some(value)) | Event::Return(Some(value)) = event {
            evaluator.machine.stack.push(value);
        }
        let outcome = observer.see(event, evaluator);
        evaluator.machine.stack.truncate(top);
        evaluator.mode.0 = Some(observer);
        outcome
    }
}

impl<M: Mode> Evaluator<'_, M> {
    #[inline(always)]
    pub(super) fn notify(&mut self, event: Event) -> Flow<()> {
        M::on_event(self, event).map_err(|halt| self.stop(halt))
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
