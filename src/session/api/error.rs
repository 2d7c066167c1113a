//! The error type of the embedding API.

use std::fmt::{self, Display};

use miette::{LabeledSpan, SourceCode};

use crate::diagnostics::{Code, Diagnostic, ReportFormat};

/// The diagnostics that a call failed with. There is at least one.
///
/// The `Debug` form renders the diagnostics on their source, so `?` in `main` prints a readable error.
/// `Error` is also a [`miette::Diagnostic`].
///
/// ```
/// # use ntlang::{Interpreter, Options};
/// let mut interpreter = Interpreter::new(&Options::default());
/// let error = interpreter.compile("demo", "print(1").unwrap_err();
/// assert_eq!(error.reports()[0].code(), "E0102");
/// assert!(format!("{error:?}").contains("1 │ print(1"));
/// ```
#[derive(Clone)]
pub struct Error(Vec<Diagnostic>);

impl Error {
    /// The diagnostics, in source order.
    pub fn reports(&self) -> &[Diagnostic] {
        &self.0
    }

    /// Whether a [`Stopper`](crate::Stopper) was the cause.
    pub fn is_stopped(&self) -> bool {
        self.0.iter().any(|diagnostic| diagnostic.code() == Code::Stopped.id())
    }

    fn first(&self) -> Option<&dyn miette::Diagnostic> {
        self.0.first().map(|diagnostic| diagnostic as _)
    }
}

/// Lets `?` work on [`Interpreter::run`](crate::Interpreter::run) too.
impl From<Vec<Diagnostic>> for Error {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self(diagnostics)
    }
}

/// The short form of the first diagnostic.
impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.first().map_or(Ok(()), |first| Display::fmt(first, formatter))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let diagnostics: Vec<String> = self.0.iter().map(|diagnostic| diagnostic.render(ReportFormat::Human)).collect();
        formatter.write_str(diagnostics.join("\n").trim_end())
    }
}

impl std::error::Error for Error {}

impl miette::Diagnostic for Error {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        self.first()?.code()
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        self.first()?.help()
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.first()?.source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.first()?.labels()
    }

    fn related(&self) -> Option<Box<dyn Iterator<Item = &dyn miette::Diagnostic> + '_>> {
        Some(Box::new(self.0.iter().skip(1).map(|diagnostic| diagnostic as _)))
    }
}
