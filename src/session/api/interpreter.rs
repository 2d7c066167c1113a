//! The [`Interpreter`] type, and the simplest ways to run and check source text.

use std::io::{self, BufRead, Write};
use std::rc::Rc;

use super::marshal::shallow;
use super::supplied::Supplied;
use super::value::Value;
use crate::arithmetic::Integers;
use crate::diagnostics::{Code, Diag, Diagnostic};
use crate::host::{Host, Os};
use crate::ir::Script;
use crate::languages::definition::Echo;
use crate::session::reclaim::Holder;
use crate::session::{Diagnostics, Ending, Options, Purpose, Session};
use crate::stack::Start;

/// Runs source text. Globals persist from one run to the next, even after an error.
///
/// A source that starts with `word` changes the integer type for later runs too, as it does in the REPL. The code of
/// a past run is kept only while a global or a [`Script`](crate::Script) refers to it.
pub struct Interpreter {
    pub(super) session: Session,
    pub(super) system: Os,
    pub(super) supplied: Rc<Supplied>,
    /// A token that distinguishes this interpreter's scripts from another's.
    pub(super) identity: Rc<()>,
    pub(super) start: Start,
}

impl Interpreter {
    /// An interpreter in which nothing has run yet.
    pub fn new(options: &Options) -> Self {
        let mut session = Session::new(options);
        let supplied = Rc::new(Supplied::default());
        session.source_files = supplied.clone();
        Self { session, system: Os::new(), supplied, identity: Rc::new(()), start: Start::CallerStack }
    }

    /// Runs `source`, and returns the value of its last statement. Diagnostics call the source `name`.
    ///
    /// Imports are relative to the folder of `name`. Everything that it prints, even with `eprint`, goes to
    /// `output`, and `read_line()` finds no input.
    ///
    /// # Errors
    /// Up to 20 syntax or type errors, in which case nothing ran; or the one error that stopped it.
    pub fn run(&mut self, name: &str, source: &str, output: &mut dyn Write) -> Result<Value, Vec<Diagnostic>> {
        self.run_with_input(name, source, &mut io::empty(), output)
    }

    /// Like [`run`](Self::run), with `input` for `read_line()`.
    ///
    /// # Errors
    /// As for `run`.
    pub fn run_with_input(
        &mut self,
        name: &str,
        source: &str,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
    ) -> Result<Value, Vec<Diagnostic>> {
        let script = self.compile_chunk(name, source)?;
        match self.run_compiled(&script, input, output)? {
            Ending::Finished(value) => Ok(self.session.look(|machine| shallow(machine, value))),
            Ending::Exited(status) => Ok(Value::Exited(status)),
            Ending::OutputClosed => Ok(Value::None),
            Ending::Interrupted => Err(self.stopped()),
        }
    }

    /// The errors and warnings in `source` as a program on its own, found without running it.
    pub fn check(&mut self, name: &str, source: &str) -> Vec<Diagnostic> {
        self.session.reclaim();
        let diagnostics = self.session.as_chunk(|session| {
            let file = session.add_source(name, source.to_owned());
            (file.map_or_else(|diagnostics| diagnostics, |file| session.check(&file, Echo::Last)), Holder::None)
        });
        if self.session.settings.interrupt.is_raised() { self.stopped() } else { diagnostics }
    }

    pub(super) fn compile_chunk(&mut self, name: &str, source: &str) -> Result<Rc<Script>, Diagnostics> {
        self.session.reclaim();
        let script = self.session.as_chunk(|session| {
            let script = session
                .add_source(name, source.to_owned())
                .and_then(|file| session.compile(&file, Purpose::Run))
                .map(Rc::new);
            let holder = script.as_ref().map_or(Holder::None, |script| Holder::Script(Rc::downgrade(script)));
            (script, holder)
        });
        // An interrupted parse yields only part of the script.
        if self.session.settings.interrupt.is_raised() { Err(self.stopped()) } else { script }
    }

    pub(super) fn run_compiled(
        &mut self,
        script: &Script,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
    ) -> Result<Ending, Diagnostics> {
        self.session.reclaim();
        if let Some(word) = script.stated_word {
            self.check_provided_fit(word)?;
        }
        self.session.run_from(&mut self.start, script, Host { input, output, system: &self.system }, Echo::Never, None)
    }

    /// Rejects an integer type that would truncate a global that the embedder has set.
    fn check_provided_fit(&mut self, word: Integers) -> Result<(), Diagnostics> {
        if word == self.session.settings.word || self.session.library.provided.is_empty() {
            return Ok(());
        }
        let altered = self.session.altered_by(word);
        let Session { program, library, .. } = &self.session;
        let is_provided = |name: &&String| program.find(name).is_some_and(|global| library.provided.contains(&global));
        let Some(name) = altered.iter().find(is_provided) else { return Ok(()) };
        let diag =
            Diag::new(Code::BadWord, format!("this script chooses the word `{word}`, which `{name}` does not fit"));
        Err(vec![Diagnostic::unplaced(
            diag.help("choose a wider word, or set the global again after the script has run"),
            None,
        )])
    }

    /// The diagnostic for a stopped run. Also clears the stop request, which has now been honoured.
    pub(super) fn stopped(&self) -> Diagnostics {
        self.session.settings.interrupt.clear();
        let diag = Diag::new(Code::Stopped, "the script was stopped");
        vec![Diagnostic::unplaced(diag.help("the program that embeds ntlang asked for that"), None)]
    }
}
