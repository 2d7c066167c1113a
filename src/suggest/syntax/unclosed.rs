//! The diagnostics for a block or a string that never ends, which several kinds of advice arrive at.

use crate::diagnostics::{Code, Diag};
use crate::source::Span;

pub const ADD_BRACE: &str = "add `}` where the block should end";

/// "unclosed `{`", with no label yet.
pub fn block() -> Diag {
    Diag::new(Code::UnclosedBracket, "unclosed `{`")
}

/// "unclosed `{`", pointing at the brace.
pub fn brace(opener: Span) -> Diag {
    block().label(opener, "this `{` is never closed")
}

/// "unclosed string", pointing at its opening quote.
pub fn string(quote: Span) -> Diag {
    Diag::new(Code::UnclosedString, "unclosed string").label(quote, "the string opens here")
}

/// "unclosed comment", pointing at the `/*` of `token`.
pub fn comment(token: Span) -> Diag {
    Diag::new(Code::UnclosedString, "unclosed comment").label(token.part(0, 2), "the comment opens here")
}
