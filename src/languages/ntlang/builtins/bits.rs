//! Built-ins on the bits of a word.

use crate::ast::Word;
use crate::diagnostics::Code;
use crate::runtime::{Args, Builtin, Fault, Machine, Outcome, Part, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("popcount", &["x"], "the number of bits that are set", popcount),
    Builtin::new("clz", &["x"], "the number of leading zero bits", clz),
    Builtin::new("ctz", &["x"], "the number of trailing zero bits", ctz),
    Builtin::new("bswap", &["x"], "the bytes in reverse order", bswap),
    Builtin::new("bitrev", &["x"], "the bits in reverse order", bitrev),
    Builtin::new("rotl", &["x", "n"], "rotates left by n bits", rotl),
    Builtin::new("rotr", &["x", "n"], "rotates right by n bits", rotr),
    Builtin::new("sext", &["x", "bits"], "the low bits, with the top one of them as the sign", sext),
    Builtin::new("zext", &["x", "bits"], "the low bits, with zeros above them", zext),
    Builtin::new("udiv", &["a", "b"], "unsigned division", udiv),
    Builtin::new("urem", &["a", "b"], "unsigned remainder", urem),
    Builtin::new("ult", &["a", "b"], "whether a is less than b, both read as unsigned", ult),
    Builtin::new("float_bits", &["x"], "the IEEE 754 encoding of a number, as a float of the word's size", float_bits),
    Builtin::new(
        "float_from_bits",
        &["x"],
        "the real that an IEEE 754 encoding of the word's size stands for",
        float_from_bits,
    ),
];

fn unsigned(m: &Machine, args: Args, position: usize) -> Outcome<u64> {
    Ok(m.word.unsigned(m.int_arg(args, position)?))
}

fn word(m: &Machine, bits: u64) -> Outcome {
    Ok(Value::Int(m.word.wrap(bits as i64)))
}

/// How many bits of a `u64` lie above the word.
fn spare(m: &Machine) -> u32 {
    64 - m.word.bits()
}

fn popcount(m: &mut Machine, args: Args) -> Outcome {
    word(m, unsigned(m, args, 0)?.count_ones().into())
}

fn clz(m: &mut Machine, args: Args) -> Outcome {
    word(m, (unsigned(m, args, 0)?.leading_zeros() - spare(m)).into())
}

fn ctz(m: &mut Machine, args: Args) -> Outcome {
    word(m, unsigned(m, args, 0)?.trailing_zeros().min(m.word.bits()).into())
}

fn bswap(m: &mut Machine, args: Args) -> Outcome {
    word(m, unsigned(m, args, 0)?.swap_bytes() >> spare(m))
}

fn bitrev(m: &mut Machine, args: Args) -> Outcome {
    word(m, unsigned(m, args, 0)?.reverse_bits() >> spare(m))
}

/// The word sizes divide 2³², so cutting the count to a `u32` keeps its meaning, negative or not.
fn rotate_left(m: &Machine, value: u64, count: i64) -> Outcome {
    match m.word {
        Word::Bits32 => word(m, (value as u32).rotate_left(count as u32).into()),
        Word::Bits64 => word(m, value.rotate_left(count as u32)),
    }
}

fn rotl(m: &mut Machine, args: Args) -> Outcome {
    rotate_left(m, unsigned(m, args, 0)?, m.int_arg(args, 1)?)
}

fn rotr(m: &mut Machine, args: Args) -> Outcome {
    rotate_left(m, unsigned(m, args, 0)?, m.int_arg(args, 1)?.wrapping_neg())
}

/// The low bits moved to the top of a `u64`, and how far they moved.
fn raised(m: &Machine, args: Args) -> Outcome<(u64, i64)> {
    let value = unsigned(m, args, 0)?;
    let distance = 64 - m.int_arg_in(args, 1, 1..=m.word.bits().into())?;
    Ok((value << distance, distance))
}

fn sext(m: &mut Machine, args: Args) -> Outcome {
    raised(m, args).map(|(top, distance)| Value::Int(top as i64 >> distance))
}

fn zext(m: &mut Machine, args: Args) -> Outcome {
    raised(m, args).and_then(|(top, distance)| word(m, top >> distance))
}

fn divide(m: &Machine, args: Args, operation: fn(u64, u64) -> Option<u64>) -> Outcome {
    match operation(unsigned(m, args, 0)?, unsigned(m, args, 1)?) {
        Some(result) => word(m, result),
        None => Err(Fault::new(Code::DivisionByZero, "division by zero")
            .label(Part::Operand(1), "this is 0")
            .help("test the divisor before dividing")
            .into()),
    }
}

fn udiv(m: &mut Machine, args: Args) -> Outcome {
    divide(m, args, u64::checked_div)
}

fn urem(m: &mut Machine, args: Args) -> Outcome {
    divide(m, args, u64::checked_rem)
}

fn ult(m: &mut Machine, args: Args) -> Outcome {
    Ok(Value::bool(unsigned(m, args, 0)? < unsigned(m, args, 1)?))
}

fn float_bits(m: &mut Machine, args: Args) -> Outcome {
    let value = m.number_arg(args, 0)?;
    word(m, if m.word == Word::Bits32 { (value as f32).to_bits().into() } else { value.to_bits() })
}

fn float_from_bits(m: &mut Machine, args: Args) -> Outcome {
    let bits = unsigned(m, args, 0)?;
    Ok(Value::real(if m.word == Word::Bits32 { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits) }))
}
