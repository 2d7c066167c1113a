//! The library's public face.

use std::io::{self, BufRead, Write};
use std::rc::Rc;

use super::{Ending, Options, Purpose, Session};
use crate::diagnostics::Diagnostic;
use crate::host::{Host, Os};
use crate::languages::definition::Echo;
use crate::runtime::{self, IntFormat, Machine};

/// Runs source text. Globals last from one run to the next, also past an error.
///
/// A source that starts with `word` changes the word for later runs too, as it does in the REPL.
pub struct Interpreter {
    session: Session,
    system: Os,
}

/// What a run came to, copied out of the interpreter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// NTLang's `none`, Cell's `None`, or the end of a MiniJava program.
    None,
    /// `true` or `false`.
    Bool(bool),
    /// An integer that an `i64` can hold.
    Integer(i64),
    /// An integer that an `i64` cannot hold, from the word `u64` or `big`, in decimal digits.
    BigInteger(String),
    /// A real, or one of Cell's numbers.
    Real(f64),
    /// A string.
    String(String),
    /// A list, map, range, function or object, as the language prints it.
    Other(String),
    /// The program called `exit` with this status, and has no value.
    Exited(u8),
}

impl Interpreter {
    /// An interpreter in which nothing has run yet.
    pub fn new(options: &Options) -> Self {
        let mut session = Session::new(options);
        session.source_files = Rc::new(Os::new());
        Self { session, system: Os::new() }
    }

    /// Runs `source`, which reports call `name`, and gives the value of its last statement.
    ///
    /// Its imports start from the folder of `name`. What it prints goes to `output`, from `eprint` too, and `read_line()` finds no input.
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
        let file = self.session.add_source(name, source.to_owned())?;
        let script = self.session.compile(&file, Purpose::Run)?;
        Ok(match self.session.run(&script, Host { input, output, system: &self.system }, Echo::Never, None)? {
            Ending::Finished(value) => self.session.look(|machine| export(machine, value)),
            Ending::Exited(status) => Value::Exited(status),
            Ending::Interrupted | Ending::OutputClosed => Value::None,
        })
    }

    /// The errors and warnings in `source` as a program on its own, found without running it.
    pub fn check(&mut self, name: &str, source: &str) -> Vec<Diagnostic> {
        self.session
            .add_source(name, source.to_owned())
            .map_or_else(|reports| reports, |file| self.session.check(&file, Echo::Last))
    }
}

fn export(machine: &Machine, value: runtime::Value) -> Value {
    match value {
        runtime::Value::None => Value::None,
        runtime::Value::True | runtime::Value::False => Value::Bool(value == runtime::Value::True),
        runtime::Value::Int(_) | runtime::Value::Big(_) => {
            let number = machine.integer(value).unwrap_or_default();
            i64::try_from(&*number).map_or_else(|_| Value::BigInteger(number.to_string()), Value::Integer)
        }
        runtime::Value::Real(real) => Value::Real(real.get()),
        runtime::Value::Text(text) => Value::String(machine.str(text).to_owned()),
        _ => Value::Other(machine.text_of(value, IntFormat::PLAIN, runtime::Quoting::Bare)),
    }
}
