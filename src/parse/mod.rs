//! Drives any pest grammar. It knows no language.
//!
//! [`driver`] parses one item at a time. When that fails, [`advice`] says what is wrong, with what [`foreign`] knows
//! of other languages. [`repair`] searches for what would mend it, and [`recovery`] goes on where nothing does.
//!
//! A language supplies a [`grammar::Grammar`] and its [`advice::SyntaxHints`], and lowers the [`tree`] that it gets.

pub mod advice;
mod brackets;
pub mod context;
mod draft;
pub mod driver;
mod edits;
pub mod expected;
pub mod foreign;
mod front_end;
pub mod grammar;
mod items;
pub mod limits;
pub mod loaded;
pub mod numbers;
pub mod precedence;
pub mod recovery;
mod repair;
mod scan;
pub mod tokens;
pub mod tree;
mod unfamiliar;

pub use driver::Lowered;
pub use front_end::{Editable, Extras, FrontEnd, Heading, PairView, Request, Views, WordRule};
