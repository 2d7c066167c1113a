//! The integer type of a run (its "word"), and how integers of that type are stored.
//!
//! Every fixed-width integer is stored in an `i64`: sign-extended if its type is signed, and zero-extended if not.
//! The code calls this the *held* form. For example, `0xFF` is held as -1 in `i8` and as 255 in `u8`. In `big`, an
//! integer that does not fit an `i64` lives on the heap instead.

use std::fmt;
use std::str::FromStr;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// The most bits that an arbitrary-precision integer may have.
pub const MAX_BITS: usize = 1 << 20;

/// The integer type of a run: signed or unsigned with 8 to 64 bits, or exact (arbitrary-precision).
///
/// ```
/// use ntlang::Integers;
///
/// assert_eq!("u8".parse().ok(), Integers::unsigned(8));
/// assert_eq!(Integers::BIG.to_string(), "big");
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Integers {
    mask: u64,
    /// The mask of the sign bit, or 0 for an unsigned type.
    sign: u64,
    /// XOR with this makes held values compare correctly as `i64`. It is nonzero only for `u64`, whose upper half
    /// looks negative.
    bias: i64,
    bits: Option<u8>,
    /// Whether the type is `i32`, to which the processor can wrap in one instruction.
    is_i32: bool,
}

/// The error for a name that is not an integer type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownWord;

/// Why a string of digits could not be read as an integer.
#[derive(Debug, PartialEq, Eq)]
pub enum NumberError {
    NoDigits,
    /// The character at this byte offset is not a digit of the base, or is a misplaced `_`.
    BadDigit(usize, char),
    TooLarge,
}

impl Integers {
    /// Exact integers, as in Python.
    pub const BIG: Integers = Integers { bits: None, ..Self::I64 };
    pub(crate) const I32: Integers = Self::fixed(32, 1 << 31);
    pub(crate) const I64: Integers = Self::fixed(64, 1 << 63);

    const fn fixed(bits: u32, sign: u64) -> Self {
        let bias = if bits == 64 && sign == 0 { i64::MIN } else { 0 };
        Self { mask: u64::MAX >> (64 - bits), sign, bias, bits: Some(bits as u8), is_i32: bits == 32 && sign != 0 }
    }

    /// Wraps an integer of any size to this type.
    pub(crate) fn wrapped_number(self, number: &IBig) -> IBig {
        match self.bits() {
            None => number.clone(),
            Some(bits) if self.number(self.wrap(-1)) < 0 => low_bits_signed(number, bits),
            Some(bits) => low_bits(number, bits).into(),
        }
    }

    /// Two's complement integers that wrap, if `bits` is from 8 to 64.
    pub fn signed(bits: u32) -> Option<Self> {
        (8..=64).contains(&bits).then(|| Self::fixed(bits, 1 << (bits - 1)))
    }

    /// Integers from 0 that wrap, if `bits` is from 8 to 64.
    pub fn unsigned(bits: u32) -> Option<Self> {
        (8..=64).contains(&bits).then(|| Self::fixed(bits, 0))
    }

    /// The width in bits, or `None` for [`BIG`](Self::BIG).
    #[inline(always)]
    pub fn bits(self) -> Option<u32> {
        self.bits.map(u32::from)
    }

    #[inline(always)]
    pub(crate) fn is_big(self) -> bool {
        self.bits.is_none()
    }

    #[inline(always)]
    pub(crate) fn is_unsigned(self) -> bool {
        self.sign == 0
    }

    /// Truncates `value` to this type, and returns it in held form.
    #[inline(always)]
    pub(crate) fn wrap(self, value: i64) -> i64 {
        ((value as u64 & self.mask) ^ self.sign).wrapping_sub(self.sign) as i64
    }

    /// The result of an operation in this type. A fixed-width type wraps `low`, the low 64 bits of the result. `big`
    /// calls `exact`, which returns `None` if the result overflows an `i64`.
    #[inline(always)]
    pub(crate) fn result(self, low: i64, exact: impl FnOnce() -> Option<i64>) -> Option<i64> {
        match self.bits {
            _ if self.is_i32 => Some((low as i32).into()),
            Some(_) => Some(self.wrap(low)),
            None => exact(),
        }
    }

    /// The bit pattern of a held value, without any sign extension.
    #[inline(always)]
    pub(crate) fn pattern(self, value: i64) -> u64 {
        value as u64 & self.mask
    }

    /// Sign-extends a held value from the type's top bit, even if the type is unsigned.
    #[inline(always)]
    pub(crate) fn sign_extended(self, value: i64) -> i64 {
        let spare = self.mask.leading_zeros();
        value << spare >> spare
    }

    /// A sort key for a held value: comparing ranks as `i64` compares the numbers.
    #[inline(always)]
    pub(crate) fn rank(self, value: i64) -> i64 {
        value ^ self.bias
    }

    /// The number that a held value represents.
    #[inline(always)]
    pub(crate) fn number(self, value: i64) -> i128 {
        i128::from(self.rank(value)) - i128::from(self.bias)
    }

    #[inline(always)]
    pub(crate) fn to_real(self, value: i64) -> f64 {
        if self.bias == 0 { value as f64 } else { value as u64 as f64 }
    }

    /// The held form of `number`, or `None` if it is out of range for this type or for 64 bits.
    #[inline(always)]
    pub(crate) fn hold(self, number: i128) -> Option<i64> {
        Some(self.wrap(number as i64)).filter(|&held| self.number(held) == number)
    }

    /// The held form of a literal, or `None` if it is too wide. A literal may set the sign bit, as `0xFFFFFFFF`
    /// does.
    pub(crate) fn hold_literal(self, literal: &UBig) -> Option<i64> {
        let most = if self.is_big() { i64::MAX as u64 } else { self.mask };
        u64::try_from(literal).ok().filter(|&bits| bits <= most).map(|bits| self.wrap(bits as i64))
    }

    /// Parses a literal's digits into held form. The type must not be [`BIG`](Self::BIG).
    pub(crate) fn read(self, digits: &str, radix: u32) -> Result<i64, NumberError> {
        self.hold_literal(&read_digits(digits, radix)?).ok_or(NumberError::TooLarge)
    }
}

/// Parses digits that may be separated by `_`.
pub fn read_digits(digits: &str, radix: u32) -> Result<UBig, NumberError> {
    let is_bad = |&(offset, character): &(usize, char)| {
        !(character.is_digit(radix) || character == '_' && offset > 0 && offset + 1 < digits.len())
    };
    if let Some((offset, character)) = digits.char_indices().find(is_bad) {
        return Err(NumberError::BadDigit(offset, character));
    }
    if let Ok(small) = u64::from_str_radix(digits, radix) {
        return Ok(small.into());
    }
    let significant = digits.trim_start_matches(['0', '_']).bytes().filter(|&byte| byte != b'_').count();
    if significant.saturating_sub(1) * radix.ilog2() as usize >= MAX_BITS {
        return Err(NumberError::TooLarge);
    }
    let number = UBig::from_str_radix(digits, radix).map_err(|_| NumberError::NoDigits)?;
    if number.bit_len() > MAX_BITS { Err(NumberError::TooLarge) } else { Ok(number) }
}

/// The low `bits` bits of a number's two's complement.
pub fn low_bits(number: &IBig, bits: u32) -> UBig {
    (number & IBig::from(UBig::ones(bits as usize))).unsigned_abs()
}

/// The low `bits` bits of a number's two's complement, read as a signed integer.
pub fn low_bits_signed(number: &IBig, bits: u32) -> IBig {
    let low = low_bits(number, bits);
    let sign = if low.bit(bits as usize - 1) { IBig::ONE << bits as usize } else { IBig::ZERO };
    IBig::from(low) - sign
}

/// The default is `i32`.
impl Default for Integers {
    fn default() -> Self {
        Self::I32
    }
}

/// Reads `i8` to `i64`, `u8` to `u64` or `big`. `8`, `16`, `32` and `64` alone are signed.
impl FromStr for Integers {
    type Err = UnknownWord;

    fn from_str(name: &str) -> Result<Self, UnknownWord> {
        let bits = |digits: &str| digits.parse().ok().filter(|bits: &u32| bits.to_string() == digits);
        let word = match name.split_at_checked(1) {
            Some(("i", digits)) => bits(digits).and_then(Self::signed),
            Some(("u", digits)) => bits(digits).and_then(Self::unsigned),
            _ if name == "big" => Some(Self::BIG),
            _ => bits(name).filter(|bits| bits.is_power_of_two()).and_then(Self::signed),
        };
        word.ok_or(UnknownWord)
    }
}

impl fmt::Display for Integers {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.bits {
            Some(bits) => write!(formatter, "{}{bits}", if self.is_unsigned() { 'u' } else { 'i' }),
            None => formatter.write_str("big"),
        }
    }
}

impl fmt::Debug for Integers {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl fmt::Display for UnknownWord {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a word is `i8` to `i64`, `u8` to `u64`, or `big` for exact integers")
    }
}

impl std::error::Error for UnknownWord {}

/// A script's integer as an index. One that is negative, or too large for this machine, is past the end of anything.
#[inline(always)]
pub fn to_index(number: i64) -> usize {
    usize::try_from(number as u64).unwrap_or(usize::MAX)
}
