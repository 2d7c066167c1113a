//! Go to definition and find references, across modules.

use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use gen_lsp_types::{
    Definition, DefinitionParams, DefinitionResponse, DocumentHighlight, DocumentHighlightParams, Location, Position,
    Range, ReferenceParams, TextDocumentPositionParams,
};
use indexmap::{IndexMap, IndexSet};

use super::analysis::Analysis;
use super::disk::real_path;
use super::workspace::{MAX_FILES, Workspace};
use super::{RequestResult, positions};
use crate::host::{directories, files_under};
use crate::index::Role;
use crate::source::Span;

pub fn definition(workspace: &mut Workspace, params: DefinitionParams) -> RequestResult<Option<DefinitionResponse>> {
    let at = params.text_document_position_params;
    let location = workspace.analysis(&at.text_document.uri).and_then(|analysis| {
        let cursor = positions::span_at(&analysis.file, at.position);
        if let Some((_, definition, entity)) = analysis.entity_at(cursor) {
            let module = entity.members_of.filter(|_| entity.role == Role::Module);
            return workspace.locate(analysis.sources(), module.unwrap_or(definition));
        }
        if let Some((_, definition, _)) = analysis.overlay_rule_at(cursor) {
            return workspace.locate(analysis.sources(), definition);
        }
        // An editor can only open a file, so the built-in grammar is written to one.
        let (_, _, line) = analysis.built_in_rule_at(cursor)?;
        let path = directories::keep_in_state("ntlang.pest", analysis.built_in_grammar()).ok()?;
        let start = Position::new(line as u32, 0);
        Some(Location::new(workspace.uri_of(path.to_str()?)?, Range::new(start, start)))
    });
    Ok(location.map(|location| Definition::Location(location).into()))
}

pub fn references(workspace: &mut Workspace, params: ReferenceParams) -> RequestResult<Option<Vec<Location>>> {
    mentions(workspace, &params.text_document_position_params, |_, _, found| {
        found.retain(|(mention, definition)| params.context.include_declaration || mention != definition);
        Ok(())
    })
}

/// The mentions in one document of the entity at a position.
pub fn highlights(
    workspace: &mut Workspace,
    params: DocumentHighlightParams,
) -> RequestResult<Option<Vec<DocumentHighlight>>> {
    let at = params.text_document_position_params;
    Ok(workspace.analysis(&at.text_document.uri).and_then(|analysis| {
        let (index, file) = (&analysis.index, &analysis.file);
        let wanted = index.family(analysis.entity_at(positions::span_at(file, at.position))?.1);
        let same = index
            .references
            .iter()
            .filter(|&(&mention, &entity)| file.whole().contains(mention) && index.family(entity) == wanted);
        let mut mentions = Vec::from_iter(same.map(|(&mention, _)| mention));
        mentions.sort();
        Some(
            mentions
                .into_iter()
                .map(|mention| DocumentHighlight { range: positions::range(file, mention), kind: None })
                .collect(),
        )
    }))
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
    // Spans differ between analyses, so an entity is identified by its file and its place there. Counting from the end
    // ignores a byte-order mark, which only an open document keeps.
    let mut real_paths: HashMap<String, PathBuf> = HashMap::default();
    let mut identity = |analysis: &Analysis, definition| {
        let place = analysis.index.family(definition);
        let file = analysis.sources().file(place)?;
        let path = real_paths.entry(file.name.clone()).or_insert_with(|| real_path(Path::new(&file.name)));
        Some((path.clone(), file.whole().end - place.start))
    };
    let wanted = identity(&own, definition);
    let mut found = IndexSet::new();
    let mut search = |analysis: &Analysis| {
        let same_name = analysis.index.entities.iter().filter(|(_, other)| other.name == entity.name);
        let same: HashSet<Span> = same_name
            .map(|(&definition, _)| definition)
            .filter(|&definition| identity(analysis, definition) == wanted)
            .collect();
        let pairs = analysis.index.references.iter().map(|(&mention, &definition)| (mention, definition));
        let mut mentions = Vec::from_iter(pairs.filter(|(_, definition)| same.contains(definition)));
        mentions.sort();
        review(workspace, analysis, &mut mentions)?;
        let mut uris = HashMap::default();
        for (mention, _) in mentions {
            let Some(file) = analysis.sources().file(mention) else { continue };
            let uri = uris.entry(&file.name).or_insert_with(|| workspace.uri_of(&file.name));
            found.extend(uri.clone().map(|uri| Location::new(uri, positions::range(file, mention))));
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
    Ok(Some(found.into_iter().collect()))
}

/// The files other than `own` that may refer to `definition`, each under one path.
fn other_files(workspace: &Workspace, own: &Analysis, definition: Span) -> Vec<PathBuf> {
    let own_path = Path::new(&own.file.name);
    let own_real_path = real_path(own_path);
    let mut files: IndexMap<PathBuf, PathBuf> =
        workspace.files().iter().map(|(real_path, file)| (real_path.clone(), file.path.clone())).collect();
    let beside = own_path.parent().filter(|folder| folder.is_absolute() && !files.contains_key(&own_real_path));
    for found in beside.into_iter().flat_map(|folder| files_under(folder, MAX_FILES)) {
        files.entry(found.real_path).or_insert(found.path);
    }
    let open = workspace.documents.values().map(|document| &document.name);
    for name in open.chain(own.sources().file(definition).map(|file| &file.name)) {
        files.entry(real_path(Path::new(name))).or_insert(name.into());
    }
    files.shift_remove(&own_real_path);
    files.into_values().filter(|path| path.extension() == own_path.extension()).collect()
}
