//! An interpreter for NTLang, a calculator for bases and bits that grows into a scripting
//! language, and for Let, Cell and MiniJava.
//!
//! ```
//! use ntlang::{Interpreter, Options, ReportFormat, Value};
//!
//! let mut interpreter = Interpreter::new(&Options::default());
//! let mut output = Vec::new();
//!
//! let value = interpreter.run("demo", "x = 0xF0\nprint(x, 2, 8)\nx[7:4]", &mut output);
//! assert_eq!(value.unwrap(), Value::Integer(15));
//! assert_eq!(output, b"0b11110000\n");
//!
//! let errors = interpreter.run("demo", "x / 0", &mut output).unwrap_err();
//! assert_eq!(errors[0].code(), "E0305");
//! assert_eq!(errors[0].to_string(), "demo:1:5: error[E0305]: division by zero");
//! assert!(errors[0].render(ReportFormat::Human).contains("this is 0"));
//! ```
//!
//! The library never prints or exits: it is handed its input and output. A script can still read
//! files, with `read_text` and `read_bytes`.

mod ast;
mod builtins;
mod check;
mod diagnostics;
mod eval;
mod inspect;
mod interpreter;
mod language;
mod options;
mod prepare;
mod resolve;
mod runtime;
mod session;
mod simplify;
mod source;
mod stack;
mod syntax;

pub use ast::Word;
pub use diagnostics::{Diagnostic, ReportFormat, Severity};
pub use interpreter::{Interpreter, Value};
pub use language::Language;
pub use options::Options;
pub use runtime::{Base, Signedness, Width};
pub use source::Position;
pub use syntax::Precedence;

/// What the `ntlang` command and this package's tests need beyond the API. It changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::diagnostics::{Code, Problem, words};
    pub use crate::inspect::{Detail, Format, Inspection, Section, completions, describe_globals, trace};
    pub use crate::language::Echo;
    pub use crate::runtime::{Collection, Io, Presentation, output_failed};
    pub use crate::session::{Ending, Purpose, Reports, Session, source_limit};
    pub use crate::source::{MAX_SOURCE_BYTES, SourceFile, decode};
    pub use crate::syntax::TokenKind;
}
