//! Source and data files in different encodings and with different line endings.

use crate::common::Folder;

/// A file name, a program that fails on its third line, and what it prints before that.
const PROGRAMS: [(&str, &str, &str); 4] = [
    ("a.ntl", "s = \"café\" # é\nprint(s)\nx = 1 / 0\n", "café\n"),
    ("a.cell", "s = \"café\";\nprint(s);\nx = 1 / 0;\n", "café\n"),
    ("a.let", "let café = 1\nin minus(café,\n nope)\n", ""),
    (
        "A.java",
        "class A { public static void main(String[] a) { // é\nSystem.out.println(\"café\");\nint x = 1 / 0; } }\n",
        "café\n",
    ),
];

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("UTF-8 mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("Windows-1252", text.chars().map(|character| character as u8).collect()),
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("no final newline", text.trim_end().into()),
    ]
}

#[test]
fn every_way_of_saving_a_file_gives_the_same_run() {
    for (file, text, output) in PROGRAMS {
        let run = |bytes: &[u8]| Folder::new().with(file, bytes).ntlang(&["--error-format", "short", file]);
        let clean = run(text.as_bytes());
        assert!(clean.out == output && clean.err.starts_with(&format!("{file}:3:")), "{clean:?}");
        for (variant, bytes) in variants(text) {
            assert_eq!(run(&bytes), clean, "{file} with {variant}");
        }
    }
}

/// Decodes `bytes` with `read_text`, and asserts that `read_line` and the script loader give the same text.
fn read_in_every_way(bytes: &[u8]) -> String {
    let folder = Folder::new().with("data", bytes);
    let text = folder.ntlang(&["-e", "write(read_text(\"data\"))"]).ok();
    let lines = "ntlang -e 'while true { line = read_line(); if line == none { break }; print(line) }'";
    for feed in ["cat data", "dd if=data bs=1 2>/dev/null", "ntlang inspect --show source data"] {
        assert_eq!(folder.shell(&format!("{feed} | {lines}")).ok().trim_end(), text.trim_end(), "{feed}");
    }
    text
}

#[test]
fn every_way_of_reading_a_file_decodes_it_alike() {
    let text = "año\n\nRüsé\n";
    for (variant, bytes) in variants(text) {
        assert_eq!(read_in_every_way(&bytes).trim_end(), text.trim_end(), "{variant}");
    }
    for text in ["éa\n", "日本語のテキスト\n二行目\n", "Привет\nĊ上😀\n"] {
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(read_in_every_way(&Vec::from_iter(text.encode_utf16().flat_map(unit))), text);
        }
    }
}

#[test]
fn an_invalid_byte_does_not_affect_its_neighbours() {
    let cases: [(&[u8], &str); 7] = [
        (b"R\xc3\xbcs\xc3\xa9 \x96\n", "Rüsé –\n"),
        (b"caf\xc3\xa9\n\xa3 5\n", "café\n£ 5\n"),
        (b"\xff \xe6\x97\xa5\xe6\x9c\xac \xcf\x80\n", "ÿ 日本 π\n"),
        (b"\x84gro\xdf\x93\n", "„groß“\n"),
        (b"\x84Wie\ngro\xdf\x93\n", "„Wie\ngroß“\n"),
        (b"\xab\xa0caf\xe9\xa0\xbb \x93IRM\xc3\x94\n", "«\u{a0}café\u{a0}» “IRMÃ”\n"),
        (b"end\r\n\x1a", "end\n"),
    ];
    for (bytes, text) in cases {
        assert_eq!(read_in_every_way(bytes), text);
    }
}

#[test]
fn an_empty_script_does_nothing() {
    for content in ["", "\n\n", "\u{feff}", "# only a comment"] {
        assert_eq!(Folder::new().with("a.ntl", content).ntlang(&["a.ntl"]).ok(), "");
    }
}

#[test]
fn a_binary_file_or_a_directory_is_named_as_such() {
    let folder = Folder::new().with("elf", b"\x7fELF\x02\x01\x01\0\0\0").with("png", b"\x89PNG\x01\x02");
    for file in ["elf", "png"] {
        assert!(folder.ntlang(&[file]).failed(2, "E0002").contains("binary file"));
    }
    assert!(folder.ntlang(&["."]).failed(2, "E0001").contains("is a directory"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let sources = [
        "x = \x1b[2J",
        "# \x1b[2J\x07\u{9b}\u{202e}\nnope",
        "\"\x1b[2J\u{9b}\" + 1",
        "fail(\"\x1b]0;title\x07\")",
        "[\"\x1b\": 1][\"\x1b\x1b\"]",
    ];
    let commands: [&[&str]; 7] = [
        &[],
        &["--error-format", "short"],
        &["--error-format", "json"],
        &["trace", "--expressions"],
        &["inspect", "--show", "source,tokens,pairs,ast,env"],
        &["inspect", "--format", "json"],
        &["inspect", "--format", "svg"],
    ];
    for (source, command) in sources.iter().flat_map(|source| commands.map(|command| (source, command))) {
        let run = Folder::new().with("a.ntl", source).ntlang(&[command, &["a.ntl"]].concat());
        let is_raw = |character: char| character.is_control() && character != '\n' || character == '\u{202e}';
        assert!(run.status == 1 && !run.err.contains(is_raw) && !run.out.contains(is_raw), "{command:?}: {run:?}");
    }
}
