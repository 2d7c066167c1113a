//! The reasons that a run stops early.

use std::io;

use super::{Fault, Part, RuntimeError, Value};
use crate::diagnostics::{Code, Diag, words};
use crate::source::Span;

pub enum Halt {
    Fault(Fault),
    Error(RuntimeError),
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

impl From<RuntimeError> for Box<Halt> {
    fn from(error: RuntimeError) -> Self {
        Box::new(Halt::Error(error))
    }
}

impl From<Diag> for Box<Halt> {
    fn from(diag: Diag) -> Self {
        RuntimeError::from(diag).into()
    }
}

pub fn output_failed(error: &io::Error) -> Diag {
    Diag::new(Code::OutputFailed, format!("cannot write the output: {}", words::cause(error)))
        .help("check where the output is sent, and that there is room for it")
}

/// The error for trying to `act` on the world, when the caller has not allowed that.
pub fn denied(act: &str, part: Part) -> Fault {
    Fault::new(Code::Denied, format!("this script is not allowed to {act}"))
        .label(part, "denied")
        .help("that is up to whoever runs it: the flag `--no-files`, or the `Options` of a program that embeds ntlang")
}

impl Halt {
    /// Places a fault at `place`, for lack of a node. Any other halt stays as it is.
    pub fn at_span(self: Box<Self>, place: Span) -> Box<Halt> {
        if let Halt::Fault(fault) = *self { fault.at_span(place).into() } else { self }
    }

    pub fn from_output(error: io::Error) -> Box<Halt> {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Box::new(Halt::OutputClosed)
        } else {
            output_failed(&error).into()
        }
    }
}
