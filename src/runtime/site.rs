//! Where a run-time error happened: the spans of the failing node and of its parts.

use crate::ast::BinaryOp;
use crate::diagnostics::Change;
use crate::ir::{Expr, Kind};
use crate::source::Span;

/// A part of the node being evaluated. Operators and built-ins do not know the source, so they label these.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    Whole,
    /// The operator, the function called, or the field's name.
    Operator,
    /// An operand or argument, from 0.
    Operand(usize),
    /// From the end of the first operand to the start of the second.
    Between,
    /// The arguments after the first so many, with the comma before them.
    Surplus(usize),
}

/// A summary of a node, which can outlive the tree.
#[derive(Clone)]
pub struct Site {
    pub whole: Located,
    /// If a grammar's template wrote the operator, this is in the grammar file.
    pub operator: Option<Span>,
    pub operands: Vec<Located>,
}

#[derive(Clone, Copy)]
pub struct Located {
    pub span: Span,
    pub construct: Construct,
}

/// The kinds of node that advice tells apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Construct {
    Binary(BinaryOp),
    Declaration,
    This,
    Other,
}

impl Located {
    fn of(node: &Expr) -> Self {
        let construct = match node.unguarded().kind {
            Kind::Binary(op, ..) => Construct::Binary(op),
            Kind::Declare(_) => Construct::Declaration,
            Kind::This(_) => Construct::This,
            _ => Construct::Other,
        };
        Self { span: node.span(), construct }
    }
}

impl Site {
    pub fn of(node: &Expr) -> Self {
        let kind = &node.unguarded().kind;
        let operator = match kind {
            Kind::Binary(_, operator, _) | Kind::Logical(_, operator, _) => Some(operator.span()),
            Kind::Update(update) => Some(update.op_span),
            Kind::Call(call) => Some(call.callee.span()),
            Kind::Invoke(invoke) => Some(invoke.method.span),
            Kind::Field(field) => Some(field.name.span),
            Kind::Member(member) => Some(member.name.span),
            _ => None,
        };
        let mut operands = Vec::new();
        match kind {
            Kind::Call(call) => operands.extend(call.arguments.iter().map(Located::of)),
            other => other.for_each_child(|child| operands.push(Located::of(child))),
        }
        Self { whole: Located::of(node), operator, operands }
    }

    /// A site with no parts.
    pub fn bare(span: Span) -> Self {
        Self { whole: Located { span, construct: Construct::Other }, operator: None, operands: Vec::new() }
    }

    pub fn span_of(&self, part: Part) -> Option<Span> {
        let whole = self.whole.span;
        let operand = |index: usize| self.operands.get(index).map(|operand| operand.span);
        match part {
            Part::Whole => Some(whole),
            Part::Operator => self.operator.filter(|&operator| whole.contains(operator)),
            Part::Operand(index) => operand(index),
            Part::Between => Some(Span { start: operand(0)?.end, end: operand(1)?.start }),
            Part::Surplus(0) => Some(Span { start: operand(0)?.start, end: whole.end - 1 }),
            Part::Surplus(kept) => operand(kept).and(Some(Span { start: operand(kept - 1)?.end, end: whole.end - 1 })),
        }
    }

    pub fn operand_is(&self, index: usize, construct: Construct) -> bool {
        self.operands.get(index).is_some_and(|operand| operand.construct == construct)
    }

    /// The changes with their parts turned into spans. There are none if the node lacks one of the parts.
    pub fn place(&self, changes: impl IntoIterator<Item = Change<Part>>) -> Vec<Change> {
        let place = |Change { place, side, text }| Some(Change { place: self.span_of(place)?, side, text });
        changes.into_iter().map(place).collect::<Option<_>>().unwrap_or_default()
    }
}
