//! Modules, files, and the calculator as a co-process.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::common::{BINARY, Folder, piped};

const COUNTER: &str =
    "print(\"loading\")\ncount = 0\nfn bump(by) { count += by }\nfn Box(v) { this }\nfn peek() { secret }";

#[test]
fn a_module_runs_once_and_keeps_its_own_globals() {
    let main = "import \"lib/counter.ntl\"\nimport \"lib/user.ntl\" as u\ncount = 50; len = 0; secret = 1\n\
        counter.bump(1); u.twice(); counter.count += 10\nprint([counter.count, count, counter.Box(7).v, u.counter == counter])\n\
        print(try { counter.peek() } catch e { \"{e.file}:{e.line} {e.message}\" })";
    let folder = Folder::new()
        .with("app/main.ntl", main)
        .with("app/lib/counter.ntl", COUNTER)
        .with("app/lib/user.ntl", "import \"../lib/counter.ntl\"\nfn twice() { counter.bump(len(\"ab\")) }");
    assert_eq!(
        folder.ntlang(&["app/main.ntl"]).ok(),
        "loading\n[13, 50, 7, true]\napp/lib/counter.ntl:5 undefined variable: secret\n"
    );
    assert!(folder.shell("ln -s app/main.ntl link; ntlang link").ok().starts_with("loading\n[13"));
}

#[test]
fn a_module_may_define_a_built_in_name() {
    let folder = Folder::new().with("m.ntl", "PI = 3.141592653589793; fn sum(x) { len(x) }");
    assert_eq!(folder.ntlang(&["-e", "import \"m.ntl\"; [m.PI == PI, m.sum([5]), sum([5])]"]).ok(), "[true, 1, 5]\n");
    folder.ntlang(&["-e", "import \"m.ntl\"; m.len"]).failed(1, "E0203");
}

#[test]
fn a_broken_import_shows_its_chain_and_nothing_runs() {
    let folder = Folder::new().with("main.ntl", "print(1)\nimport \"a.ntl\"").with("a.ntl", "import \"b.ntl\"");
    let diagnostic = |content: &str, code| {
        let run = folder.shell(&format!("{content}; ntlang main.ntl"));
        assert_eq!(run.out, "");
        let diagnostic = run.failed(1, code);
        assert!(diagnostic.contains("in a.ntl, imported at main.ntl:2:8"), "{diagnostic}");
        diagnostic
    };
    assert!(diagnostic("true", "E0117").contains("cannot read `b.ntl`"));
    assert!(diagnostic("echo 'import \"main.ntl\"' > b.ntl", "E0117").contains("main.ntl → a.ntl → b.ntl → main.ntl"));
    assert!(diagnostic("echo '1 +' > b.ntl", "E0101").contains("[b.ntl:1:"));
    diagnostic("echo 'word u8' > b.ntl", "E0114");
    assert!(folder.shell("echo 'n = 1' > c.ntl; ntlang -e 'import \"c.ntl\"; n'").err.contains("`c.n`"));
    folder.ntlang(&["-e", "if true { import \"a.ntl\" }"]).failed(1, "E0117");
    assert!(folder.ntlang(&["-e", "import \"a-b.ntl\""]).failed(1, "E0117").contains("as name"));
}

#[test]
fn check_and_trace_follow_imports() {
    let folder = Folder::new().with("m.ntl", "fn one(a) {\n var unused = a }\nx = 1");
    let found = folder.ntlang(&["check", "--error-format", "short", "-e", "import \"m.ntl\"; m.one(); m.onr; m.x"]).err;
    let codes: Vec<_> = found.lines().map(|line| &line[line.find('[').unwrap()..][1..6]).collect();
    assert_eq!(codes, ["E0304", "E0203", "W0001"]);
    let trace = folder.ntlang(&["trace", "-e", "import \"m.ntl\"\ny = m.x"]).ok();
    assert!(
        trace.contains("── m.ntl\n   3 │ x = 1") && trace.contains("── <expression>\n     │ ⇒ m = m(x: 1)"),
        "{trace}"
    );
}

#[test]
fn files_are_written_through_links_and_keep_their_permissions() {
    let script = r#"printf old > real; chmod 640 real; ln -s real link
        ntlang -e 'write_text("link", "é"); append_bytes("link", [0, 255]); append_text("new", "x"); read_bytes("real", 1, 9)'
        ls -l real link | cut -c1-10 | tail -1; test -L link && cat new
        printf 'a\r\n\377' | ntlang -e 'write_bytes("-", read_bytes("-", 1))' | od -An -tx1 | tr -d ' '"#;
    assert_eq!(Folder::new().shell(script).ok(), "[169, 0, 255]\n-rw-r-----\nx0d0aff\n");
}

#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    let folder = Folder::new().with("out", "old");
    folder.ntlang(&["-e", "write_bytes(\"out\", [1, 256])"]).failed(1, "E0312");
    folder.shell("trap '' XFSZ; ulimit -f 1; ntlang -e 'write_bytes(\"out\", repeat(0, 1M))'").failed(1, "E0316");
    assert_eq!(folder.shell("cat out; ls -A").ok(), "oldout\n");
}

#[test]
fn no_files_denies_every_kind_of_file_access() {
    let folder = Folder::new().with("m.ntl", "");
    let calls = ["read_text", "read_bytes", "exists", "file_size", "env"].map(|name| format!("{name}(\"m.ntl\")"));
    let others = ["write_text(\"m.ntl\", \"\")", "append_bytes(\"m.ntl\", [])", "import \"m.ntl\""];
    for source in calls.iter().map(String::as_str).chain(others) {
        folder.ntlang(&["--no-files", "-e", source]).failed(1, "E0317");
    }
    assert_eq!(piped(&["--no-files", "-e", "read_text(\"-\")"], "input").ok(), "input\n");
}

#[test]
fn as_a_co_process_it_answers_at_once_and_goes_on_after_an_error() {
    let mut command = Command::new(BINARY);
    let mut child =
        command.arg("-i").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let (mut questions, mut answers) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (question, answer) in
        [("6 * 7", "42"), ("1 / 0\nfn f(x) {\nx + _\n}\nf(1)", "43"), ("read_line()\nhello", "hello")]
    {
        writeln!(questions, "{question}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    drop(questions);
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!(piped(&["-i"], "x = try {\n1 / 0\n}\ncatch e {\n5 }\nmatch (x) {\n5 => 6\n}").ok(), "6\n");
    piped(&["-i", "--no-files"], ":load README.md").failed(1, "E0317");
    assert_eq!(piped(&["-i"], "1\r\n2").ok(), "1\n2\n");
}

#[test]
fn is_main_goes_by_the_file_that_asks() {
    let folder = Folder::new().with("m.ntl", "print(is_main()); fn ask() { is_main() }");
    assert_eq!(folder.ntlang(&["-e", "import \"m.ntl\"; [m.ask(), is_main()]"]).ok(), "false\n[false, true]\n");
}
