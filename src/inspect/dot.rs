//! Writes a tree in Graphviz's DOT format.

use std::io::{self, Write};

use super::outline::{self, Row};

pub fn write(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph tree {{\n  ordering=out;\n  node [shape=box, fontname=\"monospace\"];")?;
    for (index, (row, parent)) in rows.iter().zip(outline::parents(rows)).enumerate() {
        let lines: Vec<String> = row.box_lines().iter().map(|line| escape(line)).collect();
        let style = if row.never_ran() { ", style=dashed" } else { "" };
        writeln!(out, "  n{index} [label=\"{}\"{style}];", lines.join("\\n"))?;
        if let Some(parent) = parent {
            writeln!(out, "  n{parent} -> n{index};")?;
        }
    }
    writeln!(out, "}}")
}

/// Escapes a label. Graphviz interprets HTML entities even in a plain label.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
