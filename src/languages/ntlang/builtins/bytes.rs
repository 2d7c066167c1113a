//! Built-ins that convert between lists of bytes and integers, and the ways to read bytes from an argument.

use std::borrow::Cow;
use std::ops::{Deref, Range};

use dashu_int::UBig;

use crate::arithmetic::{MAX_BITS, low_bits, needed_bits};
use crate::diagnostics::{Code, words};
use crate::runtime::{Args, Builtin, Fault, Items, Machine, Outcome, Part, StaticType, Str, Type, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new(
        "get_le",
        &["bytes", "offset", "size"],
        "the unsigned integer in size bytes, the lowest first",
        |m, args| get(m, args, ByteOrder::LittleEndian),
    )
    .returning(StaticType::Integer),
    Builtin::new(
        "get_be",
        &["bytes", "offset", "size"],
        "the unsigned integer in size bytes, the highest first",
        |m, args| get(m, args, ByteOrder::BigEndian),
    )
    .returning(StaticType::Integer),
    Builtin::new("to_le", &["value", "size"], "an integer as a list of size bytes, the lowest first", |m, args| {
        to_bytes(m, args, ByteOrder::LittleEndian)
    })
    .returning(StaticType::ListOfIntegers),
    Builtin::new("to_be", &["value", "size"], "an integer as a list of size bytes, the highest first", |m, args| {
        to_bytes(m, args, ByteOrder::BigEndian)
    })
    .returning(StaticType::ListOfIntegers),
];

const LARGEST_SIZE: i64 = MAX_BITS as i64 / 8;

#[derive(Clone, Copy, PartialEq)]
enum ByteOrder {
    LittleEndian,
    BigEndian,
}

/// Reads part of a list as bytes, or fails on an item that is not a byte. `position` is the list's argument index.
pub fn bytes_of<'l>(items: &'l Items, part: Range<usize>, m: &Machine, position: usize) -> Outcome<Cow<'l, [u8]>> {
    if let Items::Bytes(bytes) = items {
        return Ok(Cow::Borrowed(&bytes[part]));
    }
    let byte = |index: usize| match items.at(index).unwrap_or(Value::None) {
        Value::Int(held) if let Ok(byte) = m.word.pattern(held).try_into() => Ok(byte),
        other => Err(Fault::new(
            Code::BadValue,
            format!("item {index} of this list is {}, which is not a byte", m.shown(other)),
        )
        .label(Part::Operand(position), "a list of bytes is needed")
        .help("a byte is an integer from 0 to 255; `u8(x)` cuts one to that, and `encode(text)` gives a string's")
        .into()),
    };
    part.map(byte).collect::<Outcome<Vec<u8>>>().map(Cow::Owned)
}

/// Bytes that are borrowed from the heap where that is possible.
pub enum Data<'m> {
    Text(Str<'m>),
    Bytes(Cow<'m, [u8]>),
}

impl Deref for Data<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Data::Text(text) => text.as_bytes(),
            Data::Bytes(bytes) => bytes,
        }
    }
}

/// An argument that is a list of bytes.
pub fn bytes_arg<'m>(m: &'m Machine, args: Args, position: usize) -> Outcome<Cow<'m, [u8]>> {
    let items = m.items(m.list_arg(args, position)?);
    bytes_of(items, 0..items.len(), m, position)
}

/// An argument that is a list of bytes, or a string that stands for its UTF-8.
pub fn data_arg<'m>(m: &'m Machine, args: Args, position: usize) -> Outcome<Data<'m>> {
    match m.arg(args, position) {
        Value::String(text) => Ok(Data::Text(m.str(text))),
        Value::List(_) => bytes_arg(m, args, position).map(Data::Bytes),
        _ => Err(m.wrong_type(args, position, &[Type::List, Type::String]).into()),
    }
}

fn get(m: &mut Machine, args: Args, order: ByteOrder) -> Outcome {
    let items = m.items(m.list_arg(args, 0)?);
    let offset = m.int_arg(args, 1)?;
    let size = m.int_arg_in(args, 2, 0..=LARGEST_SIZE)? as usize;
    let Some(start) = usize::try_from(offset).ok().filter(|start| start.saturating_add(size) <= items.len()) else {
        let offset = m.shown(m.arg(args, 1));
        let length = items.len();
        let message =
            format!("{} at offset {offset} would be outside a list of length {length}", words::count(size, "byte"));
        let fault = Fault::new(Code::IndexOutOfRange, message).label(Part::Operand(1), format!("this is {offset}"));
        return Err(fault.help("the data may be cut short; test first with `len(bytes)`").into());
    };
    let bytes = bytes_of(items, start..start + size, m, 0)?;
    let number =
        if order == ByteOrder::LittleEndian { UBig::from_le_bytes(&bytes) } else { UBig::from_be_bytes(&bytes) };
    m.new_integer(number.into())
}

/// Converts an integer to bytes. A negative integer is written in two's complement.
fn to_bytes(m: &mut Machine, args: Args, order: ByteOrder) -> Outcome {
    let number = m.exact_arg(args, 0)?;
    let size = m.int_arg_in(args, 1, 0..=LARGEST_SIZE)? as usize;
    if needed_bits(&number) > 8 * size {
        let fault = args.bad_value(
            0,
            format!("this does not fit in {}", words::count(size, "byte")),
            m.this_is(m.arg(args, 0)),
        );
        return Err(fault
            .about(m.shown(m.arg(args, 0)))
            .help(format!("to keep the low bytes alone, write `zext(x, {})`", 8 * size))
            .into());
    }
    let mut bytes = low_bits(&number, 8 * size as u32).to_le_bytes().into_vec();
    bytes.resize(size, 0);
    if order == ByteOrder::BigEndian {
        bytes.reverse();
    }
    m.new_bytes(bytes, 0)
}
