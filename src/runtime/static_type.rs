//! What the lints can know about a value's type without running the program.

use super::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StaticType {
    Unknown,
    Integer,
    Real,
    Bool,
    String,
    /// A list whose items are unknown or mixed.
    List,
    ListOfIntegers,
    ListOfStrings,
    Map,
    Range,
}

impl StaticType {
    /// The type of the value at run time, if it is known.
    pub fn runtime_type(self) -> Option<Type> {
        Some(match self {
            Self::Unknown => return None,
            Self::Integer => Type::Integer,
            Self::Real => Type::Real,
            Self::Bool => Type::Bool,
            Self::String => Type::String,
            Self::List | Self::ListOfIntegers | Self::ListOfStrings => Type::List,
            Self::Map => Type::Map,
            Self::Range => Type::Range,
        })
    }

    pub fn is_list(self) -> bool {
        self.runtime_type() == Some(Type::List)
    }

    /// The type of a value that has one of two types.
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            _ if self.is_list() && other.is_list() => Self::List,
            _ => Self::Unknown,
        }
    }

    /// The type of what `for` yields.
    pub fn item(self) -> Self {
        match self {
            Self::String | Self::ListOfStrings => Self::String,
            Self::Range | Self::ListOfIntegers => Self::Integer,
            _ => Self::Unknown,
        }
    }

    pub fn list_of(item: Self) -> Self {
        match item {
            Self::Integer => Self::ListOfIntegers,
            Self::String => Self::ListOfStrings,
            _ => Self::List,
        }
    }
}
