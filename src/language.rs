//! The four languages, each as a choice of parts. Nothing below this module asks which is in use.

use std::path::Path;

use crate::ast::{Expr, Kind, Word};
use crate::builtins;
use crate::resolve::Placement;
use crate::runtime::{Library, Quoting};
use crate::syntax::{self, FrontEnd, JavaNames, NtLang, Precedence};

/// A language that the interpreter runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// The calculator and scripting language.
    #[default]
    NtLang,
    /// Six forms, for studying scope.
    Let,
    /// Numbers, strings and closures.
    Cell,
    /// A subset of Java.
    MiniJava,
}

/// Which values of top-level statements are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Echo {
    Never,
    /// Those that running a script prints.
    Script,
    /// The last one, as for `-e`.
    Last,
    /// Each one, as in the REPL.
    Each,
}

impl Language {
    /// The language that a file's extension picks, in any letter case.
    pub fn of_path(path: &Path) -> Language {
        match path.extension().and_then(|extension| extension.to_str()).map(str::to_ascii_lowercase).as_deref() {
            Some("let") => Language::Let,
            Some("cell") => Language::Cell,
            Some("java") => Language::MiniJava,
            _ => Language::NtLang,
        }
    }

    /// The name that `--lang` takes.
    pub fn name(self) -> &'static str {
        match self {
            Language::NtLang => "ntlang",
            Language::Let => "let",
            Language::Cell => "cell",
            Language::MiniJava => "minijava",
        }
    }

    pub(crate) fn front_end(self, word: Word, precedence: Precedence) -> Box<dyn FrontEnd> {
        use builtins::minijava::{ARGUMENTS, NEW_ARRAY, PRINTLN};
        match self {
            Language::NtLang => Box::new(NtLang::built_in(word, precedence)),
            Language::Let => Box::new(syntax::Let),
            Language::Cell => Box::new(syntax::Cell),
            Language::MiniJava => {
                Box::new(syntax::MiniJava(JavaNames { println: PRINTLN, new_array: NEW_ARRAY, arguments: ARGUMENTS }))
            }
        }
    }

    pub(crate) fn library(self) -> Library {
        match self {
            Language::NtLang => builtins::ntlang::library(),
            Language::Let => builtins::let_lang::library(),
            Language::Cell => builtins::cell::library(),
            Language::MiniJava => builtins::minijava::library(),
        }
    }

    /// Only NTLang lets its user choose.
    pub(crate) fn word(self, chosen: Word) -> Word {
        if self == Language::NtLang { chosen } else { Word::Bits32 }
    }

    /// Cell's `set` can name any variable, from anywhere.
    pub(crate) fn placement(self) -> Placement {
        if self == Language::Cell { Placement::ByName } else { Placement::Fastest }
    }

    pub(crate) fn echo_quoting(self) -> Quoting {
        if self == Language::Cell { Quoting::Quoted } else { Quoting::Bare }
    }

    /// A Let program has no other way to print, and a Java one has no value.
    pub(crate) fn echo(self, asked: Echo) -> Echo {
        match self {
            Language::Let if asked != Echo::Never => Echo::Last,
            Language::Let | Language::MiniJava => Echo::Never,
            Language::NtLang | Language::Cell => asked,
        }
    }

    /// Whether a statement is an expression, whose value can be echoed.
    pub(crate) fn is_expression(self, statement: &Expr) -> bool {
        self == Language::Cell || !matches!(statement.kind, Kind::Declare(_) | Kind::Assign(_) | Kind::Update(_))
    }
}
