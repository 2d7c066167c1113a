//! Hover: describes the definition, built-in or constant integer under the pointer. No user code runs.

use dashu_int::IBig;
use gen_lsp_types::{Hover, HoverParams, MarkupContent, MarkupKind};

use super::analysis::Analysis;
use super::workspace::Workspace;
use super::{RequestResult, positions};
use crate::diagnostics::words;
use crate::index::Role;
use crate::runtime::{IntFormat, Presentation, bits_table};
use crate::source::Span;

const COLUMNS: usize = 60;
const MAX_HEADING_LEN: usize = 200;

enum Part {
    Code(String),
    Prose(String),
}

pub fn hover(workspace: &mut Workspace, params: HoverParams) -> RequestResult<Option<Hover>> {
    let at = params.text_document_position_params;
    let Some(analysis) = workspace.analysis(&at.text_document.uri) else { return Ok(None) };
    Ok(describe(&analysis, positions::span_at(&analysis.file, at.position)).map(|(span, parts)| {
        let kind = workspace.client.hover_format();
        let write = |part| if kind == MarkupKind::Markdown { markdown(part) } else { plain_text(part) };
        let value = parts.into_iter().map(write).collect::<Vec<_>>().join("\n\n");
        Hover { contents: MarkupContent { kind, value }.into(), range: Some(positions::range(&analysis.file, span)) }
    }))
}

fn describe(analysis: &Analysis, cursor: Span) -> Option<(Span, Vec<Part>)> {
    let bases = |value: &IBig| {
        Part::Code(bits_table(value, IntFormat::PLAIN, analysis.word, Presentation::Fully { columns: COLUMNS }))
    };
    if let Some((mention, _, entity)) = analysis.entity_at(cursor) {
        let heading = Part::Code(words::shorten(&entity.heading, MAX_HEADING_LEN).into_owned());
        let comment = analysis.comment_above(entity).filter(|_| entity.role != Role::Parameter).map(Part::Prose);
        return Some((
            mention,
            [Some(heading), comment, entity.value.as_ref().map(bases)].into_iter().flatten().collect(),
        ));
    }
    if let Some((mention, _, rule)) = analysis.overlay_rule_at(cursor) {
        let comment = analysis.comment_above(&rule).map(Part::Code);
        return Some((mention, comment.into_iter().chain([Part::Code(rule.heading)]).collect()));
    }
    if let Some((mention, definition, _)) = analysis.built_in_rule_at(cursor) {
        return Some((mention, vec![Part::Code(definition.to_owned()), Part::Prose("a built-in rule".to_owned())]));
    }
    let name = analysis.identifier_at(cursor, false);
    if let Some(module) = analysis.module_named(analysis.sources().text(name))
        && analysis.identifier_at(cursor, true).start == name.start
    {
        return Some((name, vec![Part::Code(format!("module {}", module.name)), Part::Prose(module.doc.to_owned())]));
    }
    if let Some(builtin) = analysis.builtin_at(cursor) {
        return Some((name, vec![Part::Code(builtin.signature()), Part::Prose(builtin.doc.to_string())]));
    }
    let around = analysis.index.constants.iter().filter(|(span, _)| span.contains(cursor));
    let (span, value) = around.min_by_key(|(span, _)| (span.end == cursor.start, span.end - span.start))?;
    Some((*span, vec![bases(value)]))
}

fn plain_text((Part::Code(text) | Part::Prose(text)): Part) -> String {
    words::printable_lines(text.trim_end())
}

/// Renders a part as Markdown. Prose that Markdown would change goes in a code block, since some editors show escapes.
fn markdown(part: Part) -> String {
    let is_safe = matches!(&part, Part::Prose(text) if !has_markup(text));
    let text = plain_text(part);
    if is_safe {
        return text;
    }
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}text\n{text}\n{fence}")
}

/// Whether Markdown would find a link, a tag, a heading or emphasis in the text. Code spans are welcome.
fn has_markup(text: &str) -> bool {
    let has_odd_backticks = |line: &str| line.matches('`').count() % 2 == 1 || line.contains("``");
    let is_marked = |word: &str| {
        word.contains(['\\', '*', '[', '<', '&', '#', '~', '|']) || word.starts_with(['_', '>']) || word.ends_with('_')
    };
    text.lines().any(|line| {
        let outside_code = line.split('`').step_by(2);
        has_odd_backticks(line)
            || line.starts_with(['-', '='])
            || outside_code.flat_map(str::split_whitespace).any(is_marked)
    })
}
