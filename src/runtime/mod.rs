//! Values, the heap that holds them, and the machine state that built-ins work on.

mod arena;
mod arguments;
mod bits_view;
mod builtin;
mod caught;
mod containers;
mod cursor;
mod deque;
mod display;
mod equality;
mod errors;
mod floats;
mod format;
mod frames;
mod halt;
mod handle;
mod heap;
mod hosted;
mod instances;
mod integers;
mod library;
mod list;
mod machine;
mod map;
mod map_loops;
mod memory;
mod names;
mod ordering;
mod partial;
mod progression;
mod reachable;
mod rewrap;
mod scopes;
mod settings;
mod signature;
mod site;
mod static_type;
mod string;
mod string_heap;
mod userdata;
mod value;
mod vocabulary;

pub use bits_view::{Presentation, table as bits_table};
pub use builtin::{Args, ArgumentUse, Builtin, Caller, Native};
pub use cursor::Cursor;
pub use display::Quoting;
pub use errors::{ArgumentOrder, Cause, Circumstances, Fault, NameUse, Receiver, RuntimeError, unknown_name};
pub use floats::Float;
pub use format::{IntFormat, Radix, Signedness, checked_width};
pub use frames::{FRAME_SLOTS, Frame as CallFrame, Segment};
pub use halt::{Halt, Outcome, denied, output_failed};
pub use handle::{ListId, MapId, PartialId, RangeId, Scope};
pub use heap::{Collection, Heap};
pub use hosted::Hosted;
pub use instances::{BoundMethod, ScriptClass};
pub use integers::{Counter, USE_BIG, integer_limit};
pub use library::{Library, Module};
pub use list::{Items, List};
pub use machine::{PIECE, write_pieces};
pub use map::Key;
pub use memory::Memory;
pub use progression::Progression;
pub use settings::{Limits, Settings};
pub use signature::Signature;
pub use site::{Construct, Part, Site};
pub use static_type::StaticType;
pub use string::{Str, StringRef};
pub use userdata::{Binding, Class, Record, Stream};
pub use value::{BuiltinId, Closure, Type, UserdataId, Value};
pub use vocabulary::Vocabulary;

use crate::arithmetic::Integers;
use crate::host::Host;
use crate::ids::Symbol;
use crate::program::Program;
use crate::source::LineReader;

/// The state of a run. Each file in this folder adds the methods for its own subject.
pub struct Machine<'a> {
    pub memory: Memory,
    pub frames: frames::Frames<'a>,
    /// Arguments, and the other temporaries that must stay alive.
    pub stack: Vec<Value>,
    /// The innermost heap scope.
    pub scope: Scope,
    pub word: Integers,
    pub program: &'a Program,
    pub library: &'a Library,
    pub settings: &'a Settings,
    pub host: Host<'a>,
    /// The variable that a built-in last assigned by name. The tracer takes it.
    pub changed_by_name: std::cell::Cell<Option<Symbol>>,
    /// A reusable buffer for strings on their way to the output or the heap.
    pub scratch: String,
    /// Reads the host's input.
    pub lines: LineReader,
    /// The native stack that has been charged so far.
    stack_bytes: usize,
}
