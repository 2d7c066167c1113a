//! The values of nodes that are known without a run.

use super::{Expr, Kind};
use crate::arithmetic::{Constant, Integers};
use crate::stack;

impl Expr {
    /// This node's value, if it is a literal.
    pub fn literal(&self) -> Option<Constant> {
        match self.kind {
            Kind::None => Some(Constant::None),
            Kind::Bool(value) => Some(Constant::Bool(value)),
            Kind::Int(value) => Some(Constant::Int(value)),
            Kind::Real(value) => Some(Constant::Real(value)),
            _ => None,
        }
    }

    /// This node's value, if it is made of literals and operators alone.
    pub fn constant(&self, word: Integers) -> Option<Constant> {
        self.fold(word, |operand| stack::with_room(|| operand.constant(word)))
    }

    /// This node's value, given a way to learn those of its operands.
    pub fn fold(&self, word: Integers, value_of: impl Fn(&Expr) -> Option<Constant>) -> Option<Constant> {
        match &self.kind {
            Kind::Unary(op, operand) => op.on_constant(value_of(operand)?, word),
            Kind::Binary(op, _, pair) => op.on_constants(value_of(&pair[0])?, value_of(&pair[1])?, word),
            Kind::Logical(op, _, pair) => op.on_constants(value_of(&pair[0])?, value_of(&pair[1])?),
            _ => self.literal(),
        }
    }
}

impl From<Constant> for Kind {
    fn from(constant: Constant) -> Self {
        match constant {
            Constant::None => Kind::None,
            Constant::Bool(value) => Kind::Bool(value),
            Constant::Int(value) => Kind::Int(value),
            Constant::Real(value) => Kind::Real(value),
        }
    }
}
