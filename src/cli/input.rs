//! Reads a program from a file, standard input or `-e`, and explains why when that fails.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::CommandFactory;

use super::args::{CommandLine, Subject};
use super::{Failure, terminal};
use crate::diagnostics::{Code, Diag, words};
use crate::host::{System, files_under};
use crate::languages::Language;
use crate::languages::definition::Echo;
use crate::session::source_limit;
use crate::source::{MAX_SOURCE_BYTES, decode};

/// Where a program's source comes from.
pub enum Origin {
    Text(OsString),
    File(PathBuf),
    Stdin,
}

impl Origin {
    pub fn of_path(path: PathBuf) -> Self {
        if path == Path::new("-") { Self::Stdin } else { Self::File(path) }
    }

    pub fn of(subject: &Subject) -> Option<Self> {
        subject.eval.clone().map(Self::Text).or_else(|| Some(Self::of_path(subject.script.first()?.into())))
    }

    /// The subject's origin. If it names none, asks for a file name on a terminal, and otherwise reads standard
    /// input.
    pub(super) fn of_or_ask(subject: &Subject) -> Result<Self, Failure> {
        match Self::of(subject) {
            Some(origin) => Ok(origin),
            None if !io::stdin().is_terminal() => Ok(Self::Stdin),
            None => {
                terminal::write_stderr("File name: ");
                let answer = io::stdin().lines().next().and_then(Result::ok).unwrap_or_default();
                // A terminal puts quotes around a file that is dragged into it.
                match answer.trim().trim_matches(['"', '\'']) {
                    "" => Err(Failure::usage("no file was named", "name one, or give the program with `-e TEXT`")),
                    path => Ok(Self::File(path.into())),
                }
            }
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Text(_) => "<expression>".to_owned(),
            Self::File(path) => path.display().to_string(),
            Self::Stdin => "<stdin>".to_owned(),
        }
    }

    /// The name as the system spells it, which need not be UTF-8.
    pub fn name_bytes(&self) -> Vec<u8> {
        if let Self::File(path) = self {
            path.as_os_str().as_encoded_bytes().to_vec()
        } else {
            self.name().into_bytes()
        }
    }

    pub fn language(&self) -> Language {
        if let Self::File(path) = self { Language::of_path(path) } else { Language::default() }
    }

    pub fn echo(&self) -> Echo {
        if let Self::Text(_) = self { Echo::Last } else { Echo::Script }
    }

    /// Reads and decodes the program. `arguments` follow its name on the command line, and may show that a missing
    /// file was meant as an expression.
    pub(super) fn read_text(&self, system: &dyn System, arguments: &[String]) -> Result<String, Failure> {
        self.decode(self.read_bytes(system, arguments)?)
    }

    pub(super) fn decode(&self, bytes: Vec<u8>) -> Result<String, Failure> {
        decode(bytes).map_err(|_| {
            let diag = Diag::new(Code::NotText, format!("cannot read {}: it is a binary file, not text", self.name()))
                .help("name the program's source; from a word processor, save it as plain text");
            Failure::unplaced(diag, Some(&self.name()))
        })
    }

    pub(super) fn read_bytes(&self, system: &dyn System, arguments: &[String]) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        let most = MAX_SOURCE_BYTES as u64 + 1;
        let read = match self {
            Self::Text(text) => text.as_encoded_bytes().read_to_end(&mut bytes),
            Self::File(path) => system.open(path, 0).and_then(|file| file.take(most).read_to_end(&mut bytes)),
            Self::Stdin => io::stdin().take(most).read_to_end(&mut bytes),
        };
        let name = self.name();
        let diag = match read {
            Ok(length) if length > MAX_SOURCE_BYTES => {
                return Err(Failure::in_usage(vec![source_limit(&name)]));
            }
            Ok(_) => return Ok(bytes),
            Err(error) => Diag::new(Code::UnreadableFile, format!("cannot read {name}: {}", words::cause(&error)))
                .help(advice(&name, arguments, &error)),
        };
        Err(Failure::unplaced(diag, Some(&name)))
    }
}

/// The files below a folder that `is_wanted`, in order, or else the path itself.
pub fn programs_in(path: &Path, is_wanted: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    let found = files_under(path, usize::MAX).into_iter().map(|file| file.path).filter(|path| is_wanted(path));
    let mut paths = Vec::from_iter(found.map(|path| path.strip_prefix(".").map_or(path.clone(), Path::to_owned)));
    paths.sort();
    paths
}

fn advice(name: &str, arguments: &[String], error: &io::Error) -> String {
    let whole = [&[name.to_owned()], arguments].concat().join(" ");
    let evaluate = format!("to evaluate it, write `ntlang -e '{}'`", words::shorten(&whole, 60));
    let has_operator = arguments
        .first()
        .is_some_and(|next| next.chars().all(|mark| "+-*/%<>=&|^".contains(mark)) && arguments.len() > 1);
    let is_number =
        name.starts_with(|first: char| first.is_ascii_digit()) && (!name.contains('.') || name.parse::<f64>().is_ok());
    match error.kind() {
        io::ErrorKind::IsADirectory => "name a file inside it".to_owned(),
        io::ErrorKind::NotFound if matches!(name, "run" | "repl" | "exec" | "eval") => match (name, arguments) {
            (_, []) => "`ntlang` alone starts the REPL, and `ntlang FILE` runs a script".to_owned(),
            ("eval", _) => format!("write `ntlang -e '{}'`", words::shorten(&arguments.join(" "), 60)),
            _ => format!("a script needs no command; write `ntlang {}`", words::shorten(&arguments.join(" "), 60)),
        },
        io::ErrorKind::NotFound if has_operator && is_number => evaluate,
        io::ErrorKind::NotFound => similar_name(name).unwrap_or_else(|| {
            match is_number || has_operator || name.contains([' ', '+', '*', '(']) {
                true => evaluate,
                false => "check the spelling, and the folder that you are in".to_owned(),
            }
        }),
        _ => "check that it is a file, and that you may read it".to_owned(),
    }
}

fn similar_name(name: &str) -> Option<String> {
    let path = Path::new(name);
    let folder = path.parent().unwrap_or(Path::new(""));
    let entries = std::fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().take(2000);
    let siblings: Vec<String> = entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect();
    let wanted = path.file_name()?.to_str()?;
    let without_extension =
        siblings.iter().map(String::as_str).find(|file| Path::new(file).file_stem() == path.file_name());
    match without_extension.or_else(|| words::nearest(wanted, siblings.iter().map(String::as_str))) {
        Some(file) => Some(format!("did you mean `{}`?", folder.join(file).display())),
        None => words::nearest(name, CommandLine::command().get_subcommands().map(clap::Command::get_name))
            .map(|command| format!("did you mean the command `ntlang {command}`?")),
    }
}
