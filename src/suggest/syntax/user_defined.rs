//! The diagnostic and the recovery for a syntax error in a user-defined language, of which only the grammar is known.

use std::ops::Range;

use indexmap::IndexSet;

use super::context::ErrorContext;
use super::recovery::Recovery;
use super::unclosed;
use crate::diagnostics::{Change, Code, Diag, words};
use crate::parse::expectations;
use crate::parse::expected::Expected;
use crate::parse::grammar::{Attempt, Failure, Grammar};
use crate::parse::items::first_failure;
use crate::parse::limits::{backtracking_limit, nesting_limit};
use crate::parse::tokens::{self, Token, TokenKind};
use crate::source::{self, Patch, SourceFile};

/// How many later items are tried as the place to go on from.
const MAX_ITEMS_TRIED: usize = 4;
/// How many lines with errors one item may have, for them all to be reported.
const MAX_LINES_TRIED: usize = 10;

pub fn diagnose(grammar: &impl Grammar, file: &SourceFile, failure: Failure) -> Diag {
    let (at, attempts) = match failure {
        Failure::Expected { at, attempts } => (at, attempts),
        Failure::TooDeep { at } => return nesting_limit(file.span(at..at)),
        Failure::TooSlow { at } => return backtracking_limit(file.span(at..at)),
    };
    if let Some(diag) = bad_indentation(grammar, file, at) {
        return diag;
    }
    let (before, rest) = file.text.split_at(at);
    let word = rest.find(|character| !words::is_in_name(character)).unwrap_or(rest.len());
    let (found, place) = match rest.chars().next() {
        None => ("the end of the input".to_owned(), file.span(0..before.trim_end().len()).after()),
        Some('\n') => (Expected::LineEnd.to_string(), file.span(at..at)),
        Some(first) => {
            let length = word.max(first.len_utf8());
            (words::code(&rest[..length]), file.span(at..at + length))
        }
    };
    let wanted = match expectations::describe_by_rule_names(&attempts, grammar).as_slice() {
        [] => "something else".to_owned(),
        phrases => words::list(phrases, "or"),
    };
    let is_unclosed = |token: Token| token.kind == TokenKind::Unclosed && !rest[1..].contains('"');
    if grammar.has_name() && tokens::split(grammar, &file.text, at).next().is_some_and(is_unclosed) {
        return unclosed::string(file.span(at..at + 1)).help("end it with `\"`");
    }
    let is_reserved = grammar.has_name()
        && attempts.contains(&Attempt::Rule("name".to_owned()))
        && tokens::split(grammar, &file.text, at).next().is_some_and(|token| token.kind == TokenKind::Keyword);
    let help = match is_reserved {
        true => format!("{found} is a keyword, so it cannot be a name"),
        false => "no rule of the grammar can go on from here".to_owned(),
    };
    Diag::new(Code::UnexpectedToken, format!("expected {wanted}, found {found}"))
        .label(place, format!("expected {wanted}"))
        .help(help)
}

/// The error for a failure at the start of a line, if the grammar would accept that line at another indentation.
fn bad_indentation(grammar: &impl Grammar, file: &SourceFile, at: usize) -> Option<Diag> {
    const MAX_INDENTATIONS_TRIED: usize = 4;
    let text = &file.text;
    let first = text.len() - text[at..].trim_start().len();
    let margin = text[..first].trim_end_matches([' ', '\t']).len()..first;
    let earlier = text[..margin.start].strip_suffix('\n').filter(|_| grammar.has_name() && first < text.len())?;
    let lines = earlier.rsplit('\n').filter(|line| !line.trim().is_empty());
    let mut margins = IndexSet::<String>::from_iter(
        lines.take(200).map(|line| line[..line.len() - line.trim_start().len()].to_owned()),
    );
    margins.truncate(MAX_INDENTATIONS_TRIED);
    margins.insert(format!("{}    ", margins.first()?));
    let goes_further = |other: &String| {
        let changed = Patch::new([(margin.clone(), other.clone())]).apply(text);
        first_failure(grammar, &changed, 0).is_none_or(|(_, failure)| failure.at() > margin.start + other.len())
    };
    let better = margins.into_iter().find(goes_further)?;
    let diag = Diag::new(Code::UnexpectedToken, "this line's indentation does not fit the lines above it");
    let diag = diag.label(file.span(first..text.ceil_char_boundary(first + 1)), "it starts here");
    Some(
        diag.help("the lines of one block start alike, with the same spaces or tabs")
            .guess([Change::replace(file.span(margin), better)]),
    )
}

/// Whether parsing stopped at a string that a later line could close.
pub fn is_in_open_string(grammar: &impl Grammar, text: &str, at: usize) -> bool {
    let closed = format!("{text}\n\"");
    text[at..].starts_with('"') && first_failure(grammar, &closed, 0).is_none_or(|(_, failure)| failure.at() > at)
}

/// Blanks out the line of an error, or else its whole item, provided that the grammar then accepts what follows.
/// `item` is where that starts.
pub fn recover(grammar: &impl Grammar, context: &ErrorContext, item: usize) -> Recovery {
    let (text, end) = (context.source, context.tokens.len() - 1);
    let last = if context.is_break(context.found) { context.before(context.found).unwrap_or(0) } else { context.found };
    let first = (0..=last).rfind(|&index| context.starts_line(index)).unwrap_or(0);
    let start_of = |index: usize| context.tokens[index.min(end)].start;
    let line = start_of(first)..start_of(context.line_end(last) + 1);
    let is_closed = |index: usize| context.partners[index].is_none_or(|partner| line.contains(&start_of(partner)));
    let is_whole = (first..=context.line_end(last).min(end)).all(is_closed);
    let is_next_item = |&index: &usize| {
        context.starts_line(index)
            && context.indentation(index) == 0
            && !matches!(context.kind(index), TokenKind::Newline | TokenKind::Close)
    };
    let items = (last + 1..end).filter(is_next_item).take(MAX_ITEMS_TRIED).map(|next| item..start_of(next));
    let blanked = |range: Range<usize>| {
        let patch = blanking(text, range.clone());
        let next_word = text.len() - text[range.end..].trim_start().len();
        is_separate(grammar, patch.apply(text), item, next_word).then_some(patch)
    };
    let mut candidates = is_whole.then(|| line.clone()).into_iter().chain(items);
    candidates.find_map(blanked).map_or(Recovery::Stop, Recovery::Retry)
}

fn blanking(text: &str, range: Range<usize>) -> Patch {
    Patch::new([(range.clone(), source::blanked(&text[range]))])
}

/// Whether any errors that are left in `text` are mistakes of their own, and not the effect of what has been blanked out
/// before `next_word`. They are, if they lie in later items, or if blanking out their lines too makes `item` match.
fn is_separate(grammar: &impl Grammar, mut text: String, item: usize, mut next_word: usize) -> bool {
    for _ in 0..MAX_LINES_TRIED {
        let Some((start, failure)) = first_failure(grammar, &text, item) else { return true };
        let at = failure.at();
        if at <= next_word || at >= text.trim_end().len() {
            return false;
        }
        if start > item {
            return true;
        }
        let line =
            text[..at].rfind('\n').map_or(0, |end| end + 1)..text[at..].find('\n').map_or(text.len(), |end| at + end);
        // A line that is indented less than its neighbour opens or closes a block, so its error may be a cascading one.
        let depth = |line: &str| Some(line.len() - line.trim_start().len()).filter(|&depth| depth < line.len());
        let neighbours = [text[..line.start].lines().rev().find_map(depth), text[line.end..].lines().find_map(depth)];
        if neighbours.iter().any(|&other| other > depth(&text[line.clone()])) {
            return false;
        }
        next_word = line.end;
        text = blanking(&text, line).apply(&text);
    }
    false
}
