//! Matches the arguments of a call to the parameters of a function or a built-in.
//!
//! The evaluator, the optimiser and `check` all use this, so they cannot disagree.

use super::Builtin;
use crate::diagnostics::{Code, Diag, spelling_suggestions, words};
use crate::ir::{Function, Name};
use crate::program::Program;
use crate::source::Span;

const MAX_PARAMETERS_LISTED: usize = 12;

pub struct Signature<'a> {
    name: Option<&'a str>,
    /// The parameters that take one argument each.
    parameters: Vec<&'a str>,
    required: usize,
    has_rest: bool,
    defined: Option<Span>,
}

impl<'a> Signature<'a> {
    pub fn of_function(function: &Function, program: &'a Program) -> Self {
        let parameters = &function.body.parameters[..function.fixed_count()];
        Self {
            name: function.name.map(|name| program.name(name.symbol)),
            parameters: parameters.iter().map(|name| program.name(name.symbol)).collect(),
            required: function.required_count(),
            has_rest: function.optional.has_rest,
            defined: Some(function.heading),
        }
    }

    /// The signature of a method as its callers see it, without the receiver.
    pub fn of_method(function: &Function, program: &'a Program) -> Self {
        let mut whole = Self::of_function(function, program);
        whole.parameters.drain(..whole.parameters.len().min(1));
        Self { required: whole.required.saturating_sub(1), ..whole }
    }

    pub fn of_builtin(builtin: &'a Builtin) -> Self {
        let parameters =
            builtin.parameters.iter().filter(|&&name| name != "...").map(|name| name.trim_end_matches('?'));
        let (required, most) = builtin.arity().into_inner();
        Self {
            name: Some(builtin.name),
            parameters: parameters.collect(),
            required,
            has_rest: most == usize::MAX,
            defined: None,
        }
    }

    /// The position of the parameter that each of the `names` is for. They are the last of the `given` arguments.
    pub fn positions(&self, given: usize, names: &[Name], call: Span, program: &Program) -> Result<Vec<usize>, Diag> {
        let positional = given - names.len();
        let mut positions = Vec::with_capacity(names.len());
        for &name in names {
            let text = program.name(name.symbol);
            let position =
                self.parameters.iter().position(|&own| own == text).ok_or_else(|| self.unknown(text, name.span))?;
            if position < positional || positions.contains(&position) {
                let first = positions.iter().position(|&earlier| earlier == position).map(|index| names[index].span);
                return Err(self.repeated(text, name.span, first));
            }
            positions.push(position);
        }
        let missing = (positional..self.required).filter(|position| !positions.contains(position));
        let missing = Vec::from_iter(missing.map(|position| words::code(self.parameters[position])));
        if names.is_empty() && !(missing.is_empty() && (self.has_rest || given <= self.parameters.len())) {
            return Err(self.wrong_count(given, call));
        }
        if !missing.is_empty() {
            let diag = Diag::new(
                Code::ArgumentCount,
                format!("{} needs a value for {}", self.title(), words::list(&missing, "and")),
            );
            return Err(self.with_definition(diag.label(call, "called here"), call).help(self.listing()));
        }
        Ok(positions)
    }

    pub fn wrong_count(&self, given: usize, call: Span) -> Diag {
        let takes = self.required..=if self.has_rest { usize::MAX } else { self.parameters.len() };
        let diag = Diag::new(Code::ArgumentCount, words::wrong_count(self.name, takes, given))
            .label(call, format!("called with {}", words::count(given, "argument")));
        let help = match &self.parameters[..self.required] {
            _ if self.parameters.is_empty() => {
                "it has no parameters; pass nothing, or give it a parameter for each value".to_owned()
            }
            required if given < required.len() || required.len() == self.parameters.len() => {
                format!("it needs a value for {}", list(required))
            }
            _ => self.listing(),
        };
        self.with_definition(diag, call).help(help)
    }

    fn unknown(&self, name: &str, place: Span) -> Diag {
        let diag = Diag::new(Code::BadArgumentName, format!("{} has no parameter {}", self.title(), words::code(name)));
        let diag = self.with_definition(diag.label(place, "no such parameter"), place).help(self.listing());
        diag.with_spelling_suggestions(spelling_suggestions(place, name, self.parameters.iter().copied()))
    }

    /// `first` is the earlier use of the name. If there is none, a positional argument has taken the parameter.
    fn repeated(&self, name: &str, place: Span, first: Option<Span>) -> Diag {
        let help = match first {
            Some(_) => "remove one of the two".to_owned(),
            None => format!("an argument with no name has that position; {}", self.listing()),
        };
        let diag =
            Diag::new(Code::BadArgumentName, format!("{} is given two values for {}", self.title(), words::code(name)));
        diag.label(place, "the second").label_if(first, "the first").help(help)
    }

    fn title(&self) -> String {
        self.name.map_or("this function".to_owned(), words::code)
    }

    fn listing(&self) -> String {
        match self.parameters[..] {
            [] => "it has no parameter that can be named".to_owned(),
            [only] => format!("its parameter is {}", words::code(only)),
            _ => format!("its parameters are {}", list(&self.parameters)),
        }
    }

    fn with_definition(&self, diag: Diag, call: Span) -> Diag {
        diag.label_if(self.defined.filter(|&heading| !call.contains(heading)), "defined here")
    }
}

fn list(names: &[&str]) -> String {
    words::list(&Vec::from_iter(names.iter().take(MAX_PARAMETERS_LISTED).map(|name| words::code(name))), "and")
}
