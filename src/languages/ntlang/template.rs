//! What a rule's `@means` says.

use foldhash::{HashMap, HashSet};

use super::role::Tag;
use crate::parse::tree::FlatPairs;
use crate::source::{SourceFile, Span};

pub struct Template {
    /// Where the rule is defined.
    pub rule: Span,
    pub source: SourceFile,
    /// The template's statements, as the built-in grammar parsed them.
    pub items: Vec<FlatPairs<Tag>>,
    /// The names that the template declares. Each expansion gets its own copies.
    pub declared: HashSet<String>,
    /// How often each hole appears.
    pub holes: HashMap<Hole, usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hole {
    /// Counted from 0.
    Part(usize),
    PartsFrom(usize),
    Left,
    Right,
    Text,
}

impl Hole {
    pub const MARK: char = '$';
    pub const HELP: &str = "the holes are `$1`, `$2` and so on, `$2...`, `$left`, `$right` and `$text`";

    pub fn named(name: &str) -> Option<Self> {
        let index = |digits: &str| digits.parse::<usize>().ok()?.checked_sub(1);
        Some(match name.strip_prefix(Self::MARK)? {
            "left" => Self::Left,
            "right" => Self::Right,
            "text" => Self::Text,
            rest if let Some(digits) = rest.strip_suffix("...") => Self::PartsFrom(index(digits)?),
            digits => Self::Part(index(digits)?),
        })
    }

    /// A text of the same length in which every hole is a name, so that the built-in grammar can parse it.
    pub fn disguise(template: &str) -> String {
        let mut pieces = template.split(Self::MARK);
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |text, piece| {
            let (digits, rest) =
                piece.split_at(piece.find(|character: char| !character.is_ascii_digit()).unwrap_or(piece.len()));
            match rest.strip_prefix("...") {
                Some(rest) => format!("{text}_{digits}___{rest}"),
                None => format!("{text}_{piece}"),
            }
        })
    }
}

impl Template {
    /// How many of its holes the part at `index` goes into.
    pub fn uses_of(&self, index: usize) -> usize {
        let takes = |hole: Hole| {
            matches!(hole, Hole::Part(own) if own == index) || matches!(hole, Hole::PartsFrom(first) if first <= index)
        };
        self.holes.iter().filter(|(hole, _)| takes(**hole)).map(|(_, count)| count).sum()
    }
}
