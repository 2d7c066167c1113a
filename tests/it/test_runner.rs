//! `ntlang test`.

use crate::common::{Folder, ntlang, project, read};

const SCRIPT: &str = r#"import "lib.ntl"
fn twice(n) { 2 * n }
test "small numbers" { total = twice(2); assert(total == 4) }
test "a wrong answer" { assert(twice(2) == 5) }
test "leaving" { exit(0) }
test "after a failure" { assert(!is_main()) }
if is_main() { print("main") }
"#;

fn folder() -> Folder {
    Folder::new().with("a.ntl", SCRIPT).with("lib.ntl", "test \"in a module\" { }")
}

#[test]
fn an_ordinary_run_skips_the_tests() {
    assert_eq!(folder().ntlang(&["a.ntl"]).ok(), "main\n");
    assert_eq!(ntlang(&["-e", "test = 2; fn f(test) { test }; f(test)"]).ok(), "2\n");
    ntlang(&["-e", "if true { test \"a\" { } }"]).failed_saying(1, "top level");
}

#[test]
fn every_test_runs_and_each_failure_is_shown() {
    let run = folder().shell("ntlang test 2>&1");
    assert_eq!(run.status, 1);
    insta::assert_snapshot!(run.out);
}

#[test]
fn a_filter_chooses_tests_by_name() {
    assert_eq!(
        folder().ntlang(&["test", "a.ntl", "--filter", "small"]).ok(),
        "ok    a.ntl: small numbers\n1 passed, 0 failed\n"
    );
}

#[test]
fn programs_in_any_language_are_compared_with_their_output() {
    let folder = Folder::new()
        .with("lox.pest", read(project("examples/languages/lox.pest")))
        .with("right.lox", "print 1;")
        .with("right.out", "1\r\n")
        .with("right.txt", "no program")
        .with("echo.ntl", "print(read_line())")
        .with("echo.in", "typed\n")
        .with("echo.out", "typed\n")
        .with("wrong.let", "minus(3, 1)")
        .with("wrong.out", "1\n");
    let run = folder.ntlang(&["test"]);
    assert_eq!(run.status, 1);
    insta::assert_snapshot!(run.out);
    let graded = Folder::new()
        .with("leaves.ntl", "print(5); exit(3)")
        .with("leaves.out", "5\n")
        .with("missing.in", "")
        .with("missing.out", "")
        .with("plain.ntl", "print(5); exit(0)")
        .with("plain.out", "5");
    let report = "FAIL  leaves.ntl (it called `exit(3)`)\nFAIL  missing.in (there is no program of this name beside it)\nok    plain.ntl\n";
    assert_eq!(graded.ntlang(&["test"]).out, format!("{report}1 passed, 2 failed\n"));
    let endless = Folder::new().with("a.ntl", "while true { print(1) }").with("a.out", "1\n").ntlang(&["test"]);
    assert!(endless.out.ends_with("(more differences follow)\n0 passed, 1 failed\n"));
}
