//! The patch that `ntlang check --diff` prints.
//!
//! It is written here, because `similar`'s own writer replaces bytes that are not UTF-8, and ends a line at a lone CR.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, ChangeTag};

use crate::source;

const CONTEXT_LINES: usize = 3;
/// Finding the shortest patch takes quadratic time. After this long, a longer one will do.
const MAX_SEARCH: Duration = Duration::from_millis(150);

/// Writes a unified diff of the file's own bytes, so that `patch` can apply it. UTF-16 cannot be split into lines that
/// way, so it is decoded first.
pub fn write_patch(name: &[u8], old: &[u8], new: &[u8], out: &mut dyn Write) -> io::Result<()> {
    if old == new {
        return Ok(());
    }
    let [old, new] = [old, new].map(|bytes| {
        if bytes.contains(&0) {
            source::decode(bytes.to_vec()).unwrap_or_default().into_bytes()
        } else {
            bytes.to_vec()
        }
    });
    let [old, new] = [&old, &new].map(|bytes| Vec::from_iter(bytes.split_inclusive(|&byte| byte == b'\n')));
    for mark in ["--- ", "+++ "] {
        out.write_all(&[mark.as_bytes(), &header_name(name), b"\n"].concat())?;
    }
    let operations =
        similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(Instant::now() + MAX_SEARCH));
    for hunk in similar::group_diff_ops(operations, CONTEXT_LINES) {
        writeln!(out, "{}", UnifiedHunkHeader::new(&hunk))?;
        for change in hunk.iter().flat_map(|operation| operation.iter_changes(&old, &new)) {
            let mark = match change.tag() {
                ChangeTag::Equal => b" ",
                ChangeTag::Delete => b"-",
                ChangeTag::Insert => b"+",
            };
            let line = change.value();
            let ending: &[u8] = if line.ends_with(b"\n") { b"" } else { b"\n\\ No newline at end of file\n" };
            out.write_all(&[mark, line, ending].concat())?;
        }
    }
    Ok(())
}

/// A file's name as `patch` reads it: quoted if it has a control character, and ended by a tab if it has a space.
fn header_name(name: &[u8]) -> Vec<u8> {
    let needs_escape = |byte: &u8| byte.is_ascii_control() || b"\"\\".contains(byte);
    if name.iter().any(needs_escape) {
        let escaped = name
            .iter()
            .flat_map(|byte| if needs_escape(byte) { format!("\\{byte:03o}").into_bytes() } else { vec![*byte] });
        return [b'"'].into_iter().chain(escaped).chain([b'"']).collect();
    }
    [name, if name.contains(&b' ') { b"\t" } else { b"" }].concat()
}
