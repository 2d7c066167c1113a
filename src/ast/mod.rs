//! The program as it was written.

mod operator;

pub use operator::{BinaryOp, LogicalOp, UnaryOp};
