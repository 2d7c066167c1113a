//! The passes over a tree. `resolve` turns the AST into the IR, and `optimise` prepares that for a run. The others only
//! read the IR: `check` and `overflow` find errors and warnings, and `index` and `constants` serve an editor.
//!
//! No pass knows which language a tree came from.

pub mod check;
pub mod constants;
pub mod index;
pub mod optimise;
pub mod overflow;
pub mod resolve;
pub mod tail_calls;
pub mod writes;
