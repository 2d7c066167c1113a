//! Drives any pest grammar. It knows no language.
//!
//! [`driver`] parses one item at a time, [`advice`] says what is wrong when that fails, and
//! [`recovery`] finds a way to go on. A language supplies a [`grammar::Grammar`] and its
//! [`advice::Habits`], and lowers the [`tree`] that it gets.

pub mod advice;
mod brackets;
pub mod driver;
pub mod expected;
mod front_end;
pub mod grammar;
pub mod limits;
pub mod loaded;
pub mod mistake;
pub mod numbers;
pub mod precedence;
pub mod recovery;
pub mod tokens;
pub mod tree;
mod unfamiliar;

pub use front_end::{Editable, Extras, FrontEnd, Heading, Lowered, PairView, Request, Views, WordRule};
