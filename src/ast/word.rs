//! The machine word, and reading integers that fit it.

/// The number of bits in an integer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Word {
    /// 32 bits.
    #[default]
    Bits32 = 32,
    /// 64 bits.
    Bits64 = 64,
}

/// Why some digits are not an integer.
#[derive(Debug, PartialEq, Eq)]
pub enum NumberError {
    NoDigits,
    /// The character at this byte offset is no digit of the base, or is a misplaced `_`.
    BadDigit(usize, char),
    TooLarge,
}

impl Word {
    /// 32 or 64.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        self as u32
    }

    /// Cuts `value` to the word. Integers are always held sign-extended to 64 bits.
    #[inline(always)]
    pub(crate) fn wrap(self, value: i64) -> i64 {
        match self {
            Word::Bits32 => i64::from(value as i32),
            Word::Bits64 => value,
        }
    }

    #[inline(always)]
    pub(crate) fn unsigned(self, value: i64) -> u64 {
        match self {
            Word::Bits32 => u64::from(value as u32),
            Word::Bits64 => value as u64,
        }
    }

    /// Reads digits with `_` between them. Whatever fits the word unsigned is taken.
    pub(crate) fn read(self, digits: &str, radix: u32) -> Result<i64, NumberError> {
        let mut value = Some(0_u64);
        for (offset, character) in digits.char_indices() {
            match character.to_digit(radix) {
                Some(digit) => {
                    let append = |so_far: u64| so_far.checked_mul(radix.into())?.checked_add(digit.into());
                    value = value.and_then(append);
                }
                None if character == '_' && offset > 0 && offset + 1 < digits.len() => {}
                None => return Err(NumberError::BadDigit(offset, character)),
            }
        }
        match value {
            _ if digits.is_empty() => Err(NumberError::NoDigits),
            Some(value) if value <= self.unsigned(-1) => Ok(self.wrap(value as i64)),
            _ => Err(NumberError::TooLarge),
        }
    }
}
