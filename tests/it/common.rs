//! Ways to run a program, and to find the files of cases.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use ntlang::internal::{Collection, Echo, Io, Purpose, Session};
use ntlang::{Diagnostic, Options};
use proptest::test_runner::{Config, RngSeed};
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_ntlang");

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// The files in a folder of the project and below it, in order.
pub fn files(folder: &str, extensions: &[&str]) -> Vec<PathBuf> {
    let (mut found, mut folders) = (Vec::new(), vec![project(folder)]);
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if extensions.iter().any(|wanted| path.extension().is_some_and(|extension| extension == *wanted)) {
                found.push(path);
            }
        }
    }
    found.sort();
    assert!(!found.is_empty(), "no {extensions:?} files in {folder}");
    found
}

/// The heading's words and the text of each `=== heading` section of a file.
pub fn sections(path: &Path) -> Vec<(Vec<String>, String)> {
    let text = format!("\n{}", read(path));
    let sections = text.split("\n=== ").skip(1).map(|section| section.split_once('\n').unwrap_or((section, "")));
    sections
        .map(|(heading, body)| (heading.split(' ').map(str::to_owned).collect(), format!("{}\n", body.trim_end())))
        .collect()
}

/// Seeded, so that a failure comes back on the next run.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |count| count.parse().unwrap());
    let seed = std::env::var("PROPTEST_RNG_SEED").map_or(0x5EED, |seed| seed.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() }
}

#[derive(Debug, PartialEq)]
pub struct Run {
    pub out: String,
    pub err: String,
    pub status: i32,
}

impl Run {
    /// The output of a run that must have gone well.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!((self.status, self.err.as_str()), (0, ""), "output: {}", self.out);
        self.out
    }

    /// The report of a run that must have failed with this status and code.
    #[track_caller]
    pub fn failed(self, status: i32, code: &str) -> String {
        assert!(
            self.status == status && self.err.contains(&format!("[{code}]")),
            "expected {status} and {code}: {self:?}"
        );
        self.err
    }
}

pub fn finish(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The program may end without reading it all.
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

/// An empty folder to run the command in.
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

/// The ways of running a program that must all give the same result.
pub const MODES: [(Purpose, Collection); 3] = [
    (Purpose::Run, Collection::Amortised),
    (Purpose::Run, Collection::Always),
    (Purpose::Watch, Collection::Amortised),
];

/// What `ntlang -e` would print and report, without starting a process.
pub fn evaluate(
    options: &Options,
    source: &str,
    (purpose, collection): (Purpose, Collection),
) -> (String, Vec<Diagnostic>) {
    let mut session = Session::new(options);
    session.settings.collection = collection;
    let mut output = Vec::new();
    let file = session.add_source("test", source.to_owned()).unwrap();
    let ending = session.compile(&file, purpose).and_then(|script| {
        session.run(&script, Io { input: &mut std::io::empty(), output: &mut output }, Echo::Last, None)
    });
    (String::from_utf8(output).unwrap(), ending.err().unwrap_or_default())
}
