//! The table that shows an integer in every base, with a ruler of bit positions over its binary digits.

use dashu_int::{IBig, UBig};

use super::floats::Float;
use super::format::{IntFormat, Radix, Signedness};
use crate::arithmetic::{Integers, low_bits, needed_bits};

/// The width of the column that names the rows.
const MARGIN: usize = 10;

/// How an integer that is printed on its own is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presentation {
    OneBase,
    /// A fixed set of rows, which a program that reads the output can rely on.
    EveryBase,
    /// For a terminal: adds the rows that apply to this integer, such as ASCII, and wraps the bits to `columns`.
    Fully {
        columns: usize,
    },
}

pub fn table(number: &IBig, format: IntFormat, word: Integers, presentation: Presentation) -> String {
    let bits = format.bits(word).unwrap_or(needed_bits(number).max(1).next_multiple_of(32) as u32);
    let shown = |base, signedness| IntFormat { base, width: Some(bits), signedness }.text(number, Integers::BIG);
    // An arbitrary-precision integer is never truncated, so its top bit is a sign only if it is negative.
    let signed =
        if format.bits(word).is_some() { shown(Radix::Decimal, Signedness::Signed) } else { number.to_string() };
    let mut rows = vec![
        ("signed", signed),
        ("unsigned", shown(Radix::Decimal, Signedness::Unsigned)),
        ("hex", shown(Radix::Hexadecimal, Signedness::Unsigned)),
    ];
    let mut groups_per_row = usize::MAX;
    if let Presentation::Fully { columns } = presentation {
        let pattern = low_bits(number, bits);
        rows.push(("octal", shown(Radix::Octal, Signedness::Unsigned)));
        rows.extend(ascii(&pattern).map(|text| ("ascii", text)));
        rows.extend(size(&pattern).map(|text| ("size", text)));
        let float = Float::of_width(bits).and_then(|float| float.describe(u64::try_from(&pattern).ok()?));
        rows.extend(float.map(|text| ("float", text)));
        let fitting = (columns.saturating_sub(MARGIN) + 1) / 5;
        groups_per_row = if fitting >= bits.div_ceil(4) as usize { usize::MAX } else { 1 << fitting.max(1).ilog2() };
    }
    rows.extend(bit_ruler(&shown(Radix::Binary, Signedness::Unsigned)[2..], groups_per_row));
    rows.iter().map(|(name, text)| format!("{name:<MARGIN$}{text}\n")).collect()
}

/// Lays out binary digits in groups of four, under a ruler that gives the position of each group's top bit.
fn bit_ruler(digits: &str, groups_per_row: usize) -> Vec<(&'static str, String)> {
    let group = |low: usize| {
        let top = (low + 3).min(digits.len() - 1);
        let position = if low == 0 && top == 3 { "3  0".to_owned() } else { top.to_string() };
        (position, &digits[digits.len() - 1 - top..digits.len() - low])
    };
    let groups: Vec<_> = (0..digits.len()).step_by(4).rev().map(group).collect();
    let rows = groups.rchunks(groups_per_row).rev().enumerate().flat_map(|(index, row)| {
        let mut ruler = String::new();
        let mut bits = String::new();
        for (position, digits) in row {
            let width = position.len().max(digits.len()) + 1;
            ruler += &format!("{position:<width$}");
            bits += &format!("{digits:<width$}");
        }
        [("", ruler.trim_end().to_owned()), (if index == 0 { "binary" } else { "" }, bits.trim_end().to_owned())]
    });
    rows.collect()
}

fn ascii(pattern: &UBig) -> Option<String> {
    let bytes = pattern.to_be_bytes();
    let is_text = !bytes.is_empty() && bytes.iter().all(|byte| (b' '..=b'~').contains(byte));
    is_text.then(|| format!("\"{}\"", String::from_utf8_lossy(&bytes)))
}

fn size(pattern: &UBig) -> Option<String> {
    let bytes = u64::try_from(pattern).ok().filter(|&bytes| bytes >= 1024)?;
    let power = bytes.ilog2() / 10;
    let unit = 1_u64 << (10 * power);
    let name = ["KiB", "MiB", "GiB", "TiB", "PiB", "EiB"][power as usize - 1];
    let amount = format!("{:.2}", bytes as f64 / unit as f64);
    let about = if bytes.is_multiple_of(unit / 4) { "" } else { "about " };
    Some(format!("{about}{} {name}", amount.trim_end_matches('0').trim_end_matches('.')))
}
