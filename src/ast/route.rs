//! What the evaluator has worked out in advance about a node.

use crate::source::Span;

/// Which of the evaluator's specialised entry points a node takes. The default suits every node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Route {
    pub entry: u16,
    /// The slots and small integers in a simple node, packed so that they take one load.
    pub digest: i64,
}

impl Route {
    pub const ENTRIES: usize = 1 << ENTRY_BITS;
}

const ENTRY_BITS: u32 = 10;
const LENGTH_MASK: u64 = (1 << 24) - 1;

/// A node's span and its route.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// From the top: 30 bits of start, 24 of length, and the entry. Apart, they would make every node a quarter larger.
    packed: u64,
    digest: i64,
}

impl Header {
    pub fn new(span: Span, Route { entry, digest }: Route) -> Self {
        let length = u64::from(span.end.saturating_sub(span.start)).min(LENGTH_MASK);
        Self { packed: u64::from(span.start) << 34 | length << ENTRY_BITS | u64::from(entry), digest }
    }

    pub fn span(self) -> Span {
        let start = (self.packed >> 34) as u32;
        Span { start, end: start + (self.packed >> ENTRY_BITS & LENGTH_MASK) as u32 }
    }

    #[inline(always)]
    pub fn route(self) -> Route {
        Route { entry: self.packed as u16 % Route::ENTRIES as u16, digest: self.digest }
    }
}
