//! From tree to tree. After `resolve`, a tree goes to `check`, to `prepare` for a run, or to `survey` for an editor.
//!
//! No pass knows which language a tree came from.

pub mod check;
pub mod constants;
mod hidden_arms;
mod inline;
pub mod prepare;
pub mod resolve;
mod simplify;
pub mod surprises;
pub mod survey;
mod tables;
pub mod writes;
