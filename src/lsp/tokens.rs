//! Semantic tokens, for highlighting. They come from the grammar's own tokens, and the index classifies the names.

use foldhash::{HashMap, HashSet};
use gen_lsp_types::{
    SemanticToken, SemanticTokenTypes as Type, SemanticTokens, SemanticTokensLegend, SemanticTokensParams,
};

use super::analysis::Analysis;
use super::workspace::Workspace;
use super::{RequestResult, positions};
use crate::index::Role;
use crate::parse::tokens::{Token, TokenKind};

const TYPES: [Type; 12] = [
    Type::Keyword,
    Type::Comment,
    Type::String,
    Type::Number,
    Type::Operator,
    Type::Variable,
    Type::Parameter,
    Type::Function,
    Type::Namespace,
    Type::Class,
    Type::Property,
    Type::Method,
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend { token_types: TYPES.map(String::from).into(), token_modifiers: Vec::new() }
}

pub fn semantic_tokens(
    workspace: &mut Workspace,
    params: SemanticTokensParams,
) -> RequestResult<Option<SemanticTokens>> {
    Ok(workspace
        .analysis(&params.text_document.uri)
        .map(|analysis| SemanticTokens { result_id: None, data: encode(&analysis) }))
}

/// Encodes tokens as the protocol requires: each is relative to the previous one, and none spans lines.
fn encode(analysis: &Analysis) -> Vec<SemanticToken> {
    let text = &analysis.file.text;
    let mut data = Vec::new();
    let mut last_start = 0;
    for (token, of) in typed_tokens(analysis) {
        let mut start = token.start;
        for line in text[token.range()].split('\n') {
            if !line.is_empty() {
                let passed = &text[std::mem::replace(&mut last_start, start)..start];
                data.push(SemanticToken {
                    delta_line: passed.matches('\n').count() as u32,
                    delta_start: positions::utf16_len(passed.rsplit('\n').next().unwrap_or_default()),
                    length: positions::utf16_len(line),
                    token_type: TYPES.iter().position(|known| *known == of).unwrap_or(0) as u32,
                    token_modifiers_bitset: 0,
                });
            }
            start += line.len() + 1;
        }
    }
    data
}

fn typed_tokens(analysis: &Analysis) -> Vec<(Token, Type)> {
    let file = &analysis.file;
    let index = &analysis.index;
    let builtins: HashSet<&str> = analysis.builtins().map(|builtin| builtin.name).collect();
    let strings: HashMap<usize, usize> =
        analysis.custom_strings().into_iter().map(|string| (string.start, string.end)).collect();
    let mut typed = Vec::new();
    let mut done = 0;
    for token in analysis.tokens().iter().flat_map(|&token| analysis.with_interpolations(token)) {
        let role = index
            .references
            .get(&file.span(token.range()))
            .and_then(|definition| Some(index.entities.get(definition)?.role));
        let of = match (token.kind, role) {
            _ if token.start < done => continue,
            _ if let Some(&end) = strings.get(&token.start) => {
                done = end;
                typed.push((Token { end, ..token }, Type::String));
                continue;
            }
            (TokenKind::Comment, _) if analysis.text(&token).trim().is_empty() => continue,
            (TokenKind::Comment, _) => Type::Comment,
            (TokenKind::String | TokenKind::Unclosed, _) => Type::String,
            (TokenKind::Number, _) => Type::Number,
            (TokenKind::Symbol, _) if !matches!(analysis.text(&token), "," | ";" | ".") => Type::Operator,
            (_, Some(Role::Variable)) => Type::Variable,
            (_, Some(Role::Parameter)) => Type::Parameter,
            (_, Some(Role::Function)) => Type::Function,
            (_, Some(Role::Module)) => Type::Namespace,
            (_, Some(Role::Class)) => Type::Class,
            (_, Some(Role::Field)) => Type::Property,
            (_, Some(Role::Method)) => Type::Method,
            (TokenKind::Keyword, _) => Type::Keyword,
            (TokenKind::Name, _) if analysis.keywords.iter().any(|word| word == analysis.text(&token)) => Type::Keyword,
            (TokenKind::Name, _) if builtins.contains(analysis.text(&token)) => Type::Function,
            (TokenKind::Name, _) => Type::Variable,
            _ => continue,
        };
        typed.push((token, of));
    }
    typed
}
