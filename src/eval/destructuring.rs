//! Takes a list apart, as in `var [first, rest...] = items`.

use super::{Evaluator, Flow, Mode, Unwind};
use crate::diagnostics::{Code, Diag, words};
use crate::ir::{Destructure, Kind};
use crate::runtime::{Cause, Fault, Part, Value};

impl<M: Mode> Evaluator<'_, M> {
    /// All the items go on the stack before any target is assigned, so `[a, b] = [b, a]` swaps.
    #[inline(never)]
    pub(super) fn destructure(&mut self, destructure: &Destructure) -> Flow {
        let top = self.machine.stack.len();
        let first = match &destructure.value.kind {
            // A list that is written out need not be built.
            Kind::List(items)
                if !M::IS_OBSERVED && destructure.rest.is_none() && items.0.len() == destructure.targets.len() =>
            {
                self.push_all(&items.0)?
            }
            _ => self.push_parts(destructure)?,
        };
        let outer = self.item_position;
        let flow = destructure.targets.iter().zip(first..).try_for_each(|(target, position)| {
            self.item_position = position;
            self.statement(target).map(drop)
        });
        self.item_position = outer;
        flow?;
        self.machine.stack.truncate(top);
        Ok(Value::None)
    }

    /// Pushes the list, and then the part for each target. Returns the position of the first part.
    fn push_parts(&mut self, destructure: &Destructure) -> Flow<usize> {
        let value = self.eval_rooted(&destructure.value)?;
        let Value::List(list) = value else { return Err(self.not_a_list(destructure, value)) };
        let (first, length) = (self.machine.stack.len(), self.machine.items(list).len());
        if let Some(diag) = wrong_length(destructure, length) {
            let shown = format!("this is {}", self.machine.shown(value));
            return Err(self.stop(diag.label(destructure.value.span(), shown).into()));
        }
        let mut next = 0;
        for position in 0..destructure.targets.len() {
            let part = if destructure.rest == Some(position) {
                let rest = next..next + length + 1 - destructure.targets.len();
                next = rest.end;
                let rest = self.machine.slice(value, rest);
                self.check(rest, &destructure.value)?
            } else {
                next += 1;
                self.machine.items(list).at(next - 1).unwrap_or(Value::None)
            };
            self.machine.stack.push(part);
        }
        Ok(first)
    }

    #[cold]
    fn not_a_list(&mut self, destructure: &Destructure, value: Value) -> Unwind {
        let found = value.type_of();
        let fault = Fault::new(
            Code::PatternMismatch,
            format!("cannot take {} apart: it is not a list", self.machine.a_type(found)),
        )
        .label(Part::Whole, self.machine.this_is(value))
        .because(Cause::NotAList { found });
        self.fail(fault, &destructure.value)
    }
}

/// The error for a list of this length, unless the pattern fits it.
#[inline]
pub fn wrong_length(destructure: &Destructure, length: usize) -> Option<Diag> {
    let needed = destructure.targets.len() - usize::from(destructure.rest.is_some());
    if length == needed || length > needed && destructure.rest.is_some() {
        return None;
    }
    let at_least = if destructure.rest.is_some() { "at least " } else { "" };
    let wanted = format!("{at_least}{}", words::count(needed, "item"));
    let help = match length > needed {
        true => "end the pattern with `rest...` to take the other items",
        false => "test the length first, or read an item that may be missing with `get(list, index)`",
    };
    let diag = Diag::new(Code::PatternMismatch, format!("expected a list of {wanted}, found one of {length}"));
    Some(diag.label(destructure.pattern, format!("this takes {wanted}")).help(help))
}
