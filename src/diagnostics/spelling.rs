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
        let applicability = Applicability::of_respelling(wrong, right);
        let cost = (distance as Cost * CLEAR_LEAD).saturating_sub(2);
        Suggestion { basis: Basis::Spelling, ..Suggestion::new([Change::replace(place, right)], cost, applicability) }
    });
    near.collect()
}

impl Applicability {
    pub fn of_respelling(wrong: &str, right: &str) -> Self {
        if is_certain_typo(wrong, right) { Self::MachineApplicable } else { Self::MaybeIncorrect }
    }
}

/// Whether `wrong` can only be a slip of the fingers for `right`.
///
/// Related names differ at their ends, as `asin`, `ltrim`, `items` and `pos_y` do from `sin`, `trim`, `item` and
/// `pos_x`. Short names and real words are often meant as they stand. So the evidence must be one of the slips that
/// typing makes, in the inside of a word, with a result that is no word itself.
fn is_certain_typo(wrong: &str, right: &str) -> bool {
    if wrong.to_lowercase() == right.to_lowercase() {
        // `SIZE` and `size` are a constant and a variable.
        let has_lower_case = |name: &str| name.chars().any(char::is_lowercase);
        return has_lower_case(wrong) && has_lower_case(right);
    }
    let (typed, meant): (Vec<char>, Vec<char>) = (wrong.chars().collect(), right.chars().collect());
    let Some((slip, at)) = Slip::between(&typed, &meant) else { return false };
    let longer = if typed.len() > meant.len() { &typed } else { &meant };
    let is_letter = |at: usize| longer.get(at).is_some_and(|character| character.is_alphabetic());
    let starts_word =
        |at: usize| !is_letter(at.wrapping_sub(1)) || longer[at].is_uppercase() && longer[at - 1].is_lowercase();
    let is_inside_word = is_letter(at) && is_letter(at + 1) && !starts_word(at) && !starts_word(at + 1);
    let is_near = |other: usize| are_adjacent_keys(typed[at], typed[other]);
    let is_certain = match slip {
        Slip::Underscore => return true,
        Slip::Swapped => typed.len() >= 3 && !typed[at..at + 2].iter().any(char::is_ascii_digit),
        Slip::Doubled => typed.len() >= 4 && is_letter(at),
        Slip::Dropped => typed.len() >= 4 && is_inside_word,
        Slip::Added => typed.len() >= 5 && is_inside_word && (is_near(at - 1) || is_near(at + 1)),
        Slip::Replaced => typed.len() >= 5 && is_inside_word && are_adjacent_keys(typed[at], meant[at]),
    };
    is_certain && !Fluency::of(wrong).has_only_words
}

/// One mistake in typing a name.
enum Slip {
    /// `hieght`
    Swapped,
    /// `heightt`
    Doubled,
    /// `heght`
    Dropped,
    /// `heighjt`
    Added,
    /// `heigjt`
    Replaced,
    /// `maxheight` for `max_height`, or the other way round.
    Underscore,
}

impl Slip {
    /// The one slip that turns `meant` into `typed`, and the position where they first differ.
    fn between(typed: &[char], meant: &[char]) -> Option<(Self, usize)> {
        let at = typed.iter().zip(meant).take_while(|(one, other)| one == other).count();
        let slip = match (&typed[at..], &meant[at..]) {
            (['_', rest @ ..], same) | (same, ['_', rest @ ..]) if rest == same && at > 0 && !rest.is_empty() => {
                Self::Underscore
            }
            ([extra, rest @ ..], same) if rest == same && typed[..at].last() == Some(extra) => Self::Doubled,
            ([_, rest @ ..], same) if rest == same => Self::Added,
            (same, [_, rest @ ..]) if rest == same => Self::Dropped,
            ([_, rest @ ..], [_, same @ ..]) if rest == same => Self::Replaced,
            ([a, b, rest @ ..], [c, d, same @ ..]) if (a, b) == (d, c) && rest == same => Self::Swapped,
            _ => return None,
        };
        Some((slip, at))
    }
}

/// Whether two letters are side by side on a QWERTY keyboard.
fn are_adjacent_keys(one: char, other: char) -> bool {
    let pair = [one, other].map(|letter| letter.to_ascii_lowercase());
    let is_pair =
        |keys: &[u8]| [keys[0], keys[1]].map(char::from) == pair || [keys[1], keys[0]].map(char::from) == pair;
    ["qwertyuiop", "asdfghjkl", "zxcvbnm"].iter().any(|row| row.as_bytes().windows(2).any(is_pair))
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
