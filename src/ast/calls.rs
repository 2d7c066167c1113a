//! Functions and calls.

use super::{Expr, Kind, Name};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Function {
    /// The name that a backtrace shows.
    pub name: Option<Name>,
    pub parameters: Vec<Name>,
    pub optional: OptionalParameters<Expr>,
    pub body: Vec<Expr>,
    pub kind: FunctionKind,
    /// The source from `fn` to the end of the parameters, which a diagnostic marks to show this function.
    pub heading: Span,
}

/// What lets a call have fewer or more arguments than the function has parameters.
#[derive(Clone, Debug)]
pub struct OptionalParameters<E> {
    /// The defaults of the last parameters before any rest parameter. Each is a literal, or else a function that
    /// computes the value from as many of the earlier parameters as it takes.
    pub defaults: Vec<E>,
    /// Whether the last parameter collects the remaining arguments in a list, as `parts...` does.
    pub has_rest: bool,
}

impl<E> Default for OptionalParameters<E> {
    fn default() -> Self {
        Self { defaults: Vec::new(), has_rest: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    Function,
    /// A block that a grammar's own form passes to a function. It has no `this` or `return` of its own.
    FormBlock,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Expr,
    pub arguments: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub passing: Passing,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    /// `f(1)`
    Positional,
    /// `f(fill: 0)`
    Named(Name),
    /// `f(items...)`
    Spread,
    /// `assert(a == b)`: a comparison whose operands are shown if the call fails.
    Compared,
}

/// A function with no parameters that is called right where it is written. A backtrace shows it as a call.
#[derive(Clone, Debug)]
pub struct InlineCall {
    pub body: Expr,
    pub step: Step,
}

/// How an [`InlineCall`] counts against the limit on a run's steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// It is one step, as any call is.
    Counted,
    /// It is the whole body of a loop, which has counted the step already.
    CountedByLoop,
}

impl Expr {
    /// The `xs` of `xs...`.
    pub fn spread_list(&self) -> Option<&Expr> {
        let Kind::Argument(argument) = &self.kind else { return None };
        (argument.passing == Passing::Spread).then_some(&argument.value)
    }
}
