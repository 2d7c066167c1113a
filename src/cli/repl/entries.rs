//! Groups input lines into complete entries. Pasted lines behave as if they were typed.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use rustyline::error::ReadlineError;

use super::editor::Editor;
use crate::cli::output;
use crate::frontend::FrontEnd;
use crate::frontend::driver::Completeness;
use crate::host::Interrupt;
use crate::parse::tokens::TokenKind;
use crate::session::Session;
use crate::source::{LineReader, MAX_SOURCE_BYTES};

/// Up to this many lines, an entry is parsed again after every line. Doing that for longer ones would be quadratic.
const SHORT_ENTRY: usize = 40;

pub enum Source {
    Editor(Box<Editor>),
    /// Raw standard input, with no prompts.
    Plain(LineReader),
}

/// The user's input lines. A running entry also reads its standard input from them.
pub struct Lines {
    source: Source,
    pasted: VecDeque<String>,
    /// The rest of the line that a running entry is reading.
    answer: VecDeque<u8>,
    interrupt: Interrupt,
}

impl Lines {
    pub fn new(source: Source, interrupt: Interrupt) -> Self {
        Self { source, pasted: VecDeque::new(), answer: VecDeque::new(), interrupt }
    }

    pub fn drop_pasted(&mut self) {
        self.pasted.clear();
    }

    fn next(&mut self, prompt: &str) -> rustyline::Result<String> {
        if self.pasted.is_empty() {
            let arrived = match &mut self.source {
                Source::Editor(editor) => editor.read(prompt)?,
                Source::Plain(reader) => {
                    reader.read(&mut io::stdin().lock(), MAX_SOURCE_BYTES)?.ok_or(ReadlineError::Eof)?
                }
            };
            self.pasted.extend(arrived.lines().map(str::to_owned));
        }
        Ok(self.pasted.pop_front().unwrap_or_default())
    }

    /// Reads lines until they make a whole entry.
    pub fn entry(&mut self, session: &RefCell<Session>) -> rustyline::Result<String> {
        let name = session.borrow().language.name;
        let mut line = self.next(&format!("{name}> "))?;
        let mut entry = String::new();
        let mut open_brackets = 0;
        for count in 1_usize.. {
            entry.push_str(&line);
            open_brackets += opened_by(&line, &*session.borrow().front_end);
            let should_parse = open_brackets <= 0 || count <= SHORT_ENTRY || count.is_power_of_two();
            if should_parse && !self.needs_more_lines(&entry, &*session.borrow().front_end) {
                break;
            }
            line = match self.next(&format!("{:>width$} ", "...", width = name.len() + 1)) {
                // End the entry here, so that the unfinished text gets its syntax error.
                Err(ReadlineError::Eof) => break,
                next => next?,
            };
            entry.push('\n');
        }
        if let Source::Editor(editor) = &mut self.source {
            editor.remember(&entry);
        }
        Ok(entry)
    }

    fn needs_more_lines(&self, entry: &str, front_end: &dyn FrontEnd) -> bool {
        let is_broken = |text: &str| front_end.completeness(text) == Completeness::Broken;
        match front_end.completeness(entry) {
            _ if entry.trim().is_empty() => false,
            Completeness::Unfinished => true,
            Completeness::Broken => false,
            // A pasted line such as `else {` is valid only as a continuation of this entry.
            Completeness::Whole => (self.pasted.iter().find(|line| !line.trim().is_empty()))
                .is_some_and(|next| is_broken(next) && !is_broken(&format!("{entry}\n{next}"))),
        }
    }
}

/// How many more brackets a line opens than it closes.
fn opened_by(line: &str, front_end: &dyn FrontEnd) -> isize {
    let change = |kind| isize::from(kind == TokenKind::Open) - isize::from(kind == TokenKind::Close);
    front_end.tokens(line).iter().map(|token| change(token.kind)).sum()
}

impl BufRead for Lines {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.answer.is_empty() {
            // The editor redraws the whole line, so any unfinished line of output becomes its prompt.
            let question = if self.pasted.is_empty() { output::lock().take_partial_line() } else { String::new() };
            match self.next(&question) {
                Ok(line) => self.answer.extend(line.bytes().chain(*b"\n")),
                Err(ReadlineError::Eof) => {}
                Err(error) => {
                    if matches!(error, ReadlineError::Interrupted) {
                        self.interrupt.raise();
                    }
                    return Err(io::Error::other(error));
                }
            }
        }
        self.answer.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.answer.consume(count);
    }
}

impl Read for Lines {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.answer.read(buffer)
    }
}
