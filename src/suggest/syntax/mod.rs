//! Explains a syntax error, and plans how parsing goes on after it.

pub mod advice;
pub mod brackets;
pub mod context;
pub mod coverage;
pub mod draft;
pub mod edits;
pub mod foreign;
pub mod recovery;
pub mod synonyms;
pub mod token_view;
pub mod translation;
pub mod unclosed;
pub mod user_defined;
