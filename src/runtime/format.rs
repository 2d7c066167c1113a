//! How integers are printed: base, width and sign.

use std::fmt::Write;

use super::{Fault, Part};
use crate::ast::Word;
use crate::diagnostics::Code;

/// The base that integers are printed in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Base {
    /// `0b00001111`
    Binary,
    /// `15`
    #[default]
    Decimal,
    /// `0x0F`
    Hexadecimal,
}

/// How many bits of an integer are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    /// 4 bits.
    Bits4 = 4,
    /// 8 bits.
    Bits8 = 8,
    /// 16 bits.
    Bits16 = 16,
    /// 32 bits.
    Bits32 = 32,
    /// 64 bits, which needs a 64-bit word.
    Bits64 = 64,
}

/// How base 10 reads the top bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Signedness {
    /// As the sign.
    #[default]
    Signed,
    /// As a digit.
    Unsigned,
}

/// How an integer that is printed on its own is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presentation {
    OneBase,
    /// See [`IntFormat::table`].
    EveryBase,
}

#[derive(Clone, Copy, Debug)]
pub struct IntFormat {
    pub base: Base,
    pub bits: u32,
    pub signedness: Signedness,
}

impl Base {
    pub(crate) const HELP: &str =
        "the call is `print(value, base, width)`; to show several values, write `print(\"{a} {b}\")`";

    pub(crate) fn checked(number: i64, part: Part) -> Result<Base, Fault> {
        match number {
            2 => Ok(Base::Binary),
            10 => Ok(Base::Decimal),
            16 => Ok(Base::Hexadecimal),
            _ => Err(Fault::new(Code::BadBase, "base must be 2, 10, or 16")
                .label(part, format!("this is {number}"))
                .help(Base::HELP)),
        }
    }
}

impl Width {
    pub(crate) fn checked(number: i64, word: Word, part: Part) -> Result<Width, Fault> {
        let widths = [Width::Bits4, Width::Bits8, Width::Bits16, Width::Bits32, Width::Bits64];
        let fits = |width: &Width| *width as i64 == number && number <= word.bits().into();
        widths.into_iter().find(fits).ok_or_else(|| {
            let allowed = if word == Word::Bits32 { "4, 8, 16, or 32" } else { "4, 8, 16, 32, or 64" };
            let help = if number == 64 {
                "a width of 64 needs a 64-bit word; pass `--word 64`"
            } else {
                "the width is the number of bits to print"
            };
            Fault::new(Code::BadWidth, format!("width must be {allowed}"))
                .label(part, format!("this is {number}"))
                .help(help)
        })
    }
}

impl IntFormat {
    /// Signed decimal, with nothing cut.
    pub const PLAIN: IntFormat = IntFormat { base: Base::Decimal, bits: 64, signedness: Signedness::Signed };

    pub fn write(self, value: i64, out: &mut String) {
        let unused = 64 - self.bits;
        let unsigned = (value as u64) << unused >> unused;
        let bits = self.bits as usize;
        // Writing to a string cannot fail.
        let _ = match (self.base, self.signedness) {
            (Base::Decimal, Signedness::Signed) => out.write_str(itoa::Buffer::new().format(value << unused >> unused)),
            (Base::Decimal, Signedness::Unsigned) => out.write_str(itoa::Buffer::new().format(unsigned)),
            (Base::Hexadecimal, _) => {
                write!(out, "0x{unsigned:0digits$X}", digits = bits.div_ceil(4))
            }
            (Base::Binary, _) => write!(out, "0b{unsigned:0bits$b}"),
        };
    }

    /// The value in every base, the binary in groups of four under the positions of their top bits.
    pub fn table(self, value: i64) -> String {
        let shown = |base, signedness| IntFormat { base, signedness, ..self }.text(value);
        let binary = shown(Base::Binary, Signedness::Unsigned);
        let groups: Vec<&str> = (2..binary.len()).step_by(4).map(|at| &binary[at..at + 4]).collect();
        let ruler: String = (7..self.bits).rev().step_by(4).map(|bit| format!("{bit:<5}")).collect();
        format!(
            "signed    {}\nunsigned  {}\nhex       {}\n          {ruler}3  0\nbinary    {}",
            shown(Base::Decimal, Signedness::Signed),
            shown(Base::Decimal, Signedness::Unsigned),
            shown(Base::Hexadecimal, Signedness::Unsigned),
            groups.join(" "),
        )
    }

    pub fn text(self, value: i64) -> String {
        let mut text = String::new();
        self.write(value, &mut text);
        text
    }
}
