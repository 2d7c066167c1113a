//! Finds the arm of a `match` that matches a value.

use std::cmp::Ordering;

use super::{Evaluator, Flow, Mode, Unwind};
use crate::diagnostics::Code;
use crate::ir::{Arm, Expr, Kind, Match, Test};
use crate::runtime::{Fault, IntFormat, Part, Radix, Type, Value};

impl<M: Mode> Evaluator<'_, M> {
    #[inline(never)]
    pub(super) fn run_arm_for(&mut self, subject: Value, choice: &Match) -> Flow {
        let arm = self.arm_for(subject, choice)?;
        self.eval(&arm.body)
    }

    #[inline(always)]
    fn arm_for<'n>(&mut self, subject: Value, choice: &'n Match) -> Flow<&'n Arm> {
        let word = self.machine.word;
        for arm in &choice.arms {
            for pattern in &arm.patterns {
                let is_match = match (&pattern.test, subject) {
                    (Test::Any, _) => true,
                    (Test::Equal(literal), Value::Int(number)) if let Kind::Int(wanted) = literal.kind => {
                        number == wanted
                    }
                    (Test::Equal(literal), Value::String(text))
                        if let Kind::Text(wanted) = literal.kind
                            && text.is_short() =>
                    {
                        self.machine.literal(wanted) == subject
                    }
                    (&Test::Bits { bits, free }, Value::Int(number)) => word.pattern(number) & !free == bits,
                    (test, _) => self.passes(subject, test)?,
                };
                if is_match {
                    return Ok(arm);
                }
            }
        }
        Err(self.no_arm(subject, choice))
    }

    /// The slow path of a pattern test. A value of another type does not match, and is not an error.
    #[inline(never)]
    fn passes(&mut self, subject: Value, test: &Test) -> Flow<bool> {
        let order = |this: &mut Self, end| this.literal(end, subject).map(|end| this.machine.order(subject, end));
        Ok(match test {
            Test::Equal(literal) => {
                let wanted = self.literal(literal, subject)?;
                self.check(self.machine.equal(subject, wanted), literal)?
            }
            Test::Between(ends) => {
                order(self, &ends[0])?.is_some_and(Ordering::is_ge)
                    && order(self, &ends[1])?.is_some_and(Ordering::is_lt)
            }
            Test::WideBits(masks) => {
                self.machine.integer(subject).is_some_and(|number| &*number & !&masks[1] == masks[0])
            }
            Test::Any => true,
            // `arm_for` has tested the integers that fit in 64 bits.
            Test::Bits { .. } => false,
        })
    }

    /// Evaluates a pattern's literal or constant, which may allocate, while the subject is rooted.
    fn literal(&mut self, literal: &Expr, rooted: Value) -> Flow {
        self.machine.stack.push(rooted);
        let value = self.dispatch(literal)?;
        self.machine.stack.pop();
        Ok(value)
    }

    #[cold]
    #[inline(never)]
    fn no_arm(&mut self, subject: Value, choice: &Match) -> Unwind {
        let mut shown = self.machine.shown(subject);
        if subject.type_of() == Type::Integer {
            shown += &format!(
                " ({})",
                self.machine.preview(subject, IntFormat { base: Radix::Hexadecimal, ..IntFormat::PLAIN })
            );
        }
        let fault = Fault::new(Code::NoArm, format!("no arm matches {shown}"))
            .label(Part::Whole, self.machine.this_is(subject))
            .help("add an arm for it, or a last arm `_ => ...` for all the rest");
        self.fail(fault, &choice.subject)
    }
}
