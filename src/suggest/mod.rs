//! The advice that all languages share: help texts and suggested fixes. A language's own advice is in its `hints` module.

pub mod cascades;
pub mod repair;
pub mod syntax;
pub mod validation;
