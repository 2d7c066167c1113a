//! The `ntlang` command: runs each subcommand, and chooses the exit status.

mod args;
mod check;
mod diff;
mod explain;
mod format;
mod input;
mod output;
mod process;
mod repl;
mod signals;
mod terminal;
mod test;

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::rc::Rc;
use std::sync::Arc;

use clap::CommandFactory;

use args::{Command, CommandLine, Shared, Subject};
use check::Fixes;
use format::Unformatted;
use input::Origin;
use process::{Process, Stdout};
use repl::{Driver, StartUp};
use signals::OnSignal;
use terminal::Reporter;

use crate::arithmetic::Integers;
use crate::diagnostics::{Code, Diag, Diagnostic, ReportFormat};
use crate::host::{Host, Os};
use crate::inspect::{Detail, Format, Inspection, Section, trace};
use crate::languages::Language;
use crate::languages::definition::Echo;
use crate::lsp::{self, Disconnect, Setup};
use crate::runtime::{Fault, Part, checked_width, output_failed};
use crate::session::{Diagnostics, Ending, Purpose, Scripts, Session};
use crate::source::SourceFile;

const SUCCESS: u8 = 0;
const PROGRAM_ERROR: u8 = 1;
const USAGE_ERROR: u8 = 2;

/// A command's exit status, or the diagnostics that it failed with.
type Status = Result<u8, Failure>;

struct Failure {
    diagnostics: Diagnostics,
    status: u8,
}

impl Failure {
    fn in_program(diagnostics: Diagnostics) -> Self {
        Self { diagnostics, status: PROGRAM_ERROR }
    }

    fn in_usage(diagnostics: Diagnostics) -> Self {
        Self { diagnostics, status: USAGE_ERROR }
    }

    /// A usage error for a bad base or width, which reuses the error that `print` would give.
    fn wrong_setting(fault: Fault) -> Self {
        Self::unplaced(Diag { help: fault.diag.help, ..Diag::new(Code::WrongCall, fault.diag.message) }, None)
    }

    fn usage(message: &str, help: &str) -> Self {
        Self::unplaced(Diag::new(Code::WrongCall, message.to_owned()).help(help.to_owned()), None)
    }

    /// A usage error with no span: it concerns a whole file, or no file.
    fn unplaced(diag: Diag, file: Option<&str>) -> Self {
        Self::in_usage(vec![Diagnostic::unplaced(diag, file)])
    }
}

/// Runs the `ntlang` command on this process's arguments and streams.
pub fn run_command() -> ExitCode {
    let CommandLine { command, eval, script, interactive, no_init, shared } = match CommandLine::read() {
        Ok(command_line) => command_line,
        Err(error) => return print_usage(&error),
    };
    let reporter = Reporter::new(shared.error_format, shared.color);
    let app = App { shared, reporter, start_up: if no_init { StartUp::Bare } else { StartUp::FromFile } };
    let status = match (interactive, &command) {
        (false, _) => app.dispatch(command, Subject { eval, script }),
        (true, None) => app.start_repl(Driver::Program),
        (true, Some(_)) => Err(Failure::usage("`-i` takes no command", "leave out one or the other")),
    };
    let status = app.reported(status);
    crate::host::clean_up();
    signals::end_if_signalled();
    ExitCode::from(status)
}

/// Prints the help, the version or a usage error that clap has made.
fn print_usage(text: &clap::Error) -> ExitCode {
    let printed = text.print().and_then(|()| io::stdout().flush());
    match printed {
        _ if text.use_stderr() => ExitCode::from(USAGE_ERROR),
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            terminal::write_stderr(&Diagnostic::unplaced(output_failed(&error), None).render(ReportFormat::Human));
            ExitCode::from(PROGRAM_ERROR)
        }
        _ => ExitCode::from(SUCCESS),
    }
}

struct App {
    shared: Shared,
    reporter: Reporter,
    start_up: StartUp,
}

impl App {
    fn dispatch(&self, command: Option<Command>, outer: Subject) -> Status {
        // `-e TEXT` may come before the subcommand as well as after it.
        let unused_text =
            || Failure::usage("the text after `-e` would not be used", "leave out `-e TEXT`, or the rest");
        let merged = |inner: Subject| match &outer.eval {
            None => Ok(inner),
            Some(_) if Origin::of(&inner).is_some() => Err(unused_text()),
            eval => Ok(Subject { eval: eval.clone(), ..inner }),
        };
        match command {
            None => self.run(outer),
            Some(Command::Check { files, eval, fix, diff }) => {
                let texts = outer.eval.into_iter().chain(eval).map(Origin::Text);
                let fixes = match (diff, fix) {
                    (true, _) => Fixes::AsPatch,
                    (_, true) => Fixes::Applied,
                    _ => Fixes::Shown,
                };
                self.check(texts.chain(files.into_iter().map(Origin::of_path)).collect(), fixes)
            }
            Some(Command::Inspect { show, format, subject }) => self.inspect(merged(subject)?, show, format),
            Some(Command::Trace { expressions, subject }) => {
                self.trace(merged(subject)?, if expressions { Detail::Expressions } else { Detail::Statements })
            }
            Some(_) if outer.eval.is_some() => Err(unused_text()),
            Some(Command::Fmt { files, check }) => {
                self.format(files, if check { Unformatted::Reported } else { Unformatted::Rewritten })
            }
            Some(Command::Test { files, filter }) => self.test(&files, &filter),
            Some(Command::Man) => print(|out| clap_mangen::Man::new(CommandLine::command()).render(out)),
            Some(Command::Explain { code }) => {
                let text = explain::text(code.as_deref())?;
                print(|out| out.write_all(text.as_bytes()))
            }
            Some(Command::Lsp { .. }) => {
                let shared = self.shared.clone();
                let setup = Setup {
                    grammars: shared.grammar.clone(),
                    options: Box::new(move |language| shared.options(language)),
                };
                let disconnect = lsp::serve(io::BufReader::new(io::stdin()), io::stdout(), setup);
                Ok(if disconnect == Disconnect::AfterShutdown { SUCCESS } else { PROGRAM_ERROR })
            }
            Some(Command::Grammar) => {
                let session = self.session(Language::default())?;
                print(|out| out.write_all(session.front_end.grammar().as_bytes()))
            }
            Some(Command::Completions { shell }) => {
                // clap_complete panics if it cannot write, so it gets a buffer.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut CommandLine::command(), "ntlang", &mut script);
                print(|out| out.write_all(&script))
            }
        }
    }

    /// Shows a failure's diagnostics, and gives the exit status.
    fn reported(&self, status: Status) -> u8 {
        status.unwrap_or_else(|failure| {
            self.reporter.report(&failure.diagnostics);
            failure.status
        })
    }

    fn session(&self, language: Language) -> Result<Session, Failure> {
        let session = self.session_without_notes(language)?;
        if !self.shared.grammar.is_empty() && session.front_end.editable().is_none() {
            let name = session.language.name;
            terminal::note(&format!("`--grammar` is ignored: the grammar of {name} cannot be edited"));
        }
        Ok(session)
    }

    fn session_without_notes(&self, language: Language) -> Result<Session, Failure> {
        let options = self.shared.options(language);
        let mut session = Session::new(&options);
        let mut grammars = Vec::new();
        for origin in self.shared.grammar.iter().cloned().map(Origin::File) {
            grammars.push(
                session.add_source(&origin.name(), origin.read_text(&Os::new(), &[])?).map_err(Failure::in_usage)?,
            );
        }
        session.overlay(&grammars).map_err(Failure::in_usage)?;
        session.source_files = Rc::new(Process::new(session.settings.interrupt.clone()));
        session.shows_library = self.shared.show_library;
        if self.shared.bits {
            session.settings.presentation = terminal::bits_view();
        }
        Ok(session)
    }

    fn open(&self, origin: &Origin, subject: &Subject) -> Result<(Session, Arc<SourceFile>), Failure> {
        let arguments: Vec<String> =
            subject.script.iter().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
        self.open_text(origin, origin.read_text(&Os::new(), &arguments)?, arguments)
    }

    fn open_text(
        &self,
        origin: &Origin,
        text: String,
        arguments: Vec<String>,
    ) -> Result<(Session, Arc<SourceFile>), Failure> {
        let mut session = self.session(origin.language())?;
        if let (Origin::File(path), None) = (origin, self.shared.lang) {
            session.adopt_language_of(path).map_err(Failure::in_usage)?;
        }
        session.settings.arguments = arguments;
        let file = session.add_source(&origin.name(), text).map_err(Failure::in_usage)?;
        // The script may choose an integer type that allows the width.
        self.check_width(None).or_else(|_| {
            self.check_width(session.compile(&file, Purpose::Observe).ok().and_then(|script| script.stated_word))
        })?;
        Ok((session, file))
    }

    fn check_width(&self, stated: Option<Integers>) -> Result<(), Failure> {
        let word = stated.unwrap_or(self.shared.options(Language::default()).chosen_word());
        let checked = self.shared.width.map(|width| checked_width(width.into(), word, Part::Whole)).transpose();
        checked.map(drop).map_err(Failure::wrong_setting)
    }

    fn start_repl(&self, driver: Driver) -> Status {
        self.check_width(None)?;
        repl::run(self.session(Language::default())?, self.reporter, driver)
    }

    fn run(&self, subject: Subject) -> Status {
        let origin = Origin::of(&subject);
        if origin.is_none() && io::stdin().is_terminal() {
            return self.start_repl(Driver::Person(self.start_up));
        }
        let echo = origin.as_ref().map_or(Echo::Each, Origin::echo);
        let origin = origin.unwrap_or(Origin::Stdin);
        let (mut session, file) = self.open(&origin, &subject)?;
        session.scripts = Scripts::One;
        let purpose = if echo == Echo::Last { terminal::calculator_purpose() } else { Purpose::Run };
        let script = session.compile(&file, purpose).map_err(Failure::in_program)?;
        if session.language_name().is_none() {
            self.warn_before_run(&origin, &file, echo);
        }
        let ending = with_host(|host| session.run(&script, host, echo, None));
        if purpose == Purpose::RunAndLint {
            self.reporter.report_briefly(session.overflow_note(&script, echo).as_slice());
        }
        // The process is about to end, and freeing a large tree or heap would only delay that.
        std::mem::forget((script, session));
        status_of(ending)
    }

    /// People seldom run `check`, so a run on a terminal shows the warnings about wrong answers.
    fn warn_before_run(&self, origin: &Origin, file: &SourceFile, echo: Echo) {
        /// Checking a longer script would delay its start noticeably.
        const MAX_BYTES_CHECKED: usize = 256 << 10;
        if io::stderr().is_terminal()
            && file.text.len() <= MAX_BYTES_CHECKED
            && let Ok(mut session) = self.session_without_notes(origin.language())
            && let Ok(file) = session.add_source(&file.name, file.text.clone())
        {
            self.reporter.report_briefly(&session.silent_mistakes(&file, echo));
        }
    }

    fn inspect(&self, subject: Subject, mut sections: Vec<Section>, format: Format) -> Status {
        let has_tree = sections.is_empty() || sections.iter().any(|section| section.is_tree());
        if matches!(format, Format::Dot | Format::Svg) && !has_tree {
            return Err(Failure::usage(
                "a picture needs a tree to draw",
                "give `--show` one of `pairs`, `ast` and `env`",
            ));
        }
        let (mut session, file) = self.open(&Origin::of_or_ask(&subject)?, &subject)?;
        if sections.is_empty() {
            // The environments are drawn on the expansion, which a language hides.
            let is_hidden = |section| section == Section::Env && session.hidden_libraries().is_some();
            sections.extend(Section::ALL.into_iter().filter(|&it| it != Section::Pairs && !is_hidden(it)));
        }
        signals::install(OnSignal::StopRun(session.settings.interrupt.clone()));
        let process = Process::new(session.settings.interrupt.clone());
        let inspection = process.host(&mut io::BufReader::new(process.interruptible_stdin()), |host| {
            Inspection::new(&mut session, file, &sections, host)
        });
        print(|out| inspection.write(format, out))?;
        inspection.outcome.map(|()| SUCCESS).map_err(Failure::in_program)
    }

    fn trace(&self, subject: Subject, detail: Detail) -> Status {
        let origin = Origin::of_or_ask(&subject)?;
        let (mut session, file) = self.open(&origin, &subject)?;
        status_of(with_host(|host| trace(&mut session, &file, detail, origin.echo(), host)))
    }
}

fn with_host<T>(work: impl FnOnce(Host) -> T) -> T {
    Process::new(Default::default()).host(&mut io::stdin().lock(), work)
}

fn status_of(ending: Result<Ending, Diagnostics>) -> Status {
    match ending.map_err(Failure::in_program)? {
        Ending::Exited(status) => Ok(status),
        Ending::Finished(_) | Ending::Interrupted | Ending::OutputClosed => Ok(SUCCESS),
    }
}

/// Writes to standard output. A closed pipe is not an error.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Status {
    match write(&mut Stdout).and_then(|()| Stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::in_program(vec![Diagnostic::unplaced(output_failed(&error), None)]))
        }
        _ => Ok(SUCCESS),
    }
}
