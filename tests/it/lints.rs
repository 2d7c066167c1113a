//! The warnings of `ntlang check`, on programs that deserve them and on ones that do not.

use serde_json::Value;

use crate::common::{ntlang, project, read};

/// Each line of `tests/lints.txt` is a program. If it deserves a warning, ` ⇒ ` and the code follow, and then the text
/// that the first fix writes, if there is one.
#[test]
fn each_program_gets_the_warnings_that_it_deserves() {
    let mut failures = Vec::new();
    for line in read(project("tests/lints.txt")).lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (source, expected) = line.split_once(" ⇒ ").unwrap_or((line, ""));
        let run = ntlang(&["check", "--error-format", "json", "-e", &source.replace('⏎', "\n")]);
        let describe = |json: &str| {
            let diagnostic: Value = serde_json::from_str(json).unwrap();
            let edits = diagnostic["fixes"][0]["edits"].as_array().into_iter().flatten();
            let words = [&diagnostic["code"]].into_iter().chain(edits.map(|edit| &edit["replacement"]));
            words.map(|word| word.as_str().unwrap()).collect::<Vec<_>>().join(" ").trim_end().replace('\n', "⏎")
        };
        let found = run.err.lines().map(describe).collect::<Vec<_>>().join("; ");
        failures.extend((found != expected).then(|| format!("{line}\n    gave {found}")));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
