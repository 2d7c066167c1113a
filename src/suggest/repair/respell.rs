//! Translates a keyword or symbol of another language into this grammar's spelling.

use super::costs;
use crate::diagnostics::{Applicability, Cost};
use crate::parse::tokens::TokenKind;
use crate::suggest::syntax::advice::OwnSynonyms;
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::synonyms;

/// Words that begin a statement in some languages, where others have none.
const NEEDLESS: [&str; 7] = ["var", "let", "const", "local", "def", "return", "call"];

/// The grammar's own spelling of some tokens.
pub struct Respelling {
    pub cost: Cost,
    pub applicability: Applicability,
    /// The last token that it replaces.
    pub last: usize,
    pub text: String,
}

impl Respelling {
    fn new(cost: Cost, last: usize, text: impl Into<String>) -> Self {
        Self { cost, applicability: Applicability::MachineApplicable, last, text: text.into() }
    }
}

/// The grammar's own spellings of the tokens from `index` on.
pub fn respellings(context: &ErrorContext, index: usize, own_synonyms: OwnSynonyms) -> Vec<Respelling> {
    let (terminals, mut found) = (&context.spellings.terminals, Vec::new());
    for last in (index..index + 3).take_while(|&last| context.kind(last) != TokenKind::End) {
        let written = context.text_at(context.span_over(index, last));
        // `not a == b` is not `!a == b`.
        let is_whole_operand = || {
            context.value_end(last + 1).is_some_and(|end| {
                context.kind(end + 1) != TokenKind::Symbol && !matches!(context.text(end + 1), "in" | "is")
                    || matches!(context.text(end + 1), "&&" | "||" | ":" | ";" | ",")
            })
        };
        let cost = if written != "not" || is_whole_operand() { costs::TRANSLATION } else { costs::INEXACT_TRANSLATION };
        let has_literal = context.is_literal(index.wrapping_sub(1)) || context.is_literal(last + 1);
        // In Python, `name or "default"` gives one of its operands, and not a bool.
        let chooses_a_value = matches!(written, "or" | "and")
            && matches!(context.kind(last + 1), TokenKind::String | TokenKind::Number)
            && context.kind(last + 2) != TokenKind::Symbol;
        let is_inexact = chooses_a_value
            || synonyms::INEXACT.contains(&written)
            || synonyms::IDENTITY.contains(&written) && !has_literal;
        let applicability = if is_inexact { Applicability::MaybeIncorrect } else { Applicability::MachineApplicable };
        let row =
            synonyms::ALL.iter().filter(|row| row.contains(&written) && !terminals.has(written)).copied().flatten();
        for own in row.filter(|own| own.split(' ').all(|word| terminals.has(word))) {
            found.push(Respelling { applicability, ..Respelling::new(cost, last, *own) });
        }
    }
    let word = context.text(index);
    if found.is_empty()
        && let Some(&(_, own)) = own_synonyms.iter().find(|(foreign, _)| *foreign == word)
    {
        found.push(Respelling::new(costs::OWN_SYNONYM, index, own));
    }
    if found.is_empty() && index == context.statement && NEEDLESS.contains(&word) && !terminals.has(word) {
        // Without its `return`, a function would go on to the next statement.
        let applicability =
            if word == "return" { Applicability::MaybeIncorrect } else { Applicability::MachineApplicable };
        found.push(Respelling { applicability, ..Respelling::new(costs::NEEDLESS_KEYWORD, index, "") });
    }
    found.extend(requoted_string(context, index));
    found
}

/// A string in single quotes or backticks.
fn requoted_string(context: &ErrorContext, index: usize) -> Option<Respelling> {
    let quote = Some(context.text(index)).filter(|quote| matches!(*quote, "'" | "`") && index == context.found)?;
    let (content, _) = context.rest(index)[1..].lines().next()?.split_once(quote)?;
    let end = context.tokens[index].end + content.len() + 1;
    let last = (index..context.tokens.len()).find(|&last| context.tokens[last].end >= end)?;
    let cost = if content.contains(['{', '\\']) { costs::INEXACT_TRANSLATION } else { costs::TRANSLATION };
    (context.tokens[last].end == end)
        .then(|| Respelling::new(cost, last, format!("\"{}\"", content.replace('"', "\\\""))))
}
