//! Writes an inspection as JSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::outline::Row;
use super::{Content, Inspection};
use crate::diagnostics::words;

pub fn write(inspection: &Inspection, out: &mut dyn Write) -> io::Result<()> {
    if inspection.is_bare {
        return inspection.sections.iter().try_for_each(|(_, content)| {
            write_content(content, inspection, out)?;
            writeln!(out)
        });
    }
    write!(out, "{{\"file\":{}", words::json(&json!(inspection.file.name)))?;
    for (section, content) in &inspection.sections {
        if let Content::Value { output, .. } = content {
            write!(out, ",\"output\":{}", words::json(&json!(output)))?;
        }
        write!(out, ",\"{}\":", section.name())?;
        write_content(content, inspection, out)?;
    }
    writeln!(out, "}}")
}

fn write_content(content: &Content, inspection: &Inspection, out: &mut dyn Write) -> io::Result<()> {
    let value = match content {
        Content::Source => json!(inspection.file.text),
        Content::Value { value, .. } => json!(value),
        Content::Tree(rows, _) => return write_tree(rows, out),
        Content::Tokens(tokens) => Value::from_iter(tokens.iter().map(|token| {
            json!({ "kind": token.kind, "text": token.text, "line": token.position.line, "column": token.position.column })
        })),
    };
    out.write_all(words::json(&value).as_bytes())
}

/// Writes a tree. The nesting is written by hand, because serde would recurse as deep as the tree.
fn write_tree(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    for (index, row) in rows.iter().enumerate() {
        let mut node = json!({ "kind": row.kind, "detail": row.detail, "line": row.line });
        if let Some(visits) = &row.visits {
            let bindings = visits
                .environment
                .bindings
                .iter()
                .map(|binding| json!({ "name": binding.name, "value": binding.value }));
            node["visits"] = json!(visits.count);
            node["env"] = if visits.count > 0 { Value::from_iter(bindings) } else { Value::Null };
            node["value"] = json!(visits.value);
        }
        let fields = words::json(&node);
        write!(out, "{},\"children\":[", &fields[..fields.len() - 1])?;
        let next_depth = rows.get(index + 1).map(|next| next.depth);
        let closed = (row.depth + 1).saturating_sub(next_depth.unwrap_or(0));
        write!(out, "{}{}", "]}".repeat(closed), if closed > 0 && next_depth.is_some() { "," } else { "" })?;
    }
    Ok(())
}
