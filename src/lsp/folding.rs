//! Folding ranges: brackets and runs of comments that take several lines.

use gen_lsp_types::{FoldingRange, FoldingRangeKind, FoldingRangeParams};

use super::RequestResult;
use super::workspace::Workspace;
use crate::parse::tokens::TokenKind;

pub fn ranges(workspace: &mut Workspace, params: FoldingRangeParams) -> RequestResult<Option<Vec<FoldingRange>>> {
    let Some(analysis) = workspace.analysis(&params.text_document.uri) else { return Ok(None) };
    let line = |offset| analysis.file.line_number(offset) as u32 - 1;
    let (mut ranges, mut open, mut last_code_line) = (Vec::<FoldingRange>::new(), Vec::new(), None);
    let fold = |start_line, end_line, kind| FoldingRange { start_line, end_line, kind, ..Default::default() };
    for token in analysis.tokens().iter().filter(|token| !analysis.text(token).trim().is_empty()) {
        let (start, end) = (line(token.start), line(token.end));
        match (token.kind, analysis.text(token)) {
            (TokenKind::Comment, _) if last_code_line == Some(start) => {}
            (TokenKind::Comment, _) => {
                match ranges.last_mut().filter(|run| run.kind.is_some() && run.end_line + 1 == start) {
                    Some(run) => run.end_line = end,
                    None => ranges.push(fold(start, end, Some(FoldingRangeKind::Comment))),
                }
            }
            (_, "(" | "[" | "{") => open.push(start),
            // The line of the closing bracket stays in view, since it may open another block.
            (_, ")" | "]" | "}") => ranges.extend(open.pop().map(|first| fold(first, start.saturating_sub(1), None))),
            _ => ranges.extend((end > start).then(|| fold(start, end, None))),
        }
        if token.kind != TokenKind::Comment {
            last_code_line = Some(end);
        }
    }
    ranges.retain(|range| range.end_line > range.start_line);
    ranges.sort_by_key(|range| (range.start_line, u32::MAX - range.end_line));
    ranges.dedup_by_key(|range| range.start_line);
    Ok(Some(ranges))
}
