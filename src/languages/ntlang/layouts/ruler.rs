//! Draws a register's value under a ruler, with a line for each field.

use std::cmp::Reverse;

use super::register::{BitField, Register};
use crate::diagnostics::words;

/// A wider register has no room for each field's bits beneath its own.
const WIDEST_ALIGNED: u32 = 32;

impl Register {
    pub fn draw(&self, bits: u128) -> String {
        let width = self.width;
        let mut rows = Vec::from_iter(
            self.fields
                .iter()
                .zip(&self.field_names)
                .map(|(field, name)| (field.mask(), [name.clone(), places(field), meaning(field, bits)])),
        );
        rows.sort_by_key(|&(mask, _)| Reverse(mask));
        let stray = self.stray_bits(bits);
        rows.extend((stray != 0).then(|| (stray, ["(other bits)".to_owned(), String::new(), format!("{stray:#X}")])));

        let mut out = format!("{} = 0x{bits:01$X}\n", words::printable(&self.name), width.div_ceil(4) as usize);
        for low in (0..width).step_by(WIDEST_ALIGNED as usize).rev() {
            let high = width.min(low + WIDEST_ALIGNED);
            out += &format!("{}\n{}\n", ruler(low, high), digits(bits, u128::MAX, low, high));
        }
        let [name_width, place_width] =
            [0, 1].map(|column| rows.iter().map(|(_, row)| row[column].chars().count()).max().unwrap_or(0));
        for (mask, [name, place, meaning]) in rows {
            let own = if width <= WIDEST_ALIGNED { digits(bits, mask, 0, width) } else { String::new() };
            out += &words::printable(&format!("{own}  {name:name_width$}  {place:place_width$}  {meaning}"));
            out.push('\n');
        }
        out
    }
}

/// The bits below `high`, in groups of four, with a dot for each that is not in `mask`.
fn digits(bits: u128, mask: u128, low: u32, high: u32) -> String {
    let mut text = String::new();
    for bit in (low..high).rev() {
        text.push(if mask >> bit & 1 == 0 { '·' } else { char::from(b'0' + (bits >> bit & 1) as u8) });
        text.extend((bit % 4 == 0 && bit > low).then_some(' '));
    }
    text
}

/// The number of the top bit of each group.
fn ruler(low: u32, high: u32) -> String {
    let group = |bottom: u32| {
        let size = (high - bottom).min(4) as usize;
        let top = if bottom == 0 && size == 4 { "3  0".to_owned() } else { (bottom as usize + size - 1).to_string() };
        format!("{top:0$}", size + 1)
    };
    String::from_iter((low..high).step_by(4).rev().map(group)).trim_end().to_owned()
}

fn places(field: &BitField) -> String {
    let ranges = field.ranges.iter().map(|range| match range.clone().into_inner() {
        (low, high) if low == high => low.to_string(),
        (low, high) => format!("{high}:{low}"),
    });
    format!("[{}]", Vec::from_iter(ranges).join(", "))
}

fn meaning(field: &BitField, bits: u128) -> String {
    let number = field.number(bits);
    match field.name_of(&number) {
        Some(name) => format!("{number} ({name})"),
        None if number > 9.into() => format!("{number} ({number:#X})"),
        None => number.to_string(),
    }
}
