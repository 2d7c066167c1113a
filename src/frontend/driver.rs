//! Parses a file one item at a time, and recovers from errors.
//!
//! pest keeps every pair of a match in memory, so parsing a large script whole takes thirty times
//! its size. An item at a time takes next to nothing.

use crate::arithmetic::Integers;
use crate::ast::Expr;
use crate::diagnostics::{Applicability, CLEAR_LEAD, Change, Code, Diag, MAX_DIAGNOSTICS, Suggestion, patch_of};
use crate::host::Interrupt;
use crate::parse::expectations::Spellings;
use crate::parse::grammar::{Entry, Failure, Grammar};
use crate::parse::items;
use crate::parse::limits::{backtracking_limit, nesting_limit, too_deep};
use crate::parse::tokens::{self, TokenKind};
use crate::parse::tree::Tree;
use crate::source::{SourceFile, Span};
use crate::stack;
use crate::suggest::repair::{self, Budget};
use crate::suggest::syntax::advice::{Advice, SyntaxHints};
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::draft::Draft;
use crate::suggest::syntax::recovery::{self, Recovery, Skip};
use crate::suggest::syntax::user_defined;

/// An item of more bytes than this is not parsed from its start again for each mistake in it.
const LONG_ITEM: usize = 8 << 10;

/// A file's top-level statements. They are meaningless if any of the diagnostics is an error.
#[derive(Default)]
pub struct Lowered {
    pub statements: Vec<Expr>,
    pub diags: Vec<Diag>,
    /// Changes with which more of the file would parse.
    pub repairs: Vec<Change>,
    /// The word that the file asks for, and where.
    pub word: Option<(Integers, Span)>,
}

/// Hands each item to `lower`, and gives the diagnostics of both parsing and lowering, with no statements.
/// An interruption ends it early.
pub fn parse_items<G: SyntaxHints>(
    grammar: &G,
    file: &SourceFile,
    interrupt: &Interrupt,
    mut lower: impl FnMut(Tree<G::Rule>) -> Result<(), Vec<Diag>>,
) -> Lowered {
    let mut driver = Driver {
        grammar,
        draft: Draft::new(file),
        spellings: None,
        budget: Budget::default(),
        repairs: Vec::new(),
        entry: Entry::Item,
        start: 0,
        unindented: 0,
    };
    let (original, mut diags, mut repaired, mut retries) = (file, Vec::new(), Vec::new(), 0);
    while diags.len() < MAX_DIAGNOSTICS && retries < 2 * MAX_DIAGNOSTICS && !interrupt.is_raised() {
        let (draft, file) = (&driver.draft, driver.draft.file());
        let is_done = match items::next(grammar, driver.entry, &file.text, driver.start) {
            Ok(_) if driver.entry == Entry::Rest => true,
            Ok(pairs) => {
                let item = &file.text[driver.start..pairs.end];
                if !item.trim_start_matches('\n').starts_with([' ', '\t']) {
                    driver.unindented = driver.start;
                }
                driver.start = pairs.end;
                let tree = pairs.in_file(file);
                let found = match too_deep(grammar, &tree) {
                    Some(span) => vec![nesting_limit(span)],
                    None => stack::with_room(|| lower(tree)).err().unwrap_or_default(),
                };
                diags.extend(found.into_iter().filter_map(|diag| unless_caused_by_recovery(diag, draft)));
                driver.start == file.text.len()
            }
            Err(Failure::TooSlow { at }) => {
                diags.push(draft.restore(backtracking_limit(file.span(at..at))));
                true
            }
            Err(failure) => {
                let (diag, next) = driver.diagnose(failure);
                let diag = driver.draft.restore(diag);
                let line = |span| original.line_of(span);
                // A second mistake on a line may be the doing of the first one's repair.
                let is_second =
                    diag.code.is_syntax_error() && diag.labels.iter().all(|&(span, _)| repaired.contains(&line(span)));
                repaired.extend(diag.span().filter(|_| !diag.suggestions.is_empty()).map(line));
                diags.extend((!is_second).then_some(diag));
                retries += 1;
                !driver.take(next)
            }
        };
        if is_done {
            break;
        }
    }
    Lowered { diags, repairs: driver.repairs, ..Lowered::default() }
}

/// Drops a diagnostic on a line that recovery has changed, since the change may have caused it.
fn unless_caused_by_recovery(diag: Diag, draft: &Draft) -> Option<Diag> {
    let is_changed = |&(span, _): &(Span, _)| draft.file().whole().contains(span) && draft.has_changed_line_of(span);
    let may_be_ours = diag.labels.iter().any(is_changed);
    (!may_be_ours).then(|| draft.restore(diag))
}

struct Driver<'a, G> {
    grammar: &'a G,
    draft: Draft<'a>,
    /// The grammar's spellings, which are read at the first error.
    spellings: Option<Spellings<'a>>,
    budget: Budget,
    /// Changes to the original with which more of it would parse.
    repairs: Vec<Change>,
    entry: Entry,
    /// Where the next item starts.
    start: usize,
    /// Where the last item that was not indented started. An extra `}` may have ended it too soon.
    unindented: usize,
}

impl<G: SyntaxHints> Driver<'_, G> {
    fn diagnose(&mut self, failure: Failure) -> (Diag, Recovery) {
        let grammar = self.grammar;
        let spellings = self.spellings.get_or_insert_with(|| Spellings::new(grammar));
        let may_repair = self.entry == Entry::Item && matches!(failure, Failure::Expected { .. });
        let from = if self.start - self.unindented < LONG_ITEM * 4 { self.unindented } else { self.start };
        let wide = self.draft.tokens(grammar, from, failure.at()).to_vec();
        let own = wide[wide.partition_point(|token| token.start < self.start)..].to_vec();
        let file = self.draft.file();
        let context = ErrorContext::new(grammar, spellings, file, own, failure.clone());
        let Advice { mut diag, skip, coverage } = match grammar.is_user_defined() {
            true => Advice::from(user_defined::diagnose(grammar, file, failure.clone())).skipping(Skip::File),
            false => context.advise(grammar),
        };
        // The search tries what the advice proposes, and gives it back if the grammar accepts it.
        diag.suggestions.clear();
        if may_repair && diag.code != Code::NestingLimit {
            match repair::misplaced_brace(grammar, &ErrorContext::new(grammar, spellings, file, wide, failure)) {
                Some(brace) => diag = brace,
                None => {
                    diag.suggestions = repair::search(grammar, &context, &mut self.budget);
                    for suggestion in &mut diag.suggestions {
                        suggestion.is_covered_by_help = coverage.includes(&suggestion.changes, file);
                    }
                }
            }
        }
        // In an unknown language, there is no telling where a wrong guess would lead.
        let is_safe = |best: &&Suggestion| !grammar.is_user_defined() || best.cost <= CLEAR_LEAD;
        let next = match diag.suggestions.first().filter(is_safe) {
            Some(best) => Recovery::Retry(patch_of(&best.changes, file)),
            None if grammar.has_name() => user_defined::recover(grammar, &context, self.start),
            None => recovery::plan(&context, skip, G::RECOVERY),
        };
        let repair = match (&next, diag.suggestions.first()) {
            (Recovery::Retry(patch), _) => {
                patch.changes().iter().map(|(range, text)| Change::replace(file.span(range.clone()), text)).collect()
            }
            (_, Some(best)) => best.changes.clone(),
            _ => vec![recovery::give_up(&context)],
        };
        let repair = self.draft.restore_suggestion(Suggestion::new(repair, 0, Applicability::MaybeIncorrect));
        self.repairs.extend(repair.into_iter().flat_map(|repair| repair.changes));
        let next = match next {
            Recovery::Retry(patch) if context.at - self.start > LONG_ITEM && !grammar.is_user_defined() => {
                Recovery::Retry(repair::without_parsed_part(&context, patch, G::RECOVERY))
            }
            next => next,
        };
        (diag, next)
    }

    /// Carries out a recovery, and returns whether parsing can go on.
    fn take(&mut self, next: Recovery) -> bool {
        match next {
            Recovery::Retry(patch) => {
                if let Some(extent) = patch.extent().filter(|extent| extent.start < self.start) {
                    self.start = self.unindented.min(extent.start);
                    self.unindented = self.start;
                }
                self.draft.apply(self.grammar, patch);
            }
            Recovery::Resume(at) => (self.entry, self.start) = (Entry::Rest, at),
            Recovery::Stop => return false,
        }
        true
    }
}

/// How near a text is to being a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Completeness {
    Whole,
    /// More text could still complete it.
    Unfinished,
    Broken,
}

pub fn completeness<G: Grammar>(grammar: &G, text: &str) -> Completeness {
    let Some((start, failure)) = items::first_failure(grammar, text, 0).filter(|_| !text.is_empty()) else {
        // Where indentation makes the blocks, only a blank line shows that one has ended.
        let last_line = text.strip_suffix('\n').unwrap_or(text).rsplit_once('\n').map_or("", |(_, last)| last);
        let goes_on =
            |text: String| items::next(grammar, Entry::Item, &text, 0).is_ok_and(|item| item.end == text.len());
        let is_in_block = grammar.has_name() && last_line.starts_with([' ', '\t']) && !last_line.trim().is_empty();
        let may_go_on = is_in_block && goes_on(format!("{}\n{last_line}\n", text.trim_end()));
        return if may_go_on { Completeness::Unfinished } else { Completeness::Whole };
    };
    let Failure::Expected { at, .. } = failure else { return Completeness::Broken };

    let stops_short = || {
        tokens::split(grammar, text, start).all(|token| match token.kind {
            TokenKind::Unclosed => {
                G::MULTILINE_STRINGS
                    || ["/*", r#"""""#, r#"r""""#].iter().any(|opener| text[token.range()].starts_with(opener))
            }
            TokenKind::Space | TokenKind::Comment | TokenKind::Newline => true,
            _ => token.end <= at,
        })
    };
    let is_unfinished = match grammar.is_user_defined() {
        true => {
            text[at..].trim().is_empty() || grammar.has_name() && user_defined::is_in_open_string(grammar, text, at)
        }
        false => grammar.awaits_more(text, at) || stops_short(),
    };
    if is_unfinished { Completeness::Unfinished } else { Completeness::Broken }
}
