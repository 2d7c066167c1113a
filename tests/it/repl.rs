//! The REPL, through a pseudo-terminal.
#![cfg(unix)]

use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::common::{BINARY, Folder, project, read};

/// rustyline turns on bracketed paste each time that it starts to read a line.
const READY: &str = "\x1b[?2004h";

struct Terminal(PtySession);

impl Terminal {
    fn open(folder: &Folder, arguments: &[&str]) -> Self {
        Self::start(folder, BINARY, arguments)
    }

    fn shell(folder: &Folder, script: &str) -> Self {
        Self::start(folder, "bash", &["-c", &script.replace("ntlang", BINARY)])
    }

    fn start(folder: &Folder, program: &str, arguments: &[&str]) -> Self {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(&folder.0)
            .env("XDG_STATE_HOME", folder.0.path())
            .env("XDG_CONFIG_HOME", folder.0.path())
            .env("TERM", "xterm")
            .env_remove("NO_COLOR");
        Self(spawn_command(command, Some(60_000)).unwrap())
    }

    fn repl(folder: &Folder, arguments: &[&str]) -> Self {
        let mut terminal = Self::open(folder, &[&["--color", "never"], arguments].concat());
        terminal.wait(READY);
        terminal
    }

    /// Waits for `text`, and returns everything that appeared before it.
    #[track_caller]
    fn wait(&mut self, text: &str) -> String {
        // rexpect turns each byte into a `char`, so the bytes are decoded again.
        String::from_utf8_lossy(&self.0.exp_string(text).unwrap().chars().map(|byte| byte as u8).collect::<Vec<_>>())
            .into()
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Types a line, and returns what is printed before the next prompt.
    #[track_caller]
    fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.wait("\x1b[?2004l");
        self.wait(READY).replace('\r', "").trim().to_owned()
    }

    fn leave(mut self) {
        self.press("\x04");
        self.0.exp_eof().unwrap();
        assert!(format!("{:?}", self.0.process().wait().unwrap()).ends_with(", 0)"));
    }
}

#[test]
fn definitions_survive_errors_and_diagnostics_point_into_earlier_entries() {
    let folder = Folder::new();
    let mut repl = Terminal::repl(&folder, &[]);
    assert_eq!(repl.enter("6 * 7"), "42");
    assert_eq!(repl.enter("_ + 1"), "43");
    assert_eq!(repl.enter("fn inverse(x) { 100 / x }"), "");
    let diagnostic = repl.enter("kept = 5; inverse(0)");
    assert!(diagnostic.contains("[<entry 3>:1:23]") && diagnostic.contains("called at <entry 4>:1:11"), "{diagnostic}");
    assert!(repl.enter("1 1").contains("E0101"));
    assert_eq!(repl.enter("inverse(kept)"), "20");
    repl.leave();
}

#[test]
fn unfinished_input_gets_a_continuation_prompt() {
    let folder = Folder::new();
    let mut repl = Terminal::repl(&folder, &[]);
    repl.enter("fn twice(x) {");
    repl.wait("    ... ");
    repl.enter("x *");
    repl.enter("2 }");
    assert_eq!(repl.enter("twice(4)"), "8");
    repl.enter("[1,");
    repl.press("\x03");
    repl.wait(READY);
    assert_eq!(repl.enter("3"), "3");
    repl.leave();
}

#[test]
fn control_c_stops_a_loop_and_keeps_the_state() {
    let folder = Folder::new();
    let mut repl = Terminal::repl(&folder, &[]);
    repl.press("n = 1; print(\"go\" + \"ing\"); while true { n = 2 }\r");
    repl.wait("going");
    repl.press("\x03");
    assert!(repl.wait(READY).contains("interrupted"));
    assert_eq!(repl.enter("n > 0"), "true");
    repl.leave();
}

#[test]
fn lines_are_edited_completed_and_remembered() {
    let folder = Folder::new();
    let mut repl = Terminal::repl(&folder, &[]);
    assert_eq!(repl.enter("2 + 3\x0110"), "105");
    assert_eq!(repl.enter("popc\t(7)"), "3");
    repl.enter("fn Box(contents) { this }; outer = Box(Box(9))");
    assert_eq!(repl.enter("out\t.con\t.c\t"), "9");
    assert_eq!(repl.enter("1234 + 1"), "1235");
    repl.leave();
    let mut again = Terminal::repl(&folder, &[]);
    assert_eq!(again.enter("\x1b[A"), "1235");
    again.leave();
}

#[test]
fn a_released_history_opens_whole_and_is_added_to() {
    let stored = read(project("tests/stored/history-1"));
    let folder = Folder::new().with("ntlang/ntlang.history", &stored);
    let mut repl = Terminal::repl(&folder, &[]);
    // Each rerun entry is appended to the history, so the next one is two steps further back.
    for (index, result) in ["2", "base 16", "año\t\\n€", "", "0x0000000F"].into_iter().enumerate() {
        assert_eq!(repl.enter(&"\x10".repeat((2 * index).max(1))), result);
    }
    assert_eq!(repl.enter("twice(4)"), "0x00000008");
    repl.leave();
    let saved = read(folder.0.path().join("ntlang/ntlang.history"));
    assert!(saved.starts_with(&stored) && saved.ends_with("twice(4)\n"), "{saved}");
}

#[test]
fn control_c_stops_a_long_built_in_or_a_wait() {
    let folder = Folder::new();
    folder.shell("mkfifo pipe").ok();
    let mut repl = Terminal::repl(&folder, &[]);
    repl.enter("x = map(0..200000, fn(n) { n * 7919 % 1000 })");
    for work in ["while true { sort(x + []) }", "read_text(\"pipe\")", "filter(0..2000000000, fn(n) { x != x })"] {
        repl.press(&format!("print(\"go\" + \"ing\"); {work}\r"));
        repl.wait("going");
        repl.press("\x03");
        assert!(repl.wait(READY).contains("interrupted"), "{work}");
    }
    repl.enter("write(\"name? \"); read_line()");
    repl.wait("name? ");
    repl.press("\x03");
    assert!(repl.wait(READY).contains("interrupted"));
    assert_eq!(repl.enter("len(x)"), "200000");
    repl.leave();
}

#[test]
fn all_that_is_typed_ahead_or_pasted_runs() {
    let folder = Folder::new();
    let mut repl = Terminal::repl(&folder, &[]);
    repl.press("a = 20\rb = int(read_line())\r22\ra + b\r");
    repl.wait("42\r\n");
    repl.wait(READY);
    let lines = ":base 16\rv = 255\r1 / 0\r:width 8\rif v < 0 {\r1\r}\relse { v }\rread_line()\rhello\r:bits v\r";
    let shown = repl.enter(&format!("\x1b[200~{lines}\x1b[201~"));
    assert!(
        ["base 16\n", "E0305", "width 8\n0xFF\nhello\nsigned    -1"].iter().all(|part| shown.contains(part)),
        "{shown}"
    );
    repl.leave();
}

#[test]
fn an_invalid_byte_loses_only_its_entry() {
    let folder = Folder::new().with("ntlang/ntlang.history", b"#V2\n1 + 1\nbad \xff\n2 + 2");
    let mut repl = Terminal::repl(&folder, &[]);
    assert_eq!(repl.enter("\x10\x10"), "2");
    repl.leave();
    assert_eq!(read(folder.0.path().join("ntlang/ntlang.history")), "#V2\n1 + 1\n2 + 2\n1 + 1\n");
    let mut typed = Terminal::repl(&folder, &[]);
    std::io::Write::write_all(&mut typed.0.process().get_file_handle().unwrap(), b"1 + \xff\r").unwrap();
    typed.wait("not UTF-8");
}

#[test]
fn a_full_history_drops_its_oldest_entry() {
    let entries = |range: std::ops::Range<u32>| format!("#V2\n{}", range.map(|n| format!("{n}\n")).collect::<String>());
    let folder = Folder::new().with("ntlang/ntlang.history", entries(0..1000));
    let mut repl = Terminal::repl(&folder, &[]);
    repl.enter("1000");
    repl.leave();
    assert_eq!(read(folder.0.path().join("ntlang/ntlang.history")), entries(1..1001));
}

#[test]
fn redirected_output_has_only_the_results() {
    let folder = Folder::new();
    let mut repl = Terminal::shell(&folder, "ntlang > out");
    repl.wait(READY);
    repl.enter("6 * 7");
    repl.leave();
    assert_eq!(read(folder.0.path().join("out")), "42\n");
}

#[test]
fn a_terminal_gets_colour_notes_and_diagnostics_that_fit() {
    let wide = format!("x = [{}] + nope + [{}]", "1, ".repeat(20), "2, ".repeat(20));
    let folder = Folder::new().with("wide.ntl", wide).with("a.let", "1").with("my.pest", "");
    let shown = |script| Terminal::shell(&folder, script).0.exp_eof().unwrap();
    assert!(shown("ntlang --help").contains('\x1b') && !shown("ntlang --color never --help").contains('\x1b'));
    assert!(shown("ntlang --grammar my.pest a.let").contains("`--grammar` is ignored"));
    let diagnostic = Terminal::shell(&folder, "stty cols 60 rows 20; ntlang --color never wide.ntl").wait("help:");
    assert!(
        diagnostic.contains("+ nope +") && diagnostic.lines().all(|line| line.trim_end().chars().count() <= 60),
        "{diagnostic}"
    );
}

#[test]
fn overflow_of_the_default_integer_type_gets_a_note_on_a_terminal() {
    let folder = Folder::new();
    let recorded = [
        ("'1 << 40'", "1099511627776"),
        ("'1000000 * 1000000'", "1000000000000"),
        ("'168000000 * 20 / 1000'", "is 3360000,"),
        ("3000000000", "is 3000000000"),
        ("'2400000000 / 1e6'", "2400.0"),
        ("'0xC0000000 > 0x1000'", "is true"),
        ("'0xC0000000 / 4096'", "786432"),
        ("'4000000000 / 2' -u", "2000000000"),
        ("'x = 0xC0000000; y = 16; print(x / y)'", "201326592"),
        ("'rotl(0x81, 1)' -w 8", "--word u8"),
        ("'0x90 >- 2' -w 8", "--word i8"),
    ];
    let quiet = [
        "'2 + 3 * 4'",
        "'-8 >- 2'",
        "'~0 >> 4'",
        "'1 << 31' -b 16",
        "'0xDEADBEEF & 0xFFFF'",
        "'0xFE + 3' -w 8",
        "'rotl(1, 1)' -w 8",
        "'1 << 40' --word 32",
        "'word i32; 1 << 40'",
        "'for i in 40..41 { print(1 << i) }'",
        "'if false { 1 << 40 }'",
        "'1 << 40' 2>&1 | cat",
    ];
    let shown = |call| Terminal::shell(&folder, &format!("ntlang --color never -e {call}")).0.exp_eof().unwrap();
    for (call, words) in recorded {
        let shown = shown(call);
        assert!(shown.matches("note[W0005]").count() == 1 && shown.contains(words), "{shown}");
    }
    for call in quiet {
        assert!(!shown(call).contains("W0005"), "{call}");
    }
}

#[test]
fn changing_the_integer_type_converts_existing_values() {
    let folder = Folder::new();
    let mut repl = Terminal::repl(&folder, &[]);
    repl.enter("x = 0xC0000000; xs = [300, [\"k\": -1], 255..257]; clash = [1: 1, 257: 2]");
    assert!(repl.enter("x / 2").contains("is 1610612736"));
    repl.enter("fn Box(n) { fn next() { n += 1 + 1 << 6 }; this }; box = Box(200)");
    repl.enter("fn wide() { 1000 }");
    let changed = repl.enter(":word u8");
    assert!(changed.contains("no longer defined: `clash` and `wide`") && changed.ends_with("word u8"), "{changed}");
    assert_eq!(repl.enter("[x, xs, box.next(), Box(1).next()]"), "[0, [44, [\"k\": 255], 255..1], 72, 129]");
    assert_eq!(repl.enter("word big"), "");
    assert_eq!(repl.enter("[box.next(), box.next(), 1 << 64]"), "[200, 328, 18446744073709551616]");
    repl.leave();
}

#[test]
fn the_view_of_bits_is_fuller_on_a_terminal_and_folds() {
    let folder = Folder::new();
    let shown = |columns, call| {
        let script = format!("stty cols {columns} rows 20; ntlang --bits {call}");
        Terminal::shell(&folder, &script).0.exp_eof().unwrap().replace('\r', "")
    };
    insta::assert_snapshot!(
        [shown(80, "-e 0x41424344"), shown(60, "--word u64 -e 6M"), shown(80, "--word u10 -e 5")].join("\n")
    );
    let mut repl = Terminal::repl(&folder, &[]);
    assert_eq!(repl.enter(":bits"), "bits on");
    assert!(repl.enter("8").contains("octal     0o00000000010"));
    assert_eq!((repl.enter(":bits"), repl.enter("8")), ("bits off".into(), "8".into()));
}

#[test]
fn typing_is_coloured() {
    let folder = Folder::new();
    let mut repl = Terminal::open(&folder, &[]);
    repl.wait(READY);
    repl.press("if 12");
    repl.wait("\x1b[35mif\x1b[0m \x1b[36m12\x1b[0m");
}

#[test]
fn colon_commands() {
    let folder = Folder::new().with("lib.ntl", "mask = 0xF0").with("my dir/lib.ntl", "print(1)");
    let mut repl = Terminal::repl(&folder, &[]);
    assert!(repl.enter(":help").contains(":load FILE"));
    assert_eq!(repl.enter(":help rotl"), "rotl(x, n, width?): rotates left by n bits");
    assert_eq!(repl.enter(":load lib.ntl"), "");
    assert_eq!(repl.enter(":load my\t\t"), "1");
    assert_eq!(repl.enter(":env"), "mask = 240");
    assert_eq!((repl.enter(":base 16"), repl.enter(":width 8")), ("base 16".into(), "width 8".into()));
    assert_eq!(repl.enter("mask"), "0xF0");
    assert!(repl.enter(":bits mask").ends_with("7    3  0\nbinary    1111 0000"));
    assert_eq!(repl.enter(":ast -exit()"), "Program\n  Unary -\n    Call\n      Variable exit");
    for (wrong, code) in [
        (":base 3", "E0004"),
        (":width 64", "E0004"),
        (":lod x", "`:load`"),
        (":load nope", "E0001"),
        (":ast", "EXPR"),
        (":word u3", "`big`"),
    ] {
        assert!(repl.enter(wrong).contains(code), "{wrong}");
    }
    repl.leave();
}

#[test]
fn cell_let_and_an_edited_grammar() {
    let folder = Folder::new().with("my.pest", crate::grammar::extended("rotate"));
    let mut cell = Terminal::repl(&folder, &["--lang", "cell"]);
    cell.enter("s = 'two");
    assert_eq!(cell.enter("lines';"), "'two\nlines'");
    assert_eq!(cell.enter("len(s)"), "9");
    cell.leave();
    let mut lets = Terminal::repl(&folder, &["--lang", "let"]);
    lets.enter("let x = 3");
    assert_eq!(lets.enter("in minus(x, 5)"), "-2");
    lets.leave();
    let mut edited = Terminal::repl(&folder, &["--grammar", "my.pest"]);
    assert_eq!(edited.enter("1 <<< 4"), "16");
    edited.leave();
}

#[test]
fn inspect_asks_for_a_file() {
    let folder = Folder::new().with("a.let", "minus(50, 8)");
    let mut terminal = Terminal::open(&folder, &["inspect"]);
    terminal.wait("File name: ");
    terminal.press("a.let\r");
    assert!(terminal.0.exp_eof().unwrap().contains("== Value ==\r\n42"));
}

#[test]
fn the_start_up_file_runs_first_and_a_flag_overrides_it() {
    let folder = Folder::new().with("ntlang/init.ntl", "word big\nONES = -1");
    for (flags, answer) in [(&[][..], "-1"), (&["--word", "u8"], "255"), (&["--no-init"], "E0201")] {
        let mut repl = Terminal::repl(&folder, flags);
        assert!(repl.enter("ONES").contains(answer));
        repl.leave();
    }
    folder.shell("echo ONES | XDG_CONFIG_HOME=$PWD ntlang -i").failed(1, "E0201");
}

#[test]
fn changing_the_integer_type_lists_altered_variables_and_applies_to_modules() {
    let folder = Folder::new().with("m.ntl", "fn top() { 1 << 31 }; TOP = top()");
    let mut repl = Terminal::repl(&folder, &[]);
    repl.enter("import \"m.ntl\"; base = 0xE0000000; small = -1");
    assert!(
        repl.enter("word big").ends_with("meant to be: `base`\nworked out in the old word, until imported again: `m`")
    );
    assert_eq!(repl.enter("m.top()"), "2147483648");
    assert_eq!(repl.enter("import \"m.ntl\"; m.TOP"), "2147483648");
    repl.leave();
}
