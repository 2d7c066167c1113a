//! Operators. Where languages differ, they have different operators.

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Complement,
    Not,
    IsZero,
    ToReal,
    /// Truncates toward zero and saturates, as a Java cast does.
    ToInt,
    Length,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    /// Adds numbers, and joins strings or lists.
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    ShiftLeft,
    ShiftRight,
    ShiftArithmetic,
    BitAnd,
    BitXor,
    BitOr,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Range,
    /// Adds numbers and nothing else.
    AddNumbers,
    /// Gives an infinity or NaN where `Divide` fails.
    DivideIeee,
    RemainderIeee,
    /// Compares lists by identity, where `Equal` compares their content.
    Same,
    NotSame,
}

impl BinaryOp {
    pub fn is_comparison(self) -> bool {
        use BinaryOp::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Same | NotSame)
    }
}

/// The operators that may skip their right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogicalOp {
    And,
    Or,
}

/// Where an operator is written, in six bytes so that it fits inside its node.
/// Diagnostics quote the source here, and so follow a grammar that respells the operator.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed(2))]
pub struct Sign {
    start: u32,
    length: u16,
}

impl From<Span> for Sign {
    fn from(span: Span) -> Self {
        Self { start: span.start, length: u16::try_from(span.end - span.start).unwrap_or(u16::MAX) }
    }
}

impl Sign {
    pub fn span(self) -> Span {
        Span { start: self.start, end: self.start + u32::from(self.length) }
    }
}
