//! FIRST sets: the bytes that a match can start with. A set may have too many bytes, but never too few.

#[derive(Clone, Copy)]
pub struct FirstSet {
    /// A bit for each ASCII character.
    ascii: u128,
    beyond_ascii: bool,
    /// Whether the match may be empty, in which case the next byte rules nothing out.
    pub may_be_empty: bool,
}

impl FirstSet {
    pub const NEVER: FirstSet = FirstSet { ascii: 0, beyond_ascii: false, may_be_empty: false };
    pub const EMPTY: FirstSet = FirstSet { may_be_empty: true, ..Self::NEVER };
    pub const ANYTHING: FirstSet = FirstSet { ascii: u128::MAX, beyond_ascii: true, may_be_empty: true };

    pub fn of(has: impl Fn(char) -> bool, is_all_ascii: bool) -> Self {
        let ascii = (0..128_u8).filter(|&byte| has(byte.into())).fold(0, |bits, byte| bits | 1 << byte);
        Self { ascii, beyond_ascii: !is_all_ascii, may_be_empty: false }
    }

    pub fn or(self, other: Self) -> Self {
        Self {
            ascii: self.ascii | other.ascii,
            beyond_ascii: self.beyond_ascii || other.beyond_ascii,
            may_be_empty: self.may_be_empty || other.may_be_empty,
        }
    }

    /// The ASCII bytes at which a match may succeed.
    pub fn ascii_bytes(self) -> AsciiSet {
        AsciiSet(if self.may_be_empty { u128::MAX } else { self.ascii })
    }

    pub fn consuming(self) -> Self {
        Self { may_be_empty: false, ..self }
    }

    #[inline(always)]
    pub fn admits(&self, next: Option<u8>) -> bool {
        self.may_be_empty
            || next.is_some_and(|byte| if byte.is_ascii() { AsciiSet(self.ascii).has(byte) } else { self.beyond_ascii })
    }
}

/// A bit for each ASCII character.
#[derive(Clone, Copy, Default)]
pub struct AsciiSet(u128);

impl AsciiSet {
    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline(always)]
    pub fn has(self, byte: u8) -> bool {
        let half = if byte < 64 { self.0 as u64 } else { (self.0 >> 64) as u64 };
        byte.is_ascii() && half >> (byte & 63) & 1 == 1
    }
}
