//! The arms of a `match`.

use dashu_int::IBig;

use super::Expr;
use crate::arithmetic::to_index;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Match {
    pub subject: Expr,
    pub arms: Vec<Arm>,
    /// For each small integer, the arm that it fits, where that is known without a test. The optimiser fills it.
    pub table: Vec<u32>,
}

impl Match {
    /// The table entry for an integer whose arm must be found by testing the patterns.
    pub const UNDECIDED: u32 = u32::MAX;

    #[inline(always)]
    pub fn tabled_arm(&self, subject: i64) -> Option<&Arm> {
        self.arms.get(*self.table.get(to_index(subject))? as usize)
    }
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

/// The nodes in a test are literals, which no pass needs to visit, and named constants.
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
    /// The `bits` and `free` masks, for an exact integer of 64 bits or more.
    WideBits(Box<[IBig; 2]>),
}

impl Arm {
    pub fn heading(&self) -> Span {
        self.patterns.iter().map(|pattern| pattern.span).reduce(Span::to).unwrap_or_default()
    }
}
