//! The diagnostic on a number with a wrong digit, which every language has.

use crate::diagnostics::{Code, Diag};
use crate::source::Span;

/// `character` is `offset` bytes into `digits`, and is no digit in base `radix`.
pub fn bad_digit(digits: Span, offset: usize, character: char, radix: u32) -> Diag {
    let (base, allowed) = match radix {
        2 => ("a binary", "0 and 1"),
        8 => ("an octal", "0 to 7"),
        10 => ("a decimal", "0 to 9"),
        _ => ("a hexadecimal", "0 to 9 and A to F"),
    };
    let place = digits.part(offset, character.len_utf8());
    if character == '_' {
        return Diag::new(Code::BadNumber, "`_` must stand between two digits")
            .label(place, "not between digits")
            .help("remove it");
    }
    let aside = if radix == 10 { ", and a name cannot start with a digit" } else { "" };
    Diag::new(Code::BadNumber, format!("`{character}` is not {base} digit"))
        .label(place, format!("not a digit in base {radix}"))
        .help(format!("{base} number has the digits {allowed}{aside}"))
}

/// The literal at `span` is `0x` or the like, and nothing more.
pub fn no_digits(span: Span) -> Diag {
    Diag::new(Code::BadNumber, "this number has no digits")
        .label(span, "expected digits after this")
        .help("write the digits straight after the prefix, as in `0x1F`")
}
