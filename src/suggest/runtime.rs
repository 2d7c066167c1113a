//! Advice on a run-time error, from the [`Cause`] that it recorded.
//!
//! This runs only when an error is shown, so one that `try` catches costs nothing here. The language's own
//! `hints/runtime.rs` is asked first, and the advice in this file fills any gap.

use super::names::Advisor;
use crate::diagnostics::{Diag, Message};
use crate::ids::Symbol;
use crate::runtime::{ArgumentOrder, Cause, Circumstances, RuntimeError};

/// Adds one language's advice to a run-time error, or leaves it as it is.
pub type RuntimeHints = fn(Diag, &Circumstances, Advisor) -> Diag;

impl Advisor<'_> {
    /// The error's diagnostic, with advice. `exists` says which globals there are.
    pub fn advise(self, error: RuntimeError, hints: RuntimeHints, exists: &dyn Fn(Symbol) -> bool) -> Diag {
        let RuntimeError { diag, circumstances, .. } = error;
        let Some(circumstances) = circumstances.filter(|_| diag.help.is_none()) else { return diag };
        match circumstances.cause {
            Cause::UnknownName { name, usage } => self.advise_on_name(diag, name, usage, exists),
            Cause::NotCallable { name: Some(name), .. } if self.library.find(self.program.name(name)).is_some() => {
                let name = self.program.name(name);
                diag.help(format!("a variable has taken the name of the built-in `{name}`; give the variable another"))
            }
            ref cause => {
                let diag = hints(diag, &circumstances, self);
                if diag.help.is_some() { diag } else { diag.help(general_help(cause)) }
            }
        }
    }
}

/// Help that holds in any language.
fn general_help(cause: &Cause) -> Message {
    match *cause {
        Cause::Argument { ref usage, order, .. } => argument_help(usage, order),
        Cause::Operand { .. } => "it works on numbers only".into(),
        Cause::Operands { .. } => "the operator does not take values of these types".into(),
        Cause::Condition { .. } | Cause::Predicate => "compare it with something".into(),
        Cause::NotCallable { .. } => "only a function can be called".into(),
        Cause::Callback { .. } => {
            "the built-in calls the function that it is given, which must have 1 parameter".into()
        }
        Cause::NullAccess => "check first that there is a value".into(),
        _ => "this value does not suit the place where it is used".into(),
    }
}

/// Help on a built-in's argument of the wrong type.
fn argument_help(usage: &Message, order: ArgumentOrder) -> Message {
    match order {
        ArgumentOrder::MaybeSwapped => Message::from("are the arguments the wrong way round? ").then(usage.clone()),
        ArgumentOrder::AsIntended => usage.clone(),
    }
}
