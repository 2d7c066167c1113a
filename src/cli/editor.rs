//! Line editing for the REPL: colours, completion and history.

use std::borrow::Cow;
use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Context};

use crate::inspect::completions;
use crate::parse::tokens::TokenKind;
use crate::session::Session;

const HISTORY_ENTRIES: usize = 1000;

pub struct Editor {
    lines: rustyline::Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    pub fn new(
        session: Rc<RefCell<Session>>,
        commands: Vec<&'static str>,
        color: ColorMode,
    ) -> rustyline::Result<Self> {
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .color_mode(color)
            .max_history_size(HISTORY_ENTRIES)?;
        let mut lines = rustyline::Editor::with_config(config.build())?;
        let history = history_path(session.borrow().language.name);
        lines.set_helper(Some(Assistant { session, commands }));
        if let Some(path) = &history {
            // There is none the first time, and the REPL works without.
            let _ = lines.load_history(path);
        }
        Ok(Self { lines, history })
    }

    pub fn read(&mut self, prompt: &str) -> rustyline::Result<String> {
        self.lines.readline(prompt)
    }

    /// Saves at once, so that an entry outlives a closed terminal.
    pub fn remember(&mut self, entry: &str) {
        let _ = self.lines.add_history_entry(entry);
        if let Some(path) = &self.history {
            let _ = path.parent().map(std::fs::create_dir_all);
            let _ = self.lines.append_history(path);
        }
    }
}

fn history_path(language: &str) -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let state = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    Some(state.join("ntlang").join(format!("{language}.history")))
}

struct Assistant {
    session: Rc<RefCell<Session>>,
    /// What may follow a `:`.
    commands: Vec<&'static str>,
}

impl rustyline::Helper for Assistant {}

impl rustyline::validate::Validator for Assistant {}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _cursor: usize) -> Cow<'l, str> {
        let tokens = self.session.borrow().front_end.tokens(line);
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

    fn highlight_char(&self, _line: &str, _cursor: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, context: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..cursor];
        if typed.starts_with(":load ") {
            return FilenameCompleter::new().complete(line, cursor, context);
        }
        let dotted = typed.rsplit(|c: char| !(c.is_alphanumeric() || c == '_' || c == '.')).next().unwrap_or_default();
        let mut path: Vec<&str> = dotted.rsplit("..").next().unwrap_or_default().split('.').collect();
        let stem = path.pop().unwrap_or_default();
        let mut session = self.session.borrow_mut();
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
