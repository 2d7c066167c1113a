//! The standard modules where they meet the system, and the tools in `examples/tools`.

use crate::common::{Folder, files, ntlang, piped, tool};

fn eval(folder: &Folder, program: &str) -> crate::common::Run {
    folder.ntlang(&["-e", program])
}

#[test]
fn walking_and_removing_do_not_follow_links() {
    let folder = Folder::new().with("kept/a.c", "").with("tree/b.c", "").with("tree/.git/c.c", "");
    folder.shell("ln -s ../kept tree/out; ln -s . tree/loop; ln -s kept door").ok();
    let found = eval(&folder, r#"[fs.walk("tree"), fs.glob("tree/**/*.c"), fs.glob("k*/"), fs.glob("no/*")]"#).ok();
    assert_eq!(found, "[[\"tree/.git/c.c\", \"tree/b.c\"], [\"tree/b.c\"], [\"kept\"], []]\n");
    let left = eval(&folder, r#"fs.remove_tree("tree"); fs.remove_tree("door/"); fs.walk(".")"#).ok();
    assert_eq!(left, "[\"./kept/a.c\"]\n");
    eval(&folder, r#"fs.remove_tree(".")"#).failed(1, "E0312");
}

#[test]
fn nothing_of_a_file_is_lost() {
    let folder = Folder::new().with("a", "text");
    eval(&folder, r#"fs.copy("a", ".")"#).failed(1, "E0316");
    eval(&folder, r#"fs.patch("a", 5, "!")"#).failed(1, "E0316");
    assert_eq!(eval(&folder, r#"fs.patch("a", 3, "as"); read_text("a")"#).ok(), "texas\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_name_that_is_not_utf8_is_an_error() {
    let error = Folder::new().shell(r#"touch $'caf\xe9'; ntlang -e 'fs.walk(".")'"#).failed(1, "E0315");
    assert!(error.contains(r"caf\xe9"), "{error}");
}

#[test]
fn no_files_denies_files_and_programs() {
    for program in ["fs.list(\".\")", "fs.temp_dir()", "process.run([\"true\"])", "read_lines(\"Cargo.toml\")"] {
        ntlang(&["--no-files", "-e", program]).failed(1, "E0317");
    }
}

#[test]
fn a_temporary_folder_is_removed_however_the_run_ends() {
    for ending in ["", "exit(3)", "1 / 0", r#"process.run(["sh", "-c", "sleep 0.2; kill $PPID; sleep 5"])"#] {
        let script = format!("TMPDIR=$PWD ntlang -e 'print(fs.is_dir(fs.temp_dir())); {ending}' 2>/dev/null; ls");
        assert_eq!(Folder::new().shell(&script).out, "true\n", "{ending}");
    }
}

#[test]
fn programs_get_large_input_and_keep_the_output_in_order() {
    let program = r#"write("a"); process.run(["printf", "%s", "$b *"], capture: false)
        len(process.run(["cat"], input: "x" * 5_000_000).out)"#;
    assert_eq!(ntlang(&["-e", program]).ok(), "a$b *5000000\n");
    let error = ntlang(&["-e", r#"process.run(["sh", "-c", "printf 'no %s' disk >&2; exit 3"])"#]).failed(1, "E0324");
    assert!(error.contains("status 3") && error.contains("no disk"), "{error}");
}

#[test]
fn a_timeout_kills_what_the_program_started() {
    // The pipe to `cat` stays open for as long as any descendant lives.
    let program = r#"process.run(["sh", "-c", "(sleep 20; echo alive) & wait"], timeout: 0.2, capture: false)"#;
    let run = Folder::new().shell(&format!("ntlang -e '{program}' | cat"));
    assert!(run.out.is_empty() && run.err.contains("[E0324]"), "{run:?}");
}

#[test]
fn output_and_decompression_count_against_the_memory_limit() {
    let folder = Folder::new();
    folder.shell("head -c 40000000 /dev/zero | gzip > bomb.gz").ok();
    for program in [r#"process.run(["yes"])"#, r#"codec.from_gzip(read_bytes("bomb.gz"))"#] {
        folder.ntlang(&["--max-memory", "10", "-e", program]).failed(1, "E0504");
    }
}

#[test]
fn gzip_and_checksums_agree_with_the_system() {
    let folder = Folder::new().with("data", Vec::from_iter((0..100_000_u64).map(|n| (n * n % 251) as u8)));
    let script = r#"ntlang -e 'write_bytes("-", codec.gzip(read_bytes("data")))' | gunzip | cmp - data &&
        gzip < data | ntlang -e 'print(codec.from_gzip(read_bytes("-")) == read_bytes("data"))' &&
        ntlang -e 'print(codec.base64(read_bytes("data")))' | base64 -d | cmp - data &&
        gzip < data | tail -c 8 | ntlang --word big -e 'get_le(read_bytes("-"), 0, 4) == hash.crc32(read_chunks("data", 999))'"#;
    assert_eq!(folder.shell(script).ok(), "true\ntrue\n");
}

#[test]
fn streams_read_standard_input() {
    assert_eq!(piped(&["-e", r#"read_line(); map(read_lines("-"), len)"#], "a\r\nbc\r\n\r\nd").ok(), "[2, 0, 1]\n");
    assert_eq!(piped(&["-e", r#"map(read_chunks("-", 2), len)"#], "abcde").ok(), "[2, 2, 1]\n");
}

#[test]
fn check_knows_the_members() {
    for (program, code) in [("fs.wlak(\".\")", "E0203"), ("json.parse()", "E0304"), ("re.find(r\"(\", \"\")", "E0323")]
    {
        ntlang(&["check", "-e", &format!("fn never() {{ {program} }}")]).failed(1, code);
    }
}

#[test]
fn every_tool_has_help_and_usage_errors() {
    for path in files("examples/tools", &["ntl"]) {
        let path = path.to_str().unwrap();
        assert!(ntlang(&[path, "--help"]).ok().contains("Usage: "));
        let wrong = ntlang(&[path, "--hlep"]);
        assert!(wrong.status == 2 && wrong.err.contains("similar argument exists: '--help'"), "{wrong:?}");
        assert_eq!(ntlang(&["check", path]).ok(), "");
    }
}

#[test]
fn the_tools_do_their_jobs() {
    let folder = Folder::new()
        .with("nm.txt", "0100 0020 T main\tsrc/main.c:3\n0200 0008 b count\tsrc/main.c:1\n0300 0004 D x\n U puts\n")
        .with("uart.json", r#"{"name": "u", "base": "0x80000000", "registers": [{"name": "cr", "offset": 4, "fields": {"m": [3, 1]}}]}"#)
        .with("src/e.h", "#define ERR_A 0x10\n  ERR_B = 16,\n")
        .with("v.csv", "rail;volts\r\na;1.5\r\nb;3\r\na;2.5\r\n");
    let run = |name, arguments| folder.shell(&format!("{} {arguments}", tool(name)));
    assert!(
        run("size_report", "nm.txt")
            .ok()
            .ends_with("32        0        8  src\n       0        4        0  (unknown)\n")
    );
    assert!(run("make_header", "uart.json").ok().ends_with("#define U_CR_M_MASK 0x0000000Eu\n"));
    assert!(run("summarise", "v.csv -c volts --by rail").ok().contains("2      1.500      2.000      2.500\n"));

    let codes = run("error_codes", "src");
    assert_eq!((codes.status, &*codes.out), (1, "value,name,place\n16,ERR_A,src/e.h:1\n16,ERR_B,src/e.h:2\n"));

    run("stamp", "add v.csv -a 128K").ok();
    assert_eq!(run("stamp", "verify v.img").ok(), "v.img: 31 bytes for 0x00020000, intact\n");
    eval(&folder, r#"fs.patch("v.img", 50, "?")"#).ok();
    assert_eq!(run("stamp", "verify v.img").status, 1);
}
