//! Wraps Rust closures as functions that scripts can call.

use std::any::Any;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::convert::{FromValue, IntoValue};
use super::marshal::{export, import};
use super::value::Value;
use crate::diagnostics::Code;
use crate::ids::{Namespace, Symbol};
use crate::runtime::{Fault, Hosted, Part};
use crate::session::Session;

/// What a registered closure may return: an [`IntoValue`], or a `Result` of one whose error can be displayed.
pub trait HostResult {
    /// # Errors
    /// The message for the error that the script sees.
    fn into_result(self) -> Result<Value, String>;
}

impl<T: IntoValue> HostResult for T {
    #[inline]
    fn into_result(self) -> Result<Value, String> {
        Ok(self.into_value())
    }
}

impl<T: IntoValue, E: Display> HostResult for Result<T, E> {
    #[inline]
    fn into_result(self) -> Result<Value, String> {
        self.map(T::into_value).map_err(|error| error.to_string())
    }
}

/// A closure of up to eight [`FromValue`] parameters that returns a [`HostResult`].
pub trait HostFunction<Parameters>: sealed::IntoHosted<Parameters> {}

impl<Parameters, F: sealed::IntoHosted<Parameters>> HostFunction<Parameters> for F {}

mod sealed {
    pub trait IntoHosted<Parameters> {
        fn into_hosted(self, name: &str) -> super::Hosted;
    }
}

pub fn hosted<Parameters>(name: &str, function: impl HostFunction<Parameters>) -> Hosted {
    sealed::IntoHosted::into_hosted(function, name)
}

impl Session {
    /// Binds the function's name in the main program, and in every other namespace that has not defined that name
    /// itself.
    pub(super) fn register(&mut self, function: Hosted) {
        let name = self.program.intern(&function.name);
        self.memory.sync_with_program(&mut self.program, &self.library);
        let program = &self.program;
        let globals = &mut self.memory.globals;
        let has_same_spelling =
            |&other: &Symbol| program.is_in_use(other) && program.spelling(other) == program.spelling(name);
        let is_free = |&other: &Symbol| {
            program.namespace(other) == Namespace::MAIN
                || globals[other.0 as usize] == self.library.initial(other, program)
        };
        let free: Vec<Symbol> =
            (0..program.symbol_count() as u32).map(Symbol).filter(has_same_spelling).filter(is_free).collect();
        self.library.hosted.insert(program.spelling(name), function);
        for global in free {
            globals[global.0 as usize] = self.library.initial(global, program);
        }
    }
}

#[cold]
fn panicked<T>(payload: Box<dyn Any + Send>) -> Result<T, String> {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    Err(format!("the function panicked: {}", text.unwrap_or("no message")))
}

#[cold]
fn failure(quoted_name: &str, message: String) -> Fault {
    Fault::new(Code::Failed, message)
        .label(Part::Whole, format!("{quoted_name} failed"))
        .help("the message is from the program that embeds ntlang")
}

macro_rules! closures {
    ($($parameter:ident $position:tt)*) => {
        impl<Function, Given, $($parameter: FromValue),*> sealed::IntoHosted<($($parameter,)*)> for Function
        where
            Function: FnMut($($parameter),*) -> Given + 'static,
            Given: HostResult,
        {
            fn into_hosted(mut self, name: &str) -> Hosted {
                let quoted = format!("`{name}`");
                Hosted::new(name, <[usize]>::len(&[$($position),*]), move |machine, _first| {
                    let _arguments = ($(export::<$parameter>(machine, machine.stack[_first..][$position], &quoted, Part::Operand($position))?,)*);
                    // A panic that unwound through the evaluator would drop the interpreter's heap.
                    let given = catch_unwind(AssertUnwindSafe(|| self($(_arguments.$position),*).into_result()));
                    import(machine, given.unwrap_or_else(panicked).map_err(|message| failure(&quoted, message))?)
                })
            }
        }
    };
}

closures!();
closures!(A 0);
closures!(A 0 B 1);
closures!(A 0 B 1 C 2);
closures!(A 0 B 1 C 2 D 3);
closures!(A 0 B 1 C 2 D 3 E 4);
closures!(A 0 B 1 C 2 D 3 E 4 F 5);
closures!(A 0 B 1 C 2 D 3 E 4 F 5 G 6);
closures!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7);
