//! What the evaluator has worked out in advance about a node.

use crate::source::Span;

/// Which of the evaluator's specialised entry points a node takes. The default suits every node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Specialisation {
    pub handler: u16,
    /// The slots and small integers in a simple node, packed so that they take one load.
    pub packed: i64,
}

impl Specialisation {
    pub const MAX_HANDLERS: usize = 1 << HANDLER_BITS;
}

const HANDLER_BITS: u32 = 10;
const LENGTH_MASK: u64 = (1 << 24) - 1;

/// A node's span and its route.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// From the top: 30 bits of start, 24 of length, and the entry. Apart, they would make every node a quarter larger.
    span_and_handler: u64,
    packed: i64,
}

impl Header {
    pub fn new(span: Span, Specialisation { handler, packed }: Specialisation) -> Self {
        let length = u64::from(span.end.saturating_sub(span.start)).min(LENGTH_MASK);
        Self { span_and_handler: u64::from(span.start) << 34 | length << HANDLER_BITS | u64::from(handler), packed }
    }

    pub fn span(self) -> Span {
        let start = (self.span_and_handler >> 34) as u32;
        Span { start, end: start + (self.span_and_handler >> HANDLER_BITS & LENGTH_MASK) as u32 }
    }

    #[inline(always)]
    pub fn specialisation(self) -> Specialisation {
        Specialisation {
            handler: self.span_and_handler as u16 % Specialisation::MAX_HANDLERS as u16,
            packed: self.packed,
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
