//! The module `codec`: bytes as text, and compression.

use std::io::{self, Read};

use base64::engine::general_purpose::{GeneralPurpose, PAD_INDIFFERENT, STANDARD};
use base64::{DecodeError, Engine, alphabet};
use flate2::Compression;
use flate2::bufread::{GzEncoder, MultiGzDecoder, ZlibDecoder, ZlibEncoder};

use super::text_data::{Document, bad_data};
use crate::diagnostics::{Code, words};
use crate::languages::ntlang::builtins::bytes::{bytes_arg, data_arg};
use crate::runtime::{Args, Builtin, Fault, Machine, Module, Outcome, PIECE, Part, StaticType};

pub static MODULE: Module = Module {
    name: "codec",
    doc: "bytes as text, and compression",
    members: &[
        Builtin::new("codec.hex", &["bytes", "separator?"], "two lower-case hexadecimal digits for each byte", hex)
            .returning(StaticType::String),
        Builtin::new("codec.from_hex", &["text"], "the bytes that pairs of hexadecimal digits stand for", from_hex)
            .returning(StaticType::ListOfIntegers),
        Builtin::new("codec.base64", &["bytes"], "bytes as Base64, on one line and with padding", |m, args| {
            m.build_string(|m, out| {
                data_arg(m, args, 0)?.chunks(3 * PIECE).try_for_each(|part| m.append(&STANDARD.encode(part), out))
            })
        })
        .returning(StaticType::String),
        Builtin::new("codec.from_base64", &["text"], "the bytes that a Base64 text stands for", from_base64)
            .returning(StaticType::ListOfIntegers),
        Builtin::new(
            "codec.zlib",
            &["bytes", "level?"],
            "bytes compressed in the zlib format, at a level from 0 to 9",
            |m, args| {
                let packed = drain(m, ZlibEncoder::new(&*data_arg(m, args, 0)?, level(m, args)?), "zlib")?;
                m.new_bytes(packed, 0)
            },
        )
        .returning(StaticType::ListOfIntegers),
        Builtin::new("codec.from_zlib", &["bytes"], "the bytes that zlib data was made from", |m, args| {
            let unpacked = drain(m, ZlibDecoder::new(&*bytes_arg(m, args, 0)?), "zlib")?;
            m.new_bytes(unpacked, 0)
        })
        .returning(StaticType::ListOfIntegers),
        Builtin::new(
            "codec.gzip",
            &["bytes", "level?"],
            "bytes compressed in the gzip format, with no name or time",
            |m, args| {
                let packed = drain(m, GzEncoder::new(&*data_arg(m, args, 0)?, level(m, args)?), "gzip")?;
                m.new_bytes(packed, 0)
            },
        )
        .returning(StaticType::ListOfIntegers),
        Builtin::new("codec.from_gzip", &["bytes"], "the bytes that gzip data was made from", |m, args| {
            let unpacked = drain(m, MultiGzDecoder::new(&*bytes_arg(m, args, 0)?), "gzip")?;
            m.new_bytes(unpacked, 0)
        })
        .returning(StaticType::ListOfIntegers),
    ],
    synonyms: &[
        ("hexlify", "hex"),
        ("to_hex", "hex"),
        ("unhexlify", "from_hex"),
        ("b64encode", "base64"),
        ("b64decode", "from_base64"),
        ("compress", "zlib"),
        ("decompress", "from_zlib"),
        ("gunzip", "from_gzip"),
    ],
};

fn hex(m: &mut Machine, args: Args) -> Outcome {
    let separator = m.optional_string_arg(args, 1)?.unwrap_or_default();
    m.build_string(|m, out| {
        for &byte in data_arg(m, args, 0)?.iter() {
            m.append(if out.is_empty() { "" } else { &separator }, out)?;
            out.extend([byte >> 4, byte & 15].map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)])));
        }
        Ok(())
    })
}

fn from_hex(m: &mut Machine, args: Args) -> Outcome {
    const HELP: &str = "each byte is two digits; there may be white space, `:`, `,`, `-`, `_` or `0x` between bytes";
    let document = Document::of_argument(m, args)?;
    let (text, mut bytes, mut at) = (document.text.as_bytes(), Vec::new(), 0);
    let digit = |at: usize| char::from(*text.get(at)?).to_digit(16);
    while at < text.len() {
        m.poll()?;
        at += match (digit(at), digit(at + 1)) {
            (Some(high), Some(low)) => {
                bytes.push((high << 4 | low) as u8);
                2
            }
            (Some(0), None) if matches!(text.get(at + 1), Some(b'x' | b'X')) && digit(at + 2).is_some() => 2,
            (None, _) if text[at].is_ascii_whitespace() || b":,-_".contains(&text[at]) => 1,
            (first, _) => {
                let is_alone = first.is_some() && !text.get(at + 1).is_some_and(u8::is_ascii_alphabetic);
                let at = at + usize::from(first.is_some() && !is_alone);
                let marked = at..document.text.ceil_char_boundary(at + 1);
                let problem = match is_alone {
                    true => "a byte has only one digit".to_owned(),
                    false => format!("{} is not a digit", words::code(&document.text[marked.clone()])),
                };
                return Err(bad_data("hexadecimal", &problem, document.excerpt(marked, "here"), HELP).into());
            }
        };
    }
    m.new_bytes(bytes, 0)
}

fn from_base64(m: &mut Machine, args: Args) -> Outcome {
    const LENIENT: GeneralPurpose =
        GeneralPurpose::new(&alphabet::STANDARD, PAD_INDIFFERENT.with_decode_allow_trailing_bits(true));
    let document = Document::of_argument(m, args)?;
    let symbols = || document.text.bytes().enumerate().filter(|(_, byte)| !byte.is_ascii_whitespace());
    // URLs use `-` and `_` for the last two symbols.
    let standard =
        symbols().map(|(_, byte)| b"-_".iter().position(|&other| other == byte).map_or(byte, |index| b"+/"[index]));
    let bytes = LENIENT.decode(Vec::from_iter(standard)).map_err(|error| {
        let (symbol, problem) = match error {
            DecodeError::InvalidByte(index, _) => (symbols().nth(index), "a character does not belong"),
            _ => (symbols().next_back(), "the text is cut off"),
        };
        let at = document.text.floor_char_boundary(symbol.map_or(0, |(at, _)| at));
        let excerpt = document.excerpt(at..document.text.ceil_char_boundary(at + 1), "here");
        bad_data("Base64", problem, excerpt, "Base64 has letters, digits, `+` and `/`, and `=` only at its end")
    })?;
    m.new_bytes(bytes, 0)
}

fn level(m: &Machine, args: Args) -> Outcome<Compression> {
    Ok(if args.has(1) { Compression::new(m.int_arg_in(args, 1, 0..=9)? as u32) } else { Compression::default() })
}

/// Reads all that a compressor or decompressor gives, a piece at a time, since a small input may give any amount.
fn drain(m: &Machine, mut reader: impl Read, format: &str) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    loop {
        m.poll()?;
        if bytes.len() > m.max_string_len() {
            return Err(m.memory_limit().into());
        }
        let problem = match reader.by_ref().take(PIECE as u64).read_to_end(&mut bytes) {
            Ok(0) => return Ok(bytes),
            Ok(_) => continue,
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => "it is cut off".to_owned(),
            Err(error) => words::cause(&error),
        };
        return Err(Fault::new(Code::BadData, format!("bad {format} data: {problem}"))
            .label(Part::Operand(0), format!("this is read as {format}"))
            .help("gzip data starts with the bytes 1f 8b, and zlib data usually with 78")
            .into());
    }
}
