//! Advice on the mistakes that people make in Let.

pub mod syntax;
