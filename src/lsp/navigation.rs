//! Go to definition and find references, across modules.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use lsp_types::*;

use super::analysis::Analysis;
use super::workspace::{Workspace, real_path};
use super::{RequestResult, positions};
use crate::host::files_under;
use crate::index::Role;
use crate::source::Span;

/// The most directory entries that are scanned for the files that use a module.
const MAX_FILES: usize = 20_000;

pub fn definition(
    workspace: &mut Workspace,
    params: GotoDefinitionParams,
) -> RequestResult<Option<GotoDefinitionResponse>> {
    let at = params.text_document_position_params;
    let location = workspace.analysis(&at.text_document.uri).and_then(|analysis| {
        let (_, definition, entity) = analysis.entity_at(positions::span_at(&analysis.file, at.position))?;
        workspace
            .locate(analysis.sources(), entity.members_of.filter(|_| entity.role == Role::Module).unwrap_or(definition))
    });
    Ok(location.map(GotoDefinitionResponse::Scalar))
}

pub fn references(workspace: &mut Workspace, params: ReferenceParams) -> RequestResult<Option<Vec<Location>>> {
    mentions(workspace, &params.text_document_position, |_, _, found| {
        found.retain(|(mention, definition)| params.context.include_declaration || mention != definition);
        Ok(())
    })
}

/// Finds every reference to the entity at a position. `review` may filter or reject each searched file's references,
/// which it gets paired with their definitions.
pub fn mentions(
    workspace: &mut Workspace,
    at: &TextDocumentPositionParams,
    mut review: impl FnMut(&Workspace, &Analysis, &mut Vec<(Span, Span)>) -> RequestResult<()>,
) -> RequestResult<Option<Vec<Location>>> {
    let Some(own) = workspace.analysis(&at.text_document.uri) else { return Ok(None) };
    let Some((_, definition, entity)) = own.entity_at(positions::span_at(&own.file, at.position)) else {
        return Ok(None);
    };
    // Spans differ between analyses, so an entity is identified by its file and position.
    let identity = |analysis: &Analysis, definition| {
        let (name, position) = analysis.sources().locate(analysis.index.family(definition))?;
        Some((real_path(Path::new(name)), position))
    };
    let wanted = identity(&own, definition);
    let mut found = IndexSet::new();
    let mut search = |analysis: &Analysis| {
        let same_name = analysis.index.entities.iter().filter(|(_, other)| other.name == entity.name);
        let same: Vec<Span> = same_name
            .map(|(&definition, _)| definition)
            .filter(|&definition| identity(analysis, definition) == wanted)
            .collect();
        let pairs = analysis.index.references.iter().map(|(&mention, &definition)| (mention, definition));
        let mut mentions = Vec::from_iter(pairs.filter(|(_, definition)| same.contains(definition)));
        mentions.sort();
        review(workspace, analysis, &mut mentions)?;
        for Location { uri, range } in
            mentions.into_iter().filter_map(|(mention, _)| workspace.locate(analysis.sources(), mention))
        {
            found.insert((uri, range.start.line, range.start.character, range.end.character));
        }
        Ok(())
    };
    search(&own)?;
    let is_in_module = |parent: Span| own.index.entities.get(&parent).is_some_and(|parent| parent.role == Role::Module);
    let is_exported = entity.parent.is_some_and(is_in_module) || matches!(entity.role, Role::Field | Role::Method);
    if is_exported && own.has_modules() {
        for path in other_files(workspace, &own, definition) {
            workspace.analyse_file(&path, &entity.name).iter().try_for_each(&mut search)?;
        }
    }
    let location =
        |(uri, line, start, end)| Location::new(uri, Range::new(Position::new(line, start), Position::new(line, end)));
    Ok(Some(found.into_iter().map(location).collect()))
}

/// The files other than `own` that may refer to `definition`.
fn other_files(workspace: &Workspace, own: &Analysis, definition: Span) -> Vec<PathBuf> {
    let own_path = Path::new(&own.file.name);
    let folders = workspace.client.folders.iter().map(|folder| &**folder);
    let beside = own_path
        .parent()
        .filter(|folder| folder.is_absolute() && !workspace.client.folders.iter().any(|root| folder.starts_with(root)));
    let open = workspace.documents.values().map(|document| document.name.as_str().into());
    let files: IndexSet<PathBuf> = folders
        .chain(beside)
        .flat_map(|folder| files_under(folder, MAX_FILES))
        .chain(open)
        .chain(own.sources().file(definition).map(|file| file.name.as_str().into()))
        .collect();
    files.into_iter().filter(|path| path != own_path && path.extension() == own_path.extension()).collect()
}
