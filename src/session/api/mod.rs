//! The library's public API.

mod convert;
mod embedding;
mod error;
mod functions;
mod interpreter;
mod marshal;
mod supplied;
mod value;

pub use convert::{Arguments, FromValue, IntoValue, Mismatch};
pub use embedding::{Script, Stopper};
pub use error::Error;
pub use functions::{HostFunction, HostResult};
pub use interpreter::Interpreter;
pub use value::Value;
