//! Compares a field that has been read with the value that its `=` gives.

use std::ops::Range;

use super::declaration::{Expression, Field};
use super::mismatch::{Failure, Step};
use super::record::Frame;
use crate::languages::ntlang::builtins::bytes::bytes_of;
use crate::runtime::{Caller, Value};

/// Checks that a field, which was read from `bytes`, has the value that its `=` gives.
pub fn verify(
    caller: &mut dyn Caller,
    frame: &Frame,
    field: &Field,
    computed: &Expression,
    bytes: Range<usize>,
) -> Step<()> {
    let expected = frame.evaluate(caller, computed, Value::None)?;
    caller.machine().stack.push(expected);
    let expected = super::build::as_read(caller, frame, &field.of, expected)?;
    let m = caller.machine();
    m.stack.pop();
    let found = m.stack[frame.start + field.index];
    if m.equal(expected, found)? {
        return Ok(());
    }
    let is_large = |value| m.saturated(value).is_some_and(|number| number > 0xFF);
    let describe = |value| match value {
        Value::List(list) if let Ok(bytes) = bytes_of(m.items(list), 0..m.items(list).len().min(17), m, 0) => {
            let digits = Vec::from_iter(bytes.iter().take(16).map(|byte| format!("{byte:02x}")));
            digits.join(" ") + if bytes.len() > 16 { " …" } else { "" }
        }
        _ if let Some(number) = m.integer(value).filter(|_| is_large(expected) || is_large(found)) => {
            format!("{:#x}", *number)
        }
        _ => m.shown(value),
    };
    let help = match computed.inputs.is_empty() {
        true => "the data may not be in this format; to read it anyway, pass `verify: false`",
        false => "this field, or one that it is computed from, is damaged; to read it anyway, pass `verify: false`",
    };
    let failure = Failure::new(format!("should be {}, but is {}", describe(expected), describe(found)), help);
    Err(failure
        .marking(bytes, format!("expected {}", describe(expected)))
        .in_field(&frame.layout.class.0.field_names[field.index], field.span))
}
