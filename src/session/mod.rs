//! A session compiles and runs scripts, and holds the state that lasts between runs.
//!
//! The pipeline is `compile_unit` in `compile.rs`. `check.rs` and `index.rs` use the same steps for `ntlang check` and
//! for an editor.

mod advice;
pub mod api;
mod build;
mod check;
mod compile;
mod dialects;
mod format;
mod index;
mod libraries;
mod modules;
mod opacity;
mod options;
mod reclaim;
mod sandbox;
mod testing;
mod word;

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;

pub use build::Purpose;
pub use index::IndexedFile;
pub use options::{Base, Options, Width, Word};
pub use word::WordChoice;

use crate::diagnostics::{Code, Diag, Diagnostic, MAX_DIAGNOSTICS};
use crate::eval::{self, Observed, Observer, Unobserved};
use crate::frontend::FrontEnd;
use crate::host::{self, Host, System};
use crate::ir::{Expr, Module, Script};
use crate::languages::definition::{Definition, Echo, Typing};
use crate::program::Program;
use crate::runtime::{Caller, Fault, Halt, Library, Machine, Memory, Outcome, Segment, Settings, Value};
use crate::source::{self, MAX_SOURCE_BYTES, SourceFile, Span};
use crate::stack::Start;
use build::Compiled;
use reclaim::Chunks;

pub type Diagnostics = Vec<Diagnostic>;

/// How a run ended, if not in an error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    /// The run finished. The value of its last statement is valid until the next run.
    Finished(Value),
    Exited(u8),
    Interrupted,
    OutputClosed,
}

/// How many scripts a session is to run. With one, all that can happen to its functions is in its text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scripts {
    One,
    Many,
}

pub struct Session {
    pub language: &'static Definition,
    pub front_end: Rc<dyn FrontEnd>,
    /// The front end for imported files. It lacks the grammars that the REPL has loaded with `syntax`.
    modules_front_end: Rc<dyn FrontEnd>,
    /// The files that were read with an edited grammar, and the grammars' own files.
    dialects: Vec<(Span, Rc<dyn FrontEnd>)>,
    grammar_files: Vec<Span>,
    /// Where the files come from that a script imports.
    pub source_files: Rc<dyn System>,
    pub library: Library,
    pub settings: Settings,
    pub program: Program,
    pub word_choice: WordChoice,
    pub scripts: Scripts,
    /// Whether diagnostics and views show the library and the templates of a language that would hide them.
    pub shows_library: bool,
    /// Where the grammar's checks have run for the earlier scripts.
    sandbox: Option<Box<sandbox::Sandbox>>,
    compiled: Vec<Compiled>,
    /// The loaded modules, by real path.
    modules: HashMap<PathBuf, Rc<Module>>,
    memory: Memory,
    frames: Box<Segment>,
    chunks: Chunks,
}

impl Session {
    pub fn new(options: &Options) -> Self {
        let (language, settings) = (options.language.definition(), options.settings());
        let (library, mut program, memory) = ((language.library)(), Program::default(), Memory::default());
        for (name, _) in library.globals() {
            program.intern(name);
        }
        let front_end: Rc<dyn FrontEnd> = (language.front_end)(options.precedence).into();
        Self {
            language,
            modules_front_end: front_end.clone(),
            front_end,
            dialects: Vec::new(),
            grammar_files: Vec::new(),
            library,
            settings,
            program,
            word_choice: WordChoice::of(options),
            scripts: Scripts::Many,
            shows_library: false,
            sandbox: None,
            source_files: Rc::new(host::Nothing),
            compiled: Vec::new(),
            modules: HashMap::default(),
            memory,
            frames: Segment::new(),
            chunks: Chunks::default(),
        }
    }

    pub fn add_source(&mut self, name: &str, text: String) -> Result<Arc<SourceFile>, Diagnostics> {
        self.program.sources.add(name, source::normalize(text)).ok_or_else(|| vec![source_limit(name)])
    }

    /// The first few diagnostics in source order. Warnings never crowd out an error.
    fn diagnostics(&self, mut diags: Vec<Diag>) -> Diagnostics {
        diags.extend(self.warnings_that_may_explain(&diags));
        diags.sort_by_key(|diag| (!diag.is_error(), diag.span()));
        // A part that fills two holes of a template has its errors twice.
        diags.dedup_by(|one, other| one.span() == other.span() && one.message == other.message);
        diags.truncate(MAX_DIAGNOSTICS);
        diags.sort_by_key(Diag::span);
        diags.into_iter().map(|diag| self.render(diag)).collect()
    }

    pub fn run(
        &mut self,
        script: &Script,
        host: Host,
        echo: Echo,
        observer: Option<&mut dyn Observer>,
    ) -> Result<Ending, Diagnostics> {
        // Only a function can recurse, and mapping a stack takes longer than most calculations do.
        let mut start = if self.program.functions.is_empty() { Start::CallerStack } else { Start::NewStack };
        self.run_from(&mut start, script, host, echo, observer)
    }

    /// `start` is the stack to begin on. The run leaves there the one that the next should begin on.
    fn run_from(
        &mut self,
        start: &mut Start,
        script: &Script,
        host: Host,
        echo: Echo,
        observer: Option<&mut dyn Observer>,
    ) -> Result<Ending, Diagnostics> {
        if let Some(word) = script.stated_word {
            self.change_word(word)?;
        }
        let Definition { echoes, typing, .. } = *self.language;
        let last_value = self.language.last_value.filter(|_| echo == Echo::Each).map(|name| self.program.intern(name));
        let last_statement = script.body.statements.last();
        let each = |evaluator: &mut dyn Caller, statement: &Expr, value: Value| {
            if !last_statement.is_some_and(|last| echoes.shows(echo, statement, last, value)) {
                return Ok(());
            }
            if let Some(name) = last_value {
                evaluator.machine().memory.globals[name.0 as usize] = value;
            }
            let own_text = evaluator.text_in_own_language(value)?.map(|text| text + "\n");
            let machine = evaluator.machine();
            match own_text.or_else(|| machine.drawing(value).filter(|_| echo == Echo::Each)) {
                Some(drawing) => machine.write(&drawing),
                None => machine.show(value, echoes.quoting()),
            }
        };
        let (mut outcome, flushed) = self.lend_machine(host, |machine| {
            let (mut machine, outcome) = match observer {
                None if typing == Typing::Static => eval::run(machine, Unobserved::<true>, start, script, each),
                None => eval::run(machine, Unobserved::<false>, start, script, each),
                Some(observer) => eval::run(machine, Observed(Some(observer)), start, script, each),
            };
            let flushed = machine.flush();
            (machine, (outcome, flushed))
        });
        if let Err(halt) = &mut outcome
            && let Halt::Error(error) = &mut **halt
        {
            let mut diag = self.advise(error.clone());
            self.validate_after_run(&mut diag);
            *error = diag.into();
        }
        match (self.ending(outcome), self.ending(flushed.map(|()| Value::None))) {
            (Ok(Ending::Finished(_)), Ok(Ending::OutputClosed)) => Ok(Ending::OutputClosed),
            (ending, Ok(_)) => ending,
            (Ok(_), lost) => lost,
            (Err(mut diagnostics), Err(lost)) => {
                let is_news = diagnostics.iter().all(|diagnostic| diagnostic.code() != Code::OutputFailed.id());
                diagnostics.extend(lost.into_iter().filter(|_| is_news));
                Err(diagnostics)
            }
        }
    }

    fn ending(&self, outcome: Outcome) -> Result<Ending, Diagnostics> {
        match outcome.map_err(|halt| *halt) {
            Ok(value) => Ok(Ending::Finished(value)),
            Err(Halt::Exit(status)) => Ok(Ending::Exited(status)),
            Err(Halt::Interrupted) => Ok(Ending::Interrupted),
            Err(Halt::OutputClosed) => Ok(Ending::OutputClosed),
            Err(Halt::Error(error)) => Err(self.diagnostics(vec![self.advise(error)])),
            Err(Halt::Fault(Fault { diag, .. })) => Err(self.diagnostics(vec![Diag::new(diag.code, diag.message)])),
        }
    }

    /// Looks at values and globals between runs.
    pub fn look<T>(&mut self, look: impl FnOnce(&Machine) -> T) -> T {
        self.change(|machine| look(machine))
    }

    /// A value as the program's language prints it, if its grammar has a `show` hook that can.
    pub fn text_in_own_language(&mut self, value: Value) -> Option<String> {
        self.program.hooked_files.last()?;
        host::isolated(|host| self.lend_machine(host, |machine| eval::text_in_own_language(machine, value)))
    }

    /// Changes values and globals between runs.
    fn change<T>(&mut self, change: impl FnOnce(&mut Machine) -> T) -> T {
        host::isolated(|host| {
            self.lend_machine(host, |mut machine| {
                let result = change(&mut machine);
                (machine, result)
            })
        })
    }

    /// A machine owns the memory while it exists, so `work` has to hand it back.
    fn lend_machine<T>(&mut self, mut host: Host, work: impl for<'a> FnOnce(Machine<'a>) -> (Machine<'a>, T)) -> T {
        self.memory.sync_with_program(&mut self.program, &self.library);
        let (machine, result) = work(Machine::new(
            std::mem::take(&mut self.memory),
            &self.frames,
            &self.program,
            &self.library,
            &self.settings,
            host.reborrow(),
        ));
        self.memory = machine.into_memory();
        self.frames.trim();
        result
    }
}

pub fn source_limit(name: &str) -> Diagnostic {
    let diag = Diag::new(
        Code::SourceLimit,
        format!("{name} is past the limit of {} MiB for a source file", MAX_SOURCE_BYTES >> 20),
    );
    Diagnostic::unplaced(diag.help("keep data in a file of its own, and read it from the script"), Some(name))
}
