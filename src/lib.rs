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
//! [`Interpreter`] can also give a script [functions](Interpreter::register) and [data](Interpreter::set),
//! [compile](Interpreter::compile) it once, [call](Interpreter::call) into it, and be [stopped](Stopper).
//!
//! The library never prints or exits: it is handed its input and output. By default a script can
//! read files, and can neither write them nor read the environment; see [`Options::files`].

#![warn(missing_docs)]
// Much of the engine's inside serves the views and the REPL alone.
#![cfg_attr(not(all(feature = "cli", feature = "modules")), allow(dead_code, unused_imports))]

mod arithmetic;
mod ast;
#[cfg(feature = "cli")]
mod cli;
mod diagnostics;
mod eval;
mod frontend;
mod host;
mod ids;
mod index;
#[cfg(feature = "cli")]
mod inspect;
mod ir;
mod languages;
#[cfg(feature = "cli")]
mod lsp;
mod parse;
mod passes;
mod program;
mod runtime;
mod session;
mod source;
mod stack;
mod suggest;

#[cfg(all(test, feature = "cli"))]
#[path = "../tests/engine/mod.rs"]
mod engine_tests;

/// The Rust in the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
#[doc = include_str!("../docs/errors.md")]
struct Manual;

pub use arithmetic::{Integers, UnknownWord};
#[cfg(feature = "cli")]
pub use cli::run_command;
pub use diagnostics::{Diagnostic, Edit, Fix, ReportFormat, Severity};
pub use host::FileAccess;
pub use languages::Language;
pub use parse::precedence::Precedence;
pub use runtime::{Radix, Signedness};
pub use session::api::{
    Arguments, Error, FromValue, HostFunction, HostResult, Interpreter, IntoValue, Mismatch, Script, Stopper, Value,
};
pub use session::{Base, Options, Width, Word};
pub use source::Position;
