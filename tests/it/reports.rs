//! Snapshots of the diagnostics for the broken programs in `tests/reports`, and tests of the other output formats.

use serde_json::{Value, json};

use crate::common::{Folder, broken_programs, files, ntlang, read};

#[test]
fn diagnostics_match_their_snapshots() {
    for (name, file, flags, source) in broken_programs() {
        let arguments: Vec<&str> = flags.iter().map(String::as_str).chain([file]).collect();
        let run = Folder::new().with(file, &source).ntlang(&arguments);
        assert_eq!(run.status, i32::from(run.err.contains("error[")), "{name}");
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true, snapshot_path => "../reports/snapshots" }, {
            insta::assert_snapshot!(name, format!("{source}\n$ ntlang {}\n{}{}", arguments.join(" "), run.out, run.err));
        });
    }
}

#[test]
fn no_diagnostic_names_a_grammar_rule() {
    let grammars: String = files("grammar", &["pest"]).iter().map(read).collect();
    let rules: Vec<&str> =
        grammars.lines().filter_map(|line| line.split_once(" =")).map(|(name, _)| name.trim()).collect();
    for snapshot in files("tests/reports/snapshots", &["snap"]).iter().map(read) {
        let (_, diagnostic) = snapshot.split_once("$ ntlang").unwrap();
        let leaked = rules.iter().chain(&["EOI"]).find(|rule| rule.contains(['_', 'E']) && diagnostic.contains(**rule));
        assert_eq!(leaked, None, "{diagnostic}");
    }
}

#[test]
fn short_format_is_one_line_for_each_diagnostic() {
    let run = ntlang(&["--error-format", "short", "-e", "x = 0b2\ny = \"é\" + 0x"]);
    let expected = "<expression>:1:7: error[E0107]: `2` is not a binary digit\n<expression>:2:11: error[E0107]: this number has no digits\n";
    assert_eq!(run.failed(1, "E0107"), expected);
}

#[test]
fn json_format_counts_columns_in_characters() {
    let run = ntlang(&["--error-format", "json", "-e", "fn f() { \"é\" + nope }; f()"]);
    let label = json!({ "file": "<expression>", "line": 1, "column": 16, "end_line": 1, "end_column": 20, "text": "not defined here" });
    let expected = json!({
        "severity": "error", "code": "E0201", "message": "undefined variable: nope",
        "file": "<expression>", "line": 1, "column": 16, "labels": [label],
        "help": "give it a value first with `nope = ...`, or define it with `fn nope(...) { ... }`",
        "backtrace": ["in f, called at <expression>:1:24"],
        "fixes": [],
    });
    assert_eq!(serde_json::from_str::<Value>(&run.err).unwrap(), expected);
    let missing: Value = serde_json::from_str(&ntlang(&["--error-format", "json", "no.ntl"]).err).unwrap();
    assert_eq!((&missing["file"], &missing["line"]), (&json!("no.ntl"), &Value::Null));
}

#[test]
fn colour_is_off_on_a_pipe_unless_asked_for() {
    assert!(!ntlang(&["-e", "1 / 0"]).err.contains('\x1b'));
    assert!(ntlang(&["--color", "always", "-e", "1 / 0"]).err.contains("\x1b[31m"));
}

#[test]
fn diagnostics_stop_at_twenty() {
    for (language, line) in
        [("ntlang", "x = = 1\n"), ("ntlang", "x = 0b2\n"), ("cell", "x = ;\n"), ("minijava", "class { }\n")]
    {
        let run = ntlang(&["--lang", language, "--error-format", "short", "-e", &line.repeat(50)]);
        assert_eq!(run.err.lines().count(), 20, "{line}");
    }
}

#[test]
fn each_mistake_gets_one_diagnostic() {
    let mistakes = [
        "x = 1 + * 2",
        "x = (1 + 2",
        "x = [1, 2",
        "print(\"abc)",
        "x = 1 2",
        "x = )",
        "if x = 1 { y = 2 } else { y = 3 }",
        "x = 0x",
        "i++",
        "// note",
        "var = 3",
        "f(1,, 2)",
        "for i 0..3 { break }",
        "fn g(a b) { return a }",
        "x = 'ab'",
        "x = @",
        "x = a.",
        "print(“a”)",
    ];
    for mistake in mistakes {
        for (open, close) in [("", ""), ("fn f() {\n", "}\n"), ("map(xs, fn(x) {\n", "})\n")] {
            let source = format!("{open}{mistake}\nok = 1\n{mistake}\n{mistake}\nprint(ok)\n{close}");
            let run = ntlang(&["--error-format", "short", "-e", &source]);
            let lines: Vec<usize> =
                run.err.lines().map(|line| line.split(':').nth(1).unwrap().parse().unwrap()).collect();
            assert_eq!(lines, [1, 3, 4].map(|line| line + open.lines().count()), "{source}\n{}", run.err);
        }
    }
}

#[test]
fn check_finds_errors_without_false_positives() {
    let codes = |language: &str, source: &str| -> Vec<String> {
        let run = ntlang(&["check", "--lang", language, "--error-format", "json", "-e", source]);
        assert_eq!((run.out.as_str(), run.status), ("", i32::from(run.err.contains("\"error\""))));
        run.err
            .lines()
            .map(|line| serde_json::from_str::<Value>(line).unwrap()["code"].as_str().unwrap().to_owned())
            .collect()
    };
    let cases: [(&str, &str, &[&str]); 25] = [
        ("ntlang", "fn f(x) { x + 168000000 * 20 }; print(3000000000); y = 1 << 40; 0xC0000000 > 1", &["W0005"; 4]),
        (
            "ntlang",
            "m = 0xEDB88320; h = 2166136261; t = 1 << 31; print(m, 16); print(~0xF0000000); -1 == 0xFFFFFFFF",
            &[],
        ),
        ("ntlang", "word i32; x = 0755 + 007 + 0 + (1 << 40)", &["W0006"]),
        ("ntlang", "x = 100\n- 30\nfor i in 0..x { x == i }\nfn f() { -x }\n-f()", &["W0007", "W0007"]),
        ("ntlang", "xs = []; for i in 0..3 { xs += [i]; while false { xs = xs + [i, i] } }", &["W0004", "W0004"]),
        ("ntlang", "xs = []; xs += [1]; for i in 0..3 { ys = xs + [i] }", &[]),
        ("ntlang", "print(1); if false { nope }", &["E0201"]),
        ("ntlang", "fn f() { later }; later = 1", &[]),
        ("ntlang", "fn f() { y = 1 }", &["E0202"]),
        ("ntlang", "fn f() { fn g(a) { a }; g() }; len(1, 2)", &["E0304", "E0304"]),
        ("ntlang", "fn f(a) { a }; f = fn() { 1 }; f()", &[]),
        ("ntlang", "fn f(len) { len(1, 2) }; fn print(a, b, c, d) { }; print(1, 2, 3, 4)", &[]),
        ("ntlang", "print(1, 4 + 3, 5); hex(1, 3); b = 7; print(1, b)", &["E0307", "E0308", "E0308"]),
        ("ntlang", "fn f(unused) { var x = 1; x = 2; var _y = 1; for i in 0..1 { } }", &["W0001"]),
        ("ntlang", "fn P() { var field = 1; this }", &[]),
        ("ntlang", "fn f(c) { if c { return 1 } else { return 2 }; 3; 4 }", &["W0002"]),
        ("ntlang", "fn f() { return g(); fn g() { 1 } }; while true { if true { break }; 1 }", &[]),
        ("let", "let a = 1 in if iszero(0) then 1 else b", &["W0001", "E0201"]),
        ("cell", "f = {:(a) a }; f(); nope; len()", &["E0304", "E0201", "E0304"]),
        ("cell", "f = {:(a) a }; set('f', { 1 }); f()", &[]),
        ("cell", "1 + 2 * 3; 1 + 2 - 3; 2 * 6 / 3; 1 - 2 * 3; x = 1 - y = 2 + 3", &[]),
        ("cell", "2 * 3 + 4; 8 / 2 / 2; 1 - 2 * 3 + 4", &["W0003", "W0003", "W0003"]),
        ("cell", "f = { x = 1; g = { h = { x }; h(); x = 2; x }; g() }", &[]),
        ("minijava", "class A { public static void main(String[] a) { int x = 1; } }", &["W0001"]),
        ("minijava", "class A { public static void main(String[] a) { int x = true; y = 1; } }", &["E0402", "E0201"]),
    ];
    for (language, source, expected) in cases {
        assert_eq!(codes(language, source), expected, "{source}");
    }
}

#[test]
fn check_warns_when_an_address_overflows_the_default_integer_type() {
    let warns = |source| ntlang(&["check", "-e", source]).err.contains("[W0005]");
    for source in [
        "match 1 { 0..0x80000000 => 1; _ => 0 }",
        "fn f(a) { a < 0xA0000000 }",
        "CLK = 168000000; fn f() { CLK * 20 / 1000 }",
        "BIT(31) / 2",
    ] {
        assert!(warns(source), "{source}");
    }
    assert!(!warns("MASK = BIT(31); fn f(a) { match a & MASK { -5..0, 0x80000000 => 1 } }"));
}
