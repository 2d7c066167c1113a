//! Built-in functions: what one is, and how it reads its arguments.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use dashu_int::IBig;
use foldhash::HashSet;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::{BuiltinId, Fault, Hosted, ListId, Machine, Outcome, Part, Str, Text, Type, Value, Vocabulary};
use crate::ast::{Constant, Integers, Namespace, Program, Symbol};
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
    pub sees: Sees,
    /// What `run` would do with this one argument, where that is quick to say.
    pub at_a_glance: fn(&mut Machine, Value) -> Option<Value>,
    /// The same for two. Neither function may collect garbage, or have an effect and then give up.
    pub at_two_glances: fn(&mut Machine, Value, Value) -> Option<Value>,
    /// The built-in that this is only another name for.
    same_as: Option<&'static str>,
    least: usize,
    most: usize,
}

/// What a built-in makes of an integer argument. The warnings on the word go by this.
#[derive(Clone, Copy)]
pub enum Sees {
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
            sees: Sees::Bits,
            at_a_glance: |_, _| None,
            at_two_glances: |_, _, _| None,
            same_as: None,
            least,
            most,
        }
    }

    pub const fn seeing(self, sees: Sees) -> Self {
        Self { sees, ..self }
    }

    pub const fn glancing(self, at_a_glance: fn(&mut Machine, Value) -> Option<Value>) -> Self {
        Self { at_a_glance, ..self }
    }

    pub const fn glancing_at_two(self, at_two_glances: fn(&mut Machine, Value, Value) -> Option<Value>) -> Self {
        Self { at_two_glances, ..self }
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

    /// The report on a call with `given` arguments, after `bound` that the caller does not write.
    pub fn wrong_count(&self, bound: usize, given: usize) -> Fault {
        let takes = self.least - bound..=if bound == 0 { self.most } else { self.most - bound };
        let help = format!("`{}({})`: {}", self.name, self.parameters[bound..].join(", "), self.doc);
        Fault::new(Code::ArgumentCount, words::wrong_count(Some(self.name), takes.clone(), given))
            .label(Part::Whole, format!("called with {}", words::count(given, "argument")))
            .help(help)
    }
}

/// What a language has before a program defines anything.
pub struct Library {
    pub builtins: Vec<&'static Builtin>,
    pub constants: &'static [(&'static str, Constant)],
    pub vocabulary: &'static Vocabulary,
    /// What an embedding program has added: functions by their [spellings](Program::spelling), and the globals that it sets.
    pub hosted: IndexMap<usize, Hosted, RandomState>,
    pub provided: HashSet<Symbol>,
}

impl Library {
    pub fn new(
        builtins: Vec<&'static Builtin>,
        constants: &'static [(&'static str, Constant)],
        vocabulary: &'static Vocabulary,
    ) -> Self {
        Self { builtins, constants, vocabulary, hosted: IndexMap::default(), provided: HashSet::default() }
    }

    #[inline(always)]
    pub fn get(&self, id: BuiltinId) -> &'static Builtin {
        self.builtins[id.0 as usize]
    }

    pub fn find(&self, name: &str) -> Option<(BuiltinId, &'static Builtin)> {
        let index = self.builtins.iter().position(|builtin| builtin.name == name)?;
        Some((BuiltinId(index as u64), self.builtins[index]))
    }

    /// The built-in that another language's name for it spells out, as `toUpperCase` does `upper`.
    pub fn namesake(&self, name: &str) -> Option<&'static Builtin> {
        let parts = words::parts(name);
        let is_in_name = |builtin: &&Builtin| {
            let own = Vec::from_iter(builtin.name.split('_'));
            name.len() > 3 && words::distance(name, builtin.name).is_some_and(|distance| distance <= 1)
                || parts.windows(own.len()).any(|run| run == own)
        };
        self.builtins.iter().copied().filter(is_in_name).max_by_key(|builtin| builtin.name.len())
    }

    /// What a global starts as. The library's names are the first to be interned, in its own order.
    pub fn initial(&self, name: Symbol, program: &Program) -> Value {
        let index = program.spelling(name);
        match index.checked_sub(self.builtins.len()) {
            _ if !program.is_in_use(name) => Value::Unset,
            _ if program.namespace(name) != Namespace::LIBRARY
                && let Some(id) = self.hosted.get_index_of(&index) =>
            {
                Value::Hosted(BuiltinId(id as u64))
            }
            _ if program.bare_namespaces.contains(&program.namespace(name)) => Value::Unset,
            None => self.value_at(index),
            Some(index) => self.constants.get(index).map_or(Value::Unset, |&(_, constant)| constant.into()),
        }
    }

    fn value_at(&self, index: usize) -> Value {
        let other = self.builtins[index].same_as.and_then(|name| self.find(name));
        Value::Builtin(other.map_or(BuiltinId(index as u64), |(id, _)| id))
    }

    /// Every name that it defines, and its value.
    pub fn globals(&self) -> impl Iterator<Item = (&str, Value)> {
        let builtins = self.builtins.iter().enumerate().map(|(index, builtin)| (builtin.name, self.value_at(index)));
        let hosted =
            self.hosted.values().zip(0..).map(|(function, id)| (function.name.as_str(), Value::Hosted(BuiltinId(id))));
        builtins.chain(self.constants.iter().map(|&(name, constant)| (name, constant.into()))).chain(hosted)
    }
}

/// A built-in's arguments. They stay on the value stack, and so stay alive, for the whole call.
#[derive(Clone, Copy)]
pub struct Args {
    pub builtin: &'static Builtin,
    pub start: u32,
    pub count: u32,
}

impl Args {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.count as usize
    }

    /// Whether the optional argument at `position` was given.
    #[inline(always)]
    pub fn has(self, position: usize) -> bool {
        position < self.len()
    }

    /// The report on an argument of the right type but a wrong value.
    #[cold]
    pub fn bad_value(self, position: usize, message: String, label: String) -> Fault {
        Fault::new(Code::BadValue, message).label(Part::Operand(position), label).help(self.usage())
    }

    fn usage(self) -> String {
        format!("`{}`: {}", self.builtin.signature(), self.builtin.doc)
    }
}

impl Machine<'_> {
    #[inline(always)]
    pub fn arg(&self, args: Args, position: usize) -> Value {
        self.stack[args.start as usize + position]
    }

    pub fn all_args(&self, args: Args) -> &[Value] {
        &self.stack[args.start as usize..][..args.len()]
    }

    /// A count or a place: see [`Machine::saturated`].
    #[inline]
    pub fn int_arg(&self, args: Args, position: usize) -> Outcome<i64> {
        self.saturated(self.arg(args, position)).ok_or_else(|| self.wrong_type(args, position, &[Type::Integer]).into())
    }

    pub fn exact_arg(&self, args: Args, position: usize) -> Outcome<Cow<'_, IBig>> {
        self.integer(self.arg(args, position)).ok_or_else(|| self.wrong_type(args, position, &[Type::Integer]).into())
    }

    #[inline]
    pub fn number_arg(&self, args: Args, position: usize) -> Outcome<f64> {
        self.fits_a_real(self.arg(args, position), Part::Operand(position))?;
        self.number(self.arg(args, position))
            .ok_or_else(|| self.wrong_type(args, position, &[Type::Integer, Type::Real]).into())
    }

    #[inline]
    pub fn text_arg(&self, args: Args, position: usize) -> Outcome<Text> {
        match self.arg(args, position) {
            Value::Text(text) => Ok(text),
            _ => Err(self.wrong_type(args, position, &[Type::String]).into()),
        }
    }

    #[inline]
    pub fn str_arg(&self, args: Args, position: usize) -> Outcome<Str<'_>> {
        Ok(self.str(self.text_arg(args, position)?))
    }

    #[inline]
    pub fn list_arg(&self, args: Args, position: usize) -> Outcome<ListId> {
        match self.arg(args, position) {
            Value::List(list) => Ok(list),
            _ => Err(self.wrong_type(args, position, &[Type::List]).into()),
        }
    }

    pub fn function_arg(&self, args: Args, position: usize) -> Outcome {
        match self.arg(args, position) {
            function if function.type_of() == Type::Function => Ok(function),
            _ => Err(self.wrong_type(args, position, &[Type::Function]).into()),
        }
    }

    /// An integer argument that must lie in `allowed`.
    #[inline]
    pub fn int_arg_in(&self, args: Args, position: usize, allowed: RangeInclusive<i64>) -> Outcome<i64> {
        let value = self.int_arg(args, position)?;
        if allowed.contains(&value) {
            return Ok(value);
        }
        let range = match *allowed.end() {
            i64::MAX => format!("at least {}", allowed.start()),
            end => format!("from {} to {end}", allowed.start()),
        };
        let parameter = args.builtin.parameters[position].trim_end_matches('?');
        let message = format!("`{}` needs `{parameter}` to be {range}", args.builtin.name);
        Err(args.bad_value(position, message, format!("this is {}", self.shown(self.arg(args, position)))).into())
    }

    #[cold]
    pub fn wrong_type(&self, args: Args, position: usize, wanted: &[Type]) -> Fault {
        // Parameters such as `s` and `t` are of one kind, so swapping would not help.
        let are_alike = matches!(args.builtin.parameters, [one, other, ..] if one.len() == 1 && other.as_bytes() == [one.as_bytes()[0] + 1]);
        let may_be_swapped =
            position == 0 && args.len() == 2 && !are_alike && wanted.contains(&self.arg(args, 1).type_of());
        let mut wanted: Vec<String> = wanted.iter().map(|&wanted| self.a_type(wanted)).collect();
        wanted.dedup();
        let fault = self.unsuitable(args, position, &words::list(&wanted, "or"));
        if may_be_swapped {
            fault.help(format!("are the arguments the wrong way round? {}", args.usage()))
        } else {
            fault
        }
    }

    /// The report on an argument that is not the `wanted` kind of thing.
    #[cold]
    pub fn unsuitable(&self, args: Args, position: usize, wanted: &str) -> Fault {
        let found = self.arg(args, position);
        let message = format!("`{}` needs {wanted} here, but got {}", args.builtin.name, self.a_type(found.type_of()));
        let source = self.library.vocabulary.source_of_none.filter(|_| found == Value::None);
        let help = source.map_or(args.usage(), |source| format!("{}\n{source}", args.usage()));
        Fault::new(Code::WrongType, message).label(Part::Operand(position), self.this_is(found)).help(help)
    }
}
