//! Whatever writes a file keeps its bytes, its attributes and its access rights.
#![cfg(target_os = "linux")]

use std::fs;

use crate::common::Folder;

#[test]
fn writing_to_a_standard_stream_by_name_keeps_the_order() {
    let script = r#"ntlang -e 'print(1); write_text("/dev/stdout", "2\n"); print(3)' > out
        ntlang -e 'eprint(4); write_text("/dev/stderr", "5\n"); eprint(6)' 2>> out; cat out"#;
    assert_eq!(Folder::new().shell(script).ok(), "1\n2\n3\n4\n5\n6\n");
}

#[test]
fn help_that_cannot_be_written_is_an_error() {
    for call in ["--help", "--version", "check --help", "grammar", "explain E0101", "completions bash"] {
        Folder::new().shell(&format!("ntlang {call} > /dev/full")).failed(1, "E0003");
    }
}

/// An access control list, in Linux's format, that lets user 1234 write and the file's group do nothing.
fn access_list() -> Vec<u8> {
    let entries = [(1_u16, 6_u16, u32::MAX), (2, 6, 1234), (4, 0, u32::MAX), (0x10, 6, u32::MAX), (0x20, 0, u32::MAX)];
    let entry = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    2_u32.to_le_bytes().into_iter().chain(entries.into_iter().flat_map(entry)).collect()
}

#[test]
fn a_replaced_file_keeps_its_extended_attributes_and_access_list() {
    for call in [&["check", "--fix", "a.ntl"][..], &["-e", "write_text(\"a.ntl\", \"print(1)\\n\")"]] {
        let folder = Folder::new().with("a.ntl", "print(1\n");
        let path = folder.0.path().join("a.ntl");
        let mut attributes = vec![("user.note", b"mine".to_vec()), ("system.posix_acl_access", access_list())];
        // Not every file system has them.
        attributes.retain(|(name, value)| xattr::set(&path, name, value).is_ok());
        assert_eq!(folder.ntlang(call).status, 0);
        assert_eq!(fs::read(&path).unwrap(), b"print(1)\n");
        for (name, value) in attributes {
            assert_eq!(xattr::get(&path, name).unwrap(), Some(value), "{name}");
        }
    }
}

#[test]
fn a_patch_applies_to_any_bytes_and_line_ends() {
    let texts: [&[u8]; 5] = [
        b"# caf\xE9\nprint(1\n",
        b"x = 1\rprint(x\ny = 2\n",
        b"x = 1\r\nprint(x\r\n",
        b"\xEF\xBB\xBFprint(1",
        b"x = 1\rprint(x\r",
    ];
    for text in texts {
        let folder = Folder::new().with("a.ntl", text).with("b.ntl", text);
        let script = "ntlang check --diff a.ntl | patch -s --binary -p0 && ntlang check --fix b.ntl 2> /dev/null && cmp a.ntl b.ntl";
        assert_eq!(folder.shell(&format!("if command -v patch > /dev/null; then {script}; fi")).ok(), "");
    }
}

#[test]
fn text_with_a_stray_nul_is_binary_and_not_utf16() {
    let folder = Folder::new().with("a", "x = 1 # note\0\nprint(x)\n ");
    assert!(folder.ntlang(&["-e", "read_text(\"a\")"]).failed(1, "E0315").contains("binary file"));
}
