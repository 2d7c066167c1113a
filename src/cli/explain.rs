//! `ntlang explain`: the manual's page on error codes, as plain text.

use super::Failure;
use crate::diagnostics::{Code, words};

pub(super) fn text(id: Option<&str>) -> Result<String, Failure> {
    let Some(id) = id else {
        return Ok(Code::ALL
            .iter()
            .flat_map(|code| [code.explanation().lines().next().unwrap_or_default(), "\n"])
            .collect());
    };
    // Accept a pasted `error[E0305]`, and a bare `305`.
    let bare = id.rsplit('[').next().unwrap_or(id).trim_end_matches(']');
    let code = Code::from_id(bare).or_else(|| Code::from_id(&format!("E{bare:0>4}"))).ok_or_else(|| {
        Failure::usage(&format!("there is no error code {}", words::code(id)), "`ntlang explain` alone lists the codes")
    })?;
    Ok(plain(code.explanation()))
}

/// A section of the manual, with its examples indented in place of their fences, and its tables as lists.
pub(super) fn plain(section: &str) -> String {
    let mut in_example = false;
    let mut text = String::new();
    let mut lines = section.lines().peekable();
    while let Some(line) = lines.next() {
        if line.starts_with("```") {
            in_example = !in_example;
        } else if in_example {
            text += &format!("    {line}\n");
        } else if let Some(row) = line.strip_prefix("| ").and_then(|row| row.strip_suffix(" |")) {
            let is_heading = lines.next_if(|rule| rule.starts_with("| ---")).is_some();
            if !is_heading {
                text += &format!("  {}\n", row.replace(" | ", "\n      ").replace("\\|", "|"));
            }
        } else {
            text += &format!("{line}\n");
        }
    }
    text
}
