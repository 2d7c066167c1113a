//! The embedding API: registering functions, exchanging globals, and compiling and calling scripts.

use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;

use super::convert::{Arguments, FromValue, IntoValue};
use super::error::Error;
use super::functions::{HostFunction, hosted};
use super::interpreter::Interpreter;
use super::marshal::{export, import};
use super::value::Value;
use crate::arithmetic::Integers;
use crate::diagnostics::{Code, Diag, Diagnostic};
use crate::eval;
use crate::host::{Host, Interrupt};
use crate::ids::Symbol;
use crate::ir::{self, Name};
use crate::runtime::{self, Halt, NameUse, Outcome, Part};
use crate::session::reclaim::Holder;
use crate::session::{Diagnostics, Ending};
use crate::source::Span;

const RESULT: &str = "the result";

/// A source that has been compiled, and can be run any number of times with [`Interpreter::execute`].
#[derive(Clone)]
pub struct Script {
    compiled: Rc<ir::Script>,
    /// The interpreter that compiled the script. Another interpreter, or another integer type, recompiles it.
    owner: Rc<()>,
    word: Integers,
    name: Rc<str>,
    source: Rc<str>,
}

impl std::fmt::Debug for Script {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_tuple("Script").field(&self.name).finish()
    }
}

/// Stops an interpreter from another thread.
///
/// ```
/// # use ntlang::{Interpreter, Options};
/// let mut interpreter = Interpreter::new(&Options::default());
/// let stopper = interpreter.stopper();
/// std::thread::spawn(move || stopper.stop());
/// let error = interpreter.eval::<()>("demo", "while true { }", &mut std::io::sink()).unwrap_err();
/// assert!(error.is_stopped());
/// assert_eq!(interpreter.eval::<i32>("demo", "1 + 1", &mut std::io::sink())?, 2);
/// # Ok::<(), ntlang::Error>(())
/// ```
#[derive(Clone)]
pub struct Stopper(Interrupt);

impl Stopper {
    /// Ends the run in progress, or else the next one, with an error that `try` cannot catch. A host function that
    /// is running is not interrupted.
    pub fn stop(&self) {
        self.0.raise();
    }

    /// Cancels a stop request that no run has acted on, as when a timer fires just too late.
    pub fn withdraw(&self) {
        self.0.clear();
    }
}

impl Interpreter {
    /// Gives scripts and their modules a function. It takes the place of any built-in or global of that name.
    ///
    /// A wrong argument, or an `Err` from the closure, is an error in the script, which `try` can catch.
    ///
    /// ```
    /// # use ntlang::{Interpreter, Options};
    /// let mut interpreter = Interpreter::new(&Options::default());
    /// let mut stock: u32 = 5;
    /// interpreter.register("take", move |count: u32| {
    ///     stock = stock.checked_sub(count).ok_or("there are not so many")?;
    ///     Ok::<_, &str>(stock)
    /// });
    /// let source = "take(3); try { take(3) } catch error { error.message }";
    /// assert_eq!(interpreter.eval::<String>("demo", source, &mut std::io::sink())?, "there are not so many");
    /// # Ok::<(), ntlang::Error>(())
    /// ```
    pub fn register<Parameters>(&mut self, name: &str, function: impl HostFunction<Parameters>) {
        self.session.register(hosted(name, function));
    }

    /// Sets a global to a copy of `value`. From then on, [`check`](Self::check) knows its name.
    ///
    /// # Errors
    /// If an integer in the value does not fit the integer type, or the value exceeds the memory limit.
    pub fn set(&mut self, name: &str, value: impl IntoValue) -> Result<(), Error> {
        let global = self.session.program.intern(name);
        let stored = self.session.change(|machine| {
            import(machine, value.into_value()).map(|value| machine.memory.globals[global.0 as usize] = value)
        });
        self.api_result(stored)?;
        self.session.library.provided.insert(global);
        Ok(())
    }

    /// A copy of a global.
    ///
    /// # Errors
    /// If there is no such global, or its value is no `T` or contains itself.
    ///
    /// ```
    /// # use std::collections::BTreeMap;
    /// # use ntlang::{Interpreter, Options};
    /// let mut interpreter = Interpreter::new(&Options::default());
    /// interpreter.set("frame", b"\x02\x7F".as_slice())?;
    /// interpreter.eval::<()>("demo", r#"fields = ["kind": frame[0], "low": frame[1][3:0]]"#, &mut std::io::sink())?;
    /// let fields: BTreeMap<String, u8> = interpreter.get("fields")?;
    /// assert_eq!((fields["kind"], fields["low"]), (2, 15));
    /// # Ok::<(), ntlang::Error>(())
    /// ```
    pub fn get<T: FromValue>(&mut self, name: &str) -> Result<T, Error> {
        let global = self.global(name)?;
        // A pending stop request is meant for the next run, so it must not interrupt this copy.
        let is_stopping = self.session.settings.interrupt.is_raised();
        if is_stopping {
            self.session.settings.interrupt.clear();
        }
        let copied = self.session.look(|machine| {
            export(machine, machine.memory.globals[global.0 as usize], &format!("`{name}`"), Part::Whole)
        });
        if is_stopping {
            self.session.settings.interrupt.raise();
        }
        self.api_result(copied)
    }

    /// Compiles `source` and loads its imports, without running anything. Diagnostics call the source `name`.
    ///
    /// # Errors
    /// Up to 20 syntax or type errors.
    pub fn compile(&mut self, name: &str, source: &str) -> Result<Script, Error> {
        let compiled = self.compile_chunk(name, source)?;
        let word = compiled.stated_word.unwrap_or(self.session.settings.word);
        Ok(Script { compiled, owner: self.identity.clone(), word, name: name.into(), source: source.into() })
    }

    /// Runs a script, and returns the value of its last statement. What it prints goes to `output`.
    ///
    /// # Errors
    /// The error that stopped it, or that its value is no `T`. After `exit`, that value is [`Value::Exited`].
    ///
    /// ```
    /// # use ntlang::{Interpreter, Options};
    /// let mut interpreter = Interpreter::new(&Options::default());
    /// let is_ready = interpreter.compile("condition", "status[7] == 1")?;
    /// for (status, expected) in [(0x80, true), (0x7F, false)] {
    ///     interpreter.set("status", status)?;
    ///     assert_eq!(interpreter.execute::<bool>(&is_ready, &mut std::io::sink())?, expected);
    /// }
    /// # Ok::<(), ntlang::Error>(())
    /// ```
    pub fn execute<T: FromValue>(&mut self, script: &Script, output: &mut dyn Write) -> Result<T, Error> {
        let word = script.compiled.stated_word.unwrap_or(self.session.settings.word);
        if !Rc::ptr_eq(&script.owner, &self.identity) || script.word != word {
            return self.eval(&script.name, &script.source, output);
        }
        self.run_for(&script.compiled, output)
    }

    /// Compiles and runs `source`. Unlike [`run`](Self::run), it can return a list or a map.
    ///
    /// # Errors
    /// As for [`compile`](Self::compile) and [`execute`](Self::execute).
    pub fn eval<T: FromValue>(&mut self, name: &str, source: &str, output: &mut dyn Write) -> Result<T, Error> {
        let compiled = self.compile_chunk(name, source)?;
        self.run_for(&compiled, output)
    }

    fn run_for<T: FromValue>(&mut self, script: &ir::Script, output: &mut dyn Write) -> Result<T, Error> {
        let copied = match self.run_compiled(script, &mut io::empty(), output)? {
            Ending::Finished(value) => self.session.look(|machine| export(machine, value, RESULT, Part::Whole)),
            Ending::Exited(status) => Err(Box::new(Halt::Exit(status))),
            Ending::Interrupted => Err(Box::new(Halt::Interrupted)),
            Ending::OutputClosed => Err(Box::new(Halt::OutputClosed)),
        };
        let last = script.body.statements.last().map_or(Span::NOWHERE, ir::Expr::span);
        self.run_result(copied.map_err(|halt| halt.at_span(last)))
    }

    /// Calls the function that a global holds. What it prints goes to `output`.
    ///
    /// # Errors
    /// If there is no such function, an argument does not fit, the call fails, or its value is no `T`.
    ///
    /// ```
    /// # use ntlang::{Interpreter, Options};
    /// let mut interpreter = Interpreter::new(&Options::default());
    /// interpreter.eval::<()>("demo", "fn field(word, low, size) { word[low + size - 1:low] }", &mut std::io::sink())?;
    /// assert_eq!(interpreter.call::<u8>("field", (0xABCD, 4, 8), &mut std::io::sink())?, 0xBC);
    /// # Ok::<(), ntlang::Error>(())
    /// ```
    pub fn call<T: FromValue>(
        &mut self,
        name: &str,
        arguments: impl Arguments,
        output: &mut dyn Write,
    ) -> Result<T, Error> {
        let global = self.global(name)?;
        let host = Host { input: &mut io::empty(), output, system: &self.system };
        let start = &mut self.start;
        let copied = self.session.lend_machine(host, |mut machine| {
            machine.stack.push(machine.memory.globals[global.0 as usize]);
            let mut pushed = machine.poll();
            arguments.for_each(|argument| {
                if pushed.is_ok() {
                    pushed = import(&mut machine, argument).map(|value| machine.stack.push(value));
                }
            });
            let (mut machine, outcome) = match pushed {
                Ok(()) => eval::call(machine, start),
                Err(halt) => (machine, Err(halt)),
            };
            let flushed = machine.flush();
            let copied = outcome.and_then(|value| flushed.and_then(|()| export(&machine, value, RESULT, Part::Whole)));
            (machine, copied)
        });
        self.run_result(copied)
    }

    /// A handle that can stop this interpreter from another thread.
    pub fn stopper(&self) -> Stopper {
        Stopper(self.session.settings.interrupt.clone())
    }

    /// Lays a `.pest` grammar over the one in use, for every later source.
    ///
    /// # Errors
    /// If the grammar is broken, or the language is not NTLang.
    ///
    /// ```
    /// # use ntlang::{Interpreter, Options};
    /// let mut interpreter = Interpreter::new(&Options::default());
    /// interpreter.add_grammar("twice.pest", "/// @in statement\n/// @means $1; $1\ntwice = { \"twice\" ~ block }")?;
    /// assert_eq!(interpreter.eval::<i32>("demo", "n = 1; twice { n *= 3 }; n", &mut std::io::sink())?, 9);
    /// # Ok::<(), ntlang::Error>(())
    /// ```
    pub fn add_grammar(&mut self, name: &str, grammar: &str) -> Result<(), Error> {
        if self.session.front_end.editable().is_none() {
            let diag =
                Diag::new(Code::WrongCall, format!("the grammar of {} cannot be edited", self.session.language.name));
            return Err(vec![Diagnostic::unplaced(diag.help("lay grammars over NTLang's"), Some(name))].into());
        }
        Ok(self.session.as_chunk(|session| {
            let added = session.add_source(name, grammar.to_owned()).and_then(|file| session.overlay(&[file]));
            let holder = if added.is_ok() { Holder::Session } else { Holder::None };
            (added, holder)
        })?)
    }

    /// Supplies the file that `import "path"` or `syntax "path"` names. It takes precedence over a file on disk, and
    /// is found even if file access is denied. Supplying it again replaces it for later imports.
    pub fn add_module(&mut self, path: &str, source: &str) {
        self.session.modules.remove(&self.supplied.add(Path::new(path), source));
    }

    fn global(&mut self, name: &str) -> Result<Symbol, Error> {
        let has_value = |global: &Symbol| {
            self.session.memory.globals.get(global.0 as usize).is_some_and(|value| *value != runtime::Value::Unset)
        };
        if let Some(global) = self.session.program.find(name).filter(has_value) {
            return Ok(global);
        }
        self.session.reclaim();
        let symbol = self.session.as_chunk(|session| (session.program.intern(name), Holder::None));
        let missing = |machine: &runtime::Machine| {
            let name = Name { symbol, span: Span::NOWHERE };
            runtime::unknown_name(name, NameUse::Read, machine.program, machine.library.vocabulary).into()
        };
        let found = self.session.look(|machine| machine.lookup(symbol).map(|_| symbol).ok_or_else(|| missing(machine)));
        self.api_result(found)
    }

    /// Converts the outcome of a run to a `Result`. An exit is a value if `T` can represent it, and `()` represents
    /// only a successful exit.
    fn run_result<T: FromValue>(&mut self, outcome: Outcome<T>) -> Result<T, Error> {
        match outcome {
            Err(halt)
                if let Halt::Exit(status) = *halt
                    && let Ok(value) = T::from_value(Value::Exited(status))
                    && (status == 0 || size_of::<T>() > 0) =>
            {
                Ok(value)
            }
            other => self.api_result(other),
        }
    }

    /// Converts any halt into an [`Error`].
    fn api_result<T>(&mut self, outcome: Outcome<T>) -> Result<T, Error> {
        outcome.map_err(|halt| {
            let failed = |diag| -> Diagnostics { vec![Diagnostic::unplaced(diag, None)] };
            let diagnostics = match self.session.ending(Err(halt.at_span(Span::NOWHERE))) {
                Err(diagnostics) => diagnostics,
                Ok(Ending::Exited(status)) => {
                    failed(Diag::new(Code::Failed, format!("the script exited with status {status}")))
                }
                Ok(Ending::OutputClosed) => failed(runtime::output_failed(&io::ErrorKind::BrokenPipe.into())),
                Ok(Ending::Interrupted | Ending::Finished(_)) => self.stopped(),
            };
            diagnostics.into()
        })
    }
}
