//! Advice on the mistakes that people make in Cell.

pub mod names;
pub mod runtime;
pub mod syntax;
