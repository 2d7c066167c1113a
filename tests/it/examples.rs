//! Every program in `examples/` prints what its `.out` file says.

use std::process::Command;

use crate::common::{BINARY, Folder, finish, ntlang, plain_examples, project, read, suggested_arguments};

#[test]
fn examples_print_what_is_expected() {
    for path in plain_examples() {
        let run = finish(
            Command::new(BINARY).arg(&path).args(suggested_arguments(&path)).current_dir(project("examples")),
            b"",
        );
        assert_eq!(run.ok(), read(path.with_extension("out")), "{}", path.display());
    }
}

#[test]
fn check_is_silent_on_the_examples() {
    for path in plain_examples() {
        assert_eq!(ntlang(&["check", path.to_str().unwrap()]).ok(), "");
    }
}

#[test]
fn sha256_agrees_with_sha256sum_around_the_block_boundaries() {
    let lengths = [0, 1, 55, 56, 63, 64, 65, 119, 120, 5000];
    let bytes = |length: usize| (0..length).map(|index| (index * index * 31 + length) as u8).collect::<Vec<_>>();
    let folder =
        lengths.iter().fold(Folder::new(), |folder, &length| folder.with(&format!("{length}.bin"), bytes(length)));
    let ours = folder.shell(&format!("ntlang '{}' *.bin", project("examples/sha256.ntl").display())).ok();
    assert_eq!(ours.lines().count(), lengths.len());
    assert_eq!(
        ours,
        folder.shell("if command -v sha256sum >/dev/null; then sha256sum *.bin; else shasum -a 256 *.bin; fi").ok()
    );
}
