//! The semantics of operators on numbers.
//!
//! The evaluator, constant folding and MiniJava's constant expressions all use this module, so they cannot disagree.

mod constants;
mod exact;
mod folding;
mod integers;
mod reals;

pub use constants::Constant;
pub use exact::{ExactError, needed_bits, size_in_bits, whole_part};
pub use integers::{Integers, MAX_BITS, NumberError, UnknownWord, low_bits, low_bits_signed, read_digits, to_index};
pub use reals::{round_to_places, with_even_tie};
