//! Searches for the small changes that mend a syntax error.
//!
//! It knows no language: a change counts only if the grammar then accepts the statement and what
//! follows it. [`candidates`] lists the changes, a language's habits may propose their own, and
//! [`sketch`] keeps each try short. [`oddities`] judges how the result reads, and [`braces`] has the mistakes that only indentation can place.

mod braces;
mod candidates;
mod likeness;
mod oddities;
mod sketch;

use std::ops::Range;

use super::advice::Habits;
use super::draft::Draft;
use super::expected::Spellings;
use super::grammar::Failure;
use super::items::first_failure;
use super::mistake::Mistake;
use super::tokens::TokenKind;
use crate::diagnostics::{Basis, CLEAR_LEAD, Certainty, Change, Code, Doubt, Problem, Suggestion, patch_of, words};
use crate::source::Patch;
use candidates::{Candidate, IF_ALONE, effect_on_brackets, least_doubt};

/// The bytes that may be parsed for all of a file's mistakes, and the least for each.
const WORK_FOR_ALL: usize = 1_200_000;
const LEAST_WORK: usize = 40_000;
/// The bytes past a mistake that are parsed to see if a brace cures it.
const PAST_A_BRACE: usize = 8 << 10;
/// What one try costs, beyond the bytes that it reads.
const WORK_PER_TRY: usize = 20;
const MOST_DOUBT: Doubt = 12;
/// A second change is looked for if no single one is more likely than this.
const DOUBT_WORTH_TWO: Doubt = 6;
const DOUBT_IF_ODD: Doubt = 2;
const FIRST_STEPS: usize = 4;
/// How many habits one statement may have.
const MOST_STEPS: usize = 6;

/// How far the grammar gets after a change. Each adds so much doubt.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Whole = 0,
    /// Through the lines that follow, to what may be another mistake.
    Far = 2,
    NextLine = 5,
}

enum Trial {
    Mends(Reach),
    /// It stops later in the same line, at this old byte.
    Advances(usize),
    Fails,
}

pub struct Repairer<'g, G> {
    grammar: &'g G,
    pub spellings: Spellings<'g>,
    work_left: usize,
    /// The share of that for the mistake in hand.
    allowance: usize,
}

impl<'g, G: Habits> Repairer<'g, G> {
    pub fn new(grammar: &'g G) -> Self {
        Self { grammar, spellings: Spellings::new(grammar), work_left: WORK_FOR_ALL, allowance: 0 }
    }

    /// The report on a brace that the indentation shows to be missing or extra. Its tokens start at an item.
    pub fn misplaced_brace(&self, mistake: &Mistake) -> Option<Problem> {
        // Where every brace has its partner, what the language can name is likelier than a lack of indentation.
        let is_paired = |at: usize| !matches!(mistake.text(at), "{" | "}") || mistake.partners[at].is_some();
        if (0..mistake.tokens.len()).all(is_paired) && self.grammar.habit(mistake).is_some() {
            return None;
        }
        let (start, stop) = (mistake.tokens[0].start, mistake.tokens[braces::last_suspect(mistake)].end);
        let ends = || mistake.tokens.iter().map(|token| token.end);
        let end = ends().find(|&end| end > stop + PAST_A_BRACE).or(ends().next_back())?;
        let is_cure = |problem: &Problem| {
            let patch = patch_of(&problem.suggestions[0].changes, mistake.file);
            let text = patch.apply(&mistake.source[..end.max(patch.extent().map_or(0, |extent| extent.end))]);
            // Where several are missing, the text still ends too soon.
            first_failure(self.grammar, &text, start)
                .is_none_or(|(_, failure)| patch.back(failure.at()) > stop || text[failure.at()..].trim().is_empty())
        };
        // Where a block is a value, its statement has to be ended too.
        let ended = |mut problem: Problem| {
            let change = &mut problem.suggestions[0].changes[0];
            change.text.extend(change.text.ends_with('}').then_some(';'));
            Some(problem).filter(is_cure)
        };
        let mut cures = braces::cures(mistake)
            .into_iter()
            .take(4)
            .filter_map(|cure| if is_cure(&cure) { Some(cure) } else { ended(cure) });
        let mut best = cures.next()?;
        for other in cures.flat_map(|other| other.suggestions) {
            keep_new(&mut best.suggestions, other, mistake);
        }
        self.weigh_looks(&mut best.suggestions, mistake);
        Some(best)
    }

    /// The changes that the grammar accepts, the least doubtful first.
    pub fn search(&mut self, mistake: &Mistake) -> Vec<Suggestion> {
        let shares = if mistake.file.is_long() { 16 } else { 4 };
        let granted = (self.work_left / shares).max(LEAST_WORK);
        self.allowance = granted;
        let far = if self.grammar.is_unfamiliar() { Vec::new() } else { sketch::far_statements(mistake, G::RECOVERY) };
        let mut found =
            self.search_without(mistake, far).or_else(|| self.search_without(mistake, Vec::new())).unwrap_or_default();
        self.work_left = self.work_left.saturating_sub(granted - self.allowance);
        self.weigh_looks(&mut found, mistake);
        if self.allowance == 0 {
            found.iter_mut().for_each(Suggestion::doubted);
        }
        found
    }

    /// Ranks the suggestions, by how their lines would read too.
    fn weigh_looks(&self, found: &mut [Suggestion], mistake: &Mistake) {
        found.sort_by_key(|suggestion| suggestion.doubt);
        let is_usual = |suggestion: &Suggestion| oddities::has_precedent(mistake.file, &suggestion.changes);
        if let [best, others @ ..] = found
            && !is_usual(best)
            && others.iter().any(|other| other.doubt <= best.doubt + CLEAR_LEAD && is_usual(other))
        {
            best.doubted();
        }
        let count = |it: &Suggestion| {
            if it.is_translation() { 0 } else { oddities::count(self.grammar, mistake.file, &it.changes) }
        };
        let counts = Vec::from_iter(found.iter().map(count));
        let fewest = counts.iter().copied().min().unwrap_or(0);
        let odd = found.iter().zip(&counts).filter(|&(_, &count)| count > fewest);
        let likeliest_odd = odd.map(|(suggestion, _)| suggestion.doubt).min().unwrap_or(Doubt::MAX);
        for (suggestion, count) in found.iter_mut().zip(counts) {
            // Looks may choose between two readings, but cannot rule one out.
            if count > 0 || likeliest_odd < suggestion.doubt + DOUBT_IF_ODD {
                suggestion.doubted();
            }
            suggestion.doubt += if count > fewest { DOUBT_IF_ODD } else { 0 };
        }
        found.sort_by_key(|suggestion| (suggestion.doubt, suggestion.certainty));
    }

    /// Also cuts the statements before the patch, so that a long item is not parsed again for each mistake in it.
    pub fn without_settled_part(&self, mistake: &Mistake, patch: Patch) -> Patch {
        let first = patch.extent().map_or(0, |extent| extent.start);
        let settled = sketch::far_statements(mistake, G::RECOVERY).into_iter().filter(|range| range.end < first);
        Patch::new(settled.map(|range| (range, String::new())).chain(patch.changes().iter().cloned()))
    }

    /// `None` if the mistake is not the same without the bytes that are `far`.
    fn search_without(&mut self, mistake: &Mistake, far: Vec<Range<usize>>) -> Option<Vec<Suggestion>> {
        let (start, end) = (mistake.tokens[0].start, mistake.tokens[mistake.tokens.len() - 1].end);
        let line_start = mistake.source[..start].trim_end_matches([' ', '\t']).len();
        let line_end = mistake.source[end..].find('\n').map_or(mistake.source.len(), |length| end + length);
        let cuts = far.into_iter().chain([0..line_start, line_end..mistake.source.len()]);
        let cuts = Patch::new(cuts.filter(|range| !range.is_empty()).map(|range| (range, String::new())));
        let at = cuts.forward(mistake.at);
        let mut sketch = Draft::new(mistake.file);
        sketch.apply(self.grammar, cuts);
        let is_same = |failure: &Failure| failure.at() == at || mistake.rest(mistake.found).is_empty();
        let (item, failure) =
            first_failure(self.grammar, &sketch.file().text, 0).filter(|(_, failure)| is_same(failure))?;
        Some(self.explore(&mut sketch, item, failure, 0))
    }

    /// Searches a draft that fails so, after `steps` earlier changes. What it finds is on the draft's original.
    fn explore(&mut self, draft: &mut Draft, item: usize, failure: Failure, steps: usize) -> Vec<Suggestion> {
        if !self.spend(draft.file().text.len()) {
            return Vec::new();
        }
        let tokens = draft.tokens(self.grammar, item, failure.at()).to_vec();
        let mistake = Mistake::new(self.grammar, &self.spellings, draft.file(), tokens, failure);
        let mut search = Search { mistake: &mistake, mending: Vec::new(), advancing: Vec::new() };
        let advice = (!self.grammar.is_unfamiliar()).then(|| mistake.advise(self.grammar).problem);
        let code = advice.as_ref().map(|problem| problem.code);
        advice
            .into_iter()
            .flat_map(|problem| problem.suggestions)
            .for_each(|proposal| self.consider(proposal, &mut search));
        // What is another language's is no slip of the finger, so little else may be meant.
        let is_foreign = code == Some(Code::ForeignSyntax);
        let most_doubt = match code {
            Some(Code::OutsideSubset) => 1,
            _ if is_foreign || steps > 1 => 4,
            _ if steps == 1 => DOUBT_WORTH_TWO,
            _ => MOST_DOUBT,
        };
        let is_recognised = is_foreign && !(search.mending.is_empty() && search.advancing.is_empty());
        for (doubt, candidate) in candidates::all(&mistake, &self.spellings.alphabet) {
            if is_recognised && (doubt > 1 || mistake.kind(mistake.found) == TokenKind::Symbol)
                || least_doubt(doubt, &candidate) > most_doubt.min(search.least_doubt().saturating_add(CLEAR_LEAD + 3))
            {
                break;
            }
            match candidate {
                Candidate::Just(changes)
                    if is_foreign && doubt > 2 && effect_on_brackets(&mistake, &changes).is_ge() => {}
                Candidate::Just(changes) => {
                    let basis = if is_foreign && doubt == 0 { Basis::Help } else { Basis::Search };
                    self.consider(Suggestion { basis, ..Suggestion::new(changes, doubt, Certainty::Sure) }, &mut search)
                }
                Candidate::OneOf { .. } if is_foreign => {}
                Candidate::OneOf { changes, placeholders } => {
                    self.consider_any(changes, placeholders, doubt, &mut search)
                }
            }
        }
        if steps < MOST_STEPS {
            self.go_on(&mut search, steps);
        }
        let best_reach = search.mending.iter().map(|(reach, _)| *reach).min().unwrap_or(Reach::Whole);
        let found = search
            .mending
            .into_iter()
            .map(|(_, suggestion)| Suggestion { doubt: suggestion.doubt - best_reach as Doubt, ..suggestion });
        found
            .filter(|suggestion| suggestion.doubt <= MOST_DOUBT)
            .filter_map(|suggestion| draft.restore_suggestion(suggestion))
            .collect()
    }

    /// Follows the likeliest changes that get further with more.
    fn go_on(&mut self, search: &mut Search, steps: usize) {
        let (file, mut firsts) = (search.mistake.file, std::mem::take(&mut search.advancing));
        firsts.sort_by_key(|(reached, first)| (first.doubt, std::cmp::Reverse(*reached)));
        for (_, first) in firsts.into_iter().take(FIRST_STEPS) {
            let is_habit = first.doubt <= 1;
            if !is_habit && (steps > 0 || search.least_doubt() <= DOUBT_WORTH_TWO) || search.least_doubt() < first.doubt
            {
                continue;
            }
            let mut draft = Draft::new(file);
            draft.apply(self.grammar, patch_of(&first.changes, file));
            let Some((item, failure)) = first_failure(self.grammar, &draft.file().text, 0) else { continue };
            for second in self.explore(&mut draft, item, failure, if is_habit { steps + 1 } else { steps.max(1) }) {
                let is_repeat =
                    second.changes.iter().all(|later| first.changes.iter().any(|change| change.text == later.text));
                let old = |suggestion: &Suggestion| search.mistake.marked(suggestion.changes[0].span()).trim();
                let is_repeat = is_repeat && !old(&first).is_empty() && old(&first) == old(&second);
                let changes = [first.changes.clone(), second.changes].concat();
                let is_pair = effect_on_brackets(search.mistake, &first.changes).is_gt()
                    && changes.iter().all(|change| search.mistake.marked(change.span()).trim().is_empty());
                let doubt = if is_repeat || is_pair {
                    first.doubt.max(second.doubt)
                } else {
                    first.doubt + second.doubt + Doubt::from(!is_habit)
                };
                let both =
                    Suggestion { changes, doubt, certainty: first.certainty.max(second.certainty), ..first.clone() };
                // What is on another line is another mistake, unless it closes what this opened.
                let line = |change: &Change| file.line_of(change.span());
                if (is_pair || line(&both.changes[0]) == line(&both.changes[first.changes.len()]))
                    && let Trial::Mends(reach) = self.try_out(search.mistake, &both.changes)
                {
                    search.keep(reach, both);
                }
            }
        }
    }

    fn consider(&mut self, suggestion: Suggestion, search: &mut Search) {
        match self.try_out(search.mistake, &suggestion.changes) {
            Trial::Mends(reach) => search.keep(reach, suggestion),
            // The next line may have a habit of its own.
            Trial::Advances(reached)
                if suggestion.is_translation()
                    && reached > search.mistake.tokens[search.mistake.line_end(search.mistake.found)].end =>
            {
                search.keep(Reach::NextLine, suggestion)
            }
            Trial::Advances(reached) => search.advancing.push((reached, suggestion)),
            Trial::Fails => {}
        }
    }

    /// Where several tokens fit equally well, only the author knows which was meant.
    fn consider_any(&mut self, changes: Vec<Change>, placeholders: usize, doubt: Doubt, search: &mut Search) {
        let mut fitting: Vec<(Reach, bool, Change)> = Vec::new();
        for (index, change) in changes.into_iter().enumerate() {
            if let Trial::Mends(reach) = self.try_out(search.mistake, std::slice::from_ref(&change)) {
                fitting.push((reach, index < placeholders, change));
                if reach < Reach::NextLine && (index < placeholders || fitting.len() > 2) {
                    break;
                }
            }
        }
        let Some(best) = fitting.iter().map(|(reach, ..)| *reach).min() else { return };
        fitting.retain(|(reach, ..)| *reach == best);
        let (doubt, certainty) = match fitting.as_slice() {
            // Its words may pair up as brackets do, and then parsing stops far from the mistake.
            [(_, false, _)] if self.grammar.is_unfamiliar() => (doubt - IF_ALONE, Certainty::Guess),
            [(_, false, _)] => (doubt - IF_ALONE, Certainty::Sure),
            [(_, false, _), _] => (doubt - 1, Certainty::Guess),
            _ => (doubt, Certainty::Placeholder),
        };
        for (reach, _, change) in fitting.into_iter().take(if certainty == Certainty::Guess { 2 } else { 1 }) {
            search.keep(reach, Suggestion { basis: Basis::Search, ..Suggestion::new([change], doubt, certainty) });
        }
    }

    fn try_out(&mut self, mistake: &Mistake, changes: &[Change]) -> Trial {
        if self.allowance == 0 {
            return Trial::Fails;
        }
        let patch = patch_of(changes, mistake.file);
        let text = patch.apply(mistake.source);
        let failure = first_failure(self.grammar, &text, 0).map(|(_, failure)| failure);
        self.spend(match failure {
            Some(Failure::Expected { at, .. }) => at + WORK_PER_TRY,
            Some(_) => usize::MAX,
            None => text.len(),
        });
        let Some(reached) = failure.map(|failure| mistake.source.floor_char_boundary(patch.back(failure.at()))) else {
            return Trial::Mends(Reach::Whole);
        };
        let past = |lines| mistake.tokens[sketch::past_lines(mistake, mistake.found, lines)].start;
        let is_at_end = mistake.source[reached..].trim().is_empty();
        let effect = effect_on_brackets(mistake, changes);
        let writes = |brackets| changes.iter().any(|change| change.text.contains(brackets));
        let is_unclosed = |&opener: &usize| mistake.text(opener) != "{" && mistake.partners[opener].is_none();
        // An open bracket takes in the next line, whatever that is.
        let leaves_open =
            !writes([')', ']']) && (writes(['(', '[']) || effect.is_eq() && mistake.open.iter().any(is_unclosed));
        let next_line = mistake.tokens[mistake.past_newlines(sketch::past_lines(mistake, mistake.found, 0))].start;
        let has_ended_line_before = matches!(changes, [only] if matches!(only.text.as_str(), ";" | ")" | "]") && only.span().end < mistake.span(mistake.found).start)
            && mistake.starts_line(mistake.found)
            && mistake.tokens.get(mistake.found + 1).is_some_and(|second| reached > second.start);
        let only_adds = changes.iter().all(|change| mistake.marked(change.span()).trim().is_empty());
        // A new `{` would take the `}` of the block around it.
        let opens_block = changes.iter().map(|change| words::surplus(&change.text, ["{", "}"])).sum::<isize>() > 0;
        let is_no_worse = effect.is_le() && (!opens_block || mistake.surplus_of_braces() < 0);
        match () {
            _ if reached <= mistake.at || mistake.rest(mistake.found).is_empty() && !is_at_end => Trial::Fails,
            _ if reached <= past(0) && has_ended_line_before => Trial::Mends(Reach::Far),
            _ if reached <= past(0) || reached <= next_line && !mistake.starts_line(mistake.found) && !is_at_end => {
                Trial::Advances(reached)
            }
            _ if reached > past(sketch::LINES_AFTER) && is_no_worse => Trial::Mends(Reach::Far),
            _ if is_no_worse && !leaves_open => Trial::Mends(Reach::NextLine),
            _ if only_adds => Trial::Advances(reached),
            _ => Trial::Fails,
        }
    }

    /// Says whether there was enough.
    fn spend(&mut self, work: usize) -> bool {
        self.allowance = self.allowance.saturating_sub(work);
        self.allowance > 0
    }
}

/// What has been found for one mistake.
struct Search<'m> {
    mistake: &'m Mistake<'m>,
    mending: Vec<(Reach, Suggestion)>,
    advancing: Vec<(usize, Suggestion)>,
}

impl Search<'_> {
    fn least_doubt(&self) -> Doubt {
        self.mending.iter().map(|(_, suggestion)| suggestion.doubt).min().unwrap_or(Doubt::MAX)
    }

    fn keep(&mut self, reach: Reach, mut new: Suggestion) {
        new.doubt += reach as Doubt;
        match self.mending.iter_mut().find(|(_, old)| have_same_result(old, &new, self.mistake)) {
            Some((_, old)) => old.doubt = old.doubt.min(new.doubt),
            None => self.mending.push((reach, new)),
        }
    }
}

fn keep_new(known: &mut Vec<Suggestion>, new: Suggestion, mistake: &Mistake) {
    if !known.iter().any(|old| have_same_result(old, &new, mistake)) {
        known.push(new);
    }
}

fn have_same_result(one: &Suggestion, other: &Suggestion, mistake: &Mistake) -> bool {
    let result = |suggestion: &Suggestion| {
        let mut text = patch_of(&suggestion.changes, mistake.file).apply(mistake.source);
        text.retain(|character| !character.is_whitespace());
        text
    };
    result(one) == result(other)
}
