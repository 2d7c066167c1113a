//! Checks the dependency rules of `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::common::{files, project, read};

/// The top-level modules. Each may use only the ones before it.
const LAYERS: [&str; 21] = [
    "stack",
    "source",
    "host",
    "diagnostics",
    "ids",
    "ast",
    "arithmetic",
    "ir",
    "index",
    "program",
    "parse",
    "runtime",
    "eval",
    "suggest",
    "frontend",
    "passes",
    "languages",
    "session",
    "inspect",
    "lsp",
    "cli",
];

/// Each file's path within `src`, and its code without comments.
fn sources() -> BTreeMap<PathBuf, String> {
    let code =
        |path: &Path| read(path).lines().filter(|line| !line.trim().starts_with("//")).collect::<Vec<_>>().join("\n");
    files("src", &["rs"]).iter().map(|path| (path.strip_prefix(project("src")).unwrap().into(), code(path))).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && character != '_').filter(|word| !word.is_empty())
}

fn layer(path: &Path) -> Option<usize> {
    LAYERS.iter().position(|name| path.with_extension("").starts_with(name))
}

#[test]
fn a_folder_uses_only_those_before_it() {
    for (path, code) in sources().iter().filter(|(path, _)| !path.ends_with("lib.rs")) {
        for used in code.split("crate::").skip(1).filter_map(|rest| words(rest).next()) {
            assert!(layer(used.as_ref()).is_some_and(|used| Some(used) <= layer(path)), "{path:?} uses {used}");
        }
    }
}

/// The files beside `path` that it imports from, directly or through their `mod.rs`.
fn siblings_used(path: &Path, sources: &BTreeMap<PathBuf, String>) -> BTreeSet<PathBuf> {
    let parent = sources.get(&path.with_file_name("mod.rs")).map_or("", String::as_str);
    let exports: Vec<Vec<&str>> =
        parent.split("pub use ").skip(1).map(|rest| words(rest.split(';').next().unwrap()).collect()).collect();
    let imports = sources[path].split("use super::").skip(1).flat_map(|rest| words(rest.split(';').next().unwrap()));
    let modules =
        imports.map(|name| exports.iter().find(|export| export[1..].contains(&name)).map_or(name, |export| export[0]));
    modules
        .map(|module| path.with_file_name(format!("{module}.rs")))
        .filter(|file| sources.contains_key(file))
        .collect()
}

#[test]
fn no_files_import_one_another_in_a_cycle() {
    let sources = sources();
    let mut left: BTreeSet<&PathBuf> = sources.keys().filter(|path| !path.ends_with("mod.rs")).collect();
    while let Some(&free) =
        left.iter().find(|path| siblings_used(path, &sources).iter().all(|used| !left.contains(used)))
    {
        left.remove(free);
    }
    assert!(left.is_empty(), "there is a ring among {left:#?}");
}

#[test]
fn each_dependency_stays_in_its_own_folders() {
    let restrictions: [(&[&str], &[&str]); 3] = [
        (&["Language::NtLang", "Language::Let", "Language::Cell", "Language::MiniJava"], &["languages"]),
        (&["pest::", "pest_meta", "pest_derive"], &["parse", "suggest", "languages"]),
        (
            &["std::fs", "std::env", "std::process", "Instant", "stdin()", "stdout()", "stderr()"],
            &["host/os", "cli", "main.rs"],
        ),
    ];
    for (path, code) in sources() {
        for (patterns, allowed) in restrictions {
            let found = patterns.iter().find(|pattern| code.contains(**pattern));
            assert!(found.is_none() || allowed.iter().any(|folder| path.starts_with(folder)), "{path:?} has {found:?}");
        }
    }
}
