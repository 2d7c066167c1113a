//! The code of a rule's `@means` or `@check`.

use foldhash::HashSet;
use indexmap::IndexMap;

use super::holes::Hole;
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
    /// Each hole by its text, and how often it appears.
    pub holes: IndexMap<String, (Hole, usize)>,
}

impl Template {
    pub fn holes(&self) -> impl Iterator<Item = &Hole> + Clone {
        self.holes.values().map(|(hole, _)| hole)
    }
}

/// The names that the code of a check is given.
pub const CHECK_PARAMETERS: [&str; 2] = ["node", "context"];
