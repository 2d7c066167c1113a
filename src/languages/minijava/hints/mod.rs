//! Advice on the mistakes that people make in MiniJava.

pub mod names;
pub mod runtime;
pub mod syntax;
