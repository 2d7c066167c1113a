//! Keeps a run within its limits on steps, call depth and stack.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{Evaluator, Flow, Mode};
use crate::diagnostics::{Code, Diag};
use crate::ir::Expr;
use crate::runtime::{Settings, Value};
use crate::source::Span;
use crate::stack::{self, StackLimit, Start};

/// The native stack and the value stack are each paid for this many bytes at a time.
const STACK_STEP: usize = 1 << 20;

/// How many steps a grammar's library may take for one call of a hook.
const MAX_HOOK_STEPS: u64 = 20_000_000;

static ALWAYS: AtomicBool = AtomicBool::new(true);

pub struct Budget<'a> {
    /// Whether a step must take the slow path. This is the interrupt flag, or always true if steps are counted.
    attention: &'a AtomicBool,
    steps_left: u64,
    /// The place for which the outermost running hook was called, and the steps that it has left.
    hook: Option<(Span, u64)>,
    pub calls_left: usize,
    /// How much of each stack has been paid for.
    stack_values: usize,
    floor: StackLimit,
    /// The native stack that the next run should start on.
    pub next_start: Start,
}

impl<'a> Budget<'a> {
    pub fn new(settings: &'a Settings, floor: StackLimit) -> Self {
        Self {
            attention: if settings.limits.steps.is_some() { &ALWAYS } else { settings.interrupt.flag() },
            steps_left: settings.limits.steps.unwrap_or(u64::MAX),
            hook: None,
            calls_left: settings.limits.depth,
            stack_values: STACK_STEP / size_of::<Value>(),
            floor,
            next_start: if floor.is_borrowed() { Start::CallerStack } else { Start::NewStack },
        }
    }

    /// Starts to count the steps of a hook, unless one is running already. The result is for [`Self::leave_hook`].
    pub fn enter_hook(&mut self, place: Span) -> Option<&'a AtomicBool> {
        let is_outermost = self.hook.is_none();
        self.hook.get_or_insert((place, MAX_HOOK_STEPS));
        is_outermost.then(|| std::mem::replace(&mut self.attention, &ALWAYS))
    }

    pub fn leave_hook(&mut self, outer: Option<&'a AtomicBool>) {
        if let Some(attention) = outer {
            (self.attention, self.hook) = (attention, None);
        }
    }
}

impl<M: Mode> Evaluator<'_, M> {
    /// Counts one loop turn or call.
    #[inline(always)]
    pub(super) fn step(&mut self, place: &Expr) -> Flow<()> {
        if self.budget.attention.load(Ordering::Relaxed) { self.attend(place) } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn attend(&mut self, place: &Expr) -> Flow<()> {
        self.machine.poll().map_err(|halt| self.stop(halt))?;
        let Some(left) = self.budget.steps_left.checked_sub(1) else {
            let limit = self.machine.settings.limits.steps.unwrap_or(u64::MAX);
            let diag = Diag::new(Code::StepLimit, format!("the program is past the limit of {limit} steps"))
                .label(place.span(), "it was running this")
                .help("each loop turn and each call is a step; if the program does end, raise the limit with `--max-steps N`");
            return Err(self.stop(diag.into()));
        };
        self.budget.steps_left = left;
        if let Some((caller, hook_steps)) = &mut self.budget.hook {
            // A hook may run the script's own functions, which may take as long as they like.
            let is_scripts_step = self.machine.program.hooks_at(place.span()).is_some();
            *hook_steps = if is_scripts_step { MAX_HOOK_STEPS } else { hook_steps.saturating_sub(1) };
            if *hook_steps == 0 {
                let diag = Diag::new(
                    Code::BadDirective,
                    format!("a hook of the grammar is past its limit of {MAX_HOOK_STEPS} steps"),
                )
                .label(place.span(), "it was running this")
                .label(*caller, "it was called for this")
                .help("check that the function which `@on` names comes to an end for every value");
                return Err(self.stop(diag.into()));
            }
        }
        Ok(())
    }

    /// The error for a call past the limit on depth.
    #[cold]
    #[inline(never)]
    pub(super) fn too_deep(&mut self, place: &Expr) -> Flow {
        let limit = self.machine.settings.limits.depth;
        let diag = Diag::new(Code::DepthLimit, format!("calls are nested past the limit of {limit}"))
            .label(place.span(), "this call is one too many")
            .help("check that the recursion has a case that stops it; if so, raise the limit with `--max-depth N`");
        Err(self.stop(diag.into()))
    }

    fn out_of_stack<T>(&mut self, place: &Expr) -> Flow<T> {
        let fault = self.machine.memory_limit().help(
            "the calls in progress use it all; check that the recursion stops, or raise the limit with `--max-memory MIB`",
        );
        Err(self.stop(fault.at_span(place.span()).into()))
    }

    /// Whether both stacks have room for another level.
    #[inline(always)]
    pub(super) fn has_room(&self) -> bool {
        self.machine.stack.len() <= self.budget.stack_values && !self.budget.floor.is_reached()
    }

    /// Runs `level` after making sure that both stacks have room for it.
    #[inline(never)]
    pub(super) fn with_room<T>(&mut self, place: &Expr, level: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<T> {
        if self.budget.floor.is_reached() && self.budget.floor.is_borrowed() {
            return stack::with_whole_stack(self.machine.settings.limits.memory_bytes, |floor| {
                let borrowed = std::mem::replace(&mut self.budget.floor, floor);
                let flow = self.with_room(place, level);
                (self.budget.floor, self.budget.next_start) = (borrowed, Start::NewStack);
                flow
            });
        }
        if !self.has_room() {
            self.pay_for_room(place)?;
        }
        level(self)
    }

    #[cold]
    #[inline(never)]
    fn pay_for_room(&mut self, place: &Expr) -> Flow<()> {
        let unpaid = self.machine.stack.len().saturating_sub(self.budget.stack_values) * size_of::<Value>();
        let mut bytes = unpaid.next_multiple_of(STACK_STEP);
        self.budget.stack_values += bytes / size_of::<Value>();
        if self.budget.floor.is_reached() {
            let Some(floor) = self.budget.floor.lowered(STACK_STEP) else { return self.out_of_stack(place) };
            (self.budget.floor, bytes) = (floor, bytes + STACK_STEP);
        }
        self.pay_for_stack(bytes, place)
    }

    pub(super) fn pay_for_stack(&mut self, bytes: usize, place: &Expr) -> Flow<()> {
        // A built-in's arguments are found by a 32-bit position.
        let is_paid = self.budget.stack_values < u32::MAX as usize / 2 && self.machine.charge_stack(bytes).is_ok();
        if is_paid { Ok(()) } else { self.out_of_stack(place) }
    }
}
