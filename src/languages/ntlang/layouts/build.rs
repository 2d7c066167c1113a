//! Builds a layout's value from some of its fields, and computes the fields that have an `=`.

use super::declaration::{Count, Expression, FieldType, Number};
use super::leaves;
use super::mismatch::{Failure, Step};
use super::record::{Frame, MAX_DEPTH, NamedType, too_deep};
use crate::runtime::{Caller, Type, Value};
use crate::stack;

/// Gives a value to each field that has none, and returns the record.
pub fn complete(caller: &mut dyn Caller, frame: Frame, depth: usize) -> Step<Value> {
    if depth == MAX_DEPTH {
        return Err(too_deep());
    }
    caller.machine().poll()?;
    let declaration = frame.layout.class.0.clone();
    for field in declaration.fields().filter(|field| field.computed.is_none()) {
        if caller.machine().stack[frame.start + field.index] == Value::Unset {
            compute_ready(caller, &frame)?;
            let value = default(caller, &frame, &field.of, depth);
            let value = value.map_err(|failure| failure.in_field(&declaration.field_names[field.index], field.span))?;
            caller.machine().stack[frame.start + field.index] = value;
        }
    }
    compute(caller, &frame)?;
    Ok(frame.finish(caller.machine())?)
}

/// Computes every field that has an `=`, each after those that it depends on.
pub fn compute(caller: &mut dyn Caller, frame: &Frame) -> Step<()> {
    let declaration = &frame.layout.class.0;
    for field in declaration.fields().filter(|field| field.computed.is_some()) {
        caller.machine().stack[frame.start + field.index] = Value::Unset;
    }
    compute_ready(caller, frame)?;
    declaration.fields().find(|field| caller.machine().stack[frame.start + field.index] == Value::Unset).map_or(
        Ok(()),
        |field| {
            let failure = Failure::new(
                "is computed from itself, by way of another field".to_owned(),
                "leave out the `=` of one of them",
            );
            Err(failure.in_field(&declaration.field_names[field.index], field.span))
        },
    )
}

/// Computes the unset fields whose inputs have values, until there are no more.
fn compute_ready(caller: &mut dyn Caller, frame: &Frame) -> Step<()> {
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for field in frame.layout.class.0.fields() {
            let (m, slot) = (caller.machine(), frame.start + field.index);
            let Some(computed) =
                field.computed.as_ref().filter(|it| m.stack[slot] == Value::Unset && frame.has_inputs(m, it))
            else {
                continue;
            };
            let value = frame.evaluate(caller, computed, Value::None)?;
            caller.machine().stack[slot] = value;
            caller.machine().stack[slot] = as_read(caller, frame, &field.of, value)?;
            has_changed = true;
        }
    }
    Ok(())
}

/// A value, which must be rooted, as it would be after it had been packed and read again.
pub fn as_read(caller: &mut dyn Caller, frame: &Frame, of: &FieldType, value: Value) -> Step<Value> {
    Ok(match of {
        FieldType::Names(_, names) if frame.has_inputs(caller.machine(), names) => {
            let names = frame.names(caller, names)?;
            leaves::name_of(caller.machine(), names, value)
        }
        FieldType::Ordered(inner, _) | FieldType::Within(inner, _) | FieldType::At(inner, _) => {
            as_read(caller, frame, inner, value)?
        }
        FieldType::Choice(choice) if frame.has_inputs(caller.machine(), &choice.subject) => {
            match frame.branch(caller, choice)? {
                FieldType::Absent => Value::None,
                branch => stack::with_room(|| as_read(caller, frame, branch, value))?,
            }
        }
        FieldType::List(item, _) if let (true, Value::String(text)) = (item.is_byte(), value) => {
            let bytes = caller.machine().str(text).as_bytes().to_vec();
            caller.machine().new_bytes(bytes, 0)?
        }
        FieldType::Number(Number::Float { format, .. }) if value.type_of() == Type::Real => {
            caller.machine().number(value).map_or(value, |real| Value::real(format.decode(format.encode(real))))
        }
        _ => value,
    })
}

/// The value of a field that was not given: zero, or empty, or made of those.
fn default(caller: &mut dyn Caller, frame: &Frame, of: &FieldType, depth: usize) -> Step<Value> {
    let mut is_ready = |expression: &Expression| frame.has_inputs(caller.machine(), expression);
    match of {
        FieldType::Number(Number::Float { .. }) => Ok(Value::real(0.0)),
        FieldType::Number(_) => Ok(Value::Int(0)),
        FieldType::Text(_) => Ok(caller.machine().new_string("")?),
        FieldType::List(item, Count::Exactly(length)) if is_ready(length) => {
            let length = frame.amount(caller, length)?;
            if item.is_byte() {
                return Ok(caller.machine().repeated(Value::Int(0), length)?);
            }
            let list = caller.machine().new_list(0)?;
            caller.machine().stack.push(Value::List(list));
            for _ in 0..length {
                caller.machine().poll()?;
                let value = default(caller, frame, item, depth)?;
                caller.machine().push_item(list, value)?;
            }
            Ok(caller.machine().stack.pop().unwrap_or(Value::None))
        }
        FieldType::List(..) => Ok(caller.machine().list_of([])?),
        FieldType::Named(name) if is_ready(name) => match frame.named_type(caller, name)? {
            NamedType::Register(register) => Ok(register.new_value(caller.machine(), 0)?),
            NamedType::Layout(layout) => {
                let inner = Frame::push(caller.machine(), layout);
                stack::with_room(|| complete(caller, inner, depth + 1))
            }
        },
        FieldType::Choice(choice) if is_ready(&choice.subject) => {
            let branch = frame.branch(caller, choice)?;
            stack::with_room(|| default(caller, frame, branch, depth))
        }
        FieldType::Names(inner, _) => {
            let value = default(caller, frame, inner, depth)?;
            caller.machine().stack.push(value);
            let named = as_read(caller, frame, of, value);
            caller.machine().stack.pop();
            named
        }
        FieldType::Ordered(inner, _) | FieldType::Within(inner, _) | FieldType::At(inner, _) => {
            default(caller, frame, inner, depth)
        }
        FieldType::Absent | FieldType::Named(_) | FieldType::Choice(_) => Ok(Value::None),
    }
}
