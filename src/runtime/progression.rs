//! The items of a call such as `range(9, 0, -3)`, which a loop can take without making their list.

use super::Value;

/// An iterator over integers of up to 64 bits that are a step apart.
#[derive(Clone, Copy)]
pub struct Progression {
    pub next: i64,
    pub step: i64,
    pub left: u64,
}

impl Iterator for Progression {
    type Item = Value;

    #[inline(always)]
    fn next(&mut self) -> Option<Value> {
        self.left = self.left.checked_sub(1)?;
        let value = self.next;
        self.next = value.wrapping_add(self.step);
        Some(Value::Int(value))
    }
}
