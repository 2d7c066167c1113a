//! The reasons that a run stops early.

use std::io;

use super::Value;
use crate::diagnostics::{Code, Diag, words};
use crate::source::Span;

/// A place in the node being evaluated. Operators and built-ins do not know the source, so they
/// label these, and the evaluator turns them into spans.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    Whole,
    /// The operator, the function called, or the field's name.
    Operator,
    /// An operand or argument, from 0.
    Operand(usize),
    /// From the end of the first operand to the start of the second.
    Between,
    /// The arguments after the first so many, with the comma before them.
    Surplus(usize),
}

pub type Fault = Diag<Part>;

pub enum Halt {
    Fault(Fault),
    Error(Diag),
    /// The program called `exit`.
    Exit(u8),
    Interrupted,
    /// Nobody is reading the output any more.
    OutputClosed,
}

pub type Outcome<T = Value> = Result<T, Box<Halt>>;

impl From<Fault> for Box<Halt> {
    fn from(fault: Fault) -> Self {
        Box::new(Halt::Fault(fault))
    }
}

impl From<Diag> for Box<Halt> {
    fn from(diag: Diag) -> Self {
        Box::new(Halt::Error(diag))
    }
}

pub fn output_failed(error: &io::Error) -> Diag {
    Diag::new(Code::OutputFailed, format!("cannot write the output: {}", words::cause(error)))
        .help("check where the output is sent, and that there is room for it")
}

/// The diagnostic on trying to `act` on the world, when the caller has not allowed that.
pub fn denied<P>(act: &str, place: P) -> Diag<P> {
    Diag::new(Code::Denied, format!("this script is not allowed to {act}"))
        .label(place, "denied")
        .help("that is up to whoever runs it: the flag `--no-files`, or the `Options` of a program that embeds ntlang")
}

impl Halt {
    /// With any fault that it has put at `place`, for lack of a node.
    pub fn map_places(self: Box<Self>, place: Span) -> Box<Halt> {
        if let Halt::Fault(fault) = *self { fault.map_places(|_| place).into() } else { self }
    }

    pub fn from_output(error: io::Error) -> Box<Halt> {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Box::new(Halt::OutputClosed)
        } else {
            output_failed(&error).into()
        }
    }
}
