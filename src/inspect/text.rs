//! Writes an inspection as plain text.

use std::io::{self, Write};

use super::outline::Row;
use super::{Content, Inspection, Section};
use crate::diagnostics::words;
use crate::languages::definition::Notation;

/// Indentation stops growing here, or a sum of many terms would print gigabytes of spaces.
const MAX_INDENT: usize = 250;

pub fn write(inspection: &Inspection, out: &mut dyn Write) -> io::Result<()> {
    let mut gap = "";
    let mut heading = |title: &str, out: &mut dyn Write| match inspection.is_bare {
        true => Ok(()),
        false => writeln!(out, "{}== {title} ==", std::mem::replace(&mut gap, "\n")),
    };
    for (section, content) in &inspection.sections {
        if let Content::Value { output, .. } = content
            && !output.is_empty()
        {
            heading("Output", out)?;
            write_lines(output, out)?;
        }
        heading(title(*section), out)?;
        match content {
            Content::Source => write_lines(&inspection.file.text, out)?,
            Content::Tokens(tokens) => {
                for token in tokens {
                    let position = format!("{}:{}", token.position.line, token.position.column);
                    writeln!(out, "{position:<7} {:<8} {}", token.kind, one_line(&token.text))?;
                }
            }
            Content::Tree(rows, Notation::Indented) => {
                rows.iter().try_for_each(|row| {
                    writeln!(out, "{}{}{}", indent(row.depth), one_line(&row.title()), note(row))
                })?;
            }
            Content::Tree(rows, Notation::Constructors(_)) => write_constructors(rows, out)?,
            Content::Value { value: Some(value), .. } => write_lines(value, out)?,
            Content::Value { value: None, .. } if inspection.is_bare => {}
            Content::Value { value: None, .. } => writeln!(out, "(the program stopped before its end)")?,
        }
    }
    Ok(())
}

fn title(section: Section) -> &'static str {
    match section {
        Section::Source => "Source",
        Section::Tokens => "Tokens",
        Section::Pairs => "Pairs",
        Section::Ast => "AST",
        Section::Value => "Value",
        Section::Env => "AST with environments",
    }
}

fn write_lines(text: &str, out: &mut dyn Write) -> io::Result<()> {
    text.lines().try_for_each(|line| writeln!(out, "{}", words::printable_lines(line)))
}

fn one_line(text: &str) -> String {
    words::printable(&text.replace('\n', "\\n"))
}

fn indent(depth: usize) -> String {
    "  ".repeat(depth.min(MAX_INDENT))
}

fn note(row: &Row) -> String {
    row.visits.as_ref().map_or(String::new(), |visits| format!("    {}", visits.lines(usize::MAX).join("  ")))
}

fn write_constructors(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    for (index, row) in rows.iter().enumerate() {
        writeln!(out, "{}{}({}", indent(row.depth), row.kind, note(row))?;
        let next_depth = rows.get(index + 1).map(|next| next.depth);
        let comma = |is_followed: bool| if is_followed { "," } else { "" };
        if let Some(detail) = row.shown_detail() {
            writeln!(out, "{}{detail}{}", indent(row.depth + 1), comma(next_depth > Some(row.depth)))?;
        }
        for depth in (next_depth.unwrap_or(0)..=row.depth).rev() {
            writeln!(out, "{}){}", indent(depth), comma(next_depth == Some(depth)))?;
        }
    }
    Ok(())
}
