//! Helpers that run the `ntlang` binary.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub use crate::cases::*;

pub const BINARY: &str = env!("CARGO_BIN_EXE_ntlang");

#[derive(Debug, PartialEq)]
pub struct Run {
    pub out: String,
    pub err: String,
    pub status: i32,
}

impl Run {
    /// Asserts that the run succeeded, and returns its output.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!((self.status, self.err.as_str()), (0, ""), "output: {}", self.out);
        self.out
    }

    /// Asserts that the run failed with this status and error code, and returns its standard error.
    #[track_caller]
    pub fn failed(self, status: i32, code: &str) -> String {
        self.failed_saying(status, &format!("[{code}]"))
    }

    #[track_caller]
    pub fn failed_saying(self, status: i32, text: &str) -> String {
        assert!(self.status == status && self.err.contains(text), "expected {status} and {text}: {self:?}");
        self.err
    }
}

pub fn finish(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The program may exit without reading all of its input.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { out, err, status: output.status.code().unwrap_or(-1) }
}

pub fn ntlang(arguments: &[&str]) -> Run {
    piped(arguments, "")
}

pub fn piped(arguments: &[&str], input: &str) -> Run {
    finish(Command::new(BINARY).args(arguments).current_dir(project("")), input.as_bytes())
}

/// Runs `source` with `grammar` given to `--grammar` as `my.pest`.
pub fn run_with(grammar: &str, source: &str) -> Run {
    Folder::new().with("my.pest", grammar).ntlang(&["--grammar", "my.pest", "-e", source])
}

/// A temporary folder to run the command in.
pub struct Folder(pub TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn ntlang(&self, arguments: &[&str]) -> Run {
        finish(Command::new(BINARY).args(arguments).current_dir(&self.0), b"")
    }

    pub fn shell(&self, script: &str) -> Run {
        shell_in(self.0.path(), script)
    }
}

/// Runs a shell script, with `ntlang` on its path.
pub fn shell_in(folder: &Path, script: &str) -> Run {
    let path = format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());
    finish(Command::new("bash").args(["-c", script]).env("PATH", path).current_dir(folder), b"")
}

/// The shell command that runs one of the example tools.
pub fn tool(name: &str) -> String {
    format!("ntlang '{}'", project(&format!("examples/tools/{name}.ntl")).display())
}
