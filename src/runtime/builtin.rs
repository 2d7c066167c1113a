//! The description of a built-in function: its signature, its implementation and its fast paths.

use std::ops::RangeInclusive;

use super::{Fault, Machine, Outcome, Part, Progression, StaticType, Value};
use crate::arithmetic::Integers;
use crate::diagnostics::{Code, Message, message, words};
use crate::source::Span;

/// Validates an integer argument, given its index and value. `ntlang check` runs this on constant arguments.
pub type ConstantCheck = fn(usize, i64, Integers) -> Result<(), Fault>;

/// Validates a string argument in the same way.
pub type TextCheck = fn(usize, &str) -> Result<(), Fault>;

/// Gives the items of the list that a built-in would make for some arguments, so that a loop need not make the list.
pub type AsProgression = fn(&Machine, &[Value]) -> Option<Progression>;

pub struct Builtin {
    pub name: &'static str,
    /// The parameter names, as the manual shows them. `?` marks an optional one, and `...` any number more.
    pub parameters: &'static [&'static str],
    pub doc: &'static str,
    pub run: Native,
    pub check_constant: Option<ConstantCheck>,
    pub check_text: Option<TextCheck>,
    pub argument_use: ArgumentUse,
    pub result: StaticType,
    /// A fast path for a call with one argument. It returns what `run` would, or `None` to fall back to `run`.
    pub unary_fast_path: fn(&mut Machine, Value) -> Option<Value>,
    /// A fast path for a call with two arguments. Neither fast path may collect garbage, or return `None` after it
    /// has had a side effect.
    pub binary_fast_path: fn(&mut Machine, Value, Value) -> Option<Value>,
    pub as_progression: Option<AsProgression>,
    /// The built-in that this one is an alias of.
    pub(super) same_as: Option<&'static str>,
    least: usize,
    most: usize,
}

/// How a built-in interprets an integer argument. The overflow lint uses this.
#[derive(Clone, Copy)]
pub enum ArgumentUse {
    /// The argument is a bit pattern, whose sign does not matter.
    Bits,
    /// The argument is a number, so a top bit that was meant as a digit makes it negative.
    Number,
    /// The arguments are the highest and lowest bits of a mask, so the result may have the top bit set.
    MaskEnds,
    /// The argument is printed. A second argument is the base.
    Output,
    /// The result depends on the width of the integer type. The function computes that result from
    /// the bits, a count and the width.
    WholeWord(fn(u64, u32, u32) -> u64),
}

#[derive(Clone, Copy)]
pub enum Native {
    Plain(fn(&mut Machine, Args) -> Outcome),
    /// A higher-order built-in, which calls the functions that it is given.
    Calling(fn(&mut dyn Caller, Args) -> Outcome),
}

/// The interface through which a higher-order built-in calls back into the evaluator.
pub trait Caller<'a> {
    fn machine(&mut self) -> &mut Machine<'a>;

    /// The source of the call of the built-in.
    fn site(&self) -> Span;

    /// A value as the program's language prints it, if its grammar has a `show` hook. This may collect garbage.
    fn text_in_own_language(&mut self, value: Value) -> Outcome<Option<String>>;

    /// Calls a function. This may collect garbage, so any value that is needed afterwards must be on the value
    /// stack.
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
        let mut least = 0;
        let mut most = 0;
        let mut rest = parameters;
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
            check_text: None,
            argument_use: ArgumentUse::Bits,
            result: StaticType::Unknown,
            unary_fast_path: |_, _| None,
            binary_fast_path: |_, _, _| None,
            as_progression: None,
            same_as: None,
            least,
            most,
        }
    }

    pub const fn returning(self, result: StaticType) -> Self {
        Self { result, ..self }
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

    pub const fn with_progression(self, progression: AsProgression) -> Self {
        Self { as_progression: Some(progression), ..self }
    }

    pub const fn same_as(self, other: &'static str) -> Self {
        Self { same_as: Some(other), ..self }
    }

    pub const fn checking(self, check: ConstantCheck) -> Self {
        Self { check_constant: Some(check), ..self }
    }

    pub const fn checking_text(self, check: TextCheck) -> Self {
        Self { check_text: Some(check), ..self }
    }

    #[inline(always)]
    pub fn arity(&self) -> RangeInclusive<usize> {
        self.least..=self.most
    }

    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }

    /// The signature and the one-line description, as help.
    pub fn usage(&self) -> Message {
        message!("`{signature}`: ", signature = self.signature()).then(self.doc)
    }

    /// The error for a call with `given` arguments. The first `bound` parameters are already bound, and are not
    /// counted.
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
    /// A bit for each optional argument that a named one has skipped. Those hold `none`.
    pub skipped: u32,
}
