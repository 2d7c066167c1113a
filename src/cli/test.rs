//! `ntlang test`: runs the `test` blocks of scripts, and compares what programs print with their `.out` files.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::diff::write_patch;
use super::input::{Origin, programs_in};
use super::process::Process;
use super::{App, Failure, PROGRAM_ERROR, SUCCESS, Status, print};
use crate::diagnostics::{Severity, words};
use crate::host::{Host, Os};
use crate::ir::Script;
use crate::languages::Language;
use crate::languages::definition::Echo;
use crate::session::{Diagnostics, Ending, Purpose, Scripts, Session};
use crate::source::{decode, normalize};

/// A program is stopped once it has printed this much more than it should.
const MAX_SURPLUS_BYTES: usize = 16 << 10;
const MAX_LINES_SHOWN: usize = 60;

struct Runner<'a> {
    app: &'a App,
    filter: &'a str,
    passed: usize,
    failed: usize,
}

/// Why a test failed.
#[derive(Default)]
struct Evidence {
    note: Option<String>,
    difference: Vec<u8>,
    diagnostics: Diagnostics,
}

impl From<Failure> for Evidence {
    fn from(failure: Failure) -> Self {
        let note = failure
            .diagnostics
            .iter()
            .find(|it| it.severity() == Severity::Error)
            .map(|error| error.message().to_owned());
        Self { note, diagnostics: failure.diagnostics, ..Self::default() }
    }
}

impl App {
    pub(super) fn test(&self, paths: &[PathBuf], filter: &str) -> Status {
        let mut runner = Runner { app: self, filter, passed: 0, failed: 0 };
        for path in paths.iter().flat_map(|path| programs_in(path, |found| self.has_tests(found))) {
            runner.test_file(&path)?;
        }
        print(|out| writeln!(out, "{} passed, {} failed", runner.passed, runner.failed))?;
        Ok(if runner.failed == 0 { SUCCESS } else { PROGRAM_ERROR })
    }

    /// Whether a file that was found in a folder is a script, or another program with its expected output.
    fn has_tests(&self, path: &Path) -> bool {
        let is_data = path.extension().is_none_or(|ending| ["out", "in", "pest"].iter().any(|data| ending == *data));
        let has_grammar = || {
            let Ok(mut session) = self.session_without_notes(Language::default()) else { return true };
            session.adopt_language_of(path).is_err() || session.front_end.extras().is_some()
        };
        match Language::claiming(path) {
            Some(language) => language == Language::default() || path.with_extension("out").is_file(),
            // A test's input and output with no program stand for a submission that is missing.
            None if path.extension().is_some_and(|ending| ending == "in") => {
                path.with_extension("out").is_file() && is_alone(path)
            }
            None => !is_data && path.with_extension("out").is_file() && has_grammar(),
        }
    }
}

impl Runner<'_> {
    fn test_file(&mut self, path: &Path) -> Result<(), Failure> {
        if path.extension().is_some_and(|ending| ending == "in") {
            let note = Some("there is no program of this name beside it".to_owned());
            return self.record(&path.display().to_string(), Err(Evidence { note, ..Evidence::default() }));
        }
        let (origin, has_output) = (Origin::of_path(path.to_owned()), path.with_extension("out").is_file());
        let (script, mut session) = match self.compile(&origin) {
            Ok(compiled) => compiled,
            Err(failure) => return self.record(&origin.name(), Err(failure.into())),
        };
        if has_output && origin.name().contains(self.filter) {
            self.record(&origin.name(), self.compare_output(path))?;
        }
        if !session.program.has_tests && (has_output || !self.filter.is_empty()) {
            return Ok(());
        }
        session.collect_tests();
        match without_input(|host| session.run(&script, host, Echo::Never, None)) {
            // A script with no tests may well ask for arguments, and leave.
            Ok(_) if !session.program.has_tests => return Ok(()),
            Ok(Ending::Finished(_)) => {}
            ending => return self.record(&format!("{}, outside its tests", origin.name()), verdict(ending)),
        }
        let filter = self.filter;
        for (index, name) in session.test_names().iter().enumerate().filter(|(_, name)| name.contains(filter)) {
            let ending = without_input(|host| session.run_test(index, host));
            self.record(&format!("{}: {name}", origin.name()), verdict(ending))?;
        }
        Ok(())
    }

    /// Compiles a program in a session of its own, so that one run cannot affect another.
    fn compile(&self, origin: &Origin) -> Result<(Script, Session), Failure> {
        let (mut session, file) = self.app.open_text(origin, origin.read_text(&Os::new(), &[])?, Vec::new())?;
        session.scripts = Scripts::One;
        Ok((session.compile(&file, Purpose::Run).map_err(Failure::in_program)?, session))
    }

    /// Runs a program with its `.in` file as the input, if it has one.
    fn compare_output(&self, path: &Path) -> Result<(), Evidence> {
        let beside = |ending: &str| Origin::File(path.with_extension(ending));
        let expected = normalize(beside("out").read_text(&Os::new(), &[])?);
        let input =
            path.with_extension("in").is_file().then(|| beside("in").read_bytes(&Os::new(), &[])).transpose()?;
        let (script, mut session) = self.compile(&Origin::File(path.to_owned()))?;
        let mut output = Capture { bytes: Vec::new(), most: expected.len() + MAX_SURPLUS_BYTES };
        let (input, system) = (input.unwrap_or_default(), Process::new(Default::default()));
        let ending = session.run(
            &script,
            Host { input: &mut &input[..], output: &mut output, system: &system },
            Echo::Script,
            None,
        );
        let printed = normalize(
            decode(output.bytes.clone()).unwrap_or_else(|_| String::from_utf8_lossy(&output.bytes).into_owned()),
        );
        let [expected, printed] =
            [expected, printed].map(|text| if text.is_empty() || text.ends_with('\n') { text } else { text + "\n" });
        let mut evidence = match ending {
            Ok(Ending::Exited(0)) => Evidence::default(),
            ending => verdict(ending).err().unwrap_or_default(),
        };
        // Writing to a vector cannot fail.
        let _ =
            write_patch(&beside("out").name_bytes(), expected.as_bytes(), printed.as_bytes(), &mut evidence.difference);
        if printed != expected {
            evidence
                .note
                .get_or_insert("the output differs; `-` marks what was expected, and `+` what was printed".to_owned());
        }
        if evidence.note.is_none() { Ok(()) } else { Err(evidence) }
    }

    fn record(&mut self, name: &str, result: Result<(), Evidence>) -> Result<(), Failure> {
        let name = words::printable(name);
        let Err(Evidence { note, difference, diagnostics }) = result else {
            self.passed += 1;
            return print(|out| writeln!(out, "ok    {name}")).map(drop);
        };
        self.failed += 1;
        let note = note.map(|note| format!(" ({})", words::printable(&note))).unwrap_or_default();
        let difference = String::from_utf8_lossy(&difference);
        let mut shown = String::from_iter(difference.split_inclusive('\n').take(MAX_LINES_SHOWN));
        if shown.len() < difference.len() {
            shown.push_str("(more differences follow)\n");
        }
        print(|out| write!(out, "FAIL  {name}{note}\n{}", words::printable_lines(&shown)))?;
        self.app.reporter.report_briefly(&diagnostics);
        Ok(())
    }
}

/// Whether a `.in` file and its `.out` file are the only ones of their name in their folder.
fn is_alone(input: &Path) -> bool {
    let entries = std::fs::read_dir(Path::new(".").join(input).with_file_name("")).into_iter().flatten().flatten();
    entries.filter(|entry| entry.path().file_stem() == input.file_stem()).count() <= 2
}

fn without_input<T>(work: impl FnOnce(Host) -> T) -> T {
    Process::new(Default::default()).host(&mut io::empty(), work)
}

fn verdict(ending: Result<Ending, Diagnostics>) -> Result<(), Evidence> {
    match ending.map_err(Failure::in_program)? {
        Ending::Exited(status) => {
            Err(Evidence { note: Some(format!("it called `exit({status})`")), ..Evidence::default() })
        }
        _ => Ok(()),
    }
}

/// An output that closes after `most` bytes, as a pipe would, so that an endless loop of printing ends.
struct Capture {
    bytes: Vec<u8>,
    most: usize,
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() > self.most {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
