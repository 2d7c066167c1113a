//! Bit-manipulation built-ins. They work in the width of the integer type, or in a width that the caller gives.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::arithmetic::{MAX_BITS, low_bits, low_bits_signed};
use crate::diagnostics::Code;
use crate::runtime::{Args, ArgumentUse, Builtin, Fault, Float, Machine, Outcome, Part, StaticType, USE_BIG, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("popcount", &["x", "width?"], "the number of bits that are set", |m, args| apply(m, args, POPCOUNT))
        .returning(StaticType::Integer),
    Builtin::new("clz", &["x", "width?"], "the number of leading zero bits", |m, args| apply(m, args, CLZ))
        .returning(StaticType::Integer)
        .using_argument_as(ArgumentUse::WholeWord(CLZ.narrow)),
    Builtin::new("ctz", &["x", "width?"], "the number of trailing zero bits", |m, args| apply(m, args, CTZ))
        .returning(StaticType::Integer),
    Builtin::new("bswap", &["x", "width?"], "the bytes in reverse order", bswap)
        .using_argument_as(ArgumentUse::WholeWord(BSWAP.narrow)),
    Builtin::new("bitrev", &["x", "width?"], "the bits in reverse order", |m, args| apply(m, args, BITREV))
        .using_argument_as(ArgumentUse::WholeWord(BITREV.narrow)),
    Builtin::new("rotl", &["x", "n", "width?"], "rotates left by n bits", |m, args| apply(m, args, ROTL))
        .using_argument_as(ArgumentUse::WholeWord(ROTL.narrow))
        .with_binary_fast_path(|m, bits, count| rotated(m, bits, count, ROTL)),
    Builtin::new("rotr", &["x", "n", "width?"], "rotates right by n bits", |m, args| apply(m, args, ROTR))
        .using_argument_as(ArgumentUse::WholeWord(ROTR.narrow))
        .with_binary_fast_path(|m, bits, count| rotated(m, bits, count, ROTR)),
    Builtin::new("sext", &["x", "bits"], "the low bits, with the top one of them as the sign", sext)
        .with_binary_fast_path(|m, value, bits| {
            let (held, bits) = with_count(m, value, bits).filter(|&(_, bits)| bits > 0)?;
            Some(sign_extended(m, held, bits))
        }),
    Builtin::new("zext", &["x", "bits"], "the low bits, with zeros above them", zext),
    Builtin::new("udiv", &["a", "b"], "unsigned division", |m, args| divide(m, args, |a, b| a / b)),
    Builtin::new("urem", &["a", "b"], "unsigned remainder", |m, args| divide(m, args, |a, b| a % b)),
    Builtin::new("ult", &["a", "b"], "whether a is less than b, both read as unsigned", |m, args| {
        Ok(Value::bool(unsigned(m, args, 0)? < unsigned(m, args, 1)?))
    })
    .with_binary_fast_path(|m, left, right| match (left, right) {
        (Value::Int(left), Value::Int(right)) if !m.word.is_big() => {
            Some(Value::bool(m.word.pattern(left) < m.word.pattern(right)))
        }
        _ => None,
    }),
    Builtin::new("BIT", &["n"], "an integer with just bit n set", |m, args| mask(m, args, 0))
        .using_argument_as(ArgumentUse::MaskEnds),
    Builtin::new("GENMASK", &["high", "low"], "an integer with the bits from high down to low set", |m, args| {
        mask(m, args, 1)
    })
    .using_argument_as(ArgumentUse::MaskEnds),
    Builtin::new("float_bits", &["x", "width?"], "the IEEE 754 encoding of a number, in 16, 32 or 64 bits", float_bits)
        .using_argument_as(ArgumentUse::Number),
    Builtin::new("float_from_bits", &["x", "width?"], "the real that an IEEE 754 encoding stands for", float_from_bits),
];

/// A bit operation. `narrow` and `wide` take the bits, a count that is less than the width, and the width.
#[derive(Clone, Copy)]
struct Operation {
    /// The implementation for widths of up to 64 bits.
    narrow: fn(u64, u32, u32) -> u64,
    wide: fn(UBig, usize, usize) -> UBig,
    /// The result for an arbitrary-precision integer with no width, if that is defined.
    unbounded: fn(&IBig) -> Option<usize>,
}

const POPCOUNT: Operation = Operation {
    narrow: |bits, _, _| bits.count_ones().into(),
    wide: |bits, _, _| bits.count_ones().into(),
    unbounded: |number| Some(number.as_ubig()?.count_ones()),
};

const CLZ: Operation = Operation {
    narrow: |bits, _, width| (bits.leading_zeros() - (64 - width)).into(),
    wide: |bits, _, width| (width - bits.bit_len()).into(),
    unbounded: |_| None,
};

const CTZ: Operation = Operation {
    narrow: |bits, _, width| bits.trailing_zeros().min(width).into(),
    wide: |bits, _, width| bits.trailing_zeros().unwrap_or(width).into(),
    unbounded: IBig::trailing_zeros,
};

const BSWAP: Operation = Operation {
    narrow: |bits, _, width| bits.swap_bytes() >> (64 - width),
    wide: |bits, _, width| UBig::from_be_bytes(&bytes_of(&bits, width)),
    unbounded: |_| None,
};

const BITREV: Operation = Operation {
    narrow: |bits, _, width| bits.reverse_bits() >> (64 - width),
    wide: |bits, _, width| {
        let reversed: Vec<u8> = bytes_of(&bits, width).into_iter().map(u8::reverse_bits).collect();
        UBig::from_be_bytes(&reversed) >> (8 * reversed.len() - width)
    },
    unbounded: |_| None,
};

const ROTL: Operation = Operation {
    narrow: |bits, count, width| (bits << count | bits.unbounded_shr(width - count)) & u64::MAX >> (64 - width),
    wide: |bits, count, width| (&bits << count | bits >> (width - count)) & UBig::ones(width),
    unbounded: |_| None,
};

const ROTR: Operation = Operation {
    narrow: |bits, count, width| (bits >> count | bits.unbounded_shl(width - count)) & u64::MAX >> (64 - width),
    wide: |bits, count, width| (ROTL.wide)(bits, width - count, width),
    unbounded: |_| None,
};

/// The little-endian bytes of `bits`, padded to `width` bits.
fn bytes_of(bits: &UBig, width: usize) -> Vec<u8> {
    let mut bytes = bits.to_le_bytes().into_vec();
    bytes.resize(width.div_ceil(8), 0);
    bytes
}

/// Reads the argument at `position` as a bit count if `least` is 1, or as a bit index if `least` is 0.
#[inline]
fn bits_arg(m: &Machine, args: Args, position: usize, least: i64) -> Outcome<u32> {
    let most = m.word.bits().map_or(MAX_BITS as i64, i64::from) + least - 1;
    match m.int_arg(args, position)? {
        bits if bits > most && !m.word.is_big() => {
            let message = format!("`{}` needs more bits here than the word `{}` has", args.builtin.name, m.word);
            Err(args.bad_value(position, message, m.this_is(m.arg(args, position))).help(USE_BIG).into())
        }
        _ => Ok(m.int_arg_in(args, position, least..=most)? as u32),
    }
}

/// The optional last argument, or else the width of the integer type.
#[inline(always)]
fn width(m: &Machine, args: Args) -> Outcome<u32> {
    let position = *args.builtin.arity().start();
    if args.has(position) {
        bits_arg(m, args, position, 1)
    } else {
        m.word.bits().ok_or_else(|| needs_width(m, args).into())
    }
}

#[cold]
fn needs_width(m: &Machine, args: Args) -> Fault {
    let call = args.builtin.signature().replace("width?", "32");
    Fault::new(
        Code::BadWidth,
        format!("`{}` needs a width here, which the word `{}` does not give it", args.builtin.name, m.word),
    )
    .label(Part::Whole, "in how many bits?")
    .help(format!("give the width as a last argument, as in `{call}`"))
}

#[inline(always)]
fn apply(m: &mut Machine, args: Args, operation: Operation) -> Outcome {
    if m.word.is_big()
        && args.len() == 1
        && let Some(answer) = (operation.unbounded)(&*m.exact_arg(args, 0)?)
    {
        return m.new_count(answer as u64);
    }
    let width = width(m, args)?;
    let count = match (*args.builtin.arity().start() == 2).then(|| m.arg(args, 1)) {
        None => 0,
        Some(Value::Int(count)) if (0..width.into()).contains(&count) => count as u32,
        // In an unsigned type a negative count has wrapped around, but it still means the opposite direction.
        Some(Value::Int(count)) => m.word.sign_extended(count).rem_euclid(width.into()) as u32,
        Some(_) => (&*m.exact_arg(args, 1)? % i64::from(width)).rem_euclid(width.into()) as u32,
    };
    match m.arg(args, 0) {
        Value::Int(held) if width < 64 || !m.word.is_big() => {
            let bits = held as u64 & u64::MAX >> (64 - width);
            Ok(Value::Int(m.word.wrap((operation.narrow)(bits, count, width) as i64)))
        }
        _ => m.new_pattern((operation.wide)(low_bits(&*m.exact_arg(args, 0)?, width), count as usize, width as usize)),
    }
}

fn bswap(m: &mut Machine, args: Args) -> Outcome {
    match width(m, args)? {
        bits if bits % 8 == 0 => apply(m, args, BSWAP),
        bits => Err(Fault::new(Code::BadWidth, format!("`bswap` needs whole bytes, and not {bits} bits"))
            .label(Part::Operand(1), format!("the width is {bits}"))
            .help("give a multiple of 8 as the width")
            .into()),
    }
}

/// The operands of a fast path: a held integer, and a bit count below the width of the integer type.
#[inline(always)]
fn with_count(m: &Machine, value: Value, count: Value) -> Option<(i64, u32)> {
    let (Value::Int(held), Value::Int(count)) = (value, count) else { return None };
    (0..m.word.bits()?.into()).contains(&count).then_some((held, count as u32))
}

#[inline(always)]
fn rotated(m: &Machine, value: Value, count: Value, rotation: Operation) -> Option<Value> {
    let (held, count) = with_count(m, value, count)?;
    Some(Value::Int(m.word.wrap((rotation.narrow)(m.word.pattern(held), count, m.word.bits()?) as i64)))
}

#[inline(always)]
fn sign_extended(m: &Machine, held: i64, bits: u32) -> Value {
    Value::Int(m.word.wrap(held << (64 - bits) >> (64 - bits)))
}

fn sext(m: &mut Machine, args: Args) -> Outcome {
    match (m.arg(args, 0), m.exact_arg(args, 0).and(bits_arg(m, args, 1, 1))?) {
        (Value::Int(held), bits @ ..=64) => Ok(sign_extended(m, held, bits)),
        (_, bits) => m.new_integer(low_bits_signed(&*m.exact_arg(args, 0)?, bits)),
    }
}

fn zext(m: &mut Machine, args: Args) -> Outcome {
    match (m.arg(args, 0), m.exact_arg(args, 0).and(bits_arg(m, args, 1, 1))?) {
        (Value::Int(held), bits @ ..64) => Ok(Value::Int(m.word.wrap(held & (u64::MAX >> (64 - bits)) as i64))),
        (_, bits) => m.new_pattern(low_bits(&*m.exact_arg(args, 0)?, bits)),
    }
}

/// Reads an argument as an unsigned integer, so that its top bit is a digit.
pub(super) fn unsigned(m: &Machine, args: Args, position: usize) -> Outcome<UBig> {
    match m.arg(args, position) {
        Value::Int(held) if !m.word.is_big() => Ok(m.word.pattern(held).into()),
        value if m.int_arg(args, position)? < 0 => {
            let fault = args.bad_value(
                position,
                "a negative integer has no unsigned value without a width".to_owned(),
                m.this_is(value),
            );
            Err(fault.help("cut it to a width first, as in `u32(x)`").into())
        }
        _ => Ok((&*m.exact_arg(args, position)?).unsigned_abs()),
    }
}

fn divide(m: &mut Machine, args: Args, operation: fn(UBig, UBig) -> UBig) -> Outcome {
    let dividend = unsigned(m, args, 0)?;
    let divisor = unsigned(m, args, 1)?;
    if divisor.is_zero() {
        let fault = Fault::new(Code::DivisionByZero, "division by zero").label(Part::Operand(1), "this is 0");
        return Err(fault.help("test the divisor before dividing").into());
    }
    m.new_pattern(operation(dividend, divisor))
}

/// A mask of the bits from the first argument down to the argument at `low_position`.
fn mask(m: &mut Machine, args: Args, low_position: usize) -> Outcome {
    let high = bits_arg(m, args, 0, 0)?;
    let low = m.int_arg_in(args, low_position, 0..=high.into())? as usize;
    m.new_pattern(UBig::ones(high as usize + 1 - low) << low)
}

fn float(m: &Machine, args: Args) -> Outcome<(Float, u32)> {
    let width = width(m, args)?;
    let fault = || {
        Fault::new(Code::BadWidth, format!("no float has {width} bits"))
            .label(Part::Operand(1), format!("the width is {width}"))
    };
    Ok((Float::of_width(width).ok_or_else(|| fault().help("give 16, 32 or 64 as a last argument"))?, width))
}

fn float_bits(m: &mut Machine, args: Args) -> Outcome {
    let real = m.number_arg(args, 0)?;
    m.new_pattern(float(m, args)?.0.encode(real).into())
}

fn float_from_bits(m: &mut Machine, args: Args) -> Outcome {
    let (bits, (float, width)) = (m.exact_arg(args, 0)?, float(m, args)?);
    Ok(Value::real(float.decode(low_bits(&bits, width).try_into().unwrap_or_default())))
}
