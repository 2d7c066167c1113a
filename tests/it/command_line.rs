//! Options, streams and exit statuses.

use crate::common::{Folder, ntlang, piped};

#[test]
fn options_go_before_or_after_the_text() {
    assert_eq!(ntlang(&["-e", "2 + 3 * 4"]).ok(), "14\n");
    assert_eq!(ntlang(&["-e", "-8 >- 2"]).ok(), "-2\n");
    assert_eq!(ntlang(&["-b", "10", "-w", "4", "-e", "0b1000"]).ok(), "-8\n");
    assert_eq!(ntlang(&["-e", "-1", "-u", "--width", "16"]).ok(), "65535\n");
    assert_eq!(ntlang(&["-w", "64", "-b", "16", "-e", "1 << 40"]).ok(), "0x0000010000000000\n");
    assert_eq!(ntlang(&["--word", "64", "-e", "0xffffffff"]).ok(), "4294967295\n");
    assert_eq!(ntlang(&["-e", "2 + 3 * 4", "--left-to-right"]).ok(), "20\n");
}

#[test]
fn a_width_must_suit_the_integer_type_that_a_script_chooses() {
    assert_eq!(ntlang(&["-w", "72", "-b", "16", "-e", "word big; -1"]).ok(), "0xFFFFFFFFFFFFFFFFFF\n");
    ntlang(&["-w", "72", "-e", "-1"]).failed(2, "E0004");
    ntlang(&["-w", "16", "--word", "u8", "-e", "1"]).failed(2, "E0004");
}

#[test]
fn only_a_pipe_echoes_every_value() {
    let source = "1 + 1\nx = 5\nprint(x)\nx * 2\n_ + 1\n";
    assert_eq!(piped(&[], source).ok(), "2\n5\n10\n11\n");
    assert_eq!(piped(&["-"], "1 + 1\nprint(5)").ok(), "5\n");
    assert_eq!(ntlang(&["-e", "1; 2"]).ok(), "2\n");
    assert_eq!(ntlang(&["-e", "1; fn f() { }"]).ok(), "");
    assert_eq!(piped(&["--lang", "cell"], "x = 3; 'a'; print(x); { };").ok(), "3\n'a'\n3\nNone\n<function>\n");
    assert_eq!(piped(&["--lang", "let"], "minus(1,\n2)").ok(), "-1\n");
}

#[test]
fn arguments_after_the_file_belong_to_the_script() {
    let folder = Folder::new().with("a.ntl", "print(args()); print(10)");
    let run = folder.ntlang(&["-b", "16", "-w", "4", "a.ntl", "-b", "2", "check", "--help"]);
    assert_eq!(run.ok(), "[\"-b\", \"2\", \"check\", \"--help\"]\n0xA\n");
}

#[test]
fn the_extension_picks_the_language_in_any_case() {
    let folder = Folder::new().with("A.LET", "minus(3, 1)").with("b.Cell", "print(1 / 2); 9").with("c", "print(1 / 2)");
    assert_eq!(["A.LET", "b.Cell", "c"].map(|file| folder.ntlang(&[file]).ok()), ["2\n", "0.5\n", "0\n"]);
    assert_eq!(folder.ntlang(&["--lang", "cell", "c"]).ok(), "0.5\n");
}

#[test]
fn a_script_reads_its_input() {
    let script = "[read_line(), read_line(), read_line(), read_line()]";
    assert_eq!(piped(&["-e", script], "a\r\n\nlast").ok(), "[\"a\", \"\", \"last\", none]\n");
}

#[test]
fn a_runtime_error_keeps_earlier_output_and_a_syntax_error_runs_nothing() {
    let late = ntlang(&["-e", "print(1); nope"]);
    assert_eq!(late.out, "1\n");
    late.failed(1, "E0201");
    let early = piped(&[], "print(1)\n(");
    assert_eq!(early.out, "");
    early.failed(1, "E0102");
    let exited = ntlang(&["-e", "write(1); exit(7)"]);
    assert_eq!((exited.out.as_str(), exited.status), ("1", 7));
}

#[test]
fn a_usage_error_exits_with_two() {
    let calls: [&[&str]; 11] = [
        &["-e", "1", "grammar"],
        &["-e", "1", "trace", "examples/bases.ntl"],
        &["-b", "7", "-e", "1"],
        &["-w", "7", "-e", "1"],
        &["--word", "u65"],
        &["--nope"],
        &["-e"],
        &["check"],
        &["-w", "64", "--word", "32", "-e", "1"],
        &["explain", "E9999"],
        &["inspect", "--show", "value", "--format", "svg", "-e", "1"],
    ];
    for call in calls {
        let run = ntlang(call);
        assert!(run.status == 2 && run.out.is_empty() && !run.err.is_empty(), "{call:?}: {run:?}");
    }
}

#[test]
fn a_missing_file_gets_a_suggestion() {
    let folder = Folder::new().with("script.ntl", "");
    assert!(folder.ntlang(&["scirpt.ntl"]).failed(2, "E0001").contains("did you mean `script.ntl`?"));
    assert!(folder.ntlang(&["chekc", "script.ntl"]).failed(2, "E0001").contains("`ntlang check`"));
    assert!(folder.ntlang(&["1", "+", "2"]).failed(2, "E0001").contains("ntlang -e '1 + 2'"));
    assert!(folder.ntlang(&["1 + 2"]).failed(2, "E0001").contains("ntlang -e '1 + 2'"));
}

#[test]
fn check_goes_through_every_file_and_exits_with_the_worst() {
    let folder = Folder::new().with("ok.ntl", "print(1)").with("warn.cell", "1 - 2 - 3").with("bad.let", "x");
    assert_eq!(folder.ntlang(&["check", "ok.ntl"]).ok(), "");
    folder.ntlang(&["-e", "x = (", "check", "ok.ntl"]).failed(1, "E0102");
    folder.ntlang(&["check", "ok.ntl", "warn.cell"]).failed(0, "W0003");
    assert!(folder.ntlang(&["check", "bad.let", "warn.cell"]).failed(1, "E0201").contains("W0003"));
    assert!(folder.ntlang(&["check", "gone.ntl", "bad.let"]).failed(2, "E0001").contains("E0201"));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for command in ["-e 'while true { print(1) }'", "trace -e 'while true { x = 1 }'", "completions bash"] {
        let run = Folder::new().shell(&format!("set -o pipefail; ntlang {command} | head -n 1"));
        assert_eq!(run.ok().lines().count(), 1, "{command}");
    }
}

#[test]
fn bits_shows_every_base_under_a_ruler() {
    let expected = "signed    -91\nunsigned  165\nhex       0xA5\n          7    3  0\nbinary    1010 0101\n";
    assert_eq!(ntlang(&["--bits", "-w", "8", "-e", "0xA5"]).ok(), expected);
    assert!(
        ntlang(&["--bits", "-e", "1"]).ok().contains("31   27   23   19   15   11   7    3  0\nbinary    0000 0000")
    );
}

#[test]
fn help_has_examples_and_every_shell_has_completions() {
    assert!(ntlang(&["--help"]).ok().contains("Examples:"));
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(ntlang(&["completions", shell]).ok().contains("left-to-right"), "{shell}");
    }
    let completed = Folder::new().shell(
        "source <(ntlang completions bash); COMP_WORDS=(ntlang insp); COMP_CWORD=1; _ntlang ntlang insp ntlang; echo $COMPREPLY",
    );
    assert_eq!(completed.ok(), "inspect\n");
}
