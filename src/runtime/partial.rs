//! Partial application: a built-in with its first two arguments bound.

use super::arena::{Arena, Object};
use super::handle::PartialId;
use super::{BuiltinId, Machine, Outcome, Value};

#[derive(Clone, Copy)]
pub struct Partial {
    pub builtin: BuiltinId,
    pub bound: [Value; 2],
}

impl Default for Partial {
    fn default() -> Self {
        Self { builtin: BuiltinId(0), bound: [Value::None; 2] }
    }
}

impl Object for Partial {
    type Id = PartialId;

    fn extra_bytes(&self) -> usize {
        0
    }
}

impl Machine<'_> {
    #[inline]
    pub fn new_partial(&mut self, builtin: BuiltinId, bound: [Value; 2]) -> Outcome {
        if !self.memory.take_allowance(Arena::<Partial>::OVERHEAD) {
            self.with_roots(bound, |machine| machine.charge(Arena::<Partial>::OVERHEAD))?;
        }
        let (handle, slot) = self.memory.heap.partials.allocate();
        *slot = Partial { builtin, bound };
        Ok(Value::Partial(handle))
    }
}
