//! Converts the numbers in a layout to and from bytes.

use dashu_int::{IBig, UBig};

use super::declaration::{ByteOrder, Number};
use crate::arithmetic::{low_bits, low_bits_signed};
use crate::runtime::{Key, Machine, MapId, Outcome, Value};

/// The longest LEB128 number that is read, which is enough for 128 bits.
pub const MAX_LEB128_BYTES: usize = 19;

#[inline]
pub fn unsigned(bytes: &[u8], order: ByteOrder) -> u128 {
    let append = |bits: u128, &byte: &u8| bits << 8 | u128::from(byte);
    if order == ByteOrder::Big { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) }
}

pub fn bytes_of(bits: u128, size: usize, order: ByteOrder) -> Vec<u8> {
    let mut bytes = bits.to_le_bytes()[..size].to_vec();
    if order == ByteOrder::Big {
        bytes.reverse();
    }
    bytes
}

pub fn sign_extended(bits: u128, width: u32) -> i128 {
    (bits << (128 - width)) as i128 >> (128 - width)
}

#[inline]
pub fn new_signed(m: &mut Machine, number: i128) -> Outcome {
    m.word.hold(number).map_or_else(|| m.new_integer(number.into()), |held| Ok(Value::Int(held)))
}

#[inline]
pub fn new_unsigned(m: &mut Machine, number: u128) -> Outcome {
    match i128::try_from(number) {
        Ok(number) => new_signed(m, number),
        Err(_) => m.new_integer(number.into()),
    }
}

pub fn decode_leb128(bytes: &[u8], of: Number) -> IBig {
    let number = bytes.iter().rev().fold(UBig::ZERO, |number, byte| number << 7 | UBig::from(byte & 0x7F)).into();
    if matches!(of, Number::SignedLeb128) { low_bits_signed(&number, 7 * bytes.len() as u32) } else { number }
}

/// The usual bytes of a number, or `None` if it is not a value of the type.
pub fn encode(m: &Machine, value: Value, of: Number, order: ByteOrder) -> Option<Vec<u8>> {
    let fixed = |bits: UBig, size| Some(bytes_of(bits.try_into().ok()?, size, order));
    match of {
        Number::Float { format, bytes } => {
            let real = m.number(value)?;
            let bits = format.encode(real);
            (real.is_finite() == format.decode(bits).is_finite()).then(|| bytes_of(bits.into(), bytes, order))
        }
        Number::Unsigned { bytes } | Number::Signed { bytes } => {
            let (number, width) = (m.integer(value)?, 8 * bytes as u32);
            let bits = low_bits(&number, width);
            let kept =
                if matches!(of, Number::Signed { .. }) { low_bits_signed(&number, width) } else { bits.clone().into() };
            fixed(bits, bytes).filter(|_| kept == *number)
        }
        Number::UnsignedLeb128 | Number::SignedLeb128 => {
            let (number, mut bytes) = (m.integer(value)?, Vec::new());
            while bytes.is_empty() || decode_leb128(&bytes, of) != *number {
                (bytes.len() < MAX_LEB128_BYTES).then_some(())?;
                bytes.push(0x80 | u8::try_from(low_bits(&(&*number >> (7 * bytes.len())), 7)).ok()?);
            }
            *bytes.last_mut()? &= 0x7F;
            Some(bytes)
        }
    }
}

/// The name that a map gives a value, or else the value.
pub fn name_of(m: &Machine, names: MapId, value: Value) -> Value {
    Key::new(value).and_then(|key| m.map_get(names, key)).unwrap_or(value)
}

/// The first key that has a name, or else the name itself, which may be a number already.
pub fn value_of(m: &Machine, names: MapId, name: Value) -> Value {
    let is_it = |&(_, own): &(Value, Value)| m.equal(own, name).unwrap_or(false);
    m.memory.heap.maps[names].iter().find(is_it).map_or(name, |(key, _)| key)
}
