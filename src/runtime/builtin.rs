//! What a built-in function is.

use std::ops::RangeInclusive;

use super::{Fault, Machine, Outcome, Part, Value};
use crate::arithmetic::Integers;
use crate::diagnostics::{Code, words};

/// Judges an integer argument, given its position. `ntlang check` runs this on constants.
pub type ConstantCheck = fn(usize, i64, Integers) -> Result<(), Fault>;

pub struct Builtin {
    pub name: &'static str,
    /// As the manual shows them. `?` marks an optional one, and `...` any number more.
    pub parameters: &'static [&'static str],
    pub doc: &'static str,
    pub run: Native,
    pub check_constant: Option<ConstantCheck>,
    pub argument_use: ArgumentUse,
    /// What `run` would do with this one argument, where that is quick to say.
    pub unary_fast_path: fn(&mut Machine, Value) -> Option<Value>,
    /// The same for two. Neither function may collect garbage, or have an effect and then give up.
    pub binary_fast_path: fn(&mut Machine, Value, Value) -> Option<Value>,
    /// The built-in that this is only another name for.
    pub(super) same_as: Option<&'static str>,
    least: usize,
    most: usize,
}

/// What a built-in makes of an integer argument. The warnings on the word go by this.
#[derive(Clone, Copy)]
pub enum ArgumentUse {
    Bits,
    /// So a top bit that was meant as a digit makes it negative.
    Number,
    /// The highest and lowest bits to set, so the result may have the top bit.
    MaskEnds,
    /// It is printed, and a second argument is the base.
    Output,
    /// Bits whose result depends on how many there are. The function takes them, a count, and that width.
    WholeWord(fn(u64, u32, u32) -> u64),
}

#[derive(Clone, Copy)]
pub enum Native {
    Plain(fn(&mut Machine, Args) -> Outcome),
    /// One that calls the functions it is given.
    Calling(fn(&mut dyn Caller, Args) -> Outcome),
}

/// The evaluator, as a built-in sees it.
pub trait Caller<'a> {
    fn machine(&mut self) -> &mut Machine<'a>;

    /// This may collect garbage, so what the caller still needs must be on the value stack.
    fn call(&mut self, function: Value, arguments: &[Value]) -> Outcome;
}

impl Builtin {
    pub const fn new(
        name: &'static str,
        parameters: &'static [&'static str],
        doc: &'static str,
        run: fn(&mut Machine, Args) -> Outcome,
    ) -> Self {
        Self::with(name, parameters, doc, Native::Plain(run))
    }

    pub const fn calling(
        name: &'static str,
        parameters: &'static [&'static str],
        doc: &'static str,
        run: fn(&mut dyn Caller, Args) -> Outcome,
    ) -> Self {
        Self::with(name, parameters, doc, Native::Calling(run))
    }

    const fn with(name: &'static str, parameters: &'static [&'static str], doc: &'static str, run: Native) -> Self {
        let (mut least, mut most, mut rest) = (0, 0, parameters);
        while let [parameter, others @ ..] = rest {
            (least, most) = match parameter.as_bytes() {
                [.., b'?'] => (least, most + 1),
                b"..." => (least, usize::MAX),
                _ => (least + 1, most + 1),
            };
            rest = others;
        }
        Self {
            name,
            parameters,
            doc,
            run,
            check_constant: None,
            argument_use: ArgumentUse::Bits,
            unary_fast_path: |_, _| None,
            binary_fast_path: |_, _, _| None,
            same_as: None,
            least,
            most,
        }
    }

    pub const fn using_argument_as(self, argument_use: ArgumentUse) -> Self {
        Self { argument_use, ..self }
    }

    pub const fn with_unary_fast_path(self, unary_fast_path: fn(&mut Machine, Value) -> Option<Value>) -> Self {
        Self { unary_fast_path, ..self }
    }

    pub const fn with_binary_fast_path(
        self,
        binary_fast_path: fn(&mut Machine, Value, Value) -> Option<Value>,
    ) -> Self {
        Self { binary_fast_path, ..self }
    }

    pub const fn same_as(self, other: &'static str) -> Self {
        Self { same_as: Some(other), ..self }
    }

    pub const fn checking(self, check: ConstantCheck) -> Self {
        Self { check_constant: Some(check), ..self }
    }

    #[inline(always)]
    pub fn arity(&self) -> RangeInclusive<usize> {
        self.least..=self.most
    }

    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }

    /// The diagnostic on a call with `given` arguments, after `bound` that the caller does not write.
    pub fn wrong_count(&self, bound: usize, given: usize) -> Fault {
        let takes = self.least - bound..=if bound == 0 { self.most } else { self.most - bound };
        let help = format!("`{}({})`: {}", self.name, self.parameters[bound..].join(", "), self.doc);
        Fault::new(Code::ArgumentCount, words::wrong_count(Some(self.name), takes, given))
            .label(Part::Whole, format!("called with {}", words::count(given, "argument")))
            .help(help)
    }
}

/// A built-in's arguments. They stay on the value stack, and so stay alive, for the whole call.
#[derive(Clone, Copy)]
pub struct Args {
    pub builtin: &'static Builtin,
    pub start: u32,
    pub count: u32,
}
