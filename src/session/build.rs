//! What the steps of the pipeline hand to one another.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use crate::arithmetic::Integers;
use crate::ast;
use crate::diagnostics::Diag;
use crate::frontend::FrontEnd;
use crate::ids::{FunctionId, Namespace};
use crate::ir::Module;
use crate::passes::tail_calls::TailCalls;
use crate::source::{Patch, SourceFile};

/// What a script is being compiled for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Run,
    /// A run that records its values, so that [`super::Session::overflow_note`] can report an overflow afterwards.
    RunAndLint,
    /// A run that a view watches. The tree stays as written, and every variable can be found by name.
    Observe,
}

/// A compilation unit: a file, and how it is to be read.
#[derive(Clone)]
pub struct Unit {
    pub file: Arc<SourceFile>,
    pub front_end: Rc<dyn FrontEnd>,
    pub namespace: Namespace,
    /// If the file is one of a grammar's libraries, the libraries before it, whose globals it shares.
    pub earlier_libraries: Vec<Rc<Module>>,
    pub tail_calls: Option<TailCalls>,
}

impl Unit {
    pub fn new(file: Arc<SourceFile>, front_end: Rc<dyn FrontEnd>, namespace: Namespace) -> Self {
        let tail_calls = front_end.extras().is_some_and(|extras| extras.has_tail_calls).then_some(TailCalls::All);
        Self { file, front_end, namespace, earlier_libraries: Vec::new(), tail_calls }
    }

    /// Whether it is the file that the user named, and not a module.
    pub fn is_main(&self) -> bool {
        self.namespace == Namespace::MAIN
    }
}

/// A file's AST, with no syntax errors in it.
pub struct Parsed {
    pub statements: Vec<ast::Expr>,
    pub warnings: Vec<Diag>,
    pub word: FileWord,
}

/// The integer type that a file is compiled for.
#[derive(Clone, Copy)]
pub enum FileWord {
    /// The file chooses it with a `word` statement.
    Stated(Integers),
    /// It comes from the session, or from the file that imports this one.
    Inherited(Integers),
}

impl FileWord {
    pub fn get(self) -> Integers {
        let (Self::Stated(word) | Self::Inherited(word)) = self;
        word
    }

    pub fn stated(self) -> Option<Integers> {
        if let Self::Stated(word) = self { Some(word) } else { None }
    }
}

/// The state of the work on one file and all that it imports.
pub struct Build {
    /// What is done to each imported file.
    pub task: Task,
    /// The files that are being loaded, outermost first.
    pub import_chain: Vec<Importer>,
    /// The integer type that the main file states.
    pub stated_word: Option<Integers>,
    /// What a check has found so far.
    pub findings: Vec<Diag>,
    /// The files that had to be repaired before they could be indexed.
    pub repaired: Vec<Repaired>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Compile(Purpose),
    Check,
    Index,
}

impl Build {
    pub fn new(task: Task) -> Self {
        Self { task, import_chain: Vec::new(), stated_word: None, findings: Vec::new(), repaired: Vec::new() }
    }
}

/// The result of a step, or the errors that stopped it.
pub type Built<T> = Result<T, Vec<Diag>>;

/// A file whose imports are being loaded.
pub struct Importer {
    pub name: String,
    pub real_path: Option<PathBuf>,
}

/// A file with syntax errors, the patch that repairs it, and the result.
pub struct Repaired {
    pub from: Arc<SourceFile>,
    pub patch: Patch,
    pub to: Arc<SourceFile>,
}

/// A file whose functions may still be called, and so must be compiled again if the integer type changes.
pub struct Compiled {
    pub unit: Unit,
    pub word: Integers,
    /// The numbers of its functions, from each time that it was compiled.
    pub functions: Vec<Vec<FunctionId>>,
}
