//! The header of a node: its span, and what the evaluator has worked out about it in advance.

use crate::source::Span;

/// How the evaluator runs a node. The default is the plain visitor, which suits every node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Specialisation {
    /// The position of the node's handler in the evaluator's table.
    pub handler: u16,
    /// The slots and small integers in a simple node, packed so that they take one load.
    pub packed: i64,
    /// Whether running the node may call a grammar's hook, which can do anything that a call can.
    pub may_call_hooks: bool,
}

impl Specialisation {
    pub const MAX_HANDLERS: usize = 1 << HANDLER_BITS;
}

const HANDLER_BITS: u32 = 9;
const LENGTH_SHIFT: u32 = HANDLER_BITS + 1;
const LENGTH_BITS: u32 = 24;
const LENGTH_MASK: u64 = (1 << LENGTH_BITS) - 1;
const START_SHIFT: u32 = LENGTH_BITS + LENGTH_SHIFT;

/// A node's span and its [`Specialisation`].
#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// From the top: 30 bits for the span's start, 24 for its length, 1 for hooks, and 9 for the handler. As
    /// separate fields they would make every node a quarter larger.
    span_and_handler: u64,
    packed: i64,
}

impl Header {
    pub fn new(span: Span, Specialisation { handler, packed, may_call_hooks }: Specialisation) -> Self {
        let length = u64::from(span.end.saturating_sub(span.start)).min(LENGTH_MASK);
        Self {
            span_and_handler: u64::from(span.start) << START_SHIFT
                | length << LENGTH_SHIFT
                | u64::from(may_call_hooks) << HANDLER_BITS
                | u64::from(handler),
            packed,
        }
    }

    pub fn span(self) -> Span {
        let start = (self.span_and_handler >> START_SHIFT) as u32;
        Span { start, end: start + (self.span_and_handler >> LENGTH_SHIFT & LENGTH_MASK) as u32 }
    }

    #[inline(always)]
    pub fn specialisation(self) -> Specialisation {
        Specialisation {
            handler: self.span_and_handler as u16 % Specialisation::MAX_HANDLERS as u16,
            packed: self.packed,
            may_call_hooks: self.span_and_handler >> HANDLER_BITS & 1 == 1,
        }
    }
}

/// Where an operator is written, in six bytes so that it fits inside its node.
/// Diagnostics quote the source here, and so follow a grammar that respells the operator.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed(2))]
pub struct OperatorSpan {
    start: u32,
    length: u16,
}

impl From<Span> for OperatorSpan {
    fn from(span: Span) -> Self {
        Self { start: span.start, length: u16::try_from(span.end - span.start).unwrap_or(u16::MAX) }
    }
}

impl OperatorSpan {
    pub fn span(self) -> Span {
        Span { start: self.start, end: self.start + u32::from(self.length) }
    }
}
