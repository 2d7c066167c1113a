//! From tree to tree, in the order listed. No pass knows which language a tree came from.

pub mod resolve;

pub mod check;
pub mod surprises;

pub mod constants;
mod hidden_arms;
mod inline;
pub mod prepare;
mod simplify;
pub mod survey;
mod tables;
pub mod writes;
