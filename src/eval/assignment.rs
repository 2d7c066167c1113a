//! Assignment to variables and fields. Elements and bits go through [`super::places`].

use super::{Evaluator, Flow, Mode};
use crate::ir::{Assign, Expr, IfMissing, Kind, Update};
use crate::runtime::Value;

impl<M: Mode> Evaluator<'_, M> {
    #[inline(never)]
    pub(super) fn assign(&mut self, assign: &Assign) -> Flow {
        let target = &assign.target;
        match &target.kind {
            Kind::Local(..) | Kind::Global(_) | Kind::Captured(..) => {
                let value = self.eval(&assign.value)?;
                self.set_variable(target, value, assign.if_missing)
            }
            Kind::Field(field) => {
                let object = self.eval_rooted(&field.object)?;
                let value = self.eval(&assign.value)?;
                self.set_field(target, field, object, value)?;
                self.release(1, value)
            }
            _ => self.assign_place(assign),
        }
    }

    #[inline(never)]
    pub(super) fn update(&mut self, node: &Expr, update: &Update) -> Flow {
        if !update.is_plain() {
            return self.update_place(node, update);
        }
        let old = self.eval(&update.target)?;
        let new = self.updated(node, update, old)?;
        self.set_variable(&update.target, new, IfMissing::Fail)?;
        Ok(update.result.pick(old, new))
    }

    #[inline(never)]
    pub(super) fn updated(&mut self, node: &Expr, update: &Update, old: Value) -> Flow {
        self.apply(node, update.op, old, &update.value)
    }
}
