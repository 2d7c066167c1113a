//! Advice on the mistakes that people make in Let.

pub mod names;
pub mod runtime;
pub mod syntax;
