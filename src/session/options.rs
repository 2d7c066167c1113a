//! How an interpreter is set up.

use crate::ast::Word;
use crate::languages::Language;
use crate::parse::precedence::Precedence;
use crate::runtime::{Base, Collection, IntFormat, Limits, Presentation, Settings, Signedness, Width};

/// The heap is indexed with 32 bits, which reach this many mebibytes and no more.
const MOST_MEMORY: usize = 32 << 10;

/// The settings of an [`Interpreter`](crate::Interpreter). Start from `Options::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The language of the source.
    pub language: Language,
    /// The size of NTLang's integers.
    pub word: Word,
    /// The base that integers are printed in.
    pub base: Base,
    /// How many bits are printed, if not the whole word.
    pub width: Option<Width>,
    /// How base 10 reads the top bit.
    pub signedness: Signedness,
    /// How NTLang groups binary operators.
    pub precedence: Precedence,
    /// What the script's `args()` gives.
    pub arguments: Vec<String>,
    /// The most calls that may be in progress at once.
    pub max_depth: usize,
    /// The most loop turns plus calls in one run.
    pub max_steps: Option<u64>,
    /// The most memory that the program may hold, in mebibytes.
    pub max_memory: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            language: Language::default(),
            word: Word::Bits32,
            base: Base::Decimal,
            width: None,
            signedness: Signedness::Signed,
            precedence: Precedence::Tiers,
            arguments: Vec::new(),
            max_depth: 100_000,
            max_steps: None,
            max_memory: 1024,
        }
    }
}

impl Options {
    pub(crate) fn settings(&self) -> Settings {
        let word = self.language.definition().fixed_word.unwrap_or(self.word);
        let bits = self.width.map_or(word.bits(), |width| (width as u32).min(word.bits()));
        let memory_bytes = self.max_memory.min(MOST_MEMORY).saturating_mul(1 << 20);
        Settings {
            word,
            format: IntFormat { base: self.base, bits, signedness: self.signedness },
            presentation: Presentation::OneBase,
            limits: Limits { depth: self.max_depth, steps: self.max_steps, memory_bytes },
            collection: Collection::Amortised,
            arguments: self.arguments.clone(),
            interrupt: Default::default(),
        }
    }
}
