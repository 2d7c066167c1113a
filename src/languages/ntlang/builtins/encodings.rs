//! Built-ins that convert between strings and bytes.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::bytes::bytes_arg;
use crate::diagnostics::words;
use crate::runtime::{Args, Builtin, Machine, Outcome, StaticType};

pub const BUILTINS: &[Builtin] = &[
    Builtin::new(
        "encode",
        &["text", "encoding?"],
        "the bytes of a string, in UTF-8 unless an encoding is named",
        encode,
    )
    .returning(StaticType::ListOfIntegers),
    Builtin::new(
        "decode",
        &["bytes", "encoding?", "lossy?"],
        "the string that some bytes stand for, in UTF-8 unless an encoding is named; lossy replaces bad bytes",
        decode,
    )
    .returning(StaticType::String),
];

#[derive(Clone, Copy)]
enum Charset {
    /// Each byte up to `highest` is the character of that number. The web's standard, which `encoding_rs` follows,
    /// would read both ASCII and Latin-1 as Windows-1252.
    Direct {
        name: &'static str,
        highest: u8,
    },
    Web(&'static Encoding),
}

impl Charset {
    fn name(self) -> &'static str {
        match self {
            Charset::Direct { name, .. } => name,
            Charset::Web(encoding) => encoding.name(),
        }
    }
}

fn charset_arg(m: &Machine, args: Args, position: usize) -> Outcome<Charset> {
    let Some(label) = m.optional_string_arg(args, position)? else { return Ok(Charset::Web(UTF_8)) };
    Ok(match label.to_ascii_lowercase().replace(['-', '_'], "").as_str() {
        "ascii" | "usascii" => Charset::Direct { name: "ASCII", highest: 0x7F },
        "latin1" | "iso88591" => Charset::Direct { name: "Latin-1", highest: 0xFF },
        "utf16le" => Charset::Web(UTF_16LE),
        "utf16be" => Charset::Web(UTF_16BE),
        _ => Charset::Web(Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            args.bad_value(position, format!("there is no encoding {}", words::code(&label)), "unknown".to_owned())
                .help("some are `utf-8`, `utf-16le`, `utf-16be`, `ascii`, `latin-1`, `windows-1252` and `shift_jis`")
        })?),
    })
}

fn encode(m: &mut Machine, args: Args) -> Outcome {
    let (length, charset) = (m.text_arg(args, 0)?.len(), charset_arg(m, args, 1)?);
    m.charge(length)?;
    let text = m.str_arg(args, 0)?;
    let bytes = match charset {
        Charset::Web(encoding) if encoding == UTF_16LE => {
            Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
        }
        Charset::Web(encoding) if encoding == UTF_16BE => {
            Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect())
        }
        Charset::Web(encoding) => {
            let (bytes, _, has_lost) = encoding.encode(&text);
            (!has_lost).then(|| bytes.into_owned())
        }
        Charset::Direct { highest, .. } => {
            text.chars().map(|character| u8::try_from(character).ok().filter(|&byte| byte <= highest)).collect()
        }
    };
    let bytes = bytes.ok_or_else(|| {
        let message = format!("this string has a character that {} lacks", charset.name());
        args.bad_value(0, message, m.this_is(m.arg(args, 0))).help("UTF-8 and UTF-16 have every character")
    })?;
    m.new_bytes(bytes, length)
}

fn decode(m: &mut Machine, args: Args) -> Outcome {
    let (charset, is_lossy) = (charset_arg(m, args, 1)?, m.flag_arg(args, 2)?);
    m.build_string(|m, out| {
        let bytes = bytes_arg(m, args, 0)?;
        if let (Charset::Web(encoding), Ok(text)) = (charset, std::str::from_utf8(&bytes))
            && encoding == UTF_8
        {
            return m.append(text, out);
        }
        m.need_space(bytes.len().saturating_mul(3))?;
        let (text, first_bad) = decode_with_replacements(&bytes, charset);
        if let Some(at) = first_bad.filter(|_| !is_lossy) {
            let name = charset.name();
            let message = format!("these bytes are not {name}: the one at offset {at} is {:#04X}", bytes[at]);
            let help = "name their encoding, as in `decode(bytes, \"latin-1\")`, or pass `lossy: true`";
            return Err(args.bad_value(0, message, format!("not {name}")).help(help).into());
        }
        m.append(&text, out)
    })
}

/// The text with U+FFFD for each bad sequence, and the offset of the first such sequence.
fn decode_with_replacements(bytes: &[u8], charset: Charset) -> (Cow<'_, str>, Option<usize>) {
    match charset {
        Charset::Direct { highest, .. } => {
            let character = |&byte: &u8| if byte <= highest { byte.into() } else { char::REPLACEMENT_CHARACTER };
            (bytes.iter().map(character).collect(), bytes.iter().position(|&byte| byte > highest))
        }
        Charset::Web(encoding) => {
            let (text, has_errors) = encoding.decode_without_bom_handling(bytes);
            let first_bad = has_errors.then(|| {
                let mut decoder = encoding.new_decoder_without_bom_handling();
                let mut scratch = String::with_capacity(text.len() + 16);
                match decoder.decode_to_string_without_replacement(bytes, &mut scratch, true) {
                    (DecoderResult::Malformed(length, after), read) => read - usize::from(length + after),
                    _ => 0,
                }
            });
            (text, first_bad)
        }
    }
}
