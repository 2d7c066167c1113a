//! The evaluator: one visitor for all four languages.
//!
//! Start with `visit.rs`, which says what each kind of node means. The `handlers` module only makes common
//! nodes faster.
//!
//! Evaluating a node gives a [`Flow`], which is small enough to be returned in two registers. When
//! `break`, `return` or an error ends a node early, the `Flow` is just `Err(Unwind)`. The reason stays
//! in the evaluator until the enclosing loop, call or `try` takes it.

/// Works like `?`, but tells the compiler that unwinding is rare, so that the usual path takes no jump.
macro_rules! try_flow {
    ($flow:expr) => {
        match $flow {
            Ok(value) => value,
            Err(unwind) => {
                std::hint::cold_path();
                return Err(unwind);
            }
        }
    };
}

mod arguments;
mod assertions;
mod assignment;
mod bit_fields;
mod calls;
mod catching;
mod control;
mod destructuring;
mod errors;
mod fields;
mod frames;
mod handlers;
mod hooks;
mod indexing;
mod instances;
mod limits;
mod loops;
mod matching;
mod modules;
mod observer;
mod operators;
mod places;
mod tail_calls;
mod variables;
mod visit;

pub use arguments::names_not_taken;
pub use calls::wrong_count;
pub use destructuring::wrong_length;
#[cfg(test)]
pub use handlers::coverage::{HandlerCounts, HandlerExample};
pub use handlers::{RECORD_VALUE, Unobserved, specialise};
pub use observer::{Event, Mode, Observed, Observer};
pub use visit::misplaced_this;

use crate::arithmetic::Integers;
use crate::ir::{Expr, Kind, Script};
use crate::runtime::{Caller, Halt, Machine, Outcome, Value};
use crate::source::Span;
use crate::stack::{self, StackLimit, Start};

/// Evaluation is being abandoned, for the reason in [`Evaluator::unwinding`].
pub struct Unwind;

pub type Flow<T = Value> = Result<T, Unwind>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unwinding {
    Break,
    Continue,
    /// The value is in [`Evaluator::returned`].
    Return,
    /// The call that replaces the running one is in [`Evaluator::tail_call`].
    TailCall,
    /// The cause is in [`Evaluator::halt`].
    Halt,
}

pub struct Evaluator<'a, M> {
    machine: Machine<'a>,
    mode: M,
    /// A frame keeps any slot past [`crate::runtime::FRAME_SLOTS`] on the value stack, at this offset plus the slot's number.
    overflow_base: usize,
    unwinding: Unwinding,
    returned: Value,
    tail_call: tail_calls::TailCall,
    halt: Option<Box<Halt>>,
    budget: limits::Budget<'a>,
    /// The call of the built-in that is running, for the backtraces of the functions that it calls.
    builtin_site: Span,
    /// Where on the value stack the item is that a destructuring is assigning.
    item_position: usize,
}

/// Runs a script and returns its last value. `each` receives the value of every top-level statement.
pub fn run<'a, M: Mode>(
    machine: Machine<'a>,
    mode: M,
    start: &mut Start,
    script: &Script,
    mut each: impl FnMut(&mut dyn Caller, &Expr, Value) -> Outcome<()>,
) -> (Machine<'a>, Outcome) {
    evaluate(machine, mode, start, |evaluator| {
        evaluator.in_frame(script.frame_size, 0, &Kind::None.at(script.start), |evaluator| {
            if evaluator.machine.poll().is_ok() {
                evaluator.hoist(&script.body.layout);
            }
            script.body.statements.iter().try_fold(Value::None, |_, statement| {
                evaluator.machine.poll().map_err(|halt| evaluator.stop(halt))?;
                let value = evaluator.eval(statement)?;
                let outcome = each(evaluator, statement, value);
                evaluator.check(outcome, statement).map(|()| value)
            })
        })
    })
}

/// Makes a call from outside any script. The value stack has the function, and then its arguments.
#[inline]
pub fn call<'a>(machine: Machine<'a>, start: &mut Start) -> (Machine<'a>, Outcome) {
    evaluate(machine, Unobserved::<false>, start, |evaluator| {
        evaluator.call(evaluator.machine.stack[0], 0, &Kind::None.at(Span::NOWHERE))
    })
}

/// Calls a grammar's `show` hook from outside any script. Gives `None` if there is none, or if it fails.
pub fn text_in_own_language(machine: Machine, value: Value) -> (Machine, Option<String>) {
    let mut text = None;
    let (machine, _) = evaluate(machine, Unobserved::<false>, &mut Start::CallerStack, |evaluator| {
        text = evaluator.text_in_own_language(value).unwrap_or_default();
        Ok(Value::None)
    });
    (machine, text)
}

/// Runs `work` in a new evaluator, on the native stack that `start` chooses.
#[inline]
fn evaluate<'a, M: Mode>(
    machine: Machine<'a>,
    mode: M,
    start: &mut Start,
    work: impl FnOnce(&mut Evaluator<'a, M>) -> Flow,
) -> (Machine<'a>, Outcome) {
    let (here, most) =
        ((*start == Start::CallerStack).then(StackLimit::here).flatten(), machine.settings.limits.memory_bytes);
    let on_stack = |floor| {
        let mut evaluator = Evaluator {
            budget: limits::Budget::new(machine.settings, floor),
            machine,
            mode,
            overflow_base: 0,
            unwinding: Unwinding::Halt,
            returned: Value::None,
            tail_call: Default::default(),
            halt: None,
            builtin_site: Span::NOWHERE,
            item_position: 0,
        };
        let flow = work(&mut evaluator);
        *start = evaluator.budget.next_start;
        let outcome = evaluator.outcome(flow);
        (evaluator.machine, outcome)
    };
    match here {
        Some(floor) => on_stack(floor),
        None => stack::with_whole_stack(most, on_stack),
    }
}

impl<M: Mode> Evaluator<'_, M> {
    #[inline(always)]
    fn word(&self) -> Integers {
        if M::IS_TYPED { Integers::I32 } else { self.machine.word }
    }

    /// Evaluates a node. Many operands are locals, so a local is read here without a call.
    #[inline(always)]
    fn eval(&mut self, node: &Expr) -> Flow {
        match node.kind {
            Kind::Local(_, slot) if !M::IS_OBSERVED => Ok(self.local(slot)),
            _ => M::evaluate(self, node),
        }
    }

    #[inline(always)]
    fn eval_or_none(&mut self, node: Option<&Expr>) -> Flow {
        match node {
            Some(node) => self.eval(node),
            None => Ok(Value::None),
        }
    }

    /// Evaluates a node with the plain visitor, ignoring its handler.
    #[inline(never)]
    fn dispatch(&mut self, node: &Expr) -> Flow {
        #[cfg(test)]
        handlers::coverage::count_fallback(node);
        node.accept(self)
    }

    /// Evaluates nodes onto the value stack, and returns the position of the first.
    #[inline(always)]
    fn push_all(&mut self, nodes: &[Expr]) -> Flow<usize> {
        let start = self.machine.stack.len();
        for node in nodes {
            self.eval_rooted(node)?;
        }
        Ok(start)
    }

    /// Evaluates a node, and pushes its value on the stack, where the collector sees it as a root.
    #[inline(always)]
    fn eval_rooted(&mut self, node: &Expr) -> Flow {
        let value = match node.kind {
            Kind::Local(_, slot) if !M::IS_OBSERVED => self.local(slot),
            _ => try_flow!(M::evaluate(self, node)),
        };
        self.machine.stack.push(value);
        Ok(value)
    }

    /// Pops `count` roots off the value stack, and returns `result`.
    #[inline(always)]
    fn release(&mut self, count: usize, result: Value) -> Flow {
        self.machine.stack.truncate(self.machine.stack.len() - count);
        Ok(result)
    }

    /// Evaluates a node while `held` is rooted, so that a collection cannot free it.
    #[inline(always)]
    fn eval_rooting(&mut self, held: Value, node: &Expr) -> Flow {
        self.machine.stack.push(held);
        let value = try_flow!(M::evaluate(self, node));
        self.release(1, value)
    }

    /// Converts a flow that has left a call or the top level. Only a halt can, since the resolver has checked the jumps.
    fn outcome<T>(&mut self, flow: Flow<T>) -> Outcome<T> {
        flow.map_err(|Unwind| self.halt.take().expect("a jump is inside its loop or function"))
    }
}
