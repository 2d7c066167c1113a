//! Marshalling: copies values between the interpreter's heap and the public `Value` type.

use dashu_int::IBig;

use super::convert::FromValue;
use super::value::Value as Copied;
use crate::diagnostics::{Code, words};
use crate::runtime::{Fault, IntFormat, Items, Machine, Outcome, Part, Quoting, Value};
use crate::stack;

/// The deepest nesting that is copied out. Rust drops a nested value recursively, on a stack that may be small.
const MAX_NESTING: usize = 500;

/// Copies a scalar or a string. Any other value, even a list or a map, becomes its printed form.
pub fn shallow(machine: &Machine, value: Value) -> Copied {
    match value {
        Value::None => Copied::None,
        Value::True | Value::False => Copied::Bool(value == Value::True),
        Value::Int(held) if held >= 0 || !machine.word.is_unsigned() => Copied::Integer(held),
        Value::Int(_) | Value::Big(_) => Copied::BigInteger(machine.integer(value).unwrap_or_default().to_string()),
        Value::Real(real) => Copied::Real(real.get()),
        Value::String(text) => Copied::String(machine.str(text).to_string()),
        _ => Copied::Other(machine.text_of(value, IntFormat::PLAIN, Quoting::Bare)),
    }
}

/// Copies `value` out as a `T`. An error names `consumer` as what needed it, and labels `part`.
#[inline]
pub fn export<T: FromValue>(machine: &Machine, value: Value, consumer: &str, part: Part) -> Outcome<T> {
    let copied = match value {
        Value::Int(held) if held >= 0 => Copied::Integer(held),
        // Skip the copy if the caller ignores the value.
        _ if size_of::<T>() == 0
            && let Ok(nothing) = T::from_value(Copied::None) =>
        {
            return Ok(nothing);
        }
        Value::List(list)
            if T::TAKES_BYTES
                && let Items::Bytes(bytes) = machine.items(list) =>
        {
            Copied::Bytes(bytes.to_vec())
        }
        _ => Export { machine, part, path: Vec::new(), bytes: 0 }.copy(value)?,
    };
    T::from_value(copied).map_err(|mismatch| {
        let fault = Fault::new(
            Code::WrongType,
            format!("{consumer} needs {}, but got {}", mismatch.wanted, machine.shown(value)),
        );
        fault
            .label(part, machine.this_is(value))
            .help(format!("the program that embeds ntlang takes only {} here", mismatch.wanted))
            .into()
    })
}

struct Export<'m, 'a> {
    machine: &'m Machine<'a>,
    part: Part,
    /// The containers that are being copied, outermost first.
    path: Vec<Value>,
    /// The size of the copy so far. A shared value is copied each time that it occurs.
    bytes: usize,
}

impl Export<'_, '_> {
    fn copy(&mut self, value: Value) -> Outcome<Copied> {
        let machine = self.machine;
        let copied = match value {
            Value::List(list) => Copied::List(
                self.inside(value, |this| machine.items(list).iter().map(|item| this.copy(item)).collect())?,
            ),
            Value::Map(map) => Copied::Map(self.inside(value, |this| {
                machine.memory.heap.maps[map]
                    .iter()
                    .map(|(key, value)| Ok((this.copy(key)?, this.copy(value)?)))
                    .collect()
            })?),
            _ => shallow(machine, value),
        };
        self.bytes += 2 * size_of::<Copied>();
        if let Copied::String(text) | Copied::BigInteger(text) | Copied::Other(text) = &copied {
            self.bytes += text.len();
        }
        machine.poll().and(machine.need_space(self.bytes)).map(|()| copied)
    }

    fn inside<T>(&mut self, container: Value, copy: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let flaw = match self.path.len() {
            _ if self.path.contains(&container) => "contains itself".to_owned(),
            MAX_NESTING.. => format!("is nested more than {MAX_NESTING} deep"),
            _ => {
                self.path.push(container);
                let copied = stack::with_room(|| copy(self));
                self.path.pop();
                return copied;
            }
        };
        let fault = Fault::new(Code::BadValue, format!("a value that {flaw} cannot leave the script"));
        Err(fault
            .label(self.part, "this one")
            .help("it is copied whole, so give a plain tree of lists and maps")
            .into())
    }
}

/// Copies a value into the heap. The result is not rooted.
#[inline]
pub fn import(machine: &mut Machine, value: Copied) -> Outcome {
    match value {
        Copied::None => Ok(Value::None),
        Copied::Integer(number) if let Some(held) = machine.word.hold(number.into()) => Ok(Value::Int(held)),
        other => import_other(machine, other),
    }
}

fn import_other(machine: &mut Machine, value: Copied) -> Outcome {
    let refused = |what: String| {
        Fault::new(Code::BadValue, format!("{what} cannot be given to a script")).label(Part::Whole, "this gives it")
    };
    let start = machine.stack.len();
    let push =
        |machine: &mut Machine, part| stack::with_room(|| import(machine, part)).map(|part| machine.stack.push(part));
    match value {
        Copied::None => Ok(Value::None),
        Copied::Bool(truth) => Ok(Value::bool(truth)),
        Copied::Integer(number) => integer(machine, number.into()),
        Copied::BigInteger(digits) => {
            integer(machine, digits.parse().map_err(|_| refused(format!("the integer {}", words::code(&digits))))?)
        }
        Copied::Real(real) => Ok(Value::real(real)),
        Copied::String(text) => machine.adopt_string(text),
        Copied::Bytes(bytes) if machine.word.hold(u8::MAX.into()).is_some() => machine.new_bytes(bytes, 0),
        Copied::Bytes(bytes) => {
            import(machine, Copied::List(bytes.into_iter().map(|byte| Copied::Integer(byte.into())).collect()))
        }
        Copied::List(items) => {
            items.into_iter().try_for_each(|item| push(machine, item))?;
            machine.list_from_stack(start).map(Value::List)
        }
        Copied::Map(entries) => {
            entries.into_iter().flat_map(<[Copied; 2]>::from).try_for_each(|part| push(machine, part))?;
            machine.map_from_stack(start)
        }
        Copied::Other(text) => Err(refused(words::code(&text)).help("this is only how a value prints").into()),
        Copied::Exited(_) => Err(refused("an exit status".to_owned()).help("give an integer").into()),
    }
}

fn integer(machine: &mut Machine, number: IBig) -> Outcome {
    if machine.word.wrapped_number(&number) == number {
        return machine.new_integer(number);
    }
    Err(machine.overflow_error(&number.to_string()).help("choose a word that has it, with `Options::integers`").into())
}
