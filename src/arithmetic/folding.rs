//! Constant expressions in the AST, which a type checker needs before names are resolved.

use super::{Constant, Integers};
use crate::ast::{Expr, Kind, Literal};
use crate::stack;

impl Expr {
    /// The value of this node, if it is a literal that needs no heap.
    pub fn literal(&self) -> Option<Constant> {
        match self.kind {
            Kind::Literal(Literal::None) => Some(Constant::None),
            Kind::Literal(Literal::Bool(value)) => Some(Constant::Bool(value)),
            Kind::Literal(Literal::Int(value)) => Some(Constant::Int(value)),
            Kind::Literal(Literal::Real(value)) => Some(Constant::Real(value)),
            _ => None,
        }
    }

    /// The value of this node, if it is made of literals and operators alone.
    pub fn constant(&self, word: Integers) -> Option<Constant> {
        stack::with_room(|| match &self.kind {
            Kind::Unary(unary) => unary.op.on_constant(unary.operand.constant(word)?, word),
            Kind::Binary(binary) => {
                binary.op.on_constants(binary.left.constant(word)?, binary.right.constant(word)?, word)
            }
            Kind::Logical(logical) => {
                logical.op.on_constants(logical.left.constant(word)?, logical.right.constant(word)?)
            }
            _ => self.literal(),
        })
    }
}

impl From<Constant> for Literal {
    fn from(constant: Constant) -> Self {
        match constant {
            Constant::None => Literal::None,
            Constant::Bool(value) => Literal::Bool(value),
            Constant::Int(value) => Literal::Int(value),
            Constant::Real(value) => Literal::Real(value),
        }
    }
}
