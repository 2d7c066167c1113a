//! Finds and reads the files of test cases. The command's tests and the engine's tests share it.

use std::fs;
use std::path::{Path, PathBuf};

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// The files with these extensions in a project folder and its subfolders, sorted.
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

/// Splits a file at its `=== heading` lines. Returns the words of each heading and the text under it.
pub fn sections(path: &Path) -> Vec<(Vec<String>, String)> {
    let text = format!("\n{}", read(path));
    let sections = text.split("\n=== ").skip(1).map(|section| section.split_once('\n').unwrap_or((section, "")));
    sections
        .map(|(heading, body)| (heading.split(' ').map(str::to_owned).collect(), format!("{}\n", body.trim_end())))
        .collect()
}

/// The example programs that run with no flags, and have an `.out` file.
pub fn plain_examples() -> Vec<PathBuf> {
    let mut all = files("examples", &["ntl", "let", "cell", "java"]);
    all.retain(|path| {
        !["lib", "data", "tools"].iter().any(|folder| path.starts_with(project("examples").join(folder)))
    });
    all
}

/// The arguments in an example's "Try:" comment.
pub fn suggested_arguments(path: &Path) -> Vec<String> {
    let text = read(path);
    let command = text.lines().find_map(|line| line.strip_prefix("# Try: ")).unwrap_or_default();
    command.split(' ').skip(2).map(str::to_owned).collect()
}

/// Each broken program's name, file name, flags and source.
pub fn broken_programs() -> Vec<(String, &'static str, Vec<String>, String)> {
    let programs = files("tests/reports", &["txt"]).into_iter().flat_map(|path| {
        let group = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let file = match group.as_str() {
            "let" => "program.let",
            "cell" => "program.cell",
            "minijava" => "Main.java",
            _ => "script.ntl",
        };
        sections(&path)
            .into_iter()
            .map(move |(heading, source)| (format!("{group}.{}", heading[0]), file, heading[1..].to_vec(), source))
    });
    programs.collect()
}
