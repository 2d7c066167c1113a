//! Built-ins on strings.

use compact_str::CompactString;

use crate::arithmetic::to_index;
use crate::runtime::{
    Args, ArgumentUse, Builtin, IntFormat, Machine, Outcome, PIECE, Quoting, StaticType, StringRef, Value,
};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new("str", &["value"], "a value as a string, with integers in base 10", str)
        .returning(StaticType::String)
        .using_argument_as(ArgumentUse::Number),
    Builtin::new("ord", &["character"], "the Unicode code point of a string of one character", ord)
        .returning(StaticType::Integer)
        .with_unary_fast_path(ascii_code),
    Builtin::new("chr", &["code"], "the string of one character with this code point", chr)
        .returning(StaticType::String)
        .with_unary_fast_path(ascii_character),
    Builtin::new(
        "split",
        &["text", "separator?", "limit?"],
        "the parts between separators: runs of white space by default, and the characters for \"\"; it splits at most limit times",
        split,
    )
    .returning(StaticType::ListOfStrings),
    Builtin::new("join", &["list", "separator?"], "the items as one string, with the separator between them", join)
        .returning(StaticType::String),
    Builtin::new("lines", &["text"], "a list of the lines, without their line ends", lines).returning(StaticType::ListOfStrings),
    Builtin::new("trim", &["text", "characters?"], "without white space, or any of the characters, at either end", |m, args| {
        trim(m, args, &[Side::Left, Side::Right])
    })
    .returning(StaticType::String),
    Builtin::new("trim_start", &["text", "characters?"], "like `trim`, at the start alone", |m, args| trim(m, args, &[Side::Left]))
        .returning(StaticType::String),
    Builtin::new("trim_end", &["text", "characters?"], "like `trim`, at the end alone", |m, args| trim(m, args, &[Side::Right]))
        .returning(StaticType::String),
    Builtin::new("upper", &["text"], "in upper case", |m, args| change_case(m, args, str::to_uppercase))
        .returning(StaticType::String),
    Builtin::new("lower", &["text"], "in lower case", |m, args| change_case(m, args, str::to_lowercase))
        .returning(StaticType::String),
    Builtin::new("starts_with", &["x", "start"], "whether a string or list starts with another", |m, args| {
        has_affix(m, args, Side::Left)
    }),
    Builtin::new("ends_with", &["x", "end"], "whether a string or list ends with another", |m, args| {
        has_affix(m, args, Side::Right)
    }),
    Builtin::new("replace", &["text", "old", "new"], "with every old replaced by new", replace)
        .returning(StaticType::String),
    Builtin::new(
        "pad_left",
        &["value", "width", "fill?"],
        "as a string, filled on the left to a width; the fill is a space by default",
        |m, args| pad(m, args, Side::Left),
    )
    .returning(StaticType::String),
    Builtin::new(
        "pad_right",
        &["value", "width", "fill?"],
        "as a string, filled on the right to a width; the fill is a space by default",
        |m, args| pad(m, args, Side::Right),
    )
    .returning(StaticType::String),
];

fn str(m: &mut Machine, args: Args) -> Outcome {
    match m.arg(args, 0) {
        text @ Value::String(_) => Ok(text),
        value => m.build_string(|m, out| m.display(value, IntFormat::PLAIN, Quoting::Bare, out)),
    }
}

#[inline]
fn one_character(m: &Machine, args: Args, position: usize) -> Outcome<char> {
    let text = m.str_arg(args, position)?;
    let mut characters = text.chars();
    characters.next().filter(|_| characters.next().is_none()).ok_or_else(|| {
        let message = format!("`{}` needs a string of one character here", args.builtin.name);
        args.bad_value(position, message, m.this_is(m.arg(args, position))).into()
    })
}

fn ascii_code(_: &mut Machine, value: Value) -> Option<Value> {
    let Value::String(text) = value else { return None };
    text.as_ascii().map(Value::from)
}

fn ascii_character(_: &mut Machine, value: Value) -> Option<Value> {
    let Value::Int(code @ 0..128) = value else { return None };
    Some(Value::String(char::from(code as u8).into()))
}

fn ord(m: &mut Machine, args: Args) -> Outcome {
    m.new_count(one_character(m, args, 0)?.into())
}

fn chr(m: &mut Machine, args: Args) -> Outcome {
    Ok(Value::String(code_point(m, args)?.into()))
}

/// The character whose code point is the first argument.
pub(super) fn code_point(m: &Machine, args: Args) -> Outcome<char> {
    u32::try_from(m.int_arg(args, 0)?).ok().and_then(char::from_u32).ok_or_else(|| {
        let code = m.shown(m.arg(args, 0));
        args.bad_value(0, format!("no character has the code point {code}"), format!("this is {code}")).into()
    })
}

fn split(m: &mut Machine, args: Args) -> Outcome {
    m.need_space(m.text_arg(args, 0)?.len())?;
    let separator = if args.has(1) { Some(CompactString::new(&*m.str_arg(args, 1)?)) } else { None };
    m.with_scratch(|m, text| {
        text.push_str(&m.str_arg(args, 0)?);
        split_text(m, args, text, separator.as_deref())
    })
}

fn split_text(m: &mut Machine, args: Args, text: &str, separator: Option<&str>) -> Outcome {
    const VERTICAL_TAB: u8 = 0x0B;
    if args.has(2) {
        let limit = to_index(m.int_arg_in(args, 2, 0..=i64::MAX)?);
        return m.list_of_strings(split_at_most(text, separator, limit));
    }
    match separator {
        None if text.is_ascii() && !text.as_bytes().contains(&VERTICAL_TAB) => {
            m.list_of_strings(text.split_ascii_whitespace())
        }
        None => m.list_of_strings(text.split_whitespace()),
        Some("") => m.list_of_strings(text.split_inclusive(|_| true)),
        Some(separator) if let Ok(letter) = separator.parse::<char>() => m.list_of_strings(text.split(letter)),
        Some(separator) => m.list_of_strings(text.split(separator)),
    }
}

/// The parts of `text`, the last of which is all that is left after `limit` splits.
fn split_at_most<'t>(text: &'t str, separator: Option<&'t str>, mut limit: usize) -> impl Iterator<Item = &'t str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = if separator.is_none() { rest?.trim_start() } else { rest? };
        let halves = match separator {
            None => text.split_once(char::is_whitespace),
            Some("") => text.split_at_checked(text.ceil_char_boundary(1)),
            Some(separator) => text.split_once(separator),
        };
        let halves = halves.filter(|_| limit > 0);
        (rest, limit) = (halves.map(|(_, after)| after), limit.saturating_sub(1));
        let has_empty_parts = separator.is_some_and(|separator| !separator.is_empty());
        (has_empty_parts || !text.is_empty()).then_some(halves.map_or(text, |(before, _)| before))
    })
}

fn lines(m: &mut Machine, args: Args) -> Outcome {
    m.need_space(m.text_arg(args, 0)?.len())?;
    let text = m.str_arg(args, 0)?.to_string();
    m.list_of_strings(text.lines())
}

fn trim(m: &mut Machine, args: Args, sides: &[Side]) -> Outcome {
    m.build_string(|m, out| {
        let mut text = &*m.str_arg(args, 0)?;
        let characters = args.has(1).then(|| m.str_arg(args, 1)).transpose()?;
        let is_trimmed =
            |character: char| characters.as_ref().map_or(character.is_whitespace(), |set| set.contains(character));
        for side in sides {
            text = if let Side::Left = side {
                text.trim_start_matches(is_trimmed)
            } else {
                text.trim_end_matches(is_trimmed)
            };
        }
        m.append(text, out)
    })
}

fn join(m: &mut Machine, args: Args) -> Outcome {
    let list = m.list_arg(args, 0)?;
    m.build_string(|m, out| {
        let separator = Value::String(if args.has(1) { m.text_arg(args, 1)? } else { StringRef::EMPTY });
        for (position, item) in m.items(list).iter().enumerate() {
            m.poll()?;
            if position > 0 && args.has(1) {
                m.display(separator, IntFormat::PLAIN, Quoting::Bare, out)?;
            }
            m.display(item, IntFormat::PLAIN, Quoting::Bare, out)?;
        }
        Ok(())
    })
}

fn change_case(m: &mut Machine, args: Args, change: fn(&str) -> String) -> Outcome {
    m.build_string(|m, out| {
        let mut rest = &*m.str_arg(args, 0)?;
        while !rest.is_empty() {
            // A Greek sigma's lower case depends on its position in the word, so a chunk ends at a space if one is
            // near.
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
    m.build_string(|m, out| {
        let text = &*m.str_arg(args, 0)?;
        let old = &*m.str_arg(args, 1)?;
        let new = &*m.str_arg(args, 2)?;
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

fn has_affix(m: &mut Machine, args: Args, side: Side) -> Outcome {
    let Value::List(list) = m.arg(args, 0) else {
        let text = &*m.str_arg(args, 0)?;
        let part = &*m.str_arg(args, 1)?;
        return Ok(Value::bool(if let Side::Left = side { text.starts_with(part) } else { text.ends_with(part) }));
    };
    let Some(spare) = m.items(list).len().checked_sub(m.items(m.list_arg(args, 1)?).len()) else {
        return Ok(Value::False);
    };
    let length = m.items(list).len();
    let end = m.joined(&[(list, if let Side::Left = side { 0..length - spare } else { spare..length })])?;
    m.equal(end, m.arg(args, 1)).map(Value::bool)
}

fn pad(m: &mut Machine, args: Args, side: Side) -> Outcome {
    let width = m.int_arg(args, 1)?;
    let fill = if args.has(2) { one_character(m, args, 2)? } else { ' ' };
    m.build_string(|m, out| {
        m.display(m.arg(args, 0), IntFormat::PLAIN, Quoting::Bare, out)?;
        let missing = usize::try_from(width).unwrap_or(0).saturating_sub(out.chars().count());
        if missing > m.max_string_len().saturating_sub(out.len()) / fill.len_utf8() {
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
