//! A node's span and its route, packed into one word.

use crate::source::Span;

/// Which of the evaluator's specialised entry points a node takes. The default suits every node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Route(pub u16);

impl Route {
    pub const COUNT: usize = 1 << 9;
}

/// From the top: 30 bits of start, 25 of length, and 9 of route. A separate field for the route
/// would make every node a third larger.
#[derive(Clone, Copy, Debug)]
pub struct Header(u64);

const LENGTH_MASK: u64 = (1 << 25) - 1;

impl Header {
    pub fn new(span: Span, route: Route) -> Self {
        let length = u64::from(span.end.saturating_sub(span.start)).min(LENGTH_MASK);
        Self(u64::from(span.start) << 34 | length << 9 | u64::from(route.0))
    }

    pub fn span(self) -> Span {
        let start = (self.0 >> 34) as u32;
        Span { start, end: start + (self.0 >> 9 & LENGTH_MASK) as u32 }
    }

    #[inline(always)]
    pub fn route(self) -> Route {
        Route(self.0 as u16 % Route::COUNT as u16)
    }
}
