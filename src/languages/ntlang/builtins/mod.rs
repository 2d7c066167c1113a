//! NTLang's built-in functions.
//!
//! A built-in is one row of a table: its name, its parameters, a line of documentation, and a function. It reads its
//! arguments with the machine's `*_arg` methods, which create the errors for bad ones.

mod bases;
mod bits;
pub(super) mod bytes;
mod collections;
mod encodings;
pub(super) mod files;
mod format;
mod number_theory;
mod numbers;
pub(super) mod origins;
pub(super) mod program;
mod reals;
pub(super) mod sequences;
mod sorting;
pub(super) mod streams;
mod strings;

use crate::arithmetic::Constant;
use crate::runtime::{Library, Vocabulary};

pub fn library() -> Library {
    let groups = [
        program::BUILTINS,
        files::BUILTINS,
        streams::BUILTINS,
        bytes::BUILTINS,
        encodings::BUILTINS,
        reals::BUILTINS,
        bits::BUILTINS,
        numbers::BUILTINS,
        strings::BUILTINS,
        bases::BUILTINS,
        format::BUILTINS,
        collections::BUILTINS,
        sorting::BUILTINS,
        sequences::BUILTINS,
        number_theory::BUILTINS,
        super::layouts::BUILTINS,
        super::modules::check::BUILTINS,
        super::modules::lang::BUILTINS,
    ];
    Library::new(
        groups.into_iter().flatten().collect(),
        &[("PI", Constant::Real(std::f64::consts::PI)), ("E", Constant::Real(std::f64::consts::E))],
        &Vocabulary::PLAIN,
    )
}
