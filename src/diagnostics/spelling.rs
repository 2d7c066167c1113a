//! Spelling suggestions: the known names that an unknown one may be a typo for.

use super::suggestion::{Applicability, Basis, CLEAR_LEAD, Change, Cost, Suggestion};
use super::words;

const MAX_RESPELLINGS: usize = 6;

/// Words that names are often made of.
const COMMON_WORDS: &str = include_str!("common_words.txt");

/// Suggestions to replace the name at `place` with a similar one, best first.
pub fn spelling_suggestions<'a, P: Copy>(
    place: P,
    wrong: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Vec<Suggestion<P>> {
    let near = words::near(wrong, names).into_iter().take(MAX_RESPELLINGS).map(|(distance, right)| {
        let applicability = if is_plain_typo(wrong, right, distance) {
            Applicability::MachineApplicable
        } else {
            Applicability::MaybeIncorrect
        };
        let cost = (distance as Cost * CLEAR_LEAD).saturating_sub(2);
        Suggestion { basis: Basis::Spelling, ..Suggestion::new([Change::replace(place, right)], cost, applicability) }
    });
    near.collect()
}

/// `item2` and `pos_y` may well be meant, though there are `item1` and `pos_x`; and so may `sun`, beside `sum`.
fn is_plain_typo(wrong: &str, right: &str, distance: usize) -> bool {
    let stem = |name: &'_ str| {
        let name = name.trim_end_matches(|last: char| last.is_ascii_digit());
        let short = name.trim_end_matches(|last: char| last.is_ascii_uppercase());
        name.rsplit_once('_').filter(|(_, tail)| tail.len() < 2).map_or(short, |(head, _)| head).to_owned()
    };
    let sorted = |name: &str| {
        let mut letters = Vec::from_iter(name.chars());
        letters.sort_unstable();
        letters
    };
    let is_sibling = stem(wrong) == stem(right) && !stem(wrong).is_empty();
    match distance {
        0 => wrong.len() > 1,
        1 => {
            strsim::osa_distance(wrong, right) == 1
                && !is_sibling
                && (wrong.len().max(right.len()) > 3 || wrong.len() == 3 && sorted(wrong) == sorted(right))
        }
        _ => false,
    }
}

/// How much a name reads like English. More is better, and whole words count before runs of letters.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Fluency {
    pub has_only_words: bool,
    familiar_runs: isize,
}

impl Fluency {
    pub fn of(name: &str) -> Self {
        let parts = words::parts(name);
        let is_word = |part: &String| {
            let mut stems =
                ["", "s", "es", "d", "ed", "ing", "er"].into_iter().filter_map(|ending| part.strip_suffix(ending));
            stems.any(|stem| COMMON_WORDS.split_whitespace().any(|known| known == stem))
        };
        let runs = parts.iter().flat_map(|word| (3..=word.len()).map(move |end| &word[end - 3..end]));
        let familiar_runs = runs.map(|run| if COMMON_WORDS.contains(run) { 1 } else { -1 }).sum();
        Self { has_only_words: parts.iter().all(is_word), familiar_runs }
    }
}
