//! What the steps of compiling hand to one another.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use crate::arithmetic::Integers;
use crate::diagnostics::Diag;
use crate::frontend::FrontEnd;
use crate::ids::{FunctionId, Namespace};
use crate::ir::{Block, Expr, Script};
use crate::languages::definition::Echo;
use crate::source::{Patch, SourceFile};

/// What a script is being compiled for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Run,
    /// The same, and [`super::Session::note_on_word`] can be asked afterwards.
    RunAndLint,
    /// The tree stays as written, and every variable can be found by name.
    Observe,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Compile(Purpose),
    /// Only the file's own functions are wanted, in a new word.
    Recompile,
    /// For a run that would have this echo.
    Check(Echo),
    /// Only the index is wanted, and no mistake stops that.
    Survey,
}

/// A file, and how it is read.
#[derive(Clone)]
pub struct Unit {
    pub file: Arc<SourceFile>,
    pub front_end: Rc<dyn FrontEnd>,
    pub namespace: Namespace,
}

impl Unit {
    /// Its script for a check or a survey, which importers read and nobody runs.
    pub fn unprepared(&self, statements: Vec<Expr>, stated_word: Option<Integers>) -> Script {
        let (body, start) = (Block::new(Vec::new(), statements), self.file.span(0..0));
        Script { body, frame_size: 0, functions: Vec::new(), start, stated_word }
    }
}

/// The work on one file and all that it imports.
pub struct Build {
    pub goal: Goal,
    /// The files being loaded, outermost first.
    pub chain: Vec<Link>,
    /// The word that the first file stated.
    pub stated_word: Option<Integers>,
    /// What `check` has found that does not stop it.
    pub findings: Vec<Diag>,
    /// For the next file to be built, if it is a library: the imports of those whose globals it shares.
    pub earlier_libraries: Vec<Expr>,
    pub repaired: Vec<Repaired>,
}

/// A file that stands for another in a survey, and the patch that made it.
pub struct Repaired {
    pub from: Arc<SourceFile>,
    pub patch: Patch,
    pub to: Arc<SourceFile>,
}

pub type Built<T> = Result<T, Vec<Diag>>;

impl Build {
    pub fn new(goal: Goal) -> Self {
        Self {
            goal,
            chain: Vec::new(),
            stated_word: None,
            findings: Vec::new(),
            earlier_libraries: Vec::new(),
            repaired: Vec::new(),
        }
    }
}

/// A file that is being loaded.
pub struct Link {
    pub name: String,
    pub real_path: Option<PathBuf>,
}

/// A source whose functions may still be called, and so need compiling again in a new word.
pub struct Compiled {
    pub unit: Unit,
    pub word: Integers,
    /// The numbers of its functions, from each time that it was compiled.
    pub functions: Vec<Vec<FunctionId>>,
}
