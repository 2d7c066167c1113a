//! The REPL's read-eval-print loop.

mod commands;
mod editor;
mod entries;
mod history;
mod names;
mod notes;

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::rc::Rc;
use std::sync::Arc;

use rustyline::error::ReadlineError;

use super::input::Origin;
use super::process::Process;
use super::signals::{self, OnSignal};
use super::terminal::{self, Reporter};
use super::{Failure, PROGRAM_ERROR, SUCCESS, Status, output, print};
use crate::arithmetic::Integers;
use crate::diagnostics::{Code, Diag, words};
use crate::frontend::WordRule;
use crate::host::{Interrupt, directories};
use crate::languages::definition::{self, Echo};
use crate::runtime::{Machine, Presentation};
use crate::session::{Ending, Session, WordChoice};
use crate::source::SourceFile;
use editor::Editor;
use entries::{Lines, Source};
use notes::Notes;

/// Whether a person or another program is driving the REPL.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Driver {
    Person(StartUp),
    /// A program gets no prompts, and the exit status tells it whether there was an error.
    Program,
}

/// Whether the REPL first runs the user's `init` file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StartUp {
    FromFile,
    Bare,
}

/// What the loop does after an entry.
enum Next {
    Prompt,
    Leave,
    Exit(u8),
}

type Step = Result<Next, Failure>;

struct Repl {
    session: Rc<RefCell<Session>>,
    lines: Lines,
    process: Process,
    interrupt: Interrupt,
    reporter: Reporter,
    entries: usize,
    notes: Notes,
}

pub(super) fn run(mut session: Session, reporter: Reporter, driver: Driver) -> Status {
    if let definition::Repl::Refused { message, help } = session.language.repl {
        return Err(Failure::usage(message, help));
    }
    // Unlike a script, an entry may choose a different integer type from `--word`.
    if let WordChoice::Demanded = session.word_choice {
        session.word_choice = WordChoice::Made;
    }
    let interrupt = session.settings.interrupt.clone();
    let session = Rc::new(RefCell::new(session));
    let source = match driver {
        Driver::Program => Source::Plain(Default::default()),
        Driver::Person(_) => {
            signals::install(OnSignal::StopEntry(interrupt.clone()));
            let language = session.borrow().language_name().map_or(String::new(), |name| format!("{name} on "));
            let editor = Editor::new(session.clone(), commands::names(), reporter).map_err(no_terminal)?;
            show_message(&format!(
                "{language}ntlang {}. Type :help for help, and Ctrl-D to leave.",
                env!("CARGO_PKG_VERSION")
            ))?;
            Source::Editor(Box::new(editor))
        }
    };
    let lines = Lines::new(source, interrupt.clone());
    let process = Process::new(interrupt.clone());
    let mut repl = Repl { session, lines, process, interrupt, reporter, entries: 0, notes: Notes::default() };
    let mut step = if driver == Driver::Person(StartUp::FromFile) { repl.start_up() } else { Ok(Next::Prompt) };
    let mut status = SUCCESS;
    loop {
        match step {
            Ok(Next::Prompt) => {}
            Ok(Next::Leave) => return Ok(status),
            Ok(Next::Exit(status)) => return Ok(status),
            Err(failure) => {
                reporter.report_briefly(&failure.diagnostics);
                status = if driver == Driver::Program { PROGRAM_ERROR } else { SUCCESS };
            }
        }
        step = match repl.lines.entry(&repl.session) {
            Ok(entry) => repl.run_entry(&entry),
            Err(ReadlineError::Interrupted) => Ok(Next::Prompt),
            Err(ReadlineError::Eof) => Ok(Next::Leave),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => Err(not_text()),
            Err(error) => return Err(no_terminal(error)),
        };
    }
}

fn no_terminal(error: ReadlineError) -> Failure {
    Failure::usage(&format!("cannot read the input: {error}"), "name a script, or use `-e TEXT`")
}

fn not_text() -> Failure {
    let diag = Diag::new(Code::NotText, "a byte that was typed is not UTF-8")
        .help("that line, and any that arrived with it, did not run; set the terminal to UTF-8");
    Failure::unplaced(diag, None)
}

/// Prints a result.
fn show(text: String) -> Step {
    print(|out| writeln!(out, "{}", text.trim_end())).map(|_| Next::Prompt)
}

/// Prints a message that is not a result. It goes to standard error if the output is redirected.
fn show_message(text: &str) -> Step {
    if io::stdout().is_terminal() {
        return show(text.to_owned());
    }
    terminal::write_stderr(&format!("{text}\n"));
    Ok(Next::Prompt)
}

/// Changes the integer type, and lists the variables that this wrapped, left stale or dropped.
fn change_word(session: &mut Session, word: Integers) -> Result<(), Failure> {
    let (altered, modules) = if word == session.settings.word {
        Default::default()
    } else {
        (session.altered_by(word), session.imported_names())
    };
    let lost = session.change_word(word).map_err(Failure::in_program)?;
    for (names, fate) in [
        (altered, format!("wrapped into the word `{word}`, and not the numbers that they were meant to be")),
        (modules, "worked out in the old word, until imported again".to_owned()),
        (lost, format!("not carried over into the word `{word}`, and no longer defined")),
    ] {
        let names: Vec<String> = names.iter().map(|name| words::code(name)).collect();
        if !names.is_empty() {
            terminal::write_stderr(&format!("{fate}: {}\n", words::list(&names, "and")));
        }
    }
    Ok(())
}

impl Repl {
    fn start_up(&mut self) -> Step {
        let (name, rule) = {
            let session = self.session.borrow();
            let word = session.settings.word;
            if session.language_name().is_some() {
                return Ok(Next::Prompt);
            }
            let is_from_a_flag = !matches!(session.word_choice, WordChoice::Nobody(_));
            (
                format!("init.{}", session.language.extensions[0]),
                if is_from_a_flag { WordRule::Always(word) } else { WordRule::Unless(word) },
            )
        };
        let path = directories::configuration().map(|folder| folder.join(name));
        let Some(origin) = path.filter(|path| path.exists()).map(Origin::File) else { return Ok(Next::Prompt) };
        let file = self.adopt(&origin.name(), origin.read_text(&self.process, &[])?)?;
        self.run(&file, Echo::Script, rule)
    }

    fn run_entry(&mut self, entry: &str) -> Step {
        self.interrupt.clear();
        let step = match entry.trim().strip_prefix(':') {
            Some(line) => self.command(line),
            None if entry.trim().is_empty() => Ok(Next::Prompt),
            None if self.is_command_word(entry.trim()) => {
                self.command(if entry.trim() == "help" { "help" } else { "quit" })
            }
            None => self.evaluate(entry),
        };
        if self.interrupt.is_raised() && !matches!(step, Ok(Next::Leave | Next::Exit(_))) {
            self.lines.drop_pasted();
            return show_message("\ninterrupted");
        }
        step
    }

    /// Whether an entry is `help`, `exit` or `quit` alone, and the user has no variable of that name.
    fn is_command_word(&self, entry: &str) -> bool {
        let mut session = self.session.borrow_mut();
        let is_own = |machine: &Machine| machine.program.find(entry).is_some_and(|name| machine.is_defined(name));
        matches!(entry, "help" | "exit" | "quit") && !session.look(is_own)
    }

    fn next_name(&mut self) -> String {
        self.entries += 1;
        format!("<entry {}>", self.entries)
    }

    fn evaluate(&mut self, text: &str) -> Step {
        let name = self.next_name();
        let file = self.adopt(&name, text.to_owned())?;
        let word = self.session.borrow().settings.word;
        // An entry that only names a grammar must not be run as an empty program of that grammar.
        if file.text.trim().is_empty() { Ok(Next::Prompt) } else { self.run(&file, Echo::Each, WordRule::Unless(word)) }
    }

    /// Adds a source, and makes any `syntax` that it names apply to later entries too.
    fn adopt(&mut self, name: &str, text: String) -> Result<Arc<SourceFile>, Failure> {
        let mut session = self.session.borrow_mut();
        session.add_source(name, text).and_then(|file| session.adopt_syntax(&file)).map_err(Failure::in_program)
    }

    fn run(&mut self, file: &Arc<SourceFile>, echo: Echo, rule: WordRule) -> Step {
        let mut session = self.session.borrow_mut();
        if io::stderr().is_terminal() {
            self.reporter.report_briefly(&session.silent_mistakes(file, echo));
        }
        let script = session.compile_in(file, terminal::calculator_purpose(), rule).map_err(Failure::in_program)?;
        if let Some(word) = script.stated_word {
            change_word(&mut session, word)?;
        }
        if session.settings.presentation != Presentation::OneBase {
            // The terminal may have been resized.
            session.settings.presentation = terminal::bits_view();
        }
        let ending = self.process.host(&mut self.lines, |host| session.run(&script, host, echo, None));
        if !output::lock().take_partial_line().is_empty() {
            show(String::new())?;
        }
        self.reporter.report_briefly(session.overflow_note(&script, echo).as_slice());
        if session.language_name().is_none() {
            self.notes.show(&script, &session.program.sources);
        }
        match ending.map_err(Failure::in_program)? {
            Ending::Finished(_) | Ending::Interrupted => Ok(Next::Prompt),
            Ending::Exited(status) => Ok(Next::Exit(status)),
            Ending::OutputClosed => Ok(Next::Leave),
        }
    }
}
