//! Hooks: the functions of a grammar's library that take over where the evaluator's own rules do not apply.

use std::rc::Rc;

use super::Program;
use crate::ast::BinaryOp;
use crate::ids::Symbol;
use crate::source::Span;

/// The occasions on which a hook can be called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hook {
    /// A condition is not a bool.
    Condition,
    /// An operator's operands are not two numbers, or it has no result for them.
    Operator(BinaryOp),
    Negate,
    /// What is called is no function.
    Call,
    /// A value lacks the field that is read, or the one that is assigned.
    Field,
    SetField,
    /// Reading an element fails, or assigning to one does.
    Index,
    SetIndex,
    /// A variable does not exist.
    Undefined,
    /// A value is to be shown to the user.
    Show,
}

impl Hook {
    pub fn parameters(self) -> &'static [&'static str] {
        match self {
            Self::Condition | Self::Negate | Self::Show => &["value"],
            Self::Operator(_) => &["left", "right"],
            Self::Call => &["value", "arguments"],
            Self::Field => &["value", "name"],
            Self::SetField => &["value", "name", "new"],
            Self::Index => &["value", "key"],
            Self::SetIndex => &["value", "key", "new"],
            Self::Undefined => &["name"],
        }
    }
}

/// The hooks of one grammar.
pub struct Hooks {
    /// The global that holds each function.
    pub functions: Vec<(Hook, Symbol)>,
    /// The source of the grammar's libraries.
    pub libraries: Vec<Span>,
}

impl Hooks {
    pub fn get(&self, wanted: Hook) -> Option<Symbol> {
        self.functions.iter().rfind(|(hook, _)| *hook == wanted).map(|&(_, global)| global)
    }

    pub fn is_in_library(&self, place: Span) -> bool {
        self.libraries.iter().any(|library| library.contains(place))
    }
}

impl Program {
    /// The hooks for the code at `place`. A library's own code has none.
    pub fn hooks_at(&self, place: Span) -> Option<&Rc<Hooks>> {
        self.hooked_files.iter().rfind(|(file, _)| file.contains(place)).map(|(_, hooks)| hooks)
    }
}
