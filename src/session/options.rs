//! The options that configure an interpreter.

use crate::arithmetic::{Integers, MAX_BITS};
use crate::host::FileAccess;
use crate::languages::Language;
use crate::parse::precedence::Precedence;
use crate::runtime::{Collection, IntFormat, Limits, Presentation, Radix, Settings, Signedness};

/// The width of a signed integer type. [`Integers`] has the other integer types.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Word {
    /// 32 bits.
    #[default]
    Bits32 = 32,
    /// 64 bits.
    Bits64 = 64,
}

impl Word {
    /// 32 or 64.
    pub fn bits(self) -> u32 {
        self as u32
    }
}

/// The base that integers are printed in. [`Radix`] has base 8 too.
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
    /// 64 bits, which needs a 64-bit integer type.
    Bits64 = 64,
}

/// The largest memory limit in mebibytes, which is all that the heap's 32-bit indices can address.
const MAX_MEMORY_MIB: usize = 32 << 10;

/// The settings of an [`Interpreter`](crate::Interpreter). Start from `Options::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The language of the source.
    pub language: Language,
    /// The width of NTLang's integers, unless a script chooses its own with `word`.
    pub word: Word,
    /// Any integer type. It overrides `word`, and a script that states a different type gets a diagnostic.
    pub integers: Option<Integers>,
    /// The base that integers are printed in.
    pub base: Base,
    /// Any base. It overrides `base`.
    pub radix: Option<Radix>,
    /// How many bits are printed. `None` prints the full width of the integer type.
    pub width: Option<Width>,
    /// Any number of bits to print, up to the width of the integer type. It overrides `width`.
    pub width_in_bits: Option<u32>,
    /// How base 10 reads the top bit.
    pub signedness: Signedness,
    /// How NTLang groups binary operators.
    pub precedence: Precedence,
    /// The list that the script's `args()` returns.
    pub arguments: Vec<String>,
    /// What a script may do with files. By default it may read them, and not write them.
    pub files: FileAccess,
    /// Whether `env` may read the environment. By default it may not.
    pub environment: bool,
    /// Whether the `process` module may run other programs, which can do all that this one can. By default it may not.
    pub processes: bool,
    /// The most calls that may be in progress at once.
    pub max_depth: usize,
    /// The most loop iterations plus calls in one run.
    pub max_steps: Option<u64>,
    /// The most memory that the program may hold, in mebibytes.
    pub max_memory: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            language: Language::default(),
            word: Word::Bits32,
            integers: None,
            base: Base::Decimal,
            radix: None,
            width: None,
            width_in_bits: None,
            signedness: Signedness::Signed,
            precedence: Precedence::Tiers,
            arguments: Vec::new(),
            files: FileAccess::Read,
            environment: false,
            processes: false,
            max_depth: 100_000,
            max_steps: None,
            max_memory: 1024,
        }
    }
}

impl Options {
    pub(crate) fn chosen_word(&self) -> Integers {
        self.integers.or(Integers::signed(self.word.bits())).unwrap_or_default()
    }

    pub(crate) fn settings(&self) -> Settings {
        let word = self.language.definition().fixed_word.unwrap_or(self.chosen_word());
        let base = self.radix.unwrap_or(match self.base {
            Base::Binary => Radix::Binary,
            Base::Decimal => Radix::Decimal,
            Base::Hexadecimal => Radix::Hexadecimal,
        });
        let width =
            self.width_in_bits.map(|bits| bits.clamp(1, MAX_BITS as u32)).or(self.width.map(|width| width as u32));
        let memory_bytes = self.max_memory.min(MAX_MEMORY_MIB).saturating_mul(1 << 20);
        Settings {
            word,
            format: IntFormat { base, width, signedness: self.signedness },
            presentation: Presentation::OneBase,
            limits: Limits { depth: self.max_depth, steps: self.max_steps, memory_bytes },
            collection: Collection::Amortised,
            files: self.files,
            reads_environment: self.environment,
            runs_programs: self.processes,
            arguments: self.arguments.clone(),
            interrupt: Default::default(),
        }
    }
}
