//! Tests that run programs in modes that users cannot select, and so are compiled into the library.

#[path = "../common/cases.rs"]
mod cases;
mod containers;
mod formatter;
mod fuzz;
mod grammars;
mod handlers;
mod manual;
mod minijava;
mod model;
mod optimisation;
mod pest_agreement;
mod printing;
mod rules;
mod translations;

use std::path::PathBuf;

use proptest::test_runner::{Config, RngSeed};

use crate::host::{Host, Os};
use crate::languages::definition::Echo;
use crate::runtime::Collection;
use crate::session::{Purpose, Scripts, Session};
use crate::{Diagnostic, Language, Options};

/// A proptest configuration with a fixed seed, so that a failure is reproducible.
fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |count| count.parse().unwrap());
    let seed = std::env::var("PROPTEST_RNG_SEED").map_or(0x5EED, |seed| seed.parse().unwrap());
    Config {
        cases,
        max_global_rejects: cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    }
}

fn options_for(language: Language) -> Options {
    Options { language, ..Options::default() }
}

/// The ways of running a program that must all give the same result.
const MODES: [(Purpose, Collection); 4] = [
    (Purpose::Run, Collection::Amortised),
    (Purpose::Run, Collection::Always),
    (Purpose::RunAndLint, Collection::Amortised),
    (Purpose::Observe, Collection::Amortised),
];

/// What `ntlang -e` would print and report, without starting a process.
fn evaluate(options: &Options, source: &str, mode: (Purpose, Collection)) -> (String, Vec<Diagnostic>) {
    evaluate_as("test", &[], options, source, mode)
}

/// Like [`evaluate`], with a file name and grammar files. Imports are resolved relative to `name`.
fn evaluate_as(
    name: &str,
    grammars: &[PathBuf],
    options: &Options,
    source: &str,
    (purpose, collection): (Purpose, Collection),
) -> (String, Vec<Diagnostic>) {
    let mut session = Session::new(options);
    session.settings.collection = collection;
    session.scripts = if purpose == Purpose::Run { Scripts::One } else { Scripts::Many };
    session.source_files = std::rc::Rc::new(Os::new());
    session.overlay_files(grammars).unwrap();
    let mut output = Vec::new();
    let file = session.add_source(name, source.to_owned()).unwrap();
    let ending = session.compile(&file, purpose).and_then(|script| {
        let host = Host { input: &mut std::io::empty(), output: &mut output, system: &Os::new() };
        session.run(&script, host, Echo::Last, None).inspect(|_| drop(session.overflow_note(&script, Echo::Last)))
    });
    (String::from_utf8(output).unwrap(), ending.err().unwrap_or_default())
}
