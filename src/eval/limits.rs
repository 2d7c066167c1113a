//! Keeps a run within its limits on steps, call depth and stack.

use std::sync::atomic::Ordering;

use super::{Evaluator, Flow, Watch};
use crate::ast::Expr;
use crate::diagnostics::{Code, Problem};
use crate::runtime::{Halt, Limits, Value};
use crate::stack::{self, Floor};

/// How many steps pass between two looks at the interrupt flag.
const STEPS_PER_POLL: u64 = 1 << 14;
/// Buffered output is flushed this often, so that a slow program's output is seen as it goes.
const POLLS_PER_FLUSH: u64 = 64;

pub struct Budget {
    /// Steps until the next poll, and the steps granted so far.
    fuel: u64,
    granted: u64,
    pub calls_left: usize,
    /// The most values that the value stack may hold.
    pub stack_values: usize,
    /// The native stack in use beyond the first segment.
    native_bytes: usize,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        let stack_values = (limits.memory_bytes / size_of::<Value>()).min(u32::MAX as usize / 2);
        Self { fuel: 0, granted: 0, calls_left: limits.depth, stack_values, native_bytes: 0 }
    }
}

impl<W: Watch> Evaluator<'_, W> {
    /// Counts one loop turn or call.
    #[inline(always)]
    pub(super) fn step(&mut self, place: &Expr) -> Flow<()> {
        if self.budget.fuel == 0 {
            self.poll(place)?;
        }
        self.budget.fuel -= 1;
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn poll(&mut self, place: &Expr) -> Flow<()> {
        if self.machine.settings.interrupt.swap(false, Ordering::Relaxed) {
            return Err(self.stop(Box::new(Halt::Interrupted)));
        }
        let limit = self.machine.settings.limits.steps.unwrap_or(u64::MAX);
        if self.budget.granted == limit {
            let problem = Problem::new(Code::StepLimit, format!("the program is past the limit of {limit} steps"))
                .label(place.span(), "it was running this")
                .help("each loop turn and each call is a step; if the program does end, raise the limit with `--max-steps N`");
            return Err(self.stop(problem.into()));
        }
        self.budget.fuel = STEPS_PER_POLL.min(limit - self.budget.granted);
        self.budget.granted += self.budget.fuel;
        if self.budget.granted.is_multiple_of(STEPS_PER_POLL * POLLS_PER_FLUSH) {
            self.machine.flush().map_err(|halt| self.stop(halt))?;
        }
        Ok(())
    }

    /// The report on a call that there is no room for.
    #[cold]
    #[inline(never)]
    pub(super) fn too_deep(&mut self, place: &Expr) -> Flow {
        if self.budget.calls_left > 0 {
            return self.out_of_stack(place);
        }
        let limit = self.machine.settings.limits.depth;
        let problem = Problem::new(Code::DepthLimit, format!("calls are nested past the limit of {limit}"))
            .label(place.span(), "this call is one too many")
            .help("check that the recursion has a case that stops it; if so, raise the limit with `--max-depth N`");
        Err(self.stop(problem.into()))
    }

    fn out_of_stack<T>(&mut self, place: &Expr) -> Flow<T> {
        let problem = self.machine.memory_limit().placed(|_| place.span()).help(
            "the calls in progress use it all; check that the recursion stops, or raise the limit with `--max-memory MIB`",
        );
        Err(self.stop(problem.into()))
    }

    /// Runs `work`, on a new segment of native stack if this one is nearly full.
    #[inline(always)]
    pub(super) fn with_room<T>(&mut self, place: &Expr, work: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        if self.floor.is_reached() { self.on_new_segment(place, work) } else { work(self) }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn on_new_segment<T>(&mut self, place: &Expr, work: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        let is_allowed = self.budget.native_bytes + stack::SEGMENT <= self.machine.settings.limits.memory_bytes;
        if !is_allowed || !stack::is_available(2 * stack::SEGMENT) {
            return self.out_of_stack(place);
        }
        let floor = self.floor;
        self.budget.native_bytes += stack::SEGMENT;
        let flow = stacker::grow(stack::SEGMENT, || {
            self.floor = Floor::current();
            work(self)
        });
        self.budget.native_bytes -= stack::SEGMENT;
        self.floor = floor;
        flow
    }
}
