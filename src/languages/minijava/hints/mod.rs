//! Advice on the mistakes that people make in MiniJava.

pub mod syntax;
