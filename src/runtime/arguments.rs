//! How a built-in reads its arguments, and diagnostics on wrong ones.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use dashu_int::IBig;

use super::{Args, ArgumentOrder, Cause, Fault, ListId, Machine, MapId, Outcome, Part, Str, StringRef, Type, Value};
use crate::diagnostics::{Code, words};

impl Args {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.count as usize
    }

    /// Whether the optional argument at `position` was given.
    #[inline(always)]
    pub fn has(self, position: usize) -> bool {
        position < self.len() && self.skipped.checked_shr(position as u32).unwrap_or(0) & 1 == 0
    }

    /// The diagnostic on an argument of the right type but a wrong value.
    #[cold]
    pub fn bad_value(self, position: usize, message: String, label: String) -> Fault {
        Fault::new(Code::BadValue, message).label(Part::Operand(position), label).help(self.builtin.usage())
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
    pub fn text_arg(&self, args: Args, position: usize) -> Outcome<StringRef> {
        match self.arg(args, position) {
            Value::String(text) => Ok(text),
            _ => Err(self.wrong_type(args, position, &[Type::String]).into()),
        }
    }

    #[inline]
    pub fn str_arg(&self, args: Args, position: usize) -> Outcome<Str<'_>> {
        Ok(self.str(self.text_arg(args, position)?))
    }

    /// A copy of an optional string.
    pub fn optional_string_arg(&self, args: Args, position: usize) -> Outcome<Option<String>> {
        let is_given = self.optional_arg(args, position).is_some_and(|value| value != Value::None);
        is_given.then(|| Ok(self.str_arg(args, position)?.to_string())).transpose()
    }

    pub fn map_arg(&self, args: Args, position: usize) -> Outcome<MapId> {
        match self.arg(args, position) {
            Value::Map(map) => Ok(map),
            _ => Err(self.wrong_type(args, position, &[Type::Map]).into()),
        }
    }

    #[inline]
    pub fn list_arg(&self, args: Args, position: usize) -> Outcome<ListId> {
        match self.arg(args, position) {
            Value::List(list) => Ok(list),
            _ => Err(self.wrong_type(args, position, &[Type::List]).into()),
        }
    }

    /// An optional bool, which is false if it is left out.
    pub fn flag_arg(&self, args: Args, position: usize) -> Outcome<bool> {
        self.flag_arg_or(args, position, false)
    }

    pub fn flag_arg_or(&self, args: Args, position: usize, default: bool) -> Outcome<bool> {
        match self.optional_arg(args, position) {
            None => Ok(default),
            Some(flag @ (Value::True | Value::False)) => Ok(flag == Value::True),
            Some(_) => Err(self.wrong_type(args, position, &[Type::Bool]).into()),
        }
    }

    pub fn optional_arg(&self, args: Args, position: usize) -> Option<Value> {
        args.has(position).then(|| self.arg(args, position))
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
        let order = if may_be_swapped { ArgumentOrder::MaybeSwapped } else { ArgumentOrder::AsIntended };
        self.wrong_argument(args, position, &words::list(&wanted, "or"), order)
    }

    /// The error for an argument that is not the `wanted` kind of thing.
    #[cold]
    pub fn unsuitable(&self, args: Args, position: usize, wanted: &str) -> Fault {
        self.wrong_argument(args, position, wanted, ArgumentOrder::AsIntended)
    }

    fn wrong_argument(&self, args: Args, position: usize, wanted: &str, order: ArgumentOrder) -> Fault {
        let (builtin, value) = (args.builtin, self.arg(args, position));
        let found = value.type_of();
        Fault::new(Code::WrongType, format!("`{}` needs {wanted} here, but got {}", builtin.name, self.a_type(found)))
            .label(Part::Operand(position), self.this_is(value))
            .because(Cause::Argument { usage: builtin.usage(), position, found, order })
    }
}
