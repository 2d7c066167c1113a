//! Hover: describes the definition, built-in or constant integer under the pointer. No user code runs.

use dashu_int::IBig;
use lsp_types::{Hover, HoverContents, HoverParams, MarkupContent, MarkupKind};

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
        let (kind, write): (_, fn(Part) -> String) = match workspace.client.has_markdown {
            true => (MarkupKind::Markdown, markdown),
            false => (MarkupKind::PlainText, |(Part::Code(text) | Part::Prose(text))| text),
        };
        let value = parts.into_iter().map(write).collect::<Vec<_>>().join("\n\n");
        Hover {
            contents: HoverContents::Markup(MarkupContent { kind, value }),
            range: Some(positions::range(&analysis.file, span)),
        }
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
    if let Some(builtin) = analysis.builtin_at(cursor) {
        return Some((
            analysis.identifier_at(cursor, false),
            vec![Part::Code(builtin.signature()), Part::Prose(builtin.doc.to_string())],
        ));
    }
    let around = analysis.index.constants.iter().filter(|(span, _)| span.contains(cursor));
    let (span, value) = around.min_by_key(|(span, _)| (span.end == cursor.start, span.end - span.start))?;
    Some((*span, vec![bases(value)]))
}

/// Renders a part as Markdown, escaped so that its text cannot end the code block or become a link or markup.
fn markdown(part: Part) -> String {
    match part {
        Part::Code(text) => {
            let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest.max(2) + 1);
            format!("{fence}text\n{}\n{fence}", words::printable_lines(text.trim_end()))
        }
        Part::Prose(text) => {
            let mut escaped = String::new();
            for character in words::printable_lines(&text).chars() {
                if character.is_ascii_punctuation() && !",;'\"?/".contains(character) {
                    escaped.push('\\');
                }
                escaped.push(character);
            }
            escaped
        }
    }
}
