//! A function that the embedding program has supplied.

use std::cell::RefCell;

use super::{Fault, Machine, Outcome, Part};
use crate::diagnostics::{Code, words};

/// The function's body. The `usize` is the index of its first argument on the value stack.
type Run = dyn FnMut(&mut Machine, usize) -> Outcome;

pub struct Hosted {
    pub(crate) name: String,
    pub(crate) arity: usize,
    run: RefCell<Box<Run>>,
}

impl Hosted {
    pub(crate) fn new(name: &str, arity: usize, run: impl FnMut(&mut Machine, usize) -> Outcome + 'static) -> Self {
        Self { name: name.to_owned(), arity, run: RefCell::new(Box::new(run)) }
    }

    /// Calls the function with the arguments on the value stack from `first` up. The function cannot call back into
    /// the script, so it is never re-entered.
    #[inline]
    pub(crate) fn call(&self, machine: &mut Machine, first: usize) -> Outcome {
        match machine.stack.len() - first {
            given if given == self.arity => self.run.borrow_mut()(machine, first),
            given => Err(self.wrong_count(given).into()),
        }
    }

    #[cold]
    pub(crate) fn wrong_count(&self, given: usize) -> Fault {
        Fault::new(Code::ArgumentCount, words::wrong_count(Some(&self.name), self.arity..=self.arity, given))
            .label(Part::Whole, format!("called with {}", words::count(given, "argument")))
            .help("it is a function of the program that embeds ntlang")
    }
}
