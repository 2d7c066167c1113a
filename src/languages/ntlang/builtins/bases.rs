//! Built-ins that write an integer in a base.

use crate::arithmetic::{Integers, MAX_BITS};
use crate::diagnostics::Code;
use crate::runtime::{Args, Builtin, Fault, IntFormat, Machine, Outcome, Part, Quoting, Radix, StaticType};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new(
        "hex",
        &["x", "width?"],
        "an integer in hexadecimal; the width is a multiple of 4 bits, by default the word",
        |m, args| in_base(m, args, Radix::Hexadecimal, 4),
    )
    .returning(StaticType::String)
    .checking(check_width::<4>),
    Builtin::new(
        "oct",
        &["x", "width?"],
        "an integer in octal; the width is in bits, by default the word",
        |m, args| in_base(m, args, Radix::Octal, 1),
    )
    .returning(StaticType::String)
    .checking(check_width::<1>),
    Builtin::new(
        "bin",
        &["x", "width?"],
        "an integer in binary; the width is in bits, by default the word",
        |m, args| in_base(m, args, Radix::Binary, 1),
    )
    .returning(StaticType::String)
    .checking(check_width::<1>),
    Builtin::new("unsigned", &["x"], "an integer in base 10 with its top bit as a digit, as a string", |m, args| {
        m.new_string(&super::bits::unsigned(m, args, 0)?.to_string())
    })
    .returning(StaticType::String),
];

fn check_width<const STEP: i64>(position: usize, width: i64, word: Integers) -> Result<(), Fault> {
    if position == 1 { checked_width(width, STEP, word).map(drop) } else { Ok(()) }
}

/// Validates a width. Unlike `print`, these built-ins take any multiple of `step`, to suit bit fields. In `big`,
/// `step` does not apply.
fn checked_width(width: i64, step: i64, word: Integers) -> Result<u32, Fault> {
    let (step, most) = word.bits().map_or((1, MAX_BITS as i64), |bits| (step, bits.into()));
    if width == most || (1..most).contains(&width) && width % step == 0 {
        return Ok(width as u32);
    }
    let multiple = if step == 1 { String::new() } else { format!("a multiple of {step} ") };
    Err(Fault::new(Code::BadWidth, format!("width must be {multiple}from {step} to {most}"))
        .label(Part::Operand(1), format!("this is {width}"))
        .help("the width counts bits, not digits, and is at most the word size that `--word` sets"))
}

fn in_base(m: &mut Machine, args: Args, base: Radix, step: i64) -> Outcome {
    m.int_arg(args, 0)?;
    let width = if args.has(1) { Some(checked_width(m.int_arg(args, 1)?, step, m.word)?) } else { None };
    m.build_string(|m, out| {
        m.display(m.arg(args, 0), IntFormat { base, width, ..IntFormat::PLAIN }, Quoting::Bare, out)
    })
}
