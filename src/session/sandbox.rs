//! Runs a grammar's checks on a program, before the program runs.
//!
//! An editor checks any file that is opened, so the checks and the library that they call run in a session of their own,
//! with no files, input or output, and with limits on steps, memory and time.

use std::rc::Rc;
use std::time::Duration;

use super::build::{Build, Built, FileWord, Purpose, Task, Unit};
use super::compile::Placements;
use super::{Options, Scripts, Session};
use crate::diagnostics::{Code, Diag, Message};
use crate::eval::{self, Unobserved};
use crate::frontend::{Checking, Editable, Extras, FrontEnd, Request, SyntaxTree, WordRule};
use crate::host::{self, Alarm};
use crate::ids::Namespace;
use crate::ir::Script;
use crate::passes::optimise::Form;
use crate::passes::resolve::Imports;
use crate::runtime::Halt;
use crate::source::Span;
use crate::stack::Start;

/// Each limit has a fixed part, and a part for each node of the program.
const STEPS: [u64; 2] = [5_000_000, 1_000];
const BYTES: [u64; 2] = [64 << 20, 1_000];
const MICROSECONDS: [u64; 2] = [2_000_000, 100];

pub struct Sandbox {
    session: Session,
    /// The grammar whose checks these are.
    front_end: Rc<dyn FrontEnd>,
    checks: Script,
}

impl Session {
    /// Gives the warnings of the checks, or else their errors. A file that does not parse is not checked.
    pub(super) fn run_grammars_checks(&mut self, unit: &Unit, task: Task) -> Built<Vec<Diag>> {
        let extras = unit.front_end.extras().filter(|extras| extras.has_checks);
        let Some((extras, grammar)) = extras.zip(unit.front_end.editable()) else { return Ok(Vec::new()) };
        let Some(tree) = grammar.syntax_tree(&unit.file) else { return Ok(Vec::new()) };
        // What one entry of the REPL declares is still declared for the next.
        let is_continued = matches!(task, Task::Compile(_)) && unit.is_main() && self.scripts == Scripts::Many;
        let mut sandbox =
            match self.sandbox.take_if(|kept| is_continued && Rc::ptr_eq(&kept.front_end, &unit.front_end)) {
                Some(kept) => kept,
                None => Box::new(self.new_sandbox(unit, extras, grammar)?),
            };
        sandbox.session.program.sources = self.program.sources.clone();
        let findings = sandbox.check(tree);
        if is_continued {
            self.sandbox = Some(sandbox);
        }
        let (errors, warnings): (Vec<_>, Vec<_>) = findings?.into_iter().partition(Diag::is_error);
        if errors.is_empty() { Ok(warnings) } else { Err(errors) }
    }

    fn new_sandbox(&self, unit: &Unit, extras: &Extras, grammar: &dyn Editable) -> Built<Sandbox> {
        let mut session = Session { source_files: self.source_files.clone(), ..Session::new(&Options::default()) };
        let word = extras.word.map_or(self.settings.word, |(word, _)| word);
        (session.settings.word, session.settings.files) = (word, self.settings.files);
        session.program.sources = self.program.sources.clone();
        let in_main = |file| Unit::new(file, extras.plain.clone(), Namespace::MAIN);
        for library in extras.libraries.iter().cloned().map(in_main) {
            let mut build = Build::new(Task::Compile(Purpose::Run));
            let script = session.compile_unit(&library, WordRule::Always(word), Purpose::Run, &mut build)?;
            session.run_confined(&script, 0, library.file.span(0..0))?;
        }
        let (program, interrupt) = (&mut session.program, &session.settings.interrupt);
        let code = grammar.lower_checks(Request {
            program,
            interrupt,
            word: WordRule::Always(word),
            namespace: Namespace::MAIN,
        });
        let (plain, word) = (in_main(unit.file.clone()), FileWord::Inherited(word));
        let [set_up, checks] = code.map(|statement| {
            let resolution = session.resolve(vec![statement], &Imports::default(), &plain, word, Placements::Default);
            resolution.into_result().map(|resolved| session.optimise(resolved, &plain, word, Form::Simplified))
        });
        session.run_confined(&set_up?, 0, unit.file.span(0..0))?;
        Ok(Sandbox { session, front_end: unit.front_end.clone(), checks: checks? })
    }

    /// Runs a script within the limits for a program of so many `nodes`. An error with no place of its own is put at `place`.
    fn run_confined(&mut self, script: &Script, nodes: u64, place: Span) -> Built<()> {
        let [steps, bytes, microseconds] = [STEPS, BYTES, MICROSECONDS].map(|[fixed, each]| fixed + each * nodes);
        (self.settings.limits.steps, self.settings.limits.memory_bytes) = (Some(steps), bytes as usize);
        self.settings.interrupt.clear();
        let _alarm = Alarm::after(Duration::from_micros(microseconds), self.settings.interrupt.clone());
        let outcome = host::isolated(|host| {
            self.lend_machine(host, |machine| {
                eval::run(machine, Unobserved::<false>, &mut Start::NewStack, script, |_, _, _| Ok(()))
            })
        });
        let mut diag = match outcome.map_err(|halt| *halt) {
            Ok(_) => return Ok(()),
            Err(Halt::Error(error)) => self.advise(error),
            Err(Halt::Interrupted) => Diag::new(Code::StepLimit, "it takes too long"),
            Err(_) => Diag::new(Code::Failed, "it ends the run"),
        };
        if !diag.code.can_be_caught() && !diag.code.is_about_grammar() {
            diag = diag.help(
                "a check has limits on its steps, memory and time; look for a loop or a recursion that does not end",
            );
        }
        diag.frames.retain(|frame| self.program.sources.file(frame.call).is_some());
        diag.labels.retain(|&(span, _)| self.program.sources.file(span).is_some());
        let is_unplaced = diag.labels.is_empty();
        let message = Message::from("the grammar's checks failed: ").then(diag.message.clone());
        Err(vec![
            Diag { code: Code::BadDirective, message, ..diag }
                .label_if(is_unplaced.then_some(place), "in this grammar"),
        ])
    }
}

impl Sandbox {
    fn check(&mut self, tree: SyntaxTree) -> Built<Vec<Diag>> {
        let (session, nodes) = (&mut self.session, tree.nodes.len() as u64);
        let grammar = self.front_end.extras().and_then(|extras| extras.files.last());
        let checking = Checking { tree: Rc::new(tree), ..Checking::default() };
        session.change(|machine| *machine.state::<Checking>() = checking);
        let outcome = session.run_confined(&self.checks, nodes, grammar.map_or(Span::NOWHERE, |file| file.span(0..0)));
        let Checking { findings, failed_at, .. } = session.change(|machine| std::mem::take(machine.state()));
        let with_node = |diag: Diag| diag.label_if(failed_at, "while it was checking this");
        outcome.map(|()| findings).map_err(|diags| diags.into_iter().map(with_node).collect())
    }
}
