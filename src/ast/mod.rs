//! The abstract syntax tree: a program as it was written, in any of the languages.
//!
//! A language's lowering builds this tree from pest's pairs. The resolver then visits it, and builds the
//! [`ir`](crate::ir) tree that the evaluator runs. Nothing here says where a variable lives or how a node is run.
//!
//! Everything is an expression, so a statement is an [`Expr`] too. The examples are in NTLang unless they say otherwise.

mod build;
mod calls;
mod children;
mod classes;
mod operator;
mod pattern;
mod visitor;

use dashu_int::IBig;

pub use calls::{Argument, Call, Function, FunctionKind, InlineCall, OptionalParameters, Passing, Step};
pub use classes::{Dispatch, Invoke, Member};
pub use operator::{BinaryOp, LogicalOp, UnaryOp};
pub use pattern::{Arm, Match, Pattern, PatternKind};
pub use visitor::Visitor;

use crate::ids::{ShapeId, Symbol, TextId};
use crate::source::Span;

/// A node of the tree, and the source that it covers.
#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
}

// A script of a million lines has ten million nodes, so each variant holds one pointer at most.
const _: () = assert!(size_of::<Expr>() <= 24);

#[derive(Clone, Debug)]
pub enum Kind {
    /// `42`, `"text"`, `true`
    Literal(Literal),
    /// `"x is {x}"`
    Interpolation(Box<Interpolation>),
    /// `[1, 2, 3]`
    List(Box<List>),
    /// `["a": 1, "b": 2]`
    Map(Box<Map>),
    /// `count`
    Variable(Symbol),
    /// `this`
    This,

    /// `-x`
    Unary(Box<Unary>),
    /// `a + b`
    Binary(Box<Binary>),
    /// `a && b`
    Logical(Box<Logical>),
    /// `items[2]`
    Index(Box<Index>),
    /// `register[7:4]`
    Bits(Box<Bits>),
    /// `point.x`
    Field(Box<Field>),

    /// `fn(x) { x + 1 }`
    Function(Box<Function>),
    /// `max(a, b)`
    Call(Box<Call>),
    /// `fill: 0` or `items...`, among the arguments of a call.
    Argument(Box<Argument>),
    /// Either branch of `if(test, { a; }, { b; })` in Cell.
    InlineCall(Box<InlineCall>),

    /// `new Point()` in MiniJava, before the constructor runs.
    New(ShapeId),
    /// `point.x` in MiniJava.
    Member(Box<Member>),
    /// `point.move(1, 2)` in MiniJava.
    Invoke(Box<Invoke>),

    /// `import "crc.ntl" as crc`
    Import(Box<Import>),
    /// `var x = 1`
    DeclareVariable(Box<DeclareVariable>),
    /// `fn double(x) { 2 * x }`
    DeclareFunction(Box<DeclareFunction>),
    /// `x = 1`
    Assign(Box<Assign>),
    /// `x += 1`
    Update(Box<Update>),
    /// `var [first, rest...] = items`, or `[a, b] = [b, a]`
    Destructure(Box<Destructure>),
    /// The part of the list that one target of a [`Destructure`] gets.
    Item,

    /// `{ var x = 1; x + 1 }`
    Block(Box<Block>),
    /// `let x = 1 in minus(x, 2)` in Let.
    Let(Box<Let>),
    /// `if x < 0 { -x } else { x }`
    If(Box<If>),
    /// `match opcode { 0x13 => "addi"; _ => "other" }`
    Match(Box<Match>),
    /// `try { read_text(path) } catch error { "" }`
    Try(Box<Try>),
    /// `while n > 0 { n -= 1 }`
    While(Box<While>),
    /// `for item in items { print(item) }`
    For(Box<For>),
    /// `break`
    Break,
    /// `continue`
    Continue,
    /// `return x`
    Return(Option<Box<Expr>>),
}

#[derive(Clone, Debug)]
pub enum Literal {
    None,
    Bool(bool),
    Int(i64),
    /// An integer that needs more than 64 bits.
    Big(Box<IBig>),
    Real(f64),
    Text(TextId),
}

/// The rule that says which declaration a name refers to. A grammar chooses one with `@scope`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Scoping {
    /// NTLang's rule: a closure sees all that the blocks around it declare, and functions are hoisted.
    #[default]
    Block,
    /// A name refers only to a declaration before it in the text, or else to a global. Assigning declares nothing.
    Sequential,
    /// Like `Sequential`, but declaring a name again makes a new variable at the top level too.
    Shadowing,
    /// Assigning to a name declares it for the whole function.
    Function,
    /// Assigning to a name that is not declared makes a global.
    Global,
}

impl Scoping {
    pub fn is_sequential(self) -> bool {
        matches!(self, Self::Sequential | Self::Shadowing)
    }
}

/// A name, and where it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Interpolation {
    /// The plain text and the expressions, in order.
    pub parts: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct List {
    pub items: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Map {
    pub entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: Expr,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub struct Unary {
    pub op: UnaryOp,
    pub operand: Expr,
}

#[derive(Clone, Debug)]
pub struct Binary {
    pub left: Expr,
    pub op: BinaryOp,
    /// Diagnostics quote the operator from here, because a grammar may respell it.
    pub op_span: Span,
    pub right: Expr,
}

#[derive(Clone, Debug)]
pub struct Logical {
    pub left: Expr,
    pub op: LogicalOp,
    pub op_span: Span,
    pub right: Expr,
}

#[derive(Clone, Debug)]
pub struct Index {
    pub container: Expr,
    pub key: Expr,
}

#[derive(Clone, Debug)]
pub struct Bits {
    pub integer: Expr,
    pub high: Expr,
    pub low: Expr,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub object: Expr,
    pub name: Name,
}

#[derive(Clone, Debug)]
pub struct Import {
    /// The variable that holds the module.
    pub name: Name,
    pub path: String,
    pub path_span: Span,
}

#[derive(Clone, Debug)]
pub struct DeclareVariable {
    pub name: Name,
    pub value: Option<Expr>,
}

/// The declaration is hoisted: the whole block can call the function, even before this statement.
#[derive(Clone, Debug)]
pub struct DeclareFunction {
    pub name: Name,
    pub function: Function,
}

#[derive(Clone, Debug)]
pub struct Assign {
    pub target: Expr,
    pub value: Expr,
}

/// A compound assignment. It evaluates the parts of its target once.
#[derive(Clone, Debug)]
pub struct Update {
    pub target: Expr,
    pub op: BinaryOp,
    pub op_span: Span,
    pub value: Expr,
    /// The cast that MiniJava applies to the result before it is stored.
    pub conversion: Option<UnaryOp>,
    pub result: UpdateResult,
}

/// Which value of its target an [`Update`] evaluates to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UpdateResult {
    /// `x += 1`
    New,
    /// `x++` in MiniJava.
    Old,
}

/// Takes a list apart.
#[derive(Clone, Debug)]
pub struct Destructure {
    pub value: Expr,
    /// A declaration, an assignment or a further destructuring for each item, with [`Kind::Item`] as its value.
    pub targets: Vec<Expr>,
    /// The position of the target that gets a list of the items that the others leave.
    pub rest: Option<usize>,
    /// The source of the targets.
    pub pattern: Span,
}

/// Statements in a scope of their own. The value of a block is the value of its last statement.
#[derive(Clone, Debug)]
pub struct Block {
    pub statements: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Let {
    pub name: Name,
    pub value: Expr,
    pub body: Expr,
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
    /// The variable that holds the caught error.
    pub error: Option<Name>,
    pub handler: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct While {
    pub condition: Expr,
    pub body: Expr,
    /// The third part of MiniJava's `for`. It runs after each iteration, even one that `continue` ends.
    pub step: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct For {
    pub variable: Name,
    pub iterable: Expr,
    pub body: Vec<Expr>,
}
