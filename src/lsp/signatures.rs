//! Signature help: the parameters of the call that the cursor is in.

use gen_lsp_types::{
    Documentation, ParameterInformation, ParameterInformationLabel as Label, SignatureHelp, SignatureHelpParams,
    SignatureInformation,
};

use super::analysis::Analysis;
use super::workspace::Workspace;
use super::{RequestResult, positions};
use crate::index::{Entity, Role};
use crate::parse::tokens::TokenKind;
use crate::source::Span;

pub fn help(workspace: &mut Workspace, params: SignatureHelpParams) -> RequestResult<Option<SignatureHelp>> {
    let at = params.text_document_position_params;
    Ok(workspace.analysis(&at.text_document.uri).and_then(|analysis| {
        let (callee, argument) = call_around(&analysis, positions::span_at(&analysis.file, at.position))?;
        let mut signatures = signatures(&analysis, callee);
        if workspace.client.has_label_offsets() {
            signatures.iter_mut().for_each(label_by_offsets);
        }
        let count = |signature: &SignatureInformation| signature.parameters.as_ref().map_or(0, Vec::len);
        let active = signatures.iter().position(|signature| count(signature) > argument).unwrap_or(0);
        let is_variadic = signatures.get(active)?.label.ends_with("...)");
        let argument = if is_variadic { argument.min(count(&signatures[active]) - 1) } else { argument };
        Some(SignatureHelp {
            signatures,
            active_signature: Some(active as u32),
            active_parameter: Some((argument as u32).into()),
        })
    }))
}

/// The callee's name and the current argument's index, for the innermost unclosed call around the cursor.
fn call_around(analysis: &Analysis, cursor: Span) -> Option<(Span, usize)> {
    let (mut depth, mut commas) = (0, 0);
    let mut tokens = analysis.tokens_before(cursor).peekable();
    while let Some(token) = tokens.next() {
        match (token.kind, analysis.text(token)) {
            (TokenKind::Close, _) => depth += 1,
            (TokenKind::Open, _) if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            (_, "(") if let Some(name) = tokens.peek().filter(|name| name.kind == TokenKind::Name) => {
                return Some((analysis.file.span(name.range()), commas));
            }
            (_, "{" | ";") => return None,
            (TokenKind::Open, _) => commas = 0,
            (_, ",") => commas += 1,
            _ => {}
        }
    }
    None
}

fn signatures(analysis: &Analysis, callee: Span) -> Vec<SignatureInformation> {
    let index = &analysis.index;
    let name = analysis.sources().text(callee);
    let before = analysis.file.text[..analysis.file.range(callee).start].strip_suffix('.');
    let owner = before.and_then(|receiver| analysis.owner_before(analysis.file.span(receiver.len()..receiver.len())));
    let meant =
        index.references.get(&callee).and_then(|&definition| Some((definition, index.entities.get(&definition)?)));
    // An unfinished call may have been dropped by error recovery, and may not match any overload yet.
    let candidates = match (meant, owner) {
        (Some((definition, entity)), _) if entity.parameters.is_none() => index.members(definition).collect(),
        (_, Some(owner)) => index.members(owner).collect(),
        (Some((definition, _)), _) if before.is_some() => {
            index.entities.get_key_value(&definition).into_iter().collect()
        }
        _ if before.is_some() => Vec::new(),
        _ => index.visible_at(callee.part(0, 0)),
    };
    let mut same_name: Vec<&Entity> =
        candidates.into_iter().map(|(_, entity)| entity).filter(|entity| entity.name == name).collect();
    // Only methods are overloaded. Any other definition shadows the rest of that name.
    if !same_name.iter().any(|entity| entity.role == Role::Method) {
        same_name.truncate(1);
    }
    let mut all: Vec<SignatureInformation> = Vec::new();
    for entity in &same_name {
        let signature = entity
            .parameters
            .as_ref()
            .map(|list| signature(entity.heading.clone(), list, analysis.comment_above(entity)));
        all.extend(signature.filter(|new| all.iter().all(|old| old.label != new.label)));
    }
    let builtin = analysis.builtin_at(callee.after()).filter(|_| same_name.is_empty());
    all.extend(
        builtin.map(|builtin| signature(builtin.signature(), builtin.parameters, Some(builtin.doc.to_string()))),
    );
    all
}

/// Describes one signature. `label` must end with the parameters in parentheses.
fn signature(label: String, parameters: &[impl AsRef<str>], doc: Option<String>) -> SignatureInformation {
    let parameters = parameters
        .iter()
        .map(|parameter| ParameterInformation::new(Label::String(parameter.as_ref().to_owned()), None));
    SignatureInformation {
        parameters: Some(parameters.collect()),
        label,
        documentation: doc.map(Documentation::String),
        active_parameter: None,
    }
}

/// Marks each parameter by its place in the label, since its text may occur there more than once.
fn label_by_offsets(signature: &mut SignatureInformation) {
    let mut start = positions::utf16_len(signature.label.split_inclusive('(').next().unwrap_or_default());
    for parameter in signature.parameters.iter_mut().flatten() {
        if let Label::String(text) = &parameter.label {
            let end = start + positions::utf16_len(text);
            parameter.label = Label::Tuple((start, end));
            start = end + ", ".len() as u32;
        }
    }
}
