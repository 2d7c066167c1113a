//! The fast paths for bits and bit fields.

use super::operands::{ElementOrBit, Int, Operand, Simple, Variable};
use crate::eval::bit_fields::BitField;
use crate::eval::{Evaluator, Flow, Mode};
use crate::ir::{Assign, Expr, Kind, Update};
use crate::runtime::Value;

impl<M: Mode> Evaluator<'_, M> {
    #[inline(always)]
    pub(super) fn element_or_bit(&mut self, node: &Expr) -> Flow {
        match ElementOrBit::peek(self, node) {
            Some(value) => Ok(value),
            None => self.index::<Variable, Int>(node),
        }
    }

    #[inline(always)]
    fn field_between<End: Operand>(&self, high: &Expr, low: &Expr) -> Option<BitField> {
        let (Value::Int(high), Value::Int(low)) = (End::peek(self, high)?, End::peek(self, low)?) else { return None };
        BitField::within(high, low, self.machine.word)
    }

    /// For a target such as `x[7:4]`, returns the variable, the field and the field's present value.
    #[inline(always)]
    fn bits_of_variable<'n>(&mut self, target: &'n Expr) -> Option<(&'n Expr, BitField, Value)> {
        let (variable, field) = match &target.kind {
            Kind::Index(pair) if Simple::fits(&pair[1]) => {
                (&pair[0], self.field_between::<Simple>(&pair[1], &pair[1])?)
            }
            Kind::Bits(parts) if parts[1..].iter().all(Int::fits) => {
                (&parts[0], self.field_between::<Int>(&parts[1], &parts[2])?)
            }
            _ => return None,
        };
        let whole = self.slot_of(variable)?.get();
        Some((variable, field, field.extract_small(whole, self.machine.word)?))
    }

    #[inline(always)]
    fn set_bits(&mut self, variable: &Expr, field: BitField, value: Value, source: &Expr) -> Flow<()> {
        let word = self.machine.word;
        if let Some(whole) = self.slot_of(variable)
            && let Some(new) = field.insert_small(value, whole.get(), word)
        {
            whole.set(new);
            return Ok(());
        }
        self.store_bits(variable, field, value, source)
    }

    #[inline(never)]
    pub(super) fn assign_bits(&mut self, node: &Expr, assign: &Assign) -> Flow {
        let (variable, field, _) = or_visit!(self, node, self.bits_of_variable(&assign.target));
        let value = try_flow!(self.eval(&assign.value));
        self.set_bits(variable, field, value, &assign.value).map(|()| value)
    }

    #[inline(never)]
    pub(super) fn update_bits(&mut self, node: &Expr, update: &Update) -> Flow {
        let target = self.bits_of_variable(&update.target).filter(|_| update.conversion.is_none());
        let (variable, field, old) = or_visit!(self, node, target);
        let new = try_flow!(self.updated(node, update, old));
        self.set_bits(variable, field, new, node).map(|()| update.result.pick(old, new))
    }
}
