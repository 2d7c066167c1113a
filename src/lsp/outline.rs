//! Document symbols: the outline of a document.

use foldhash::HashMap;
use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind, Uri,
};

use super::analysis::Analysis;
use super::workspace::Workspace;
use super::{Answer, places};
use crate::diagnostics::words;
use crate::index::{Entity, Role};
use crate::source::Span;

const MOST_LEVELS: usize = 20;

type Children<'a> = HashMap<Option<Span>, Vec<(Span, &'a Entity)>>;

pub fn outline(workspace: &mut Workspace, params: DocumentSymbolParams) -> Answer<Option<DocumentSymbolResponse>> {
    let uri = params.text_document.uri;
    let Some(analysis) = workspace.analysis(&uri) else { return Ok(None) };
    let (file, mut children) = (analysis.file.span(0..0), Children::default());
    for (&place, entity) in
        analysis.index.entities.iter().filter(|(place, _)| **place != file && analysis.file.whole().contains(**place))
    {
        let parent = entity.parent.filter(|&parent| parent != file);
        if entity.role != Role::Parameter && (entity.role != Role::Variable || parent.is_none()) {
            children.entry(parent).or_default().push((place, entity));
        }
    }
    children.values_mut().for_each(|siblings| siblings.sort_by_key(|&(place, _)| place));
    let symbols = nested(None, &children, &analysis, 0);
    Ok(Some(if workspace.client.has_nested_symbols { symbols.into() } else { flat(symbols, None, &uri).into() }))
}

#[expect(deprecated, reason = "the protocol's types still have that field")]
fn nested(parent: Option<Span>, children: &Children, analysis: &Analysis, level: usize) -> Vec<DocumentSymbol> {
    let symbols =
        children.get(&parent).into_iter().flatten().filter(|_| level < MOST_LEVELS).map(|&(place, entity)| {
            DocumentSymbol {
                name: entity.name.clone(),
                detail: Some(words::shorten(&entity.heading, 80).into_owned()),
                kind: match entity.role {
                    Role::Variable | Role::Parameter => SymbolKind::VARIABLE,
                    Role::Function => SymbolKind::FUNCTION,
                    Role::Module => SymbolKind::MODULE,
                    Role::Class => SymbolKind::CLASS,
                    Role::Field => SymbolKind::FIELD,
                    Role::Method => SymbolKind::METHOD,
                },
                range: places::range(&analysis.file, entity.whole.to(place)),
                selection_range: places::range(&analysis.file, place),
                children: Some(nested(Some(place), children, analysis, level + 1)),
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
        let (location, container_name) = (Location::new(uri.clone(), range), container.map(str::to_owned));
        std::iter::once(SymbolInformation { name, kind, location, container_name, tags: None, deprecated: None })
            .chain(inside)
    });
    each.collect()
}
