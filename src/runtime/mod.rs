//! Values, the heap that holds them, and the machine state that built-ins work on.

mod arena;
mod containers;
mod cursor;
mod display;
mod equality;
mod format;
mod halt;
mod heap;
mod machine;
mod map;
mod names;
mod native;
mod scopes;
mod text;
mod value;
mod vocabulary;

pub use display::Quoting;
pub use format::{Base, IntFormat, Presentation, Signedness, Width};
pub use halt::{Fault, Halt, Outcome, Part, output_failed};
pub use heap::{Collection, List};
pub use machine::{Io, Limits, Machine, Memory, Settings};
pub use names::{NameUse, unknown_name};
pub use native::{Args, Builtin, Caller, Library, Native};
pub use scopes::Scope;
pub use text::Text;
pub use value::{BuiltinId, Closure, Handle, Type, Value};
pub use vocabulary::Vocabulary;
