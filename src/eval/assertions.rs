//! A call such as `assert(a == b)`, whose error shows the two values that were compared.

use super::{Evaluator, Flow, Mode};
use crate::diagnostics::{Code, Diag};
use crate::ir::{Call, Expr, Kind};
use crate::runtime::{Halt, Machine, Value};
use crate::source::Span;

impl<M: Mode> Evaluator<'_, M> {
    /// The two operands stay on the stack, below the callee, until the call is over.
    pub(super) fn call_with_comparison(&mut self, node: &Expr, call: &Call) -> Flow {
        let (top, comparison) = (self.machine.stack.len(), &call.arguments[0]);
        self.machine.stack.extend([Value::None; 2]);
        let callee = self.eval_rooted(&call.callee)?;
        let verdict = match &comparison.kind {
            Kind::Binary(op, _, operands) => self.observed(comparison, |this| {
                this.machine.stack[top] = this.eval(&operands[0])?;
                this.machine.stack[top + 1] = this.eval(&operands[1])?;
                this.combine(comparison, *op, this.machine.stack[top], this.machine.stack[top + 1])
            })?,
            // The optimiser has folded it, so both sides are constants that can be read in the source.
            _ => self.eval(comparison)?,
        };
        self.machine.stack.push(verdict);
        self.push_all(&call.arguments[1..])?;
        let flow = self.call(callee, top + 2, node);
        if let (Err(_), Value::Builtin(_), Kind::Binary(_, op_span, _)) = (&flow, callee, &comparison.kind)
            && let Some(Halt::Error(error)) = self.halt.as_deref_mut()
            && error.diag.code == Code::Failed
        {
            let values = [self.machine.stack[top], self.machine.stack[top + 1]];
            show_operands(&mut error.diag, op_span.span(), values, &self.machine);
        }
        flow.and_then(|result| self.release(2, result))
    }
}

#[cold]
fn show_operands(diag: &mut Diag, op_span: Span, values: [Value; 2], machine: &Machine) {
    let [left, right] = values.map(|value| machine.shown(value));
    if let Some((_, label)) = diag.labels.first_mut() {
        *label = format!("this is false: {left} {} {right}", machine.program.sources.text(op_span)).into();
    }
    if let Some(difference) = first_difference(values, machine) {
        *diag = diag.clone().help(difference);
    }
}

/// Says where two strings or two lists first differ, if they are too long to see that at a glance.
fn first_difference(values: [Value; 2], machine: &Machine) -> Option<String> {
    const SHORT: usize = 12;
    let [left_length, right_length] = [machine.length(values[0])?, machine.length(values[1])?];
    let (index, [left, right]) = match values {
        _ if left_length.max(right_length) <= SHORT => return None,
        [Value::String(a), Value::String(b)] => {
            let texts = [machine.str(a), machine.str(b)];
            let index = texts[0].chars().zip(texts[1].chars()).take_while(|(a, b)| a == b).count();
            (index, texts.map(|text| format!("{:?}", String::from_iter(text.chars().skip(index).take(SHORT)))))
        }
        [Value::List(a), Value::List(b)] => {
            let pairs = machine.items(a).iter().zip(machine.items(b).iter());
            let index = pairs.take_while(|&(a, b)| machine.equal(a, b).unwrap_or(false)).count();
            (index, [a, b].map(|list| machine.items(list).at(index).map_or(String::new(), |item| machine.shown(item))))
        }
        _ => return None,
    };
    if index < left_length.min(right_length) {
        Some(format!("they first differ at index {index}, where the left has {left} and the right has {right}"))
    } else {
        (left_length != right_length)
            .then(|| format!("they agree until one ends: their lengths are {left_length} and {right_length}"))
    }
}
