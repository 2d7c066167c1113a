//! What a parser can expect. Hints test these values, and only a diagnostic turns them into words.

use std::borrow::Cow;
use std::fmt::{self, Display};

use crate::diagnostics::words;

/// Something that the parser would have accepted where it failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expected {
    Statement,
    Value,
    Name,
    Operator,
    Pattern,
    Type,
    ClassMember,
    LineEnd,
    /// A keyword or a symbol, as the grammar spells it.
    Token(Cow<'static, str>),
}

impl Expected {
    pub const fn token(text: &'static str) -> Self {
        Self::Token(Cow::Borrowed(text))
    }

    /// The spelling, if this is a single token.
    pub fn as_token(&self) -> Option<&str> {
        match self {
            Self::Token(text) => Some(text),
            _ => None,
        }
    }
}

impl Display for Expected {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Statement => "a statement",
            Self::Value => "a value",
            Self::Name => "a name",
            Self::Operator => "an operator",
            Self::Pattern => "a pattern",
            Self::Type => "a type",
            Self::ClassMember => "a member of the class",
            Self::LineEnd => "the end of the line",
            Self::Token(text) => return formatter.write_str(&words::code(text)),
        })
    }
}

/// Pairs of a broad expectation and the narrower ones that are left out of a list that has it.
pub type Subsumptions = &'static [(Expected, &'static [Expected])];
