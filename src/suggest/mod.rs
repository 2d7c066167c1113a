//! The advice that all languages share: help texts and suggested fixes. A language's own advice is in its `hints` module.

pub mod cascades;
pub mod comments;
pub mod file_tokens;
pub mod names;
pub mod repair;
pub mod runtime;
pub mod silencing;
pub mod syntax;
pub mod validation;
