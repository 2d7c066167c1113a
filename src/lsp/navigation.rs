//! Definitions, references and renaming, across modules.

use std::collections::HashMap;
use std::path::Path;

use indexmap::IndexSet;
use lsp_server::ErrorCode;
use lsp_types::*;

use super::analysis::Analysis;
use super::workspace::{Workspace, real_path};
use super::{Answer, Refusal, places};
use crate::ast::{Entity, Role};
use crate::diagnostics::words;
use crate::host::files_under;
use crate::parse::tokens::Token;
use crate::source::Span;

/// How many entries of the client's folders are looked at for the files that use a module.
const MOST_FILES: usize = 20_000;

pub fn definition(workspace: &mut Workspace, params: GotoDefinitionParams) -> Answer<Option<GotoDefinitionResponse>> {
    let at = params.text_document_position_params;
    let location = workspace.analysis(&at.text_document.uri).and_then(|analysis| {
        let (_, place, entity) = analysis.entity_at(places::span_at(&analysis.file, at.position))?;
        workspace.locate(analysis.sources(), entity.members_of.filter(|_| entity.role == Role::Module).unwrap_or(place))
    });
    Ok(location.map(GotoDefinitionResponse::Scalar))
}

pub fn references(workspace: &mut Workspace, params: ReferenceParams) -> Answer<Option<Vec<Location>>> {
    let is_wanted = |mention, place| params.context.include_declaration || mention != place;
    mentions(workspace, &params.text_document_position, |_, mention, place| Ok(is_wanted(mention, place)))
}

pub fn prepare_rename(
    workspace: &mut Workspace,
    at: TextDocumentPositionParams,
) -> Answer<Option<PrepareRenameResponse>> {
    let Some(analysis) = workspace.analysis(&at.text_document.uri) else { return Ok(None) };
    let Some((mention, _, entity)) = analysis.entity_at(places::span_at(&analysis.file, at.position)) else {
        return Ok(None);
    };
    can_be_renamed(entity).map(|()| Some(PrepareRenameResponse::Range(places::range(&analysis.file, mention))))
}

#[expect(clippy::mutable_key_type, reason = "the protocol's own type is a map by URI")]
pub fn rename(
    workspace: &mut Workspace,
    RenameParams { text_document_position: at, new_name, .. }: RenameParams,
) -> Answer<Option<WorkspaceEdit>> {
    let mut has_judged_name = false;
    let found = mentions(workspace, &at, |analysis, mention, place| {
        let entity = &analysis.index.entities[&place];
        can_be_renamed(entity)?;
        if !std::mem::replace(&mut has_judged_name, true) && !analysis.is_one_name(&new_name) {
            return Err(refusal(format!("{} is not a name", words::code(&new_name))));
        }
        match new_name != entity.name && is_taken(&new_name, mention, place, analysis) {
            true => Err(refusal(format!("{} already means something there", words::code(&new_name)))),
            false => Ok(true),
        }
    })?;
    Ok(found.map(|locations| {
        let mut changes: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
        for Location { uri, range } in locations {
            changes.entry(uri).or_default().push(TextEdit::new(range, new_name.clone()));
        }
        WorkspaceEdit::new(changes)
    }))
}

fn refusal(reason: String) -> Refusal {
    Refusal(ErrorCode::RequestFailed, reason)
}

fn can_be_renamed(entity: &Entity) -> Answer<()> {
    match entity.has_unseen_uses {
        true => Err(refusal(format!("{} may have uses that cannot be found without a run", words::code(&entity.name)))),
        false => Ok(()),
    }
}

/// Whether the name would change meaning at a mention, or hide something that is in use.
fn is_taken(name: &str, mention: Span, place: Span, analysis: &Analysis) -> bool {
    let (index, entity) = (&analysis.index, &analysis.index.entities[&place]);
    let is_namesake = |(_, other): &(&Span, &Entity)| other.name == name;
    if mention != place {
        let hides_it = |(_, other): &(&Span, &Entity)| entity.visible.contains(other.visible);
        return index.visible_at(mention).iter().any(|other| is_namesake(other) && hides_it(other));
    }
    let has_sibling = entity.parent.is_some_and(|parent| index.members(parent).any(|other| is_namesake(&other)));
    let file = analysis.sources().file(place).filter(|file| file.whole() == analysis.file.whole());
    let is_hidden_use = |token: Token| {
        let span = analysis.file.span(token.range());
        let is_inner = index.references.get(&span).is_some_and(|inner| entity.visible.contains(*inner));
        analysis.text(&token) == name
            && entity.visible.contains(span)
            && !is_inner
            && !analysis.file.text[..token.start].ends_with('.')
    };
    has_sibling || file.is_some() && analysis.tokens().iter().copied().any(is_hidden_use)
}

/// Every mention of what is at a position, for which `keep` says yes. It is given the mention and the definition.
fn mentions(
    workspace: &mut Workspace,
    at: &TextDocumentPositionParams,
    mut keep: impl FnMut(&Analysis, Span, Span) -> Answer<bool>,
) -> Answer<Option<Vec<Location>>> {
    let Some(own) = workspace.analysis(&at.text_document.uri) else { return Ok(None) };
    let Some((_, place, entity)) = own.entity_at(places::span_at(&own.file, at.position)) else { return Ok(None) };
    // Another analysis has its own spans, so an entity goes by its file and position.
    let identity = |analysis: &Analysis, place| {
        let (name, position) = analysis.sources().locate(analysis.index.family(place))?;
        Some((real_path(Path::new(name)), position))
    };
    let wanted = identity(&own, place);
    let mut found = IndexSet::new();
    let mut search = |analysis: &Analysis| {
        let namesakes = analysis.index.entities.iter().filter(|(_, other)| other.name == entity.name);
        let same: Vec<Span> =
            namesakes.map(|(&place, _)| place).filter(|&place| identity(analysis, place) == wanted).collect();
        let mut mentions = Vec::from_iter(analysis.index.references.iter().filter(|(_, place)| same.contains(place)));
        mentions.sort();
        for (&mention, &place) in mentions {
            if keep(analysis, mention, place)?
                && let Some(Location { uri, range }) = workspace.locate(analysis.sources(), mention)
            {
                found.insert((uri, range.start.line, range.start.character, range.end.character));
            }
        }
        Ok(())
    };
    search(&own)?;
    let is_in_module = |parent: Span| own.index.entities.get(&parent).is_some_and(|parent| parent.role == Role::Module);
    let is_exported = entity.parent.is_some_and(is_in_module) || matches!(entity.role, Role::Field | Role::Method);
    if is_exported && own.has_modules() {
        let own_path = Path::new(&own.file.name);
        let folders = workspace.client.folders.iter().map(|folder| &**folder);
        let beside = own_path.parent().filter(|folder| {
            folder.is_absolute() && !workspace.client.folders.iter().any(|root| folder.starts_with(root))
        });
        let open = workspace.documents.values().map(|document| document.name.as_str().into());
        let files: IndexSet<_> =
            folders.chain(beside).flat_map(|folder| files_under(folder, MOST_FILES)).chain(open).collect();
        for path in files.iter().filter(|path| *path != own_path && path.extension() == own_path.extension()) {
            workspace.analyse_file(path, &entity.name).iter().try_for_each(&mut search)?;
        }
    }
    let location =
        |(uri, line, start, end)| Location::new(uri, Range::new(Position::new(line, start), Position::new(line, end)));
    Ok(Some(found.into_iter().map(location).collect()))
}
