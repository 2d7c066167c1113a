//! Diagnostics as the user types, and their quick fixes.

use gen_lsp_types::{
    self as lsp, CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Diagnostic,
    DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, PublishDiagnosticsParams, TextEdit, Uri,
    WorkspaceEdit,
};

use super::workspace::{Document, Workspace};
use super::{RequestResult, positions};
use crate::diagnostics::{self, Applicability, Code, Severity};
use crate::source::Span;

pub fn publish(workspace: &mut Workspace, uri: Uri) -> PublishDiagnosticsParams {
    workspace.check(&uri);
    let document = workspace.documents.get(&uri);
    let diagnostics = document
        .into_iter()
        .flat_map(|document| document.diagnostics.iter().flatten().map(move |diagnostic| (diagnostic, document)));
    let diagnostics =
        diagnostics.filter_map(|(diagnostic, document)| convert(diagnostic, document, workspace)).collect();
    let version = document.map(|document| document.version).filter(|_| workspace.client.has_diagnostic_versions());
    PublishDiagnosticsParams { diagnostics, version, uri }
}

/// Converts a diagnostic to the protocol's form. An error in another file is shown at the import that leads to it.
/// Warnings in other files are dropped.
fn convert(diagnostic: &diagnostics::Diagnostic, document: &Document, workspace: &Workspace) -> Option<Diagnostic> {
    let (diag, sources) = diagnostic.parts();
    let own_range = |span: Span| {
        sources.file(span).filter(|file| file.name == document.name).map(|file| positions::range(file, span))
    };
    let main = diag.span().and_then(own_range);
    let elsewhere = diag.span().and_then(|span| sources.locate(span)).filter(|_| main.is_none());
    if elsewhere.is_some() && diagnostic.severity() == Severity::Warning {
        return None;
    }
    let mut entry_points = diag.frames.iter().map(|frame| frame.call).chain(diag.labels.iter().map(|&(span, _)| span));
    let related = diag.labels.iter().skip(usize::from(main.is_some())).filter_map(|(span, text)| {
        Some(DiagnosticRelatedInformation { location: workspace.locate(sources, *span)?, message: text.clone() })
    });
    let file = elsewhere
        .map(|(file, at)| format!("{}:{}: ", file.rsplit(['/', '\\']).next().unwrap_or(file), at.line))
        .unwrap_or_default();
    let help = diagnostic.help().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    let is_unnecessary = matches!(diag.code, Code::UnusedVariable | Code::NeverRuns);
    Some(Diagnostic {
        range: main.or_else(|| entry_points.find_map(own_range)).unwrap_or_default(),
        severity: Some(match diagnostic.severity() {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
        }),
        code: Some(lsp::Code::String(diagnostic.code().to_owned())),
        source: Some("ntlang".to_owned()),
        message: format!("{file}{}{help}", diagnostic.message()).into(),
        related_information: workspace.client.has_related_information().then(|| related.collect()),
        tags: (is_unnecessary && workspace.client.has_diagnostic_tag(DiagnosticTag::Unnecessary))
            .then(|| vec![DiagnosticTag::Unnecessary]),
        code_description: None,
        data: None,
    })
}

/// The code actions for the diagnostics that have a label on any of the requested lines.
pub fn quick_fixes(
    workspace: &mut Workspace,
    params: CodeActionParams,
) -> RequestResult<Option<Vec<CodeActionResponse>>> {
    let uri = params.text_document.uri;
    workspace.check(&uri);
    let Some(document) = workspace.documents.get(&uri).filter(|_| workspace.client.has_code_actions()) else {
        return Ok(None);
    };
    // A request for a kind, such as `source`, covers the kinds under it.
    let is_asked_for = |kind: CodeActionKind| {
        let kind = String::from(kind) + ".";
        params
            .context
            .only
            .as_ref()
            .map(|only| only.iter().any(|asked| kind.starts_with(&(String::from(asked.clone()) + "."))))
    };
    let mut actions =
        Vec::from_iter(fix_all(document, &uri).filter(|_| is_asked_for(CodeActionKind::SourceFixAll) == Some(true)));
    for diagnostic in
        document.diagnostics.iter().flatten().filter(|_| is_asked_for(CodeActionKind::QuickFix) != Some(false))
    {
        let (diag, sources) = diagnostic.parts();
        let Some(file) = diag.span().and_then(|span| sources.file(span)).filter(|file| file.name == document.name)
        else {
            continue;
        };
        let mut marked = diag
            .labels
            .iter()
            .filter(|(span, _)| file.whole().contains(*span))
            .map(|&(span, _)| positions::range(file, span));
        let is_asked =
            marked.any(|range| range.start.line <= params.range.end.line && params.range.start.line <= range.end.line);
        for suggestion in diag.suggestions.iter().filter(|_| is_asked) {
            let edits = suggestion.changes.iter().map(|change| {
                TextEdit::new(positions::range(file, change.span()), document.with_own_line_ends(&change.text))
            });
            actions.push(CodeActionResponse::CodeAction(CodeAction {
                title: suggestion.summary(sources),
                kind: Some(CodeActionKind::QuickFix),
                diagnostics: Some(convert(diagnostic, document, workspace).into_iter().collect()),
                edit: Some(WorkspaceEdit {
                    changes: Some([(uri.clone(), edits.collect())].into()),
                    ..Default::default()
                }),
                is_preferred: workspace
                    .client
                    .has_preferred_actions()
                    .then_some(suggestion.applicability == Applicability::MachineApplicable),
                ..Default::default()
            }));
        }
    }
    Ok(Some(actions))
}

/// One action that applies what the first round of `check --fix` would.
fn fix_all(document: &Document, uri: &Uri) -> Option<CodeActionResponse> {
    let found = document.diagnostics.as_ref()?;
    let mut files =
        found.iter().map(diagnostics::Diagnostic::parts).filter_map(|(diag, sources)| sources.file(diag.span()?));
    let file = files.find(|file| file.name == document.name)?;
    let edits = diagnostics::applicable_fixes(found, &document.name).into_iter().flat_map(|fix| fix.edits);
    let edits = edits.map(|edit| {
        TextEdit::new(positions::range(file, file.span(edit.bytes)), document.with_own_line_ends(&edit.replacement))
    });
    let edits = Some(Vec::from_iter(edits)).filter(|edits| !edits.is_empty())?;
    Some(CodeActionResponse::CodeAction(CodeAction {
        title: "Apply every certain fix".to_owned(),
        kind: Some(CodeActionKind::SourceFixAll),
        edit: Some(WorkspaceEdit { changes: Some([(uri.clone(), edits)].into()), ..Default::default() }),
        ..Default::default()
    }))
}
