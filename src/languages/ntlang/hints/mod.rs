//! Advice on the mistakes that people make in NTLang.

pub mod syntax;
