//! NTLang's own forms, with a part missing or in another language's shape.

use super::translations as translate;
use crate::diagnostics::{Change, Code, Diag, words};
use crate::languages::ntlang::grammar::{A_PATTERN, NtLang};
use crate::parse::advice::Advice;
use crate::parse::foreign::{Construct, Instead};
use crate::parse::mistake::Mistake;
use crate::parse::recovery::Skip;
use crate::parse::tokens::TokenKind;

pub const MATCH: &str = "write `match x { 0 => \"zero\"; 1..10, -1 => \"small\"; _ => \"other\" }`";
pub const TRY: &str = "write `try { ... } catch e { ... }`";

/// With no `catch` after its block, `try` was taken for a name.
pub fn try_without_catch(mistake: &Mistake) -> Option<Advice> {
    let (found, word) = (mistake.found, mistake.found.checked_sub(1).filter(|&word| mistake.text(word) == "try")?);
    let after = mistake.partners[found].map(|close| mistake.past_newlines(close + 1));
    let means_catch = |at| {
        let word = mistake.text(at);
        matches!(word, "except" | "rescue") || word != "match" && words::nearest(word, ["catch"]).is_some()
    };
    let diag = match (mistake.text(found), after) {
        ("{", None) => {
            let diag = Diag::new(Code::UnclosedBracket, "unclosed `{`: expected `}` and then `catch`");
            return Some(
                Advice::from(diag.label(mistake.span(found), "this is never closed").help(TRY)).skipping(Skip::File),
            );
        }
        ("{", Some(catch)) if mistake.text(catch) == "catch" => {
            Diag::new(Code::UnexpectedToken, "expected a name or `{` after `catch`, and then a block")
                .label(mistake.span(catch + 1), "no parentheses or type go here")
        }
        ("{", Some(other)) if means_catch(other) || matches!(mistake.text(other), "finally" | "else") => {
            let own = means_catch(other).then(|| mistake.replace(other, "catch"));
            let diag = Diag::new(Code::ForeignSyntax, format!("expected `catch`, found `{}`", mistake.text(other)));
            return Some(
                Advice::from(diag.label(mistake.span(other), "`try` needs `catch` here").help(TRY))
                    .fix(own)
                    .skipping(Skip::Whole(word)),
            );
        }
        ("{" | ":", _) => Diag::new(Code::UnexpectedToken, "expected a block and then `catch` after `try`")
            .label(mistake.span(word), "this has no `catch`"),
        _ => return None,
    };
    Some(Advice::from(diag.help(TRY)).skipping(Skip::Whole(word)))
}

/// Whether the line of the mistake opens a block of arms, which would not read as statements once that line is skipped.
pub fn has_arms(mistake: &Mistake) -> bool {
    let brace = (mistake.found..=mistake.line_end(mistake.found)).rfind(|&at| mistake.text(at) == "{");
    brace.is_some_and(|brace| (brace..mistake.line_end(brace + 2)).any(|at| mistake.rest(at).starts_with("=>")))
}

pub fn arm(mistake: &Mistake) -> Option<Advice> {
    let (found, brace) = (mistake.found, *mistake.open.last()?);
    let mut heading =
        (0..brace).rev().take_while(|&index| mistake.kind(index) != TokenKind::Newline && mistake.text(index) != "{");
    let word = heading.find(|&index| mistake.text(index) == "match").filter(|_| mistake.text(brace) == "{");
    let help = match mistake.text(found) {
        _ if word.is_none() || mistake.partners[brace].is_none() => return None,
        _ if [found.wrapping_sub(1), found].iter().any(|&at| mistake.text(at) == "..") => {
            "a range in a pattern has both ends; `_` takes all the rest"
        }
        "default" | "else" => "the pattern that fits everything is `_`",
        "," if !mistake.expects(A_PATTERN) => "an arm ends at the end of its line or at `;`, with no comma",
        "|" => "to list several patterns, put commas between them",
        "if" => "an arm has no guard; put the `if` after its `=>`",
        _ if mistake.expects(A_PATTERN) => {
            "a pattern is a literal, a range of two, bits such as `0b1??0`, or `_`; never a name"
        }
        _ if mistake.expects("`=>`") => MATCH,
        _ => return None,
    };
    let own = match mistake.text(found) {
        "default" | "else" => Some(mistake.replace(found, "_")),
        "," if mistake.line_end(found) == found => Some(mistake.delete(found)),
        "|" => Some(Change::replace(mistake.span(found - 1).after().to(mistake.span(found)), ",")),
        _ => None,
    };
    Some(Advice::from(mistake.unexpected().help(help)).fix(own).skipping(Skip::Whole(word?)))
}

pub fn map_in_braces(mistake: &Mistake) -> Option<Advice> {
    let brace = *mistake.open.last().filter(|&&opener| mistake.text(opener) == "{")?;
    let is_first_key = mistake.before(mistake.statement) == Some(brace) && mistake.statement + 1 == mistake.found;
    let help = r#"a map is written `["a": 1, "b": 2]`, and a list `[1, 2]`"#;
    (is_first_key
        && matches!(mistake.text(mistake.found), ":" | ",")
        && mistake
            .before(brace)
            .is_some_and(|at| matches!(mistake.text(at), "=" | "(" | "," | ":" | "[" | "return" | "in")))
    .then(|| {
        mistake
            .foreign(brace, "braces make a block, not a map or list", help)
            .fix(translate::collection(mistake, brace).unwrap_or_default())
            .skipping(Skip::Whole(brace))
    })
}

pub fn typed_parameter(mistake: &Mistake) -> Option<Advice> {
    mistake.foreign_construct::<NtLang>(|construct| {
        matches!(construct, Construct::TypedParameter).then(|| Instead::help("leave out the type").fix("$name"))
    })
}

/// In `while { ... }`, the block is taken for the condition.
pub fn missing_condition(mistake: &Mistake) -> Option<Advice> {
    let block_end =
        mistake.before(mistake.found).filter(|&last| mistake.text(last) == "}" && mistake.expects("`{`"))?;
    let brace = mistake.partners[block_end]?;
    let keyword = mistake.text(brace.checked_sub(1)?);
    matches!(keyword, "if" | "while").then(|| {
        let diag = Diag::new(Code::UnexpectedToken, format!("expected a condition after `{keyword}`, found `{{`"))
            .label(mistake.span(brace), "expected a condition before this")
            .help(format!("write `{keyword} x > 0 {{ ... }}`"));
        Advice::from(diag).skipping(Skip::UpToMistake)
    })
}
