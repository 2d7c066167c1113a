//! Finds a missing or extra brace by the indentation.
//!
//! Any later brace can stand in for the wrong one, so parsing fails far away. The change that
//! leaves the fewest lines at odds with their blocks shows where the mistake really is.

use super::costs;
use super::style;
use super::trial::have_same_result;
use crate::diagnostics::{Applicability, Change, Code, Cost, Diag, Suggestion, patch_of};
use crate::parse::grammar::Grammar;
use crate::parse::items::first_failure;
use crate::parse::tokens::{self, TokenKind};
use crate::suggest::syntax::advice::SyntaxHints;
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::unclosed;

/// How many mismatches are examined. Badly indented code has any number of them.
const MAX_MISMATCHES: usize = 12;
/// How many leftover mismatches add to a cost, which must fit in a byte.
const MAX_MISMATCHES_CHARGED: usize = 9;
/// How many of the best fixes are checked by parsing.
const MAX_FIXES_TRIED: usize = 4;
/// How many bytes past an error are parsed to see whether a brace fixes it.
const PAST_A_BRACE: usize = 8 << 10;

/// The braces and line starts of a text, which are all that the search needs. Each is paired with its token.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    /// A line that does not start with `}`, and how far it is indented.
    Line(usize),
    /// A `{`, with the indentation of its heading.
    Open(usize),
    /// A `}`, with its indentation if it starts its line.
    Close(Option<usize>),
    End,
}

type Marks = Vec<(Mark, usize)>;

/// A mark that is at odds with the block that it is in, and the mark that opens that block.
struct Mismatch {
    at: usize,
    block: Option<usize>,
}

#[derive(Clone, Copy)]
enum BraceFix {
    /// The block is to end before the mark.
    Close {
        block: usize,
        before: usize,
    },
    /// The line is the heading of the block that the mark closes.
    Open {
        line: usize,
        closer: usize,
    },
    Remove(usize),
    /// The mark is a `{` where the block that it is in should end.
    Turn(usize),
}

/// The diagnostic on a brace that the indentation shows to be missing or extra. Its tokens start at an item.
pub fn misplaced_brace(grammar: &impl SyntaxHints, context: &ErrorContext) -> Option<Diag> {
    // If every brace has a partner, an error that a hint recognises is likelier than wrong indentation.
    let is_paired = |at: usize| !matches!(context.text(at), "{" | "}") || context.partners[at].is_some();
    if (0..context.tokens.len()).all(is_paired) && grammar.hint(context).is_some() {
        return None;
    }
    let (start, stop) = (context.tokens[0].start, context.tokens[last_suspect(context)].end);
    let ends = || context.tokens.iter().map(|token| token.end);
    let end = ends().find(|&end| end > stop + PAST_A_BRACE).or(ends().next_back())?;
    let parses = |diag: &Diag| {
        let patch = patch_of(&diag.suggestions[0].changes, context.file);
        // A deletion may take the spaces on either side.
        let extent = patch.extent().unwrap_or(start..end);
        let (text, start) = (patch.apply(&context.source[..end.max(extent.end)]), start.min(extent.start));
        // Where several are missing, the text still ends too soon.
        first_failure(grammar, &text, start)
            .is_none_or(|(_, failure)| patch.back(failure.at()) > stop || text[failure.at()..].trim().is_empty())
    };
    // Where a block is a value, its statement has to be ended too.
    let ended = |mut diag: Diag| {
        let change = &mut diag.suggestions[0].changes[0];
        change.text.extend(change.text.ends_with('}').then_some(';'));
        Some(diag).filter(parses)
    };
    let mut fixes = fixes(grammar, context)
        .into_iter()
        .take(MAX_FIXES_TRIED)
        .filter_map(|fix| if parses(&fix) { Some(fix) } else { ended(fix) });
    let mut best = fixes.next()?;
    for other in fixes.flat_map(|other| other.suggestions) {
        if !best.suggestions.iter().any(|known| have_same_result(known, &other, context)) {
            best.suggestions.push(other);
        }
    }
    style::rank(grammar, context.file, &mut best.suggestions);
    Some(best)
}

/// A diagnostic for each fix that the indentation favours, best first.
fn fixes(grammar: &impl Grammar, context: &ErrorContext) -> Vec<Diag> {
    let marks = marks(grammar, context);
    let all = mismatches(&marks);
    let stop = last_suspect(context);
    let seen = all.iter().take_while(|wrong| marks[wrong.at].1 <= stop).take(MAX_MISMATCHES);
    let mut fixes: Vec<(usize, Cost, BraceFix)> = Vec::new();
    for (cost, fix) in seen.flat_map(|wrong| possible_fixes(context, &marks, wrong)) {
        let left = mismatches(&with_fix(&marks, fix)).len();
        fixes.extend((left < all.len()).then_some((left, cost, fix)));
    }
    fixes.sort_by_key(|&(left, cost, _)| (left, cost));
    let fewest = fixes.first().map_or(0, |&(left, ..)| left);
    let cost =
        |left: usize, own: Cost| own + costs::PER_MISMATCHED_LINE * (left - fewest).min(MAX_MISMATCHES_CHARGED) as Cost;
    fixes.into_iter().filter_map(|(left, own, fix)| diagnose(context, &marks, fix, cost(left, own))).collect()
}

/// The last token that may be to blame. A grammar that stops at a `{` may have looked ahead through its block.
fn last_suspect(context: &ErrorContext) -> usize {
    let found = context.found;
    let last = match context.text(found) == "{" && context.line_end(found) == found {
        true => context.next_outdented(found + 1, context.indentation(found)),
        false => found,
    };
    context.line_end(last).max(last).min(context.tokens.len() - 1)
}

fn marks(grammar: &impl Grammar, context: &ErrorContext) -> Marks {
    let (mut marks, mut heading) = (Vec::new(), 0);
    for index in 0..context.tokens.len() {
        let starts_line = context.starts_line(index) && !context.is_break(index);
        let goes_on = |last: usize| context.kind(last) == TokenKind::Symbol && context.text(last) != ";";
        if starts_line {
            let is_continued = context.text(index) != "{" && context.before(index).is_some_and(goes_on);
            heading = if is_continued { heading.min(context.indentation(index)) } else { context.indentation(index) };
        }
        if let (TokenKind::Close, Some(opener)) = (context.kind(index), context.partners[index])
            && context.text(index) != "}"
        {
            heading = heading.min(context.indentation(opener));
        }
        let indentation = starts_line.then(|| context.indentation(index));
        match context.text(index) {
            "}" => marks.push((Mark::Close(indentation), index)),
            text => {
                marks.extend(indentation.map(|depth| (Mark::Line(depth), index)));
                marks.extend((text == "{").then_some((Mark::Open(heading), index)));
            }
        }
    }
    let last = context.tokens.len() - 1;
    let mut rest = tokens::split(grammar, context.source, context.tokens[last].end);
    if context.kind(context.found) == TokenKind::End
        || rest.all(|token| token.kind.is_trivia() || token.kind == TokenKind::Newline)
    {
        marks.push((Mark::End, last));
    }
    marks
}

fn mismatches(marks: &Marks) -> Vec<Mismatch> {
    // Each open block, the indentation of its heading, and that of its first line.
    let mut open: Vec<(usize, usize, Option<usize>)> = Vec::new();
    let mut all = Vec::new();
    for (at, &(mark, _)) in marks.iter().enumerate() {
        let block = open.last().map(|&(block, ..)| block);
        let agrees = match (mark, open.last_mut()) {
            (Mark::Line(depth), Some((_, heading, body))) => {
                let body = *body.get_or_insert(depth);
                depth > *heading && depth >= body
            }
            (Mark::Close(Some(depth)), Some((_, heading, _))) => depth == *heading,
            (Mark::Close(None), Some((.., body))) => body.is_none(),
            (Mark::Close(_), None) | (Mark::End, Some(_)) => false,
            (Mark::Line(depth), None) => depth == 0,
            (Mark::Open(_), _) | (Mark::End, None) => true,
        };
        match mark {
            Mark::Open(heading) => open.push((at, heading, None)),
            Mark::Close(_) => _ = open.pop(),
            _ => {}
        }
        let count = if mark == Mark::End { open.len() } else { usize::from(!agrees) };
        all.extend(std::iter::repeat_with(|| Mismatch { at, block }).take(count));
    }
    all
}

fn possible_fixes(context: &ErrorContext, marks: &Marks, &Mismatch { at, block }: &Mismatch) -> Vec<(Cost, BraceFix)> {
    let is_doubled = |mark: usize| {
        [marks[mark].1.wrapping_sub(1), marks[mark].1 + 1]
            .map(|next| context.text(next))
            .contains(&context.text(marks[mark].1))
    };
    let mut fixes = Vec::new();
    if let Some(block) = block.filter(|_| marks[at].0 != Mark::Close(None)) {
        fixes.push((
            if is_doubled(block) { costs::CLOSED_DOUBLED_BRACE } else { costs::BRACE_BY_INDENTATION },
            BraceFix::Close { block, before: at },
        ));
        let has_heading =
            !context.starts_line(marks[block].1) && context.kind(marks[block].1 + 1) == TokenKind::Newline;
        fixes.extend((is_doubled(block) || !has_heading).then_some((
            if is_doubled(block) { costs::DOUBLED_BRACE } else { costs::REMOVED_OPENING_BRACE },
            BraceFix::Remove(block),
        )));
    }
    if let Some(&(Mark::Open(_), brace)) = marks.get(at + 1)
        && brace == marks[at].1
    {
        fixes.push((costs::BRACE_BY_INDENTATION, BraceFix::Turn(at + 1)));
    }
    // A line may be too deep because the brace before it has closed its block.
    let Some(closer) = (0..=at).rev().take(3).find(|&mark| matches!(marks[mark].0, Mark::Close(_))) else {
        return fixes;
    };
    let inline = (0..closer).rev().take(2).find(|&mark| marks[mark].0 == Mark::Close(None));
    fixes.extend(
        [Some(closer), inline].into_iter().flatten().map(|mark| (costs::BRACE_BY_INDENTATION, BraceFix::Remove(mark))),
    );
    if let Mark::Close(Some(depth)) = marks[closer].0 {
        let is_level =
            |&mark: &usize| matches!(marks[mark].0, Mark::Line(own) | Mark::Close(Some(own)) if own <= depth);
        let line = (0..closer).rfind(is_level).filter(|&line| {
            let last = context.line_end(marks[line].1);
            !matches!(context.text(last), "{" | ";" | "}") && context.before(marks[closer].1) != Some(last)
        });
        if let Some(line) = line {
            fixes.iter_mut().for_each(|(cost, _)| *cost += costs::RIVAL_OF_OPENING_BRACE);
            fixes.push((costs::BRACE_AFTER_HEADING, BraceFix::Open { line, closer }));
        }
    }
    fixes
}

fn with_fix(marks: &Marks, fix: BraceFix) -> Marks {
    let mut marks = marks.clone();
    match fix {
        BraceFix::Close { block, before } => {
            let Mark::Open(heading) = marks[block].0 else { return marks };
            marks.insert(before, (Mark::Close(Some(heading)), 0));
        }
        BraceFix::Open { line, closer } => {
            let Mark::Close(Some(depth)) = marks[closer].0 else { return marks };
            marks.insert(line + 1, (Mark::Open(depth), 0));
        }
        BraceFix::Remove(mark) => _ = marks.remove(mark),
        BraceFix::Turn(mark) => {
            let (Mark::Line(depth), token) = marks.remove(mark - 1) else { return marks };
            marks[mark - 1] = (Mark::Close(Some(depth)), token);
        }
    }
    marks
}

fn diagnose(context: &ErrorContext, marks: &Marks, fix: BraceFix, cost: Cost) -> Option<Diag> {
    let token = |mark: usize| marks[mark].1;
    let (diag, change) = match fix {
        BraceFix::Close { block, before } => {
            let (opener, last) = (token(block), context.before(token(before))?);
            let is_inline = context.line_end(opener) == last && last != opener;
            let change = match context.text(token(before)) {
                "else" | "catch" if !is_inline => Change::before(context.span(token(before)), "} "),
                ";" | ")" | "," if !is_inline => Change::before(context.span(token(before)), "}"),
                _ if is_inline => Change::after(context.span(last), " }"),
                _ => context.add_line(last, opener, "}"),
            };
            let diag = unclosed::brace(context.span(opener))
                .label_if(
                    (last != opener).then(|| context.span(last).after()),
                    "by the indentation, its block ends here",
                )
                .help(unclosed::ADD_BRACE);
            (diag, change)
        }
        BraceFix::Open { line, closer } => {
            let last = context.span(context.line_end(token(line)));
            let diag = Diag::new(Code::StrayBracket, "found `}` with no `{` to open its block")
                .label(last.after(), "by the indentation, a block opens here")
                .label(context.span(token(closer)), "and this closes it")
                .help("add the `{`");
            (diag, Change::after(last, " {"))
        }
        BraceFix::Turn(mark) => {
            let diag = unclosed::block().label(context.span(token(mark)), "by the indentation, a block ends here");
            (diag.help("a block ends with `}`"), context.replace(token(mark), "}"))
        }
        BraceFix::Remove(mark) => {
            let diag = match context.text(token(mark)) {
                "{" => unclosed::brace(context.span(token(mark))),
                _ => Diag::new(Code::StrayBracket, "found `}` with nothing to close")
                    .label(context.span(token(mark)), "by the indentation, no block ends here"),
            };
            (diag.help("remove it, or add the bracket that goes with it"), context.delete(token(mark)))
        }
    };
    let mut suggestion = Suggestion::new([change], cost, Applicability::MachineApplicable);
    let is_doubtful = match fix {
        // A brace with more after it may stand for a name, as in `xs[} - 1]`.
        BraceFix::Remove(mark) => {
            let (brace, is_twin) = (token(mark), |at| context.text(at) == context.text(token(mark)));
            !context.is_break(brace + 1) && !is_twin(brace.wrapping_sub(1)) && !is_twin(brace + 1)
        }
        // A last line that is indented less than the block's first may be the brace, mistyped.
        BraceFix::Close { block, before } => {
            let last = context.before(token(before))?;
            context.indentation(last) < context.indentation(context.past_newlines(token(block) + 1))
        }
        BraceFix::Open { .. } | BraceFix::Turn(_) => false,
    };
    if is_doubtful {
        suggestion.demote();
    }
    Some(diag.suggest(suggestion))
}
