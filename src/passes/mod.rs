//! From tree to tree. After `resolve`, a tree goes to `check`, to `prepare` for a run, or to `survey` for an editor.
//!
//! No pass knows which language a tree came from.

pub mod check;
pub mod constants;
mod hidden_arms;
pub mod index;
pub mod optimise;
pub mod overflow;
pub mod resolve;
pub mod writes;
