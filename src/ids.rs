//! The numbers by which a tree refers to the entries of a [`Program`](crate::program::Program)'s tables.

/// A name. It is also the slot of the global of that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub u32);

/// Whose name a symbol is. The same text in two namespaces is two variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Namespace(pub u32);

impl Namespace {
    /// The names of the program itself, and not of its modules.
    pub const MAIN: Namespace = Namespace(0);
    /// Names that a lowering uses, which no program can shadow.
    pub const LIBRARY: Namespace = Namespace(1);
    /// The namespace of a symbol that has been released.
    pub const NONE: Namespace = Namespace(u32::MAX);
}

/// A string literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextId(pub u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FunctionId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShapeId(pub u32);

impl ShapeId {
    /// The shape of no scope, which no cache lookup matches.
    pub const NONE: ShapeId = ShapeId(u32::MAX);
}
