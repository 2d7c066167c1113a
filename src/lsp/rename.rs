//! Rename. A rename is refused unless every name would still resolve to the same definition.

use std::collections::{BTreeSet, HashMap};

use gen_lsp_types::{Location, PrepareRenameParams, PrepareRenameResult, RenameParams, TextEdit, Uri, WorkspaceEdit};
use lsp_server::ErrorCode;

use super::analysis::Analysis;
use super::navigation::mentions;
use super::workspace::Workspace;
use super::{RequestError, RequestResult, positions};
use crate::diagnostics::words;
use crate::index::Entity;
use crate::source::{Patch, Span};

pub fn prepare(workspace: &mut Workspace, params: PrepareRenameParams) -> RequestResult<Option<PrepareRenameResult>> {
    let at = params.text_document_position_params;
    let Some(analysis) = workspace.analysis(&at.text_document.uri) else { return Ok(None) };
    let Some((mention, _, entity)) = analysis.entity_at(positions::span_at(&analysis.file, at.position)) else {
        return Ok(None);
    };
    can_be_renamed(entity).map(|()| Some(PrepareRenameResult::Range(positions::range(&analysis.file, mention))))
}

pub fn rename(workspace: &mut Workspace, params: RenameParams) -> RequestResult<Option<WorkspaceEdit>> {
    let new = &params.new_name;
    let found = mentions(workspace, &params.text_document_position_params, |workspace, analysis, found| {
        let Some(entity) = found.first().map(|(_, definition)| &analysis.index.entities[definition]) else {
            return Ok(());
        };
        can_be_renamed(entity)?;
        if !analysis.is_one_name(new) {
            refuse(format!("{} is not a name", words::code(new)))
        } else if analysis.unparsed_names().any(|token| analysis.text(token) == entity.name) {
            refuse(format!("{} has a syntax error where this name is used; fix that first", analysis.file.name))
        } else if !preserves_resolution(workspace, analysis, found, new) {
            refuse(format!("{} already means something there", words::code(new)))
        } else {
            Ok(())
        }
    })?;
    Ok(found.map(|locations| {
        let mut changes: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
        for Location { uri, range } in locations {
            changes.entry(uri).or_default().push(TextEdit::new(range, new.clone()));
        }
        WorkspaceEdit { changes: Some(changes), ..Default::default() }
    }))
}

fn refuse(reason: String) -> RequestResult<()> {
    Err(RequestError(ErrorCode::RequestFailed, reason))
}

fn can_be_renamed(entity: &Entity) -> RequestResult<()> {
    match entity.unseen_uses {
        Some(reason) => refuse(format!("{} cannot be renamed: {reason}", words::code(&entity.name))),
        None => Ok(()),
    }
}

/// Applies the rename to a copy of one file, and checks that every name resolves as it did before.
fn preserves_resolution(workspace: &Workspace, before: &Analysis, mentions: &[(Span, Span)], new: &str) -> bool {
    let own = mentions.iter().filter(|(mention, _)| before.file.whole().contains(*mention));
    let patch = Patch::new(own.map(|&(mention, _)| (before.file.range(mention), new.to_owned())));
    let after = workspace.analyse_text(&before.file.name, before.language, &patch.apply(&before.file.text));
    let moved = |(from, to)| (patch.forward(from), patch.forward(to));
    after.is_some_and(|after| links(&after) == links(before).into_iter().map(moved).collect())
}

/// The end offsets of each reference and its definition, where both are in this file.
fn links(analysis: &Analysis) -> BTreeSet<(usize, usize)> {
    let file = &analysis.file;
    let index = &analysis.index;
    let links = index.references.iter().map(|(&mention, &definition)| [mention, index.family(definition)]);
    let own = links.filter(|link| link.iter().all(|&span| file.whole().contains(span)));
    own.map(|link| link.map(|span| file.range(span).end).into()).collect()
}
