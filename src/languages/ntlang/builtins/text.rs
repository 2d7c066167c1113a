//! Built-ins on strings.

use crate::ast::Word;
use crate::diagnostics::Code;
use crate::runtime::{
    Args, Base, Builtin, Fault, IntFormat, Machine, Outcome, PIECE, Part, Quoting, Signedness, Value,
};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("str", &["value"], "a value as a string, with integers in base 10", str),
    Builtin::new(
        "hex",
        &["x", "width?"],
        "an integer in hexadecimal; the width is a multiple of 4 bits, by default the word",
        hex,
    )
    .checking(|position, width, word| if position == 1 { check_width(width, 4, word) } else { Ok(()) }),
    Builtin::new("bin", &["x", "width?"], "an integer in binary; the width is in bits, by default the word", bin)
        .checking(|position, width, word| if position == 1 { check_width(width, 1, word) } else { Ok(()) }),
    Builtin::new("unsigned", &["x"], "an integer in base 10 with its top bit as a digit, as a string", unsigned),
    Builtin::new("ord", &["character"], "the Unicode code point of a string of one character", ord),
    Builtin::new("chr", &["code"], "the string of one character with this code point", chr),
    Builtin::new(
        "split",
        &["text", "separator?"],
        "the parts between separators: runs of white space by default, and the characters for \"\"",
        split,
    ),
    Builtin::new("join", &["list", "separator?"], "the items as one string, with the separator between them", join),
    Builtin::new("trim", &["text"], "without white space at either end", |m, args| {
        m.build_text(|m, out| m.append(m.str_arg(args, 0)?.trim(), out))
    }),
    Builtin::new("upper", &["text"], "in upper case", |m, args| in_case(m, args, str::to_uppercase)),
    Builtin::new("lower", &["text"], "in lower case", |m, args| in_case(m, args, str::to_lowercase)),
    Builtin::new("replace", &["text", "old", "new"], "with every old replaced by new", replace),
    Builtin::new(
        "pad_left",
        &["value", "width", "fill?"],
        "as a string, filled on the left to a width; the fill is a space by default",
        |m, args| pad(m, args, Side::Left),
    ),
    Builtin::new(
        "pad_right",
        &["value", "width", "fill?"],
        "as a string, filled on the right to a width; the fill is a space by default",
        |m, args| pad(m, args, Side::Right),
    ),
];

fn str(m: &mut Machine, args: Args) -> Outcome {
    match m.arg(args, 0) {
        text @ Value::Text(_) => Ok(text),
        value => m.build_text(|m, out| m.display(value, IntFormat::PLAIN, Quoting::Bare, out)),
    }
}

/// Unlike `print`, `hex` and `bin` take any width that is whole digits, so that they suit bit fields.
fn check_width(width: i64, digit_bits: i64, word: Word) -> Result<(), Fault> {
    if (1..=word.bits().into()).contains(&width) && width % digit_bits == 0 {
        return Ok(());
    }
    let multiple = if digit_bits == 1 { String::new() } else { format!("a multiple of {digit_bits} ") };
    Err(Fault::new(Code::BadWidth, format!("width must be {multiple}from {digit_bits} to {}", word.bits()))
        .label(Part::Operand(1), format!("this is {width}"))
        .help("the width counts bits, not digits, and is at most the word size that `--word` sets"))
}

fn in_base(m: &mut Machine, args: Args, base: Base, digit_bits: i64) -> Outcome {
    let value = m.int_arg(args, 0)?;
    let width = if args.has(1) { m.int_arg(args, 1)? } else { m.word.bits().into() };
    check_width(width, digit_bits, m.word)?;
    let format = IntFormat { base, bits: width as u32, signedness: Signedness::Unsigned };
    m.build_text(|_, out| {
        format.write(value, out);
        Ok(())
    })
}

fn hex(m: &mut Machine, args: Args) -> Outcome {
    in_base(m, args, Base::Hexadecimal, 4)
}

fn bin(m: &mut Machine, args: Args) -> Outcome {
    in_base(m, args, Base::Binary, 1)
}

fn unsigned(m: &mut Machine, args: Args) -> Outcome {
    in_base(m, args, Base::Decimal, 1)
}

#[inline]
fn one_character(m: &Machine, args: Args, position: usize) -> Outcome<char> {
    let mut characters = m.str_arg(args, position)?.chars();
    characters.next().filter(|_| characters.next().is_none()).ok_or_else(|| {
        let message = format!("`{}` needs a string of one character here", args.builtin.name);
        args.bad_value(position, message, m.this_is(m.arg(args, position))).into()
    })
}

fn ord(m: &mut Machine, args: Args) -> Outcome {
    Ok(Value::Int(one_character(m, args, 0)? as i64))
}

fn chr(m: &mut Machine, args: Args) -> Outcome {
    let code = m.int_arg(args, 0)?;
    match u32::try_from(code).ok().and_then(char::from_u32) {
        Some(character) => m.character(character),
        None => {
            Err(args.bad_value(0, format!("no character has the code point {code}"), format!("this is {code}")).into())
        }
    }
}

fn split(m: &mut Machine, args: Args) -> Outcome {
    m.need_space(m.text_arg(args, 0)?.len())?;
    let text = m.str_arg(args, 0)?.to_owned();
    let separator = if args.has(1) { Some(m.str_arg(args, 1)?.to_owned()) } else { None };
    match separator.as_deref() {
        None => m.list_of_texts(text.split_whitespace()),
        Some("") => m.list_of_texts(text.split_inclusive(|_| true)),
        Some(separator) => m.list_of_texts(text.split(separator)),
    }
}

fn join(m: &mut Machine, args: Args) -> Outcome {
    let list = m.list_arg(args, 0)?;
    m.build_text(|m, out| {
        let separator = if args.has(1) { m.str_arg(args, 1)? } else { "" };
        for (position, &item) in m.items(list).iter().enumerate() {
            m.append(if position == 0 { "" } else { separator }, out)?;
            m.display(item, IntFormat::PLAIN, Quoting::Bare, out)?;
        }
        Ok(())
    })
}

fn in_case(m: &mut Machine, args: Args, change: fn(&str) -> String) -> Outcome {
    m.build_text(|m, out| {
        let mut rest = m.str_arg(args, 0)?;
        while !rest.is_empty() {
            // A Greek sigma's case depends on its place in the word, so a piece ends at a space if one is near.
            let least = rest.ceil_char_boundary(PIECE);
            let end =
                least + rest[least..].bytes().take(PIECE).position(|byte| byte.is_ascii_whitespace()).unwrap_or(0);
            m.append(&change(&rest[..end]), out)?;
            rest = &rest[end..];
        }
        Ok(())
    })
}

fn replace(m: &mut Machine, args: Args) -> Outcome {
    m.build_text(|m, out| {
        let (text, old, new) = (m.str_arg(args, 0)?, m.str_arg(args, 1)?, m.str_arg(args, 2)?);
        let mut done = 0;
        for (start, _) in text.match_indices(old) {
            m.append(&text[done..start], out)?;
            m.append(new, out)?;
            done = start + old.len();
        }
        m.append(&text[done..], out)
    })
}

enum Side {
    Left,
    Right,
}

fn pad(m: &mut Machine, args: Args, side: Side) -> Outcome {
    let width = m.int_arg(args, 1)?;
    let fill = if args.has(2) { one_character(m, args, 2)? } else { ' ' };
    m.build_text(|m, out| {
        m.display(m.arg(args, 0), IntFormat::PLAIN, Quoting::Bare, out)?;
        let missing = usize::try_from(width).unwrap_or(0).saturating_sub(out.chars().count());
        if missing > m.longest_text().saturating_sub(out.len()) / fill.len_utf8() {
            return Err(m.memory_limit().into());
        }
        let after = if let Side::Left = side { out.split_off(0) } else { String::new() };
        let run = fill.encode_utf8(&mut [0; 4]).repeat(missing.min(PIECE));
        for done in (0..missing).step_by(PIECE) {
            m.append(&run[..(missing - done).min(PIECE) * fill.len_utf8()], out)?;
        }
        m.append(&after, out)
    })
}
