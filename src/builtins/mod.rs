//! Each language's library: its built-in functions and its vocabulary.
//!
//! A built-in is one row of a table: its name, its parameters, a line of documentation, and a
//! function. It reads its arguments with the machine's `*_arg` methods, which make the reports.

mod bits;
pub mod cell;
mod collections;
pub mod let_lang;
pub mod minijava;
pub mod ntlang;
mod numbers;
mod program;
mod text;
