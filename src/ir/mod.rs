//! The intermediate representation: the resolved tree, which the evaluator visits.
//!
//! The resolver builds it from the [`ast`](crate::ast), where each kind of node has an example. This tree differs in
//! that every variable has its slot, and every block the [`Layout`] of its variables. The optimiser then rewrites it in
//! place, and is the only pass that makes [`Kind::Store`], [`Kind::StackGuard`], [`Inlined`] and a [`Specialisation`].

mod children;
mod constants;
mod field_cache;
mod header;
mod node;
mod pattern;
mod visitor;

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use dashu_int::IBig;

pub use field_cache::FieldCache;
pub use header::{OperatorSpan, Specialisation};
pub use node::NodeId;
pub use pattern::{Arm, Match, Pattern, Test};
pub use visitor::Visitor;

use crate::arithmetic::Integers;
use crate::ast::{BinaryOp, LogicalOp, UnaryOp};
// The parts that the two trees have in common.
pub use crate::ast::{Dispatch, FunctionKind, Name, OptionalParameters, Passing, Step, UpdateResult};
use crate::ids::{ClassKey, FunctionId, ShapeId, Symbol, TextId};
use crate::source::Span;
use header::Header;

/// A node and its place in the source.
#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    header: Header,
}

// A script of a million lines has ten million nodes, so each variant holds one pointer at most.
const _: () = assert!(size_of::<Expr>() <= 32);

/// What a node does.
#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Kind {
    None,
    Bool(bool),
    Int(i64),
    /// An exact integer that needs more than 64 bits.
    Big(Box<IBig>),
    Real(f64),
    Text(TextId),
    /// A string with expressions inside.
    Interpolation(Box<Items>),
    List(Box<Items>),
    /// Keys and values in turn.
    Map(Box<Items>),

    /// A variable of the top level, whose symbol is its slot.
    Global(Symbol),
    /// A variable in a slot of the running call's stack frame.
    Local(Symbol, u32),
    /// A variable in a scope on the heap.
    Captured(Symbol, Address),
    /// The scope of the running function, this many heap scopes out; `None` outside every function.
    This(Option<u32>),

    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, OperatorSpan, Box<[Expr; 2]>),
    Logical(LogicalOp, OperatorSpan, Box<[Expr; 2]>),
    /// `container[key]`.
    Index(Box<[Expr; 2]>),
    /// `integer[high:low]`.
    Bits(Box<[Expr; 3]>),
    Field(Box<Field>),
    Member(Box<Member>),

    Function(Rc<Function>),
    Call(Box<Call>),
    Invoke(Box<Invoke>),
    /// The body of a function with no name, run where it stands. It still counts as a call.
    InlineCall(Step, Box<Expr>),
    /// A new instance of a class.
    New(ShapeId),

    /// The object that stands for another file, which runs when it is first asked for.
    Import(Box<Import>),
    Declare(Box<Declare>),
    Assign(Box<Assign>),
    Update(Box<Update>),
    Destructure(Box<Destructure>),
    /// The part of the list that one target of a [`Destructure`] gets.
    Item,
    /// What a declaration or assignment of one of the first 256 locals is simplified to.
    Store(u8, Box<Expr>),

    Block(Box<Block>),
    Let(Box<Binder>),
    If(Box<If>),
    Match(Box<Match>),
    Try(Box<Try>),
    While(Box<While>),
    For(Box<Binder>),
    Break,
    Continue,
    Return(Option<Box<Expr>>),

    /// Evaluates its child. The optimiser puts one at intervals down a deep tree, so that the evaluator
    /// checks its native stack here instead of at every node.
    StackGuard(Box<Expr>),
}

/// The parts of a literal, in order.
#[derive(Clone, Debug)]
pub struct Items(pub Vec<Expr>);

/// A slot of the heap scope that is `hops` parents out from the current one.
#[derive(Clone, Copy, Debug)]
pub struct Address {
    pub hops: u32,
    pub slot: u32,
}

/// `object.name`, looked up when it runs.
#[derive(Clone, Debug)]
pub struct Field {
    pub object: Expr,
    pub name: Name,
    pub cache: FieldCache,
    /// The last class of userdata seen here, and where that keeps the field.
    pub userdata_cache: Cell<(ClassKey, FieldPlace)>,
}

/// Where userdata keeps a field.
#[derive(Clone, Copy, Debug)]
pub enum FieldPlace {
    /// One of its values.
    Value(u32),
    /// Some of its low 64 bits, which a shift to the left and then one to the right leave alone.
    UnsignedBits {
        left: u8,
        right: u8,
    },
    SignedBits {
        left: u8,
        right: u8,
    },
    /// Among the methods of its class, perhaps at this index.
    Method(u32),
    /// Nowhere: assigning to the field adds it.
    Absent,
}

/// `object.name`, with the slot that a type checker chose.
#[derive(Clone, Debug)]
pub struct Member {
    pub object: Expr,
    pub name: Name,
    pub slot: u32,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Option<Name>,
    /// The body, whose parameters are the function's.
    pub body: Block,
    pub optional: OptionalParameters<Expr>,
    /// The number of arguments that go straight into the parameters. No number does if there is a rest parameter.
    pub direct_count: usize,
    pub kind: FunctionKind,
    /// Where a diagnostic points to show this function.
    pub heading: Span,
    pub frame_size: u32,
    pub id: FunctionId,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Expr,
    pub arguments: Vec<Expr>,
    /// How each argument is passed. It is empty if they are all positional.
    pub passing: Box<[Passing]>,
    /// Whether it takes the place of the running call, as a proper tail call does.
    pub is_tail: bool,
    pub inlined: Option<Box<Inlined>>,
}

/// A call of a method of the first argument.
#[derive(Clone, Debug)]
pub struct Invoke {
    pub method: Name,
    pub choice: Dispatch,
    pub arguments: Vec<Expr>,
    pub inlined: Option<Box<Inlined>>,
}

/// A copy of the small function that a call is expected to reach, with its variables in the caller's frame.
/// The call means the same without it.
#[derive(Clone, Debug)]
pub struct Inlined {
    pub function: Function,
    /// The slot of each parameter. A slot outside `own_slots` is a local of the caller, passed as it is.
    pub parameter_slots: Vec<u32>,
    /// The positions of the arguments that must be evaluated into those slots.
    pub evaluated: Vec<usize>,
    pub own_slots: Range<u32>,
    /// Whether its body is one expression, with no variables and no `return`.
    pub is_expression: bool,
}

/// Binds a variable in the current scope.
#[derive(Clone, Debug)]
pub struct Declare {
    pub variable: Expr,
    pub value: Option<Expr>,
    pub hoisting: Hoisting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hoisting {
    InPlace,
    /// The variable is also bound when its block is entered, so that the whole block can use it.
    Hoisted,
}

#[derive(Clone, Debug)]
pub struct Assign {
    pub target: Expr,
    pub value: Expr,
    pub if_missing: IfMissing,
}

/// What assigning does to a global that does not exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfMissing {
    Create,
    Fail,
}

/// `target op= value`, which evaluates the parts of `target` once.
#[derive(Clone, Debug)]
pub struct Update {
    pub target: Expr,
    pub op: BinaryOp,
    pub op_span: Span,
    pub value: Expr,
    /// Applied to the result before it is stored.
    pub conversion: Option<UnaryOp>,
    pub result: UpdateResult,
}

#[derive(Clone, Debug)]
pub struct Destructure {
    pub value: Expr,
    pub targets: Vec<Expr>,
    pub rest: Option<usize>,
    pub pattern: Span,
}

/// Statements in a scope of their own. Its value is the last one's.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// Variables that are bound on entry, by a call, a loop or a `let`.
    pub parameters: Vec<Name>,
    pub statements: Vec<Expr>,
    pub layout: Layout,
}

#[derive(Clone, Debug)]
pub struct Import {
    /// The path as it is written.
    pub path: String,
    /// `None` if the file has not been loaded, as when an editor indexes a broken import.
    pub module: Option<Rc<Module>>,
}

/// A file with globals of its own.
#[derive(Debug)]
pub struct Module {
    pub name: String,
    pub script: Script,
    /// The shape of its object, whose fields are those globals.
    pub shape: ShapeId,
    /// A global that holds the object once the file has run.
    pub object: Symbol,
}

/// A resolved program that is ready to run.
#[derive(Debug)]
pub struct Script {
    pub body: Block,
    pub frame_size: u32,
    /// The functions that the script defines, inner ones first.
    pub functions: Vec<FunctionId>,
    /// Where its file starts.
    pub start: Span,
    /// The integer type that its `word` statement chooses.
    pub stated_word: Option<Integers>,
}

/// Where a block's variables live.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// The frame slot where the first parameter arrives.
    pub first_slot: u32,
    /// The scope to make on the heap, if the block needs one.
    pub shape: Option<ShapeId>,
    /// The frame slots of the parameters that move to the first slots of that scope.
    pub captured_parameters: Vec<u32>,
    pub hoisted: Vec<(Location, FunctionId)>,
}

/// Where a variable of the current block lives.
#[derive(Clone, Copy, Debug)]
pub enum Location {
    Frame(u32),
    Heap(u32),
    Global(Symbol),
}

/// A block with one parameter, and the expression that its values come from.
#[derive(Clone, Debug)]
pub struct Binder {
    pub source: Expr,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub struct If {
    pub condition: Expr,
    pub then: Expr,
    pub otherwise: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Try {
    pub attempt: Expr,
    /// The `catch` block. If it has a parameter, that receives the error.
    pub handler: Block,
    /// The shape of the error object, which has [`Try::FIELDS`].
    pub error: ShapeId,
}

impl Try {
    pub const FIELDS: [&str; 5] = ["message", "code", "file", "line", "offset"];
}

#[derive(Clone, Debug)]
pub struct While {
    pub condition: Expr,
    pub body: Expr,
    /// Runs after each turn, also one that `continue` ends.
    pub step: Option<Expr>,
}
