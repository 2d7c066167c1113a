//! Advice on the mistakes that people make in Cell.

pub mod syntax;
