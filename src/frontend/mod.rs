//! From a file's text to its statements and diagnostics, for any grammar.
//!
//! The [`driver`] parses one item at a time and hands each to a language's lowering. When an item does not parse, it asks
//! `suggest` for a diagnostic and a repair, and goes on. The rest of the interpreter sees only the [`FrontEnd`] trait.

pub mod driver;
mod interface;
mod syntax_tree;

pub use driver::Lowered;
pub use interface::{Editable, Extras, FrontEnd, Heading, PairView, Request, Views, WordRule};
pub use syntax_tree::{Checking, NodeIndex, SyntaxNode, SyntaxTree};
