//! Advice on the mistakes that people make in NTLang.

mod casts;
mod fields;
pub mod names;
pub mod runtime;
pub mod syntax;
