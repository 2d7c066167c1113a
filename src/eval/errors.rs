//! Puts run-time errors in their place in the source. All of this is off the hot path.

use super::{Evaluator, Flow, Mode, Unwind, Unwinding};
use crate::ast::BinaryOp;
use crate::diagnostics::{Change, Code, Diag, Frame};
use crate::ir::{Expr, Function, FunctionKind, Kind};
use crate::runtime::{Fault, Halt, Outcome, Part, Type, Value};
use crate::source::Span;

pub const SHIFT_OR_COMPARISON: &str =
    "`>-` is the arithmetic shift; to compare with a negative number, put a space in it, as in `> -1`";

pub fn is_arithmetic_shift(node: &Expr) -> bool {
    matches!(node.unguarded().kind, Kind::Binary(BinaryOp::ShiftArithmetic, ..))
}

/// Turns the parts that a fault names into the spans of those parts of `node`.
pub fn place_fault(mut fault: Fault, node: &Expr) -> Diag {
    // The sign of an operator that a template wrote is in the grammar.
    let is_here = |part, span| !matches!(part, Part::Operator) || node.span().contains(span);
    let place = |part| span_of(part, node.unguarded()).filter(|&span| is_here(part, span));
    let has_place = |change: &Change<Part>| matches!(change.place, Part::Whole) || place(change.place).is_some();
    fault.suggestions.retain(|suggestion| suggestion.changes.iter().all(has_place));
    fault.map_places(|part| place(part).unwrap_or(node.span()))
}

pub(super) fn span_of(part: Part, node: &Expr) -> Option<Span> {
    match (part, &node.kind) {
        (Part::Whole, _) => None,
        (Part::Operator, Kind::Binary(_, sign, _) | Kind::Logical(_, sign, _)) => Some(sign.span()),
        (Part::Operator, Kind::Update(update)) => Some(update.sign),
        (Part::Operator, Kind::Call(call)) => Some(call.callee.span()),
        (Part::Operator, Kind::Invoke(invoke)) => Some(invoke.method.span),
        (Part::Operator, Kind::Field(field)) => Some(field.name.span),
        (Part::Operator, Kind::Member(member)) => Some(member.name.span),
        (Part::Operator, _) => None,
        (Part::Between, Kind::Binary(_, _, pair)) => {
            Some(Span { start: pair[0].span().end, end: pair[1].span().start })
        }
        (Part::Surplus(kept), Kind::Call(call)) => {
            let first = call.arguments.get(kept)?.span().start;
            let start = kept.checked_sub(1).map_or(first, |last| call.arguments[last].span().end);
            Some(Span { start, end: node.span().end - 1 })
        }
        (Part::Between | Part::Surplus(_), _) => None,
        (Part::Operand(index), Kind::Call(call)) => Some(call.arguments.get(index)?.span()),
        (Part::Operand(index), other) => {
            let mut spans = Vec::new();
            other.for_each_child(|child| spans.push(child.span()));
            spans.get(index).copied()
        }
    }
}

impl<M: Mode> Evaluator<'_, M> {
    #[cold]
    #[inline(never)]
    pub(super) fn stop(&mut self, halt: Box<Halt>) -> Unwind {
        self.unwinding = Unwinding::Halt;
        self.halt = Some(halt);
        Unwind
    }

    /// Stops with an error in `node`.
    #[cold]
    #[inline(never)]
    pub(super) fn fail(&mut self, halt: impl Into<Box<Halt>>, node: &Expr) -> Unwind {
        match *halt.into() {
            Halt::Fault(fault) => self.stop(self.machine.with_mistaken_empty(place_fault(fault, node)).into()),
            other => self.stop(Box::new(other)),
        }
    }

    /// The result of an operation that was done for `node`.
    #[inline(always)]
    pub(super) fn check<T>(&mut self, outcome: Outcome<T>, node: &Expr) -> Flow<T> {
        outcome.map_err(|halt| self.fail(halt, node))
    }

    /// Backtraces are built as an error passes each call, so calls that succeed pay nothing.
    #[cold]
    #[inline(never)]
    pub(super) fn add_frame(&mut self, function: Option<&Function>, call: &Expr) {
        if let Some(Halt::Error(diag)) = self.halt.as_deref_mut() {
            let function =
                match function.map_or((None, FunctionKind::Function), |function| (function.name, function.origin)) {
                    (Some(name), _) => self.machine.program.name(name.symbol),
                    (None, FunctionKind::Function) => "a function with no name",
                    (None, FunctionKind::FormBlock) => "a block",
                };
            diag.frames.push(Frame::call(function, call.span()));
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn not_a_bool(&mut self, value: Value, condition: &Expr) -> Unwind {
        let machine = &self.machine;
        let help = if is_arithmetic_shift(condition) {
            SHIFT_OR_COMPARISON
        } else {
            machine.library.vocabulary.condition_help
        };
        let message = format!(
            "a condition must be {}, but this is {}",
            machine.a_type(Type::Bool),
            machine.a_type(value.type_of())
        );
        let fault = Fault::new(Code::NotABool, message).label(Part::Whole, machine.this_is(value)).help(help);
        let guess = match is_arithmetic_shift(condition) {
            true => vec![Change::replace(Part::Operator, "> -")],
            false => (machine.library.vocabulary.condition_guess)(value.type_of()),
        };
        self.fail(fault.guess(guess), condition)
    }
}
