//! Runs an imported file, once.

use super::{Evaluator, Flow, Mode};
use crate::diagnostics::Frame;
use crate::ir::{Expr, Module};
use crate::runtime::{Halt, Scope, Value};

impl<M: Mode> Evaluator<'_, M> {
    pub(super) fn import(&mut self, node: &Expr, module: &Module) -> Flow {
        let holder = module.object.0 as usize;
        if let object @ Value::Object(_) = self.machine.memory.globals[holder] {
            return Ok(object);
        }
        if !self.has_room() {
            return self.with_room(node, |this| this.import(node, module));
        }
        let top = self.machine.stack.len();
        let flow = self.in_frame(module.script.frame_size, top, node, |this| {
            this.hoist(&module.script.body.layout);
            this.run_block(&module.script.body, node)
        });
        self.machine.stack.truncate(top);
        if let Some(Halt::Error(error)) = self.halt.as_deref_mut() {
            error.diag.frames.push(Frame::import(&module.name, node.span()));
        }
        flow?;
        let object = self.machine.new_scope(module.shape, Scope::ROOT);
        let object = Value::Object(self.check(object, node)?);
        self.machine.memory.globals[holder] = object;
        Ok(object)
    }
}
