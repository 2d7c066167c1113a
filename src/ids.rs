//! The numbers by which a tree refers to the entries of a [`Program`](crate::program::Program)'s tables.

use std::sync::atomic::{AtomicU64, Ordering};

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

/// Identifies a class of userdata in an inline cache. No key is used twice, even after its class has been freed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ClassKey(u64);

impl ClassKey {
    /// What an empty cache holds. The default key is that of a class that is never cached.
    pub const UNUSED: Self = Self(u64::MAX);

    pub fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}
