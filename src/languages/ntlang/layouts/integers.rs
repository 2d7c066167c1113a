//! The fast path for reading a record whose fields are all plain integers.

use super::declaration::{ByteOrder, Number, Order};
use super::record::{Extra, Layout};
use crate::arithmetic::Integers;
use crate::runtime::Value;

/// Pushes the values of the record at `start` in `bytes`, and returns its end. If that needs anything more, such as a
/// large integer or an error, it returns `None`, and the caller must drop what was pushed.
#[inline]
pub fn push_record(
    stack: &mut Vec<Value>,
    (bytes, start): (&[u8], usize),
    layout: &Layout,
    outer: ByteOrder,
    word: Integers,
) -> Option<usize> {
    let declaration = &*layout.class.0;
    let order = match declaration.order {
        Order::Inherited => outer,
        Order::Fixed(order) => order,
        Order::Chosen(_) => return None,
    };
    let (fields, first) = (declaration.integers.as_ref()?, stack.len());
    stack.resize(first + 2 * fields.len() + Extra::FirstOffset as usize, Value::None);
    let (values, rest) = stack[first..].split_at_mut(fields.len());
    let (extras, offsets) = rest.split_at_mut(Extra::FirstOffset as usize);
    extras[Extra::Layout as usize] = Value::Userdata(layout.id);
    extras[Extra::Order as usize] = Value::bool(outer == ByteOrder::Big);
    extras[Extra::Start as usize] = Value::Int(start as i64);
    let mut at = start;
    for ((field, value), offset) in fields.iter().zip(values).zip(offsets) {
        // One wide load is quicker than a loop over the bytes. The last few of the data take the general path.
        let (window, size) = (*bytes.get(at..)?.first_chunk::<8>()?, field.size()?);
        let spare = 64 - 8 * size as u32;
        let at_top =
            if order == ByteOrder::Big { u64::from_be_bytes(window) } else { u64::from_le_bytes(window) << spare };
        let number =
            if let Number::Signed { .. } = field { (at_top as i64 >> spare).into() } else { (at_top >> spare).into() };
        (*value, *offset) = (Value::Int(word.hold(number)?), Value::Int(at as i64));
        at += size;
    }
    Some(at)
}
