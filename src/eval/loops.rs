//! `while` and `for`.

use std::ops::ControlFlow;

use super::control::LoopStrategy;
use super::{Evaluator, Flow, Mode, Unwind, Unwinding};
use crate::ast::BinaryOp;
use crate::diagnostics::Code;
use crate::ir::{Binder, Block, Expr, Kind, While};
use crate::runtime::{Cause, Cursor, Fault, Part, Value};

impl<M: Mode> Evaluator<'_, M> {
    /// Handles a `break` or `continue` that ended an iteration. `top` is the height of the value stack before the loop.
    #[inline(always)]
    fn after_iteration(&mut self, iteration: Flow, top: usize) -> Flow<ControlFlow<()>> {
        if iteration.is_ok() {
            return Ok(ControlFlow::Continue(()));
        }
        std::hint::cold_path();
        let next = match self.unwinding {
            Unwinding::Continue => ControlFlow::Continue(()),
            Unwinding::Break => ControlFlow::Break(()),
            Unwinding::Return | Unwinding::TailCall | Unwinding::Halt => return Err(Unwind),
        };
        self.machine.stack.truncate(top);
        Ok(next)
    }

    #[inline(always)]
    pub(super) fn while_loop(&mut self, node: &Expr, repeat: &While, strategy: impl LoopStrategy) -> Flow {
        let top = self.machine.stack.len();
        let body = match &repeat.body.kind {
            Kind::Block(body) if !M::IS_OBSERVED && body.layout.shape.is_none() => &body.statements[..],
            _ => std::slice::from_ref(&repeat.body),
        };
        let mut condition_holds = false;
        while condition_holds || strategy.test(self, &repeat.condition)? {
            self.step(node)?;
            let iteration = self.statements(body, strategy);
            if self.after_iteration(iteration, top)?.is_break() {
                break;
            }
            condition_holds = strategy.try_fused_step(self);
            if !condition_holds && let Some(step) = &repeat.step {
                try_flow!(M::evaluate(self, step));
            }
        }
        Ok(Value::None)
    }

    #[inline(always)]
    pub(super) fn for_loop(&mut self, node: &Expr, binder: &Binder, strategy: impl LoopStrategy) -> Flow {
        let range = match &binder.source.kind {
            // Counting needs no range on the heap.
            Kind::Binary(BinaryOp::Range, _, ends) if !M::IS_OBSERVED => {
                let start = self.eval(&ends[0])?;
                let end = match start {
                    Value::Int(_) => self.eval(&ends[1])?,
                    _ => self.eval_rooting(start, &ends[1])?,
                };
                if let Some(mut range) = self.machine.counter_between([start, end]) {
                    return self
                        .iterate(
                            node,
                            &binder.body,
                            strategy,
                            #[inline(always)]
                            |_| Ok(range.next()),
                        )
                        .map(|()| Value::None);
                }
                self.combine(&binder.source, BinaryOp::Range, start, end)?
            }
            _ => return self.for_each_item(node, binder, None, strategy),
        };
        self.for_each_item(node, binder, Some(range), strategy)
    }

    /// A cursor over the value of `source`, which is evaluated unless it is `known`. This pushes one root.
    #[inline(never)]
    fn open_cursor(&mut self, source: &Expr, known: Option<Value>) -> Flow<Cursor> {
        let value = match (known, &source.kind) {
            (Some(value), _) => value,
            (None, Kind::Call(call))
                if !M::IS_OBSERVED
                    && call.is_positional()
                    && let Kind::Global(name) = call.callee.kind
                    && let callee @ Value::Builtin(id) = self.machine.memory.globals[name.0 as usize]
                    && let Some(as_progression) = self.machine.library.get(id).as_progression =>
            {
                self.machine.stack.push(callee);
                let first = self.push_all(&call.arguments)?;
                if let Some(progression) = as_progression(&self.machine, &self.machine.stack[first..]) {
                    self.machine.stack.truncate(first);
                    return Ok(Cursor::Progression(progression));
                }
                self.call(callee, first - 1, source)?
            }
            (None, _) => self.eval(source)?,
        };
        self.machine.stack.push(value);
        self.machine.cursor(value).ok_or_else(|| self.cannot_loop(value, source))
    }

    #[inline(never)]
    fn for_each_item(
        &mut self,
        node: &Expr,
        binder: &Binder,
        known: Option<Value>,
        strategy: impl LoopStrategy,
    ) -> Flow {
        let mut items = self.open_cursor(&binder.source, known)?;
        // A stream may call functions, as a built-in does.
        let outer_site = std::mem::replace(&mut self.builtin_site, binder.source.span());
        let flow = self.iterate(
            node,
            &binder.body,
            strategy,
            #[inline(always)]
            |this| items.next(this).map_err(|halt| this.fail(halt, &binder.source)),
        );
        self.builtin_site = outer_site;
        items.close(&mut self.machine);
        flow.and_then(|()| self.release(1, Value::None))
    }

    /// Runs `body` for each item that `next` gives. The loop is compiled twice, so that a body with no heap
    /// scope does not test for one in every iteration.
    #[inline(always)]
    fn iterate(
        &mut self,
        node: &Expr,
        body: &Block,
        strategy: impl LoopStrategy,
        next: impl FnMut(&mut Self) -> Flow<Option<Value>>,
    ) -> Flow<()> {
        match body.layout.shape {
            None => self.iterate_with(
                node,
                body,
                next,
                #[inline(always)]
                |this| this.statements(&body.statements, strategy),
            ),
            Some(shape) => self.iterate_with(node, body, next, |this| this.run_in_new_scope(body, shape, node)),
        }
    }

    #[inline(always)]
    fn iterate_with(
        &mut self,
        node: &Expr,
        body: &Block,
        mut next: impl FnMut(&mut Self) -> Flow<Option<Value>>,
        run: impl Fn(&mut Self) -> Flow,
    ) -> Flow<()> {
        let top = self.machine.stack.len();
        while let Some(item) = next(self)? {
            self.step(node)?;
            self.set_local(body.layout.first_slot, item);
            let iteration = run(self);
            if self.after_iteration(iteration, top)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn cannot_loop(&mut self, value: Value, source: &Expr) -> Unwind {
        let (machine, found) = (&self.machine, value.type_of());
        let fault = Fault::new(Code::WrongType, format!("cannot loop over {}", machine.a_type(found)))
            .label(Part::Whole, machine.this_is(value))
            .because(Cause::NotIterable { found, shown: machine.shown(value) });
        self.fail(fault, source)
    }
}
