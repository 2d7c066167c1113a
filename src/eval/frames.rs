//! Entering a call frame, and reading and writing the slots of the current one.

use std::cell::Cell;

use super::{Evaluator, Flow, Mode};
use crate::ir::Expr;
use crate::runtime::{CallFrame, FRAME_SLOTS, Value};

impl<'a, M: Mode> Evaluator<'a, M> {
    /// Runs `body` in a new frame. The values from position `first` upward move from the stack into its first slots.
    #[inline(always)]
    pub(super) fn in_frame(
        &mut self,
        size: u32,
        first: usize,
        place: &Expr,
        body: impl FnOnce(&mut Self) -> Flow,
    ) -> Flow {
        let (size, caller) = (size as usize, Value::Object(self.machine.scope));
        let Some(frame) = self.machine.frames.push(size.min(FRAME_SLOTS), caller) else {
            return self.in_next_segment(size as u32, first, place, body);
        };
        for (slot, &argument) in frame.locals.iter().zip(&self.machine.stack[first..]) {
            slot.set(argument);
        }
        if size > FRAME_SLOTS {
            self.machine.stack.resize(first + size, Value::None);
        } else {
            self.machine.stack.truncate(first);
        }
        let outer = std::mem::replace(&mut self.overflow_base, first);
        let flow = self.run_in(frame, body);
        self.overflow_base = outer;
        flow
    }

    #[cold]
    #[inline(never)]
    fn in_next_segment(&mut self, size: u32, first: usize, place: &Expr, body: impl FnOnce(&mut Self) -> Flow) -> Flow {
        self.pay_for_stack(self.machine.frames.cost_of_next_segment(), place)?;
        let end = self.machine.frames.leave_segment();
        let flow = self.in_frame(size, first, place, body);
        self.machine.frames.return_to(end);
        flow
    }

    /// Runs `body` in `frame`, which must be the last frame pushed, and then pops it.
    #[inline(always)]
    pub(super) fn run_in(&mut self, frame: CallFrame<'a>, body: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let outer = std::mem::replace(&mut self.machine.frames.locals, frame.locals);
        let flow = body(self);
        self.machine.frames.locals = outer;
        self.machine.frames.pop(frame);
        flow
    }

    #[inline(always)]
    pub(super) fn local_cell(&mut self, slot: u32) -> &Cell<Value> {
        match self.machine.frames.locals.get(slot as usize) {
            Some(cell) => cell,
            None => {
                std::hint::cold_path();
                Cell::from_mut(&mut self.machine.stack[self.overflow_base + slot as usize])
            }
        }
    }

    #[inline(always)]
    pub(super) fn local(&mut self, slot: u32) -> Value {
        self.local_cell(slot).get()
    }

    #[inline(always)]
    pub(super) fn set_local(&mut self, slot: u32, value: Value) {
        self.local_cell(slot).set(value);
    }
}
