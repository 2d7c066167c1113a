//! `match` and its patterns.

use dashu_int::IBig;

use super::Expr;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Match {
    pub subject: Expr,
    pub arms: Vec<Arm>,
}

/// `1, 2 => "small"`
#[derive(Clone, Debug)]
pub struct Arm {
    /// An arm has at least one pattern.
    pub patterns: Vec<Pattern>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

/// The expressions in a pattern are literals and named constants.
#[derive(Clone, Debug)]
pub enum PatternKind {
    /// `_`
    Any,
    /// `42`
    Equal(Expr),
    /// `0..10`, which leaves out its end.
    Range { start: Expr, end: Expr },
    /// `0b10??`. Each `?` is a 0 in `bits` and a 1 in `free`.
    Bits { bits: IBig, free: IBig },
}
