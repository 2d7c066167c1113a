//! The nodes of a language with classes and static types. Its type checker has chosen the member that each name means.

use super::{Expr, Name};
use crate::ids::Symbol;

#[derive(Clone, Debug)]
pub struct Member {
    pub object: Expr,
    pub name: Name,
    /// The position of the field among those of the class. The name is not enough, because a subclass may hide a field.
    pub position: u32,
}

#[derive(Clone, Debug)]
pub struct Invoke {
    pub method: Name,
    pub choice: Dispatch,
    /// The receiver comes first.
    pub arguments: Vec<Expr>,
}

#[derive(Clone, Copy, Debug)]
pub enum Dispatch {
    /// The method at this position in the table of the receiver's class.
    Virtual(u32),
    /// The method in this global, which no class overrides.
    Direct(Symbol),
}
