//! The choices that make a language. The engine reads these, and never asks which language it has.

use crate::arithmetic::Integers;
use crate::ast;
use crate::frontend::FrontEnd;
use crate::ir::{Expr, Kind};
use crate::parse::precedence::Precedence;
use crate::passes::check::Lints;
use crate::passes::resolve::Placement;
use crate::program::Program;
use crate::runtime::{Library, Quoting, Value};
use crate::suggest::names::NameHints;
use crate::suggest::runtime::RuntimeHints;

pub struct Definition {
    /// What `--lang` takes.
    pub name: &'static str,
    /// The extensions of its files, in lower case.
    pub extensions: &'static [&'static str],
    pub front_end: fn(Precedence) -> Box<dyn FrontEnd>,
    pub library: fn() -> Library,
    pub name_hints: &'static NameHints,
    pub runtime_hints: RuntimeHints,
    /// The integer type, if users may not choose it.
    pub fixed_word: Option<Integers>,
    pub typing: Typing,
    pub lints: Lints,
    pub placement: Placement,
    pub optimise: Option<Optimiser>,
    pub echoes: Echoes,
    /// The variable that holds the last value echoed in the REPL.
    pub last_value: Option<&'static str>,
    pub notation: Notation,
    pub repl: Repl,
    /// The section of the manual on a keyword or a topic.
    pub manual: fn(&str) -> Option<&'static str>,
}

/// When the types of a program's values are checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Typing {
    Dynamic,
    /// Before the run, so that the evaluator can [rely on them](crate::eval::Mode::IS_TYPED).
    Static,
}

/// Rewrites a program that no other will follow, to run faster, and gives the placement that each statement then needs.
pub type Optimiser = fn(&mut [ast::Expr], &mut Program) -> Vec<Placement>;

/// Which values of top-level statements a caller wants printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Echo {
    Never,
    /// The values that running a script prints.
    Script,
    /// The last one, as for `-e`.
    Last,
    /// Each one, as in the REPL.
    Each,
}

/// Which values a language has to show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Echoes {
    Nothing,
    /// The program's value, from a script too: it has no other way to print.
    Result,
    /// The values of expressions, except assignments and the empty value.
    Expressions,
    /// The value of any statement, with strings in quotes.
    Statements,
}

impl Echoes {
    /// Whether the `value` of a top-level statement is printed, given what was `asked` for.
    pub fn shows(self, asked: Echo, statement: &Expr, last: &Expr, value: Value) -> bool {
        let is_result = value != Value::None && std::ptr::eq(statement, last);
        // An assignment to `f()[-1]` stands inside the binding of its container.
        let inner = if let Kind::Let(binder) = &statement.kind { binder.body.statements.last() } else { None };
        let is_assignment = matches!(
            inner.unwrap_or(statement).kind,
            Kind::Declare(_) | Kind::Assign(_) | Kind::Update(_) | Kind::Destructure(_)
        );
        match (self, asked) {
            (Self::Nothing, _) | (_, Echo::Never) => false,
            (Self::Result, _) => is_result,
            (_, Echo::Script) => false,
            (Self::Expressions, _) if is_assignment => false,
            (_, Echo::Last) => is_result,
            (Self::Expressions, Echo::Each) => value != Value::None,
            (Self::Statements, Echo::Each) => true,
        }
    }

    pub fn quoting(self) -> Quoting {
        if self == Self::Statements { Quoting::Quoted } else { Quoting::Bare }
    }
}

/// A node's kind, and its name, operator or literal.
pub type Label = (&'static str, Option<String>);

/// How `inspect` writes a tree.
#[derive(Clone, Copy)]
pub enum Notation {
    /// A line for each node, under its parent.
    Indented,
    /// As nested calls of constructors, whose names the function gives.
    Constructors(fn(Label) -> Label),
}

#[derive(Clone, Copy)]
pub enum Repl {
    Offered,
    Refused { message: &'static str, help: &'static str },
}
