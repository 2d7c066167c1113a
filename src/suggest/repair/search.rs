//! The search itself. It tries the cheapest changes first, and extends those that get further, until its budget is
//! spent.

use std::ops::Range;

use super::candidates::{self, Candidate, least_cost};
use super::costs;
use super::trial::{Reach, Trial, effect_on_brackets, have_same_result};
use super::{reduce, style};
use crate::diagnostics::{Applicability, Basis, CLEAR_LEAD, Change, Code, Cost, Suggestion, patch_of, words};
use crate::parse::expectations::Spellings;
use crate::parse::grammar::Failure;
use crate::parse::items::first_failure;
use crate::parse::tokens::TokenKind;
use crate::source::Patch;
use crate::suggest::syntax::advice::SyntaxHints;
use crate::suggest::syntax::context::ErrorContext;
use crate::suggest::syntax::draft::Draft;

/// How many bytes may be parsed for all of a file's errors, and the least that each error is granted.
const WORK_FOR_ALL: usize = 1_200_000;
const MIN_WORK: usize = 40_000;
/// What one try costs, beyond the bytes that it reads.
const WORK_PER_TRY: usize = 20;
/// How many steps of a loaded grammar's matcher count as one byte. A grammar may take far more for each byte.
const MATCHER_STEPS_PER_BYTE: usize = 100;
/// How many changes that only get further are followed with more.
const FIRST_STEPS: usize = 4;
/// How many changes may be chained in one statement.
const MAX_STEPS: usize = 6;

/// The work that is left for the searches in one file.
pub struct Budget(usize);

impl Default for Budget {
    fn default() -> Self {
        Self(WORK_FOR_ALL)
    }
}

/// The fixes that the grammar accepts, cheapest first.
pub fn search<G: SyntaxHints>(grammar: &G, context: &ErrorContext, Budget(work_left): &mut Budget) -> Vec<Suggestion> {
    let shares = if context.file.is_long() { 16 } else { 4 };
    let granted = (*work_left / shares).max(MIN_WORK);
    let mut searcher =
        Searcher { grammar, spellings: context.spellings, allowance: granted, matcher_work: grammar.work_done() };
    let far = if grammar.is_user_defined() { Vec::new() } else { reduce::far_parts(context, G::RECOVERY) };
    let mut found = searcher
        .search_without(context, far)
        .or_else(|| searcher.search_without(context, Vec::new()))
        .unwrap_or_default();
    *work_left = work_left.saturating_sub(granted - searcher.allowance);
    style::rank(grammar, context.file, &mut found);
    if searcher.allowance == 0 {
        found.iter_mut().for_each(Suggestion::demote);
    }
    found
}

struct Searcher<'g, G> {
    grammar: &'g G,
    spellings: &'g Spellings<'g>,
    /// The work that is left for this error.
    allowance: usize,
    /// The grammar's count of its work when the allowance was last charged.
    matcher_work: usize,
}

impl<G: SyntaxHints> Searcher<'_, G> {
    /// Searches a copy without the bytes that are `far`. `None` if that copy does not fail in the same place.
    fn search_without(&mut self, context: &ErrorContext, far: Vec<Range<usize>>) -> Option<Vec<Suggestion>> {
        let (start, end) = (context.tokens[0].start, context.tokens[context.tokens.len() - 1].end);
        let line_start = context.source[..start].trim_end_matches([' ', '\t']).len();
        let line_end = context.source[end..].find('\n').map_or(context.source.len(), |length| end + length);
        let cuts = far.into_iter().chain([0..line_start, line_end..context.source.len()]);
        let cuts = Patch::new(cuts.filter(|range| !range.is_empty()).map(|range| (range, String::new())));
        let at = cuts.forward(context.at);
        let mut reduced = Draft::new(context.file);
        reduced.apply(self.grammar, cuts);
        let is_same = |failure: &Failure| failure.at() == at || context.rest(context.found).is_empty();
        let (item, failure) =
            first_failure(self.grammar, &reduced.file().text, 0).filter(|(_, failure)| is_same(failure))?;
        Some(self.explore(&mut reduced, item, failure, 0))
    }

    /// Searches a draft after `steps` earlier changes. The suggestions refer to the draft's original.
    fn explore(&mut self, draft: &mut Draft, item: usize, failure: Failure, steps: usize) -> Vec<Suggestion> {
        if !self.spend(draft.file().text.len()) {
            return Vec::new();
        }
        let tokens = draft.tokens(self.grammar, item, failure.at()).to_vec();
        let context = ErrorContext::new(self.grammar, self.spellings, draft.file(), tokens, failure);
        let mut findings = Findings { context: &context, complete: Vec::new(), partial: Vec::new() };
        let advice = (!self.grammar.is_user_defined()).then(|| context.advise(self.grammar).diag);
        let code = advice.as_ref().map(|diag| diag.code);
        advice
            .into_iter()
            .flat_map(|diag| diag.suggestions)
            .for_each(|proposal| self.consider(proposal, &mut findings));
        // Syntax from another language is no typo, so few other fixes are plausible.
        let is_foreign = code == Some(Code::ForeignSyntax);
        let max_cost = match code {
            Some(Code::OutsideSubset) => costs::MAX_FOR_HINT,
            _ if is_foreign || steps > 1 => costs::MAX_FOR_FOREIGN,
            _ if steps == 1 => costs::MAX_FOR_SECOND,
            _ => costs::MAX,
        };
        let is_recognised = is_foreign && !(findings.complete.is_empty() && findings.partial.is_empty());
        for (cost, candidate) in candidates::all(&context, G::SYNONYMS) {
            if is_recognised && (cost > costs::MAX_FOR_HINT || context.kind(context.found) == TokenKind::Symbol)
                || least_cost(cost, &candidate)
                    > max_cost.min(findings.least_cost().saturating_add(CLEAR_LEAD + costs::MARGIN))
            {
                break;
            }
            match candidate {
                Candidate::Just(changes, _)
                    if is_foreign
                        && cost > costs::MAX_WITHOUT_REBALANCING
                        && effect_on_brackets(self.grammar, &context, &changes).is_ge() => {}
                Candidate::Just(changes, applicability) => {
                    let basis = if is_foreign && cost == costs::TRANSLATION { Basis::Help } else { Basis::Search };
                    let suggestion = Suggestion { basis, ..Suggestion::new(changes, cost, applicability) };
                    self.consider(suggestion, &mut findings)
                }
                Candidate::OneOf { .. } if is_foreign => {}
                Candidate::OneOf { changes, placeholders } => {
                    self.consider_any(changes, placeholders, cost, &mut findings)
                }
            }
        }
        if steps < MAX_STEPS {
            self.extend_partial_fixes(&mut findings, steps);
        }
        findings.demote_doubtful();
        let best_reach = findings.complete.iter().map(|(reach, _)| *reach).min().unwrap_or(Reach::Whole);
        let found = findings
            .complete
            .into_iter()
            .map(|(_, suggestion)| Suggestion { cost: suggestion.cost - best_reach.penalty(), ..suggestion });
        found
            .filter(|suggestion| suggestion.cost <= costs::MAX)
            .filter_map(|suggestion| draft.restore_suggestion(suggestion))
            .collect()
    }

    /// Adds further changes to the cheapest ones that made parsing get further.
    fn extend_partial_fixes(&mut self, findings: &mut Findings, steps: usize) {
        let (file, mut firsts) = (findings.context.file, std::mem::take(&mut findings.partial));
        firsts.sort_by_key(|(reached, first)| (first.cost, std::cmp::Reverse(*reached)));
        for (_, first) in firsts.into_iter().take(FIRST_STEPS) {
            let is_hint = first.cost <= costs::MAX_FOR_HINT;
            if !is_hint && (steps > 0 || findings.least_cost() <= costs::MAX_FOR_SECOND)
                || findings.least_cost() < first.cost
            {
                continue;
            }
            let mut draft = Draft::new(file);
            draft.apply(self.grammar, patch_of(&first.changes, file));
            let Some((item, failure)) = first_failure(self.grammar, &draft.file().text, 0) else { continue };
            for second in self.explore(&mut draft, item, failure, if is_hint { steps + 1 } else { steps.max(1) }) {
                let is_repeat =
                    second.changes.iter().all(|later| first.changes.iter().any(|change| change.text == later.text));
                let old = |suggestion: &Suggestion| findings.context.text_at(suggestion.changes[0].span()).trim();
                let is_repeat = is_repeat && !old(&first).is_empty() && old(&first) == old(&second);
                let changes = [first.changes.clone(), second.changes].concat();
                let is_pair = effect_on_brackets(self.grammar, findings.context, &first.changes).is_gt()
                    && changes.iter().all(|change| findings.context.text_at(change.span()).trim().is_empty());
                let cost = if is_repeat || is_pair {
                    first.cost.max(second.cost)
                } else {
                    first.cost + second.cost + if is_hint { 0 } else { costs::SECOND_CHANGE }
                };
                // Two unrelated changes on one line more likely mean that one other mistake was misread.
                let is_one_idea = is_repeat || is_pair || is_hint && second.cost <= costs::MAX_FOR_HINT;
                let mut both = Suggestion {
                    changes,
                    cost,
                    applicability: first.applicability.max(second.applicability),
                    ..first.clone()
                };
                if !is_one_idea {
                    both.demote();
                }
                // What is on another line is another mistake, unless it closes what this opened.
                let line = |change: &Change| file.line_of(change.span());
                if (is_pair || line(&both.changes[0]) == line(&both.changes[first.changes.len()]))
                    && let Trial::Fixes(reach) = self.try_out(findings.context, &both.changes)
                {
                    findings.keep(reach, both);
                }
            }
        }
    }

    fn consider(&mut self, suggestion: Suggestion, findings: &mut Findings) {
        match self.try_out(findings.context, &suggestion.changes) {
            Trial::Fixes(reach) => findings.keep(reach, suggestion),
            // The next line may have foreign syntax of its own.
            Trial::Advances(reached)
                if suggestion.is_translation()
                    && reached > findings.context.tokens[findings.context.line_end(findings.context.found)].end =>
            {
                findings.keep(Reach::NextLine, suggestion)
            }
            Trial::Advances(reached) => findings.partial.push((reached, suggestion)),
            Trial::Fails => {}
        }
    }

    /// Where several tokens fit equally well, only the author knows which was meant.
    fn consider_any(&mut self, changes: Vec<Change>, placeholders: usize, cost: Cost, findings: &mut Findings) {
        let mut fitting: Vec<(Reach, bool, Change)> = Vec::new();
        for (index, change) in changes.into_iter().enumerate() {
            if let Trial::Fixes(reach) = self.try_out(findings.context, std::slice::from_ref(&change)) {
                fitting.push((reach, index < placeholders, change));
                if reach < Reach::NextLine && (index < placeholders || fitting.len() > 2) {
                    break;
                }
            }
        }
        let Some(best) = fitting.iter().map(|(reach, ..)| *reach).min() else { return };
        fitting.retain(|(reach, ..)| *reach == best);
        let (cost, applicability) = match fitting.as_slice() {
            // The one token that fits is certain only where the grammar asked for it. A user's keywords may pair up
            // as brackets do, and then parsing stops far from the real error.
            [(_, false, change)] if self.grammar.is_user_defined() || !findings.is_at_error(change) => {
                (cost - costs::ONLY_TOKEN_THAT_FITS, Applicability::MaybeIncorrect)
            }
            [(_, false, _)] => (cost - costs::ONLY_TOKEN_THAT_FITS, Applicability::MachineApplicable),
            [(_, false, _), _] => (cost - costs::TWO_TOKENS_FIT, Applicability::MaybeIncorrect),
            _ => (cost, Applicability::HasPlaceholders),
        };
        for (reach, _, change) in
            fitting.into_iter().take(if applicability == Applicability::MaybeIncorrect { 2 } else { 1 })
        {
            findings.keep(reach, Suggestion { basis: Basis::Search, ..Suggestion::new([change], cost, applicability) });
        }
    }

    fn try_out(&mut self, context: &ErrorContext, changes: &[Change]) -> Trial {
        if self.allowance == 0 {
            return Trial::Fails;
        }
        let patch = patch_of(changes, context.file);
        let text = patch.apply(context.source);
        let failure = first_failure(self.grammar, &text, 0).map(|(_, failure)| failure);
        self.spend(match failure {
            Some(Failure::Expected { at, .. }) => at + WORK_PER_TRY,
            Some(_) => usize::MAX,
            None => text.len(),
        });
        match failure {
            Some(failure) => Trial::stopping_at(
                self.grammar,
                context.source.floor_char_boundary(patch.back(failure.at())),
                context,
                changes,
            ),
            None => Trial::Fixes(Reach::Whole),
        }
    }

    /// Charges for so many bytes, or for all the matching since the last charge if that is more. Returns whether any
    /// allowance is left.
    fn spend(&mut self, bytes: usize) -> bool {
        let steps = self.grammar.work_done().wrapping_sub(self.matcher_work);
        self.matcher_work = self.grammar.work_done();
        self.allowance = self.allowance.saturating_sub(bytes.max(steps / MATCHER_STEPS_PER_BYTE));
        self.allowance > 0
    }
}

/// The complete and partial fixes that have been found for one error.
struct Findings<'m> {
    context: &'m ErrorContext<'m>,
    complete: Vec<(Reach, Suggestion)>,
    partial: Vec<(usize, Suggestion)>,
}

impl Findings<'_> {
    fn least_cost(&self) -> Cost {
        self.complete.iter().map(|(_, suggestion)| suggestion.cost).min().unwrap_or(Cost::MAX)
    }

    fn is_at_error(&self, change: &Change) -> bool {
        let context = self.context;
        context.before(context.found).is_none_or(|last| context.span(last).end <= change.span().start)
    }

    /// Demotes the results of the search that another reading of the mistake could equally explain.
    fn demote_doubtful(&mut self) {
        let context = self.context;
        let may_lack_operand = self.complete.iter().any(|(_, it)| it.applicability == Applicability::HasPlaceholders);
        for (_, suggestion) in &mut self.complete {
            let is_guess = suggestion.basis == Basis::Search && suggestion.cost > costs::MAX_FOR_HINT;
            if is_guess && suggestion.changes.iter().any(|change| is_doubtful(change, may_lack_operand, context)) {
                suggestion.demote();
            }
        }
    }

    fn keep(&mut self, reach: Reach, mut new: Suggestion) {
        new.cost += reach.penalty();
        match self.complete.iter_mut().find(|(_, old)| have_same_result(old, &new, self.context)) {
            Some((_, old)) => {
                old.cost = old.cost.min(new.cost);
                // A hint may know why a change that looks harmless is not.
                if new.basis == Basis::Help {
                    old.applicability = old.applicability.max(new.applicability);
                }
            }
            None => self.complete.push((reach, new)),
        }
    }
}

fn is_doubtful(change: &Change, may_lack_operand: bool, context: &ErrorContext) -> bool {
    let old = context.text_at(change.span()).trim();
    let is_removed = |&index: &usize| !old.is_empty() && change.span().contains(context.span(index));
    let removed = (context.statement..=context.found).find(is_removed);
    if removed.is_some_and(|index| [index.wrapping_sub(1), index + 1].iter().any(|&next| context.text(next) == old)) {
        return false;
    }
    let changes_balance = words::opened_by(old) != words::opened_by(&change.text);
    // The `}` of `xs[} - 1]` may stand for a name, and the `.` of `x = a.` may be waiting for one.
    let drops_evidence = removed.is_some_and(|index| context.kind(index) == TokenKind::Symbol || changes_balance);
    // In a statement of several lines, a bracket that seems to belong to a later line may belong to any.
    let line = |span| context.file.line_of(span);
    let is_on_later_line = line(change.span()) > line(context.span(context.statement));
    may_lack_operand && drops_evidence || changes_balance && is_on_later_line && !change.text.contains(['{', '}'])
}
