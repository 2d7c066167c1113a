//! Validates suggestions by applying them and checking the program again. One that leaves more errors costs more.

use std::cell::LazyCell;
use std::cmp::Ordering;
use std::sync::Arc;

use super::file_tokens::FileTokens;
use crate::diagnostics::{
    Applicability, Basis, CLEAR_LEAD, Change, Code, Cost, Diag, Fluency, MAX_DIAGNOSTICS, Suggestion, patch_of, words,
};
use crate::parse::tokens::TokenKind;
use crate::source::{SourceFile, Span};

/// How many bytes may be checked for one file's suggestions. In a long file, suggestions are not validated.
const WORK: usize = 100_000;
const MAX_ROUNDS: usize = 10;

/// The errors that remain near a diagnostic after one of its suggestions has been applied.
#[derive(Clone, Copy, Default)]
struct RemainingErrors {
    count: usize,
    is_on_its_line: bool,
    /// Whether an error on the diagnostic's line has no automatic fix of its own.
    has_unfixed_error: bool,
    /// Whether an unknown name on that line has no automatic fix. A low-cost change seldom causes that.
    has_unknown_name: bool,
    has_bad_syntax: bool,
    /// Whether a warning shows that the fixed program is still not what its author meant.
    is_suspicious: bool,
    /// Whether the suggestion failed to fix the diagnostic, or broke the syntax.
    is_failure: bool,
}

/// `check` takes a changed text, and returns it as a file with its diagnostics. Each round tries one suggestion of every
/// diagnostic.
pub fn validate(
    diags: &mut Vec<Diag>,
    file: &SourceFile,
    tokens: &FileTokens,
    mut check: impl FnMut(String) -> Option<(Arc<SourceFile>, Vec<Diag>)>,
) {
    let assuming = diags.iter_mut().flat_map(|diag| &mut diag.suggestions).filter(|it| it.assumes_integers);
    let has_reals = LazyCell::new(|| tokens.has_reals());
    assuming.filter(|_| *has_reals).for_each(Suggestion::demote);
    let is_here = |diag: &Diag| diag.is_error() && diag.span().is_some_and(|span| file.whole().contains(span));
    let stays_broken = |error: &Diag| error.code.is_syntax_error() && error.suggestions.is_empty();
    if file.is_long() || diags.len() >= MAX_DIAGNOSTICS || diags.iter().any(stays_broken) {
        return;
    }
    let mut errors: Vec<Diag> = diags.extract_if(.., |diag| is_here(diag)).collect();
    for error in &mut errors {
        suspect_definitions(error, file, tokens);
        error
            .suggestions
            .sort_by_key(|suggestion| (suggestion.applicability == Applicability::HasPlaceholders, suggestion.cost));
    }
    let real =
        |error: &Diag| error.suggestions.iter().filter(|it| it.applicability != Applicability::HasPlaceholders).count();
    let rounds = errors.iter().map(real).max().unwrap_or(0).min(MAX_ROUNDS).min(WORK / (file.text.len() + 1));
    let mut tried: Vec<Vec<RemainingErrors>> = vec![Vec::new(); errors.len()];
    for round in 0..rounds {
        let chosen =
            errors.iter().filter_map(|error| error.suggestions.get(if round < real(error) { round } else { 0 }));
        let patch = patch_of(chosen.flat_map(|suggestion| &suggestion.changes), file);
        let Some((fixed, left)) = check(patch.apply(&file.text)) else { break };
        tried.iter_mut().for_each(|rounds| rounds.push(RemainingErrors::default()));
        for left in left {
            let Some(span) = left.span().filter(|&span| fixed.whole().contains(span)) else { continue };
            let place = file.span(patch.back_range(fixed.range(span)));
            let nearest = errors.iter().zip(&mut tried).min_by_key(|(error, _)| distance(error.span(), place));
            nearest.into_iter().for_each(|(error, rounds)| rounds[round].add(&left, place, error, file));
        }
    }
    let is_sound = tried.iter().all(|rounds| rounds.first().is_some_and(|first| !first.has_bad_syntax));
    for (mut error, rounds) in errors.into_iter().zip(tried) {
        // An error that disappears when another is fixed was only a cascading error.
        let is_cascading = error.suggestions.is_empty() && is_sound && rounds[0].count == 0 && error.code.may_cascade();
        let count = real(&error).min(rounds.len());
        weigh(&mut error, &rounds[..count]);
        diags.extend((!is_cascading).then_some(error));
    }
    drop_repeats(diags);
}

fn distance(one: Option<Span>, other: Span) -> u32 {
    one.map_or(u32::MAX, |one| one.start.abs_diff(other.start))
}

impl RemainingErrors {
    fn add(&mut self, left: &Diag, place: Span, error: &Diag, file: &SourceFile) {
        let line = |span| file.line_of(span);
        let is_on_its_line =
            error.labels.iter().any(|&(span, _)| file.whole().contains(span) && line(span) == line(place));
        let is_same = left.code == error.code && (left.message == error.message || distance(error.span(), place) == 0);
        if !left.is_error() {
            // An error hides the warnings too, and most of those have nothing to do with it.
            let is_on_same_name =
                !error.code.is_syntax_error() && error.span().is_some_and(|span| span.end == place.end);
            self.is_suspicious |= left.code == Code::DroppedValue || is_on_same_name;
            return;
        }
        // A syntax error hides all the others.
        self.count += if left.code.is_syntax_error() { 3 } else { 1 };
        self.is_on_its_line |= is_on_its_line;
        let is_open = is_on_its_line && !left.has_automatic_fix();
        self.has_unfixed_error |= is_open && left.code != Code::UndefinedName;
        self.has_unknown_name |= is_open && left.code == Code::UndefinedName;
        self.has_bad_syntax |= left.code.is_syntax_error();
        self.is_failure |= is_on_its_line && (is_same || left.code.is_syntax_error() && !error.code.is_syntax_error());
    }
}

fn weigh(error: &mut Diag, tried: &[RemainingErrors]) {
    let fewest = tried.iter().map(|remaining| remaining.count).min().unwrap_or(0);
    let mut tried = tried.iter();
    error.suggestions.retain_mut(|suggestion| {
        let Some(remaining) = tried.next() else { return true };
        let is_deletion = suggestion.changes.iter().all(|change| change.text.trim().is_empty());
        let has_unfixed_error = remaining.has_unfixed_error
            || remaining.has_unknown_name && suggestion.cost > 1 && (suggestion.basis == Basis::Search || is_deletion);
        suggestion.cost +=
            (CLEAR_LEAD * (remaining.count - fewest).min(3) as Cost).max(2 * Cost::from(remaining.is_on_its_line));
        // Once the syntax is right, an error that was hidden may show. Nothing was hidden behind any other.
        let leaves_error = remaining.count > 0 && !error.code.is_syntax_error() || remaining.has_bad_syntax;
        if leaves_error || has_unfixed_error || remaining.is_suspicious {
            suggestion.demote();
        }
        !remaining.is_failure
    });
}

/// Adds the rival suggestion that the unknown name is right, and the typo is in the definition of its lookalike.
fn suspect_definitions(error: &mut Diag, file: &SourceFile, tokens: &FileTokens) {
    // A name that is defined and never used was most likely meant to be used here.
    let is_unused = |suggestion: &Suggestion| {
        let Some(Change { place, text: known, .. }) = suggestion.changes.first() else { return false };
        let is_typo =
            |wrong: &str, right: &str| Applicability::of_respelling(wrong, right) == Applicability::MachineApplicable;
        suggestion.basis == Basis::Spelling && tokens.mentions(known).len() == 1 && {
            let unknown = &file.text[file.range(*place)];
            is_typo(unknown, known) || is_typo(known, unknown)
        }
    };
    if error.suggestions.iter().any(is_unused) {
        error.suggestions.iter_mut().filter(|it| !is_unused(it)).for_each(|other| other.cost += CLEAR_LEAD + 1);
    }
    let rivals =
        error.suggestions.iter_mut().filter(|suggestion| suggestion.basis == Basis::Spelling).filter_map(|at_use| {
            let used = at_use.changes[0].place;
            let (unknown, known) = (&file.text[file.range(used)], at_use.changes[0].text.as_str());
            let theirs = tokens.mentions(known);
            let definition = theirs.iter().rfind(|mention| mention.start < used.start).or(theirs.first())?;
            let change = Change::replace(*definition, unknown);
            let applicability = Applicability::of_respelling(known, unknown);
            let mut rival =
                Suggestion { basis: Basis::Search, ..Suggestion::new([change], at_use.cost, applicability) };
            // A variable with a plain value cannot be the function that is called here.
            if tokens.is_followed_by(used, &["("])
                && matches!(tokens.next(*definition), Some([equals, value]) if equals.text == "=" && matches!(value.kind, TokenKind::Number | TokenKind::String))
            {
                return None;
            }
            // A typo is seldom made twice.
            let uses = tokens.mentions(unknown).len();
            let is_repeated = (uses > 1).cmp(&(theirs.len() > 1));
            // `user_name` and `username` are equally good.
            let has_same_letters = words::parts(unknown).concat() == words::parts(known).concat() && !known.contains("__");
            let [ours, other] = [unknown, if has_same_letters { unknown } else { known }].map(Fluency::of);
            if uses > 2 && theirs.len() > 1 {
                at_use.demote();
            }
            match is_repeated.then(ours.has_only_words.cmp(&other.has_only_words)) {
                Ordering::Less => return None,
                Ordering::Equal if has_same_letters => return None,
                Ordering::Greater if theirs.len() == 1 => at_use.cost += CLEAR_LEAD + 1,
                Ordering::Equal if ours > other && theirs.len() == 1 => at_use.cost += 1,
                _ => rival.cost += 1,
            }
            Some(rival)
        });
    let rivals = Vec::from_iter(rivals);
    error.suggestions.extend(rivals);
}

/// Keeps only the first of several errors that have the same best fix.
fn drop_repeats(diags: &mut Vec<Diag>) {
    let mut fixes: Vec<Vec<Change>> = Vec::new();
    diags.sort_by_key(Diag::span);
    diags.retain(|diag| {
        let best = diag.suggestions.iter().min_by_key(|suggestion| suggestion.cost);
        let Some(best) = best.filter(|_| diag.is_error() && fixes.len() < MAX_DIAGNOSTICS) else { return true };
        let is_new = !fixes.contains(&best.changes);
        fixes.push(best.changes.clone());
        is_new
    });
}
