//! Inlay hints: the values of constant bit expressions, and the offsets of a layout's fields.

use dashu_int::IBig;
use gen_lsp_types::{InlayHint, InlayHintParams, Position};

use super::analysis::Analysis;
use super::workspace::Workspace;
use super::{RequestResult, positions};
use crate::parse::tokens::TokenKind;
use crate::runtime::{IntFormat, Radix};
use crate::source::Span;

const MAX_HINT_LEN: usize = 40;

pub fn inlay_hints(workspace: &mut Workspace, params: InlayHintParams) -> RequestResult<Option<Vec<InlayHint>>> {
    let Some(analysis) = workspace.analysis(&params.text_document.uri) else { return Ok(None) };
    let [start, end] = [params.range.start, params.range.end].map(|at| positions::span_at(&analysis.file, at));
    let (wanted, hexadecimal) = (start.to(end), IntFormat { base: Radix::Hexadecimal, ..IntFormat::PLAIN });
    let values = outermost_constants(&analysis).into_iter().filter(|&(span, _)| has_bit_operator(&analysis, span));
    let values = values.map(|(span, value)| (span, format!("= {}", hexadecimal.text(value, analysis.word))));
    let offsets = analysis.index.offsets.iter().map(|&(span, offset)| (span, format!("at {offset:#x}")));
    let mut hints = Vec::from_iter(
        values.chain(offsets).filter(|(span, text)| wanted.contains(span.after()) && text.len() <= MAX_HINT_LEN),
    );
    hints.sort_by_key(|(span, _)| span.end);
    Ok(Some(hints.into_iter().map(|(span, text)| hint(positions::range(&analysis.file, span).end, text)).collect()))
}

fn outermost_constants(analysis: &Analysis) -> Vec<(Span, &IBig)> {
    let constants = analysis.index.constants.iter().filter(|(span, _)| analysis.file.whole().contains(*span));
    let mut constants = Vec::from_iter(constants.map(|(span, value)| (*span, value)));
    constants.sort_by_key(|(span, _)| (span.start, u32::MAX - span.end));
    constants.dedup_by(|(inner, _), (outer, _)| outer.contains(*inner));
    constants
}

fn has_bit_operator(analysis: &Analysis, span: Span) -> bool {
    let mut tokens =
        analysis.tokens_before(span.after()).take_while(|token| token.start >= analysis.file.range(span).start);
    tokens.any(|token| {
        token.kind == TokenKind::Symbol
            && matches!(analysis.text(token), "<<" | ">>" | ">>>" | ">-" | "&" | "|" | "^" | "~")
    })
}

fn hint(position: Position, text: String) -> InlayHint {
    let (kind, text_edits, tooltip, padding_right, data) = Default::default();
    InlayHint { position, label: text.into(), padding_left: Some(true), kind, text_edits, tooltip, padding_right, data }
}
