//! Suggestions, and `check --fix`.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use serde_json::Value;

use crate::common::{Folder, broken_programs, ntlang, piped, plain_examples, project, sections};

fn diagnostics(folder: &Folder, flags: &[String], file: &str) -> Vec<Value> {
    let flags = flags.iter().map(String::as_str);
    let run = folder.ntlang(&flags.chain(["--error-format", "json", file]).collect::<Vec<_>>());
    run.err.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Applies a JSON fix by its lines and columns, as an editor would.
fn apply(fix: &Value, source: &str) -> String {
    let offset = |line: &Value, column: &Value| {
        let start: usize = source.split_inclusive('\n').take(line.as_u64().unwrap() as usize - 1).map(str::len).sum();
        start + source[start..].chars().take(column.as_u64().unwrap() as usize - 1).map(char::len_utf8).sum::<usize>()
    };
    let mut fixed = source.to_owned();
    for edit in fix["edits"].as_array().unwrap().iter().rev() {
        let range = offset(&edit["line"], &edit["column"])..offset(&edit["end_line"], &edit["end_column"]);
        fixed.replace_range(range, edit["replacement"].as_str().unwrap());
    }
    fixed
}

#[test]
fn each_suggestion_in_the_snapshots_removes_its_diagnostic() {
    let mut tried = 0;
    for (name, file, flags, source) in broken_programs() {
        for diagnostic in diagnostics(&Folder::new().with(file, &source), &flags, file) {
            for fix in diagnostic["fixes"].as_array().unwrap() {
                let fixed = apply(fix, &source);
                let is_same =
                    |other: &Value| ["code", "line", "message"].iter().all(|key| other[key] == diagnostic[key]);
                let after = diagnostics(&Folder::new().with(file, &fixed), &flags, file);
                assert!(!after.iter().any(is_same), "{name}:\n{fixed}");
                tried += 1;
            }
        }
    }
    assert!(tried > 90, "{tried}");
}

/// Each case is a program, a line of `=>`, and the program after `--fix`. A case with no such line must not change.
#[test]
fn fix_makes_only_the_unambiguous_changes() {
    for (heading, case) in sections(&project("tests/fixes.txt")) {
        let (broken, fixed) = case.split_once("=>\n").unwrap_or((&case, &case));
        let grammar = heading.get(2).map(|path| project(path).display().to_string());
        let grammar = grammar.iter().flat_map(|path| ["--grammar", path]);
        let arguments: Vec<&str> = ["check", "--fix", "--lang", &heading[1], "-"].into_iter().chain(grammar).collect();
        let run = piped(&arguments, broken);
        assert_eq!(
            (run.out.trim_end(), run.status),
            (fixed.trim_end(), i32::from(broken == fixed)),
            "{heading:?}\n{}",
            run.err
        );
    }
}

#[test]
fn a_program_that_passes_is_not_rewritten() {
    let warned = "fn f() {\n    var unused = 1\n    unused == 2\n    0\n}\n";
    assert_eq!(piped(&["check", "--fix", "-"], warned).out, warned);
    for path in plain_examples() {
        let run = ntlang(&["check", "--diff", path.to_str().unwrap()]);
        assert_eq!((run.out.as_str(), run.status), ("", 0), "{path:?}");
    }
}

#[test]
fn a_file_keeps_its_encoding_line_ends_and_permissions() {
    let utf16 = |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r")).into(),
        |text| text.chars().map(|character| character as u8).collect(),
        |text| [b"# \xFF\r\n", text.as_bytes(), b"\x1a"].concat(),
        utf16,
    ];
    for encode in encodings {
        let folder = Folder::new().with("a.ntl", encode("größe = \"é\"\nif true {\n    prnt(größe)\nprint(grße)\n"));
        let path = folder.0.path().join("a.ntl");
        fs::set_permissions(&path, fs::Permissions::from_mode(0o750)).unwrap();
        assert_eq!(folder.ntlang(&["check", "--fix", "a.ntl"]).status, 0);
        assert_eq!(fs::read(&path).unwrap(), encode("größe = \"é\"\nif true {\n    print(größe)\n}\nprint(größe)\n"));
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o750);
    }
}

#[test]
fn diff_writes_nothing_and_fix_goes_past_twenty_errors() {
    let folder = Folder::new().with("a.ntl", "print(1\n".repeat(50)).with("b.ntl", "import \"a.ntl\"\n");
    let diff = folder.ntlang(&["check", "--diff", "a.ntl"]);
    assert_eq!((diff.out.matches("\n+print(1)").count(), diff.status), (50, 1));
    assert_eq!(folder.ntlang(&["check", "--fix", "b.ntl"]).status, 1);
    assert_eq!(fs::read_to_string(folder.0.path().join("a.ntl")).unwrap(), "print(1\n".repeat(50));
    assert_eq!(folder.ntlang(&["check", "--fix", "a.ntl"]).err.matches("fixed: insert `)`").count(), 50);
    assert_eq!(folder.ntlang(&["b.ntl"]).ok(), "1\n".repeat(50));
}

#[test]
fn errors_in_one_long_item_keep_their_own_lines() {
    let body: String =
        (0..3000).map(|n| format!("        total += {n}{}\n", if n % 700 == 1 { "" } else { ";" })).collect();
    let source =
        format!("class A {{\n    public static void main(String[] a) {{\n        int total = 0;\n{body}    }}\n}}\n");
    let folder = Folder::new().with("A.java", source);
    let lines: Vec<Value> =
        diagnostics(&folder, &[], "A.java").iter().map(|diagnostic| diagnostic["line"].clone()).collect();
    assert_eq!(lines, [5, 705, 1405, 2105, 2805]);
    assert_eq!(folder.ntlang(&["check", "--fix", "A.java"]).status, 0);
}
