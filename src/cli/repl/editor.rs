//! Line editing for the REPL: colours, completion and history.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::rc::Rc;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::MemHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Context};

use super::history;
use super::names::completions;
use crate::cli::terminal::{self, Reporter};
use crate::diagnostics::words;
use crate::parse::tokens::TokenKind;
use crate::session::Session;

/// The longest line that is highlighted as it is typed, since that redraws the whole line at each key.
const MAX_HIGHLIGHTED_BYTES: usize = 500;

pub struct Editor {
    lines: rustyline::Editor<EditorHelper, MemHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    pub fn new(
        session: Rc<RefCell<Session>>,
        commands: Vec<&'static str>,
        reporter: Reporter,
    ) -> rustyline::Result<Self> {
        let (behavior, uses_color) = match io::stdout().is_terminal() {
            true => (Behavior::Stdio, reporter.uses_color(&io::stdout())),
            false => (Behavior::PreferTerm, reporter.uses_color(&io::stdin())),
        };
        let config = Config::builder()
            .behavior(behavior)
            .completion_type(CompletionType::List)
            .color_mode(if uses_color { ColorMode::Forced } else { ColorMode::Disabled })
            .max_history_size(history::MAX_ENTRIES)?
            .build();
        let mut lines = rustyline::Editor::with_history(config.clone(), MemHistory::with_config(&config))?;
        let history = history::path(session.borrow().language.name);
        lines.set_helper(Some(EditorHelper { session, commands }));
        for entry in history.iter().flat_map(|path| history::load(path)) {
            lines.add_history_entry(entry)?;
        }
        Ok(Self { lines, history })
    }

    pub fn read(&mut self, prompt: &str) -> rustyline::Result<String> {
        self.lines.readline(prompt)
    }

    /// Adds an entry to the history, and saves it at once so that it survives a closed terminal.
    pub fn remember(&mut self, entry: &str) {
        let is_new = !entry.trim().is_empty() && self.lines.add_history_entry(entry).unwrap_or(false);
        if let Some(path) = self.history.as_ref().filter(|_| is_new)
            && let Err(error) = history::append(path, entry)
        {
            terminal::note(&format!("the history is not being saved to {}: {}", path.display(), words::cause(&error)));
            self.history = None;
        }
    }
}

/// Highlighting and completion. Both are off while a running entry reads a line, because the session is then
/// borrowed.
struct EditorHelper {
    session: Rc<RefCell<Session>>,
    /// The names of the `:` commands.
    commands: Vec<&'static str>,
}

impl rustyline::Helper for EditorHelper {}

impl rustyline::validate::Validator for EditorHelper {}

impl rustyline::hint::Hinter for EditorHelper {
    type Hint = String;
}

impl Highlighter for EditorHelper {
    fn highlight<'l>(&self, line: &'l str, _cursor: usize) -> Cow<'l, str> {
        let Ok(session) = self.session.try_borrow() else { return line.into() };
        let tokens = session.front_end.tokens(line);
        let painted = tokens.into_iter().map(|token| {
            let color = match token.kind {
                TokenKind::Keyword => 35,
                TokenKind::Number => 36,
                TokenKind::String | TokenKind::Unclosed => 32,
                TokenKind::Comment => 90,
                TokenKind::Stray => 31,
                _ => return line[token.range()].to_owned(),
            };
            format!("\x1b[{color}m{}\x1b[0m", &line[token.range()])
        });
        Cow::Owned(painted.collect())
    }

    fn highlight_char(&self, line: &str, _cursor: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor && line.len() <= MAX_HIGHLIGHTED_BYTES
    }
}

impl Completer for EditorHelper {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, context: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..cursor];
        if typed.starts_with(":load ") {
            return FilenameCompleter::new().complete(line, cursor, context);
        }
        let dotted = typed.rsplit(|c: char| !(c.is_alphanumeric() || c == '_' || c == '.')).next().unwrap_or_default();
        let mut path: Vec<&str> = dotted.rsplit("..").next().unwrap_or_default().split('.').collect();
        let stem = path.pop().unwrap_or_default();
        let Ok(mut session) = self.session.try_borrow_mut() else { return Ok((cursor, Vec::new())) };
        let mut names = match typed.strip_prefix(':') {
            Some(command) if command == stem => self.commands.iter().map(|&name| name.to_owned()).collect(),
            _ if path.is_empty() => [completions(&mut session, &path), session.front_end.keywords()].concat(),
            _ => completions(&mut session, &path),
        };
        names.retain(|name| name.starts_with(stem));
        names.sort();
        names.dedup();
        Ok((
            cursor - stem.len(),
            names.into_iter().map(|name| Pair { display: name.clone(), replacement: name }).collect(),
        ))
    }
}
