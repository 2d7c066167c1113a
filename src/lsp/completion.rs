//! Completion: the names that could be written at the cursor.

use gen_lsp_types::{CompletionItem, CompletionItemKind as Kind, CompletionParams, CompletionResponse, Documentation};
use indexmap::IndexMap;

use super::analysis::Analysis;
use super::workspace::Workspace;
use super::{RequestResult, positions};
use crate::diagnostics::words;
use crate::index::{Entity, Role};
use crate::parse::tokens::TokenKind;
use crate::runtime::Builtin;
use crate::source::Span;

/// A name to insert at the cursor, which makes the text more likely to parse.
const PLACEHOLDER: &str = "zzz";

/// The most names that are offered from statements that do not parse.
const MAX_UNPARSED_NAMES: usize = 100;

pub fn complete(workspace: &mut Workspace, params: CompletionParams) -> RequestResult<Option<CompletionResponse>> {
    let at = params.text_document_position_params;
    let analysis = workspace.documents.get(&at.text_document.uri).and_then(|document| {
        let (before, after) = document.text.split_at(positions::offset_in(&document.text, at.position));
        let with =
            |ending: &str| workspace.analyse(&at.text_document.uri, &[before, PLACEHOLDER, ending, after].concat());
        let analysis = with("")?;
        let cursor = analysis.file.range(positions::span_at(&analysis.file, at.position)).start;
        let token = analysis.tokens().iter().find(|token| token.end > cursor);
        // The code in a string's braces is analysed only once the string is closed.
        match token.filter(|token| token.kind == TokenKind::Unclosed) {
            Some(_) => with(if after.starts_with('}') { "}\"#" } else { "}\"" }),
            None => Some(analysis),
        }
    });
    let Some(analysis) = analysis else { return Ok(None) };
    let mut items = items(&analysis, positions::span_at(&analysis.file, at.position));
    for item in &mut items {
        item.kind =
            item.kind.map(|kind| if workspace.client.has_completion_kind(kind) { kind } else { Kind::Variable });
    }
    Ok(Some(items.into()))
}

fn items(analysis: &Analysis, cursor: Span) -> Vec<CompletionItem> {
    let typed = analysis.identifier_at(cursor, false);
    let offset = analysis.file.range(cursor).start;
    let is_prose = analysis.tokens().iter().find(|token| token.end > offset).is_some_and(|token| {
        let before = &analysis.file.text[token.start..offset];
        let is_in_interpolation = before.rfind('{') > before.rfind('}');
        token.kind == TokenKind::Comment
            || matches!(token.kind, TokenKind::String | TokenKind::Unclosed) && !is_in_interpolation
    });
    let before = analysis.file.text[..analysis.file.range(typed).start].trim_end();
    let mut items: Vec<CompletionItem> = Vec::new();
    match before.strip_suffix('.').filter(|rest| !rest.ends_with('.')) {
        _ if is_prose => {}
        Some(receiver) => {
            let end = receiver.trim_end().len();
            let owner = analysis.owner_before(analysis.file.span(end..end));
            let is_offered = |member: &Entity| {
                let class = member.parent.and_then(|parent| analysis.index.entities.get(&parent));
                (!member.is_private || member.visible.contains(cursor))
                    && class.is_none_or(|class| class.name != member.name)
            };
            let members = owner.into_iter().flat_map(|owner| analysis.index.members(owner));
            items.extend(members.filter(|(_, member)| is_offered(member)).map(|(_, member)| of_entity(member)));
            let variable = analysis.entity_at(analysis.file.span(end..end));
            let fields = variable.into_iter().flat_map(|(_, _, entity)| entity.built_in_fields);
            items.extend(fields.map(|name| item(name, Kind::Field, None)));
            // A built-in may have a dotted name.
            let path =
                format!("{}.", analysis.sources().text(analysis.identifier_at(analysis.file.span(end..end), true)));
            let builtins = analysis.builtins().filter(|_| owner.is_none());
            items.extend(
                builtins.filter_map(|builtin| Some(of_builtin(analysis, builtin, builtin.name.strip_prefix(&path)?))),
            );
        }
        None => {
            let visible =
                analysis.index.visible_at(typed.part(0, 0)).into_iter().filter(|(definition, _)| **definition != typed);
            items.extend(visible.map(|(_, entity)| of_entity(entity)));
            items.extend(analysis.builtins().map(|builtin| of_builtin(analysis, builtin, builtin.name)));
            items.extend(analysis.constants().map(|name| item(name, Kind::Constant, None)));
            items.extend(analysis.keywords.iter().map(|word| item(word, Kind::Keyword, None)));
            let unparsed = analysis.unparsed_names().rev().filter(|token| token.end < analysis.file.range(typed).start);
            items.extend(unparsed.take(MAX_UNPARSED_NAMES).map(|token| item(analysis.text(token), Kind::Text, None)));
        }
    }
    let mut nearest: IndexMap<String, CompletionItem> = IndexMap::new();
    for item in items {
        let sort_text = Some(format!("{:06}", nearest.len()));
        nearest.entry(item.label.clone()).or_insert(CompletionItem { sort_text, ..item });
    }
    nearest.into_values().collect()
}

fn item(label: &str, kind: Kind, detail: Option<String>) -> CompletionItem {
    CompletionItem { label: label.to_owned(), kind: Some(kind), detail, ..Default::default() }
}

/// The item for the first name in `rest`, which is the part of a built-in's dotted name that is yet to be typed.
fn of_builtin(analysis: &Analysis, builtin: &Builtin, rest: &str) -> CompletionItem {
    let label = rest.split('.').next().unwrap_or_default();
    let (item, doc) = match analysis.module_named(label).filter(|_| label != rest) {
        Some(module) => (item(label, Kind::Module, None), module.doc),
        None => (item(label, Kind::Function, Some(builtin.signature())), builtin.doc),
    };
    CompletionItem { documentation: Some(Documentation::String(doc.to_owned())), ..item }
}

fn of_entity(entity: &Entity) -> CompletionItem {
    let kind = match entity.role {
        Role::Variable | Role::Parameter => Kind::Variable,
        Role::Function => Kind::Function,
        Role::Module => Kind::Module,
        Role::Class => Kind::Class,
        Role::Field => Kind::Field,
        Role::Method => Kind::Method,
    };
    item(&entity.name, kind, Some(words::shorten(&entity.heading, 80).into_owned()))
}
