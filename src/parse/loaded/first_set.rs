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

    pub fn consuming(self) -> Self {
        Self { may_be_empty: false, ..self }
    }

    #[inline(always)]
    pub fn admits(&self, next: Option<u8>) -> bool {
        self.may_be_empty
            || next.is_some_and(|byte| if byte.is_ascii() { self.ascii >> byte & 1 == 1 } else { self.beyond_ascii })
    }
}
