//! The arms of a `match`.

use dashu_int::IBig;

use super::Expr;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Match {
    pub subject: Expr,
    pub arms: Vec<Arm>,
    /// For each small integer, how many of the first arms cannot fit it. A lowering leaves it empty.
    pub skipped: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct Arm {
    /// There is at least one.
    pub patterns: Vec<Pattern>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub test: Test,
    pub span: Span,
}

/// The nodes in a test are literals, which no pass needs to visit.
#[derive(Clone, Debug)]
pub enum Test {
    Any,
    Equal(Expr),
    /// From the first, up to but not including the second.
    Between(Box<[Expr; 2]>),
    /// An integer whose bits are `bits`, apart from those that are `free`.
    Bits {
        bits: u64,
        free: u64,
    },
    /// The same, for an exact integer of 64 bits or more.
    WideBits(Box<[IBig; 2]>),
}

impl Arm {
    pub fn heading(&self) -> Span {
        self.patterns.iter().map(|pattern| pattern.span).reduce(Span::to).unwrap_or_default()
    }
}
