//! Operators. Where languages differ, they have different operators.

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
    /// The negative literal in `xs[-1]`. The left operand is the container. For a list or string, the result is the
    /// index that counts back from its end. For anything else, it is the literal.
    FromEnd,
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
