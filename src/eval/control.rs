//! Blocks, conditions and loops.

use std::ops::ControlFlow;

use super::{Evaluator, Event, Flow, Unwind, Unwinding, Watch};
use crate::ast::{Binder, Block, Expr, Home, Kind, Layout, ShapeId, While};
use crate::diagnostics::Code;
use crate::runtime::{Fault, Part, Value};

impl<W: Watch> Evaluator<'_, W> {
    /// Runs a block whose parameters are already in their frame slots.
    #[inline(always)]
    pub(super) fn run_block(&mut self, block: &Block, place: &Expr) -> Flow {
        match block.layout.shape {
            None => self.statements(&block.statements),
            Some(shape) => self.run_in_new_scope(block, shape, place),
        }
    }

    #[inline(always)]
    fn statements(&mut self, statements: &[Expr]) -> Flow {
        let mut last = Value::None;
        for statement in statements {
            last = W::evaluate(self, statement)?;
        }
        Ok(last)
    }

    #[inline(never)]
    fn run_in_new_scope(&mut self, block: &Block, shape: ShapeId, place: &Expr) -> Flow {
        let outer = self.machine.scope;
        let scope = self.machine.new_scope(shape, outer).map_err(|halt| self.fail(halt, place))?;
        self.machine.scope = scope;
        for (slot, &arrived) in (0..).zip(&block.layout.captured_parameters) {
            *self.machine.memory.heap.scopes.slot(scope, slot) = self.local(arrived);
        }
        self.hoist(&block.layout);
        let flow = self.notify(Event::Bound(block)).and_then(|()| self.statements(&block.statements));
        self.machine.scope = outer;
        flow
    }

    #[inline(always)]
    pub(super) fn hoist(&mut self, layout: &Layout) {
        for &(home, function) in &layout.hoisted {
            let closure = self.closure(function);
            match home {
                Home::Frame(slot) => self.set_local(slot, closure),
                Home::Heap(slot) => *self.machine.memory.heap.scopes.slot(self.machine.scope, slot) = closure,
                Home::Global(name) => self.machine.memory.globals[name.0 as usize] = closure,
            }
        }
    }

    #[inline(always)]
    pub(super) fn test(&mut self, condition: &Expr) -> Flow<bool> {
        match W::evaluate(self, condition)? {
            Value::True => Ok(true),
            Value::False => Ok(false),
            other => Err(self.not_a_bool(other, condition)),
        }
    }

    /// Says how a loop goes on after a turn. `top` is the height of the value stack before it.
    #[inline(always)]
    fn after_turn(&mut self, turn: Flow, top: usize) -> Flow<ControlFlow<()>> {
        let next = match (turn, self.unwinding) {
            (Ok(_), _) => return Ok(ControlFlow::Continue(())),
            (Err(Unwind), Unwinding::Continue) => ControlFlow::Continue(()),
            (Err(Unwind), Unwinding::Break) => ControlFlow::Break(()),
            (Err(Unwind), Unwinding::Return | Unwinding::Halt) => return Err(Unwind),
        };
        self.machine.stack.truncate(top);
        Ok(next)
    }

    #[inline(always)]
    pub(super) fn while_loop(&mut self, node: &Expr, repeat: &While) -> Flow {
        let top = self.machine.stack.len();
        while self.test(&repeat.condition)? {
            self.step(node)?;
            let turn = match &repeat.body.kind {
                Kind::Block(body) if !W::IS_ON => self.run_block(body, &repeat.body),
                _ => W::evaluate(self, &repeat.body),
            };
            if self.after_turn(turn, top)?.is_break() {
                break;
            }
            if let Some(step) = &repeat.step {
                W::evaluate(self, step)?;
            }
        }
        Ok(Value::None)
    }

    #[inline(always)]
    pub(super) fn for_loop(&mut self, node: &Expr, binder: &Binder) -> Flow {
        let source = self.eval(&binder.source)?;
        let top = self.machine.stack.len();
        self.machine.stack.push(source);
        if let Value::Range(range) = source
            && let Some(mut range) = self.machine.counter(range)
        {
            self.turns(node, &binder.body, |_| Ok(range.next()))?;
        } else {
            let Some(mut items) = self.machine.cursor(source) else {
                return Err(self.cannot_loop(source, &binder.source));
            };
            let turns = self
                .turns(node, &binder.body, |this| items.next(&mut this.machine).map_err(|halt| this.fail(halt, node)));
            items.close(&mut self.machine);
            turns?;
        }
        self.machine.stack.truncate(top);
        Ok(Value::None)
    }

    #[inline(always)]
    fn turns(&mut self, node: &Expr, body: &Block, mut next: impl FnMut(&mut Self) -> Flow<Option<Value>>) -> Flow<()> {
        let top = self.machine.stack.len();
        while let Some(item) = next(self)? {
            self.step(node)?;
            self.set_local(body.layout.first_slot, item);
            let turn = self.run_block(body, node);
            if self.after_turn(turn, top)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn cannot_loop(&mut self, value: Value, source: &Expr) -> Unwind {
        let help = match value {
            Value::Int(_) | Value::Big(_) => format!("to count, use a range: `0..{}`", self.machine.shown(value)),
            _ => "`for` goes through a range, a list, a string or the keys of a map".to_owned(),
        };
        let fault = Fault::new(Code::WrongType, format!("cannot loop over {}", self.machine.a_type(value.type_of())));
        self.fail(fault.label(Part::Whole, self.machine.this_is(value)).help(help), source)
    }
}
