//! Matches any pest grammar against a text, one item at a time. It knows no language.
//!
//! A language supplies a [`grammar::Grammar`], and lowers each [`tree::Tree`] that matches. The `suggest` folder explains
//! a failure, and the `frontend` folder joins the two.

pub mod expectations;
pub mod expected;
pub mod grammar;
pub mod items;
pub mod limits;
pub mod loaded;
pub mod numbers;
pub mod precedence;
pub mod tokens;
pub mod tree;
