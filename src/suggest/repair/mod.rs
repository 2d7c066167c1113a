//! Error repair: a search for the small changes that fix a syntax error.
//!
//! The search knows no language. A change counts only if the grammar then accepts the statement and what follows it.
//! For `print(a b)`, it goes like this:
//!
//! 1. [`reduce`] cuts the file down to the statements near the error, so that each attempt is quick to parse.
//! 2. [`candidates`] lists changes around `b`, each with a cost from [`costs`]. Inserting `,` costs 4, deleting `b`
//!    costs 6, and inserting any other token costs 7.
//! 3. [`search`](mod@search) tries them, cheapest first, and [`trial`] judges how far each result parses. A change that only gets
//!    further is followed by a second one.
//! 4. [`style`] adds a penalty to a result that people would not write, such as `print(a (b))`.
//!
//! The comma wins, but by too little to be applied automatically, so it is only suggested.
//!
//! A missing or extra brace shows up far from its place, so [`braces`] looks for it by indentation instead.

mod braces;
mod candidates;
pub mod costs;
mod estimates;
mod reduce;
mod respell;
mod search;
mod style;
mod trial;

pub use braces::misplaced_brace;
pub use reduce::without_parsed_part;
pub use search::{Budget, search};
