//! Symbols: the outline of a document, and the search of a workspace.

use std::path::PathBuf;

use foldhash::{HashMap, HashSet};
use gen_lsp_types::{
    BaseSymbolInformation, DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation,
    SymbolKind, Uri, WorkspaceSymbolParams, WorkspaceSymbolResponse,
};

use super::analysis::Analysis;
use super::disk::real_path;
use super::workspace::Workspace;
use super::{RequestResult, positions};
use crate::diagnostics::words;
use crate::index::{Entity, Role};
use crate::languages::Language;
use crate::source::Span;

const MAX_DEPTH: usize = 20;
/// These two keep a search of the workspace quick.
const MAX_FILES_SEARCHED: usize = 1000;
const MAX_FOUND: usize = 500;

type Children<'a> = HashMap<Option<Span>, Vec<(Span, &'a Entity)>>;

pub fn outline(
    workspace: &mut Workspace,
    params: DocumentSymbolParams,
) -> RequestResult<Option<DocumentSymbolResponse>> {
    let uri = params.text_document.uri;
    let Some(analysis) = workspace.analysis(&uri) else { return Ok(None) };
    let symbols = symbols_of(&analysis);
    Ok(Some(if workspace.client.has_nested_symbols() { symbols.into() } else { flat(symbols, None, &uri).into() }))
}

/// The symbols of the open documents and the workspace's programs whose names contain the query's letters in order.
pub fn workspace_symbols(
    workspace: &mut Workspace,
    params: WorkspaceSymbolParams,
) -> RequestResult<Option<WorkspaceSymbolResponse>> {
    let query = params.query.to_lowercase();
    let matches = |symbol: &SymbolInformation| {
        let mut letters = symbol.base_symbol_information.name.chars().flat_map(char::to_lowercase);
        query.chars().all(|wanted| letters.any(|letter| letter == wanted))
    };
    let open = workspace.documents.values().map(|document| PathBuf::from(&document.name));
    let on_disk =
        workspace.files().values().map(|file| file.path.clone()).filter(|path| Language::claiming(path).is_some());
    let mut seen = HashSet::default();
    let paths = open.chain(on_disk).filter(|path| seen.insert(real_path(path))).take(MAX_FILES_SEARCHED);
    let of_file = |path: PathBuf| {
        let analysis = workspace.analyse_file(&path, "")?;
        Some(flat(symbols_of(&analysis), None, &workspace.uri_of(&analysis.file.name)?))
    };
    let found: Vec<SymbolInformation> = paths.filter_map(of_file).flatten().filter(matches).take(MAX_FOUND).collect();
    Ok(Some(found.into()))
}

fn symbols_of(analysis: &Analysis) -> Vec<DocumentSymbol> {
    let file = analysis.file.span(0..0);
    let mut children = Children::default();
    for (&definition, entity) in analysis
        .index
        .entities
        .iter()
        .filter(|(definition, _)| **definition != file && analysis.file.whole().contains(**definition))
    {
        let parent = entity.parent.filter(|&parent| parent != file);
        if entity.role != Role::Parameter && (entity.role != Role::Variable || parent.is_none()) {
            children.entry(parent).or_default().push((definition, entity));
        }
    }
    for siblings in children.values_mut() {
        siblings.sort_by_key(|&(definition, _)| definition);
    }
    nested(None, &children, analysis, 0)
}

#[expect(deprecated, reason = "the protocol's types still have that field")]
fn nested(parent: Option<Span>, children: &Children, analysis: &Analysis, level: usize) -> Vec<DocumentSymbol> {
    let symbols =
        children.get(&parent).into_iter().flatten().filter(|_| level < MAX_DEPTH).map(|&(definition, entity)| {
            DocumentSymbol {
                name: entity.name.clone(),
                detail: Some(words::shorten(&entity.heading, 80).into_owned()),
                kind: match entity.role {
                    Role::Variable | Role::Parameter => SymbolKind::Variable,
                    Role::Function => SymbolKind::Function,
                    Role::Module => SymbolKind::Module,
                    Role::Class => SymbolKind::Class,
                    Role::Field => SymbolKind::Field,
                    Role::Method => SymbolKind::Method,
                },
                range: positions::range(&analysis.file, entity.whole.to(definition)),
                selection_range: positions::range(&analysis.file, definition),
                children: Some(nested(Some(definition), children, analysis, level + 1)),
                tags: None,
                deprecated: None,
            }
        });
    symbols.collect()
}

#[expect(deprecated, reason = "the protocol's types still have that field")]
fn flat(symbols: Vec<DocumentSymbol>, container: Option<&str>, uri: &Uri) -> Vec<SymbolInformation> {
    let each = symbols.into_iter().flat_map(|DocumentSymbol { name, kind, range, children, .. }| {
        let inside = flat(children.unwrap_or_default(), Some(&name), uri);
        let location = Location::new(uri.clone(), range);
        let container_name = container.map(str::to_owned);
        let base_symbol_information = BaseSymbolInformation { name, kind, tags: None, container_name };
        std::iter::once(SymbolInformation { location, base_symbol_information, deprecated: None }).chain(inside)
    });
    each.collect()
}
