//! Runs the tables in `tests/rules`, which have a line for each rule of a language and for each way to break it.

use super::cases::{project, read};
use super::{MODES, evaluate_as, options_for};
use crate::{Diagnostic, Language, Options, Precedence, Radix, ReportFormat, Signedness, Width, Word};

/// Each case's flags, program and expected result.
pub fn cases(table: &str) -> Vec<(String, String, String)> {
    let text = read(project(&format!("tests/rules/{table}.txt")));
    let cases = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(|line| {
        let line = line.replace('⏎', "\n");
        let (program, expected) = line.rsplit_once(" ⇒").unwrap();
        let (flags, program) =
            program.strip_prefix("[-").and_then(|rest| rest.split_once("] ")).unwrap_or(("", program));
        (format!("-{flags}"), program.to_owned(), expected.trim_start().to_owned())
    });
    cases.collect()
}

fn options(language: Language, flags: &str) -> Options {
    let mut options = options_for(language);
    let mut words = flags.split(' ');
    while let Some(flag) = words.next() {
        let mut value = || words.next().unwrap();
        match flag {
            "-" => {}
            "-u" => options.signedness = Signedness::Unsigned,
            "--left-to-right" => options.precedence = Precedence::LeftToRight,
            "--word" => options.integers = value().parse().ok(),
            "-b" => options.radix = Radix::of(value().parse().unwrap()),
            "-w" => match value() {
                "4" => options.width = Some(Width::Bits4),
                "8" => options.width = Some(Width::Bits8),
                _ => options.word = Word::Bits64,
            },
            "--max-steps" => options.max_steps = value().parse().ok(),
            "--max-depth" => options.max_depth = value().parse().unwrap(),
            other => panic!("unknown flag {other}"),
        }
    }
    options
}

/// Summarises a diagnostic as its code and the source under its primary label.
fn summary(diagnostic: &Diagnostic, source: &str) -> String {
    // An error that a grammar words is complete as it is.
    let is_grammars = ["E0119", "E0314"].contains(&diagnostic.code());
    assert!(is_grammars || diagnostic.help().is_some(), "no help in {diagnostic}");
    let json: serde_json::Value = serde_json::from_str(&diagnostic.render(ReportFormat::Json)).unwrap();
    let [line, start, end] =
        ["line", "column", "end_column"].map(|key| json["labels"][0][key].as_u64().unwrap() as usize - 1);
    let marked: String = source.split('\n').nth(line).unwrap().chars().take(end).skip(start).collect();
    format!("{} «{marked}»", diagnostic.code())
}

fn check(table: &str, language: Language) {
    check_with_grammars(table, language, &[]);
}

/// `grammars` are files in `examples/languages`.
fn check_with_grammars(table: &str, language: Language, grammars: &[&str]) {
    let grammars = Vec::from_iter(grammars.iter().map(|name| project(&format!("examples/languages/{name}.pest"))));
    let mut wrong = Vec::new();
    for (flags, program, expected) in cases(table) {
        for mode in MODES {
            let (output, diagnostics) = evaluate_as("test", &grammars, &options(language, &flags), &program, mode);
            let printed = output.lines().map(str::to_owned);
            let found: Vec<String> =
                printed.chain(diagnostics.iter().map(|diagnostic| summary(diagnostic, &program))).collect();
            if found.join("\n") != expected {
                wrong.push(format!("{program}\n  expected {expected:?}\n  found    {:?}", found.join("\n")));
                break;
            }
        }
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn integers_variables_and_print() {
    check("calculator", Language::NtLang);
}

#[test]
fn integer_types_and_literals() {
    check("words", Language::NtLang);
}

#[test]
fn formats_match_python() {
    check("formats", Language::NtLang);
}

#[test]
#[cfg(feature = "modules")]
fn standard_modules() {
    check("modules", Language::NtLang);
}

#[test]
fn registers_and_layouts() {
    check("layouts", Language::NtLang);
}

#[test]
fn match_try_and_bytes() {
    check("forms", Language::NtLang);
}

#[test]
fn strings_patterns_and_arguments() {
    check("syntax", Language::NtLang);
}

#[test]
fn the_scripting_language() {
    check("scripting", Language::NtLang);
}

#[test]
fn builtins() {
    check("builtins", Language::NtLang);
}

#[test]
fn let_language() {
    check("let", Language::Let);
}

#[test]
fn cell() {
    check("cell", Language::Cell);
}

#[test]
fn lox() {
    check_with_grammars("lox", Language::NtLang, &["lox"]);
}

#[test]
fn scheme() {
    check_with_grammars("scheme", Language::NtLang, &["scheme"]);
}

#[test]
fn the_typed_language() {
    check_with_grammars("checked", Language::NtLang, &["letrec", "checked"]);
}
