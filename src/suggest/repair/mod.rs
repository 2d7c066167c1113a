//! Searches for the small changes that mend a syntax error.
//!
//! It knows no language: a change counts only if the grammar then accepts the statement and what follows it.
//!
//! | File | Job |
//! | --- | --- |
//! | `search` | Tries changes, and pairs of them. A language's habits may propose their own |
//! | `candidates`, `synonyms`, `doubts` | The changes worth trying, and how unlikely each is |
//! | `sketch` | Keeps each try short |
//! | `trial`, `oddities` | Judge how far the result parses, and how it reads |
//! | `braces` | The mistakes that only indentation can place |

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
