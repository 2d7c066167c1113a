//! Suggested changes to the source, and how several of them are ranked.

use std::mem::discriminant;

use super::words;
use crate::source::{Patch, SourceFile, SourceMap, Span};

/// One replacement, insertion or deletion. `P` is how it names a place.
#[derive(Clone, Debug, PartialEq)]
pub struct Change<P = Span> {
    pub place: P,
    pub side: Side,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Instead,
    Before,
    After,
}

impl<P> Change<P> {
    pub fn replace(place: P, text: impl Into<String>) -> Self {
        Self { place, side: Side::Instead, text: text.into() }
    }

    pub fn before(place: P, text: impl Into<String>) -> Self {
        Self { place, side: Side::Before, text: text.into() }
    }

    pub fn after(place: P, text: impl Into<String>) -> Self {
        Self { place, side: Side::After, text: text.into() }
    }

    pub fn wrap(place: P, before: impl Into<String>, after: impl Into<String>) -> [Self; 2]
    where
        P: Copy,
    {
        [Self::before(place, before), Self::after(place, after)]
    }
}

impl Change {
    /// What it replaces.
    pub fn span(&self) -> Span {
        match self.side {
            Side::Instead => self.place,
            Side::Before => self.place.part(0, 0),
            Side::After => self.place.after(),
        }
    }
}

/// The changes as a patch of `file`.
pub fn patch_of<'c>(changes: impl IntoIterator<Item = &'c Change>, file: &SourceFile) -> Patch {
    Patch::new(changes.into_iter().map(|change| (file.range(change.span()), change.text.clone())))
}

/// How unlikely it is that the author meant something. A one-letter typo costs about 1, and a forgotten word about 7.
pub type Cost = u8;

/// A suggestion is applied automatically only if every other costs at least this much more.
pub const CLEAR_LEAD: Cost = 3;
const MAX_COST_IF_AUTOMATIC: Cost = 4;
const MAX_COST_IF_OFFERED: Cost = 5;
const MAX_OFFERED: usize = 3;
/// A fix with more steps is told by its result.
const MAX_STEPS_LISTED: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Applicability {
    /// Safe to apply without review. [`rank`] demotes it if a rival is close.
    MachineApplicable,
    MaybeIncorrect,
    /// Needs text that only the author can write. It is never offered, but it still competes with the others.
    HasPlaceholders,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// The diagnostic's own words explain it.
    Help,
    /// A name is like another.
    Spelling,
    /// A search found that the grammar accepts it.
    Search,
}

#[derive(Clone, Debug)]
pub struct Suggestion<P = Span> {
    pub changes: Vec<Change<P>>,
    pub cost: Cost,
    pub applicability: Applicability,
    pub basis: Basis,
    /// Whether the help text happens to describe what a search found. If not, the help is replaced.
    pub is_covered_by_help: bool,
    /// Whether it takes a variable to hold integers only, which it may not in a file that has real numbers.
    pub assumes_integers: bool,
}

impl<P> Suggestion<P> {
    pub fn new(changes: impl IntoIterator<Item = Change<P>>, cost: Cost, applicability: Applicability) -> Self {
        Self {
            changes: changes.into_iter().collect(),
            cost,
            applicability,
            basis: Basis::Help,
            is_covered_by_help: false,
            assumes_integers: false,
        }
    }

    pub fn map_places<Q>(self, mut place: impl FnMut(P) -> Q) -> Suggestion<Q> {
        let Self { changes, cost, applicability, basis, is_covered_by_help, assumes_integers } = self;
        let changes =
            changes.into_iter().map(|Change { place: at, side, text }| Change { place: place(at), side, text });
        Suggestion { changes: changes.collect(), cost, applicability, basis, is_covered_by_help, assumes_integers }
    }

    /// Whether it says in this language just what its author wrote in another.
    pub fn is_translation(&self) -> bool {
        self.basis == Basis::Help && self.cost == 0
    }

    /// Keeps it from being applied automatically.
    pub fn demote(&mut self) {
        self.applicability = self.applicability.max(Applicability::MaybeIncorrect);
    }
}

impl Suggestion {
    /// The help text for a suggestion that a search has found.
    pub fn reason(&self, sources: &SourceMap) -> String {
        let mut steps: Vec<Step> = self.changes.iter().map(|change| Step::of(change, sources)).collect();
        steps.dedup();
        match steps[..] {
            [Step::Insert(new)] => format!("{} is missing", words::code(new)),
            [Step::Delete(old)] => format!("there is one {} too many", words::code(old)),
            [Step::Replace { old, new }] => format!("did you mean {} for {}?", words::code(new), words::code(old)),
            _ => self.summary(sources),
        }
    }

    /// What the suggestion does, such as "insert `(` and `)`" or "replace `and` with `&&`".
    pub fn summary(&self, sources: &SourceMap) -> String {
        let mut changes = Vec::from_iter(&self.changes);
        changes.sort_by_key(|change| change.span());
        let mut steps = Vec::new();
        for change in changes {
            let step = Step::of(change, sources);
            if !steps.contains(&step) {
                steps.push(step);
            }
        }
        if steps.len() > MAX_STEPS_LISTED
            && let Some(result) = self.quotable_result(sources)
        {
            return format!("write {}", words::code(&result));
        }
        let mut phrases = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            let repeats_verb = index > 0 && discriminant(&steps[index - 1]) == discriminant(step);
            phrases.push(if repeats_verb { step.object() } else { format!("{} {}", step.verb(), step.object()) });
        }
        words::list(&phrases, "and")
    }

    /// The text from the first change to the last, once they are made, unless it would look like a fragment.
    fn quotable_result(&self, sources: &SourceMap) -> Option<String> {
        let whole = self.changes.iter().map(Change::span).reduce(Span::to)?;
        if sources.text(whole).contains('\n') {
            return None;
        }
        let file = sources.file(whole)?;
        let range = file.range(whole);
        let result = &patch_of(&self.changes, file).apply(&file.text[..range.end])[range.start..];
        let looks_whole = words::opened_by(result) == 0 && !result.ends_with(' ');
        looks_whole.then(|| result.trim().to_owned())
    }
}

/// A change as a reader is told of it, without the spaces around its texts.
#[derive(Clone, Copy, PartialEq)]
enum Step<'t> {
    Respace,
    Insert(&'t str),
    Delete(&'t str),
    Replace { old: &'t str, new: &'t str },
}

impl<'t> Step<'t> {
    fn of(change: &'t Change, sources: &'t SourceMap) -> Self {
        match (sources.text(change.span()).trim(), change.text.trim()) {
            ("", "") => Self::Respace,
            ("", new) => Self::Insert(new),
            (old, "") => Self::Delete(old),
            (old, new) => Self::Replace { old, new },
        }
    }

    fn verb(self) -> &'static str {
        match self {
            Self::Respace => "change",
            Self::Insert(_) => "insert",
            Self::Delete(_) => "delete",
            Self::Replace { .. } => "replace",
        }
    }

    fn object(self) -> String {
        match self {
            Self::Respace => "the spacing".to_owned(),
            Self::Insert(text) | Self::Delete(text) => words::code(text),
            Self::Replace { old, new } => format!("{} with {}", words::code(old), words::code(new)),
        }
    }
}

/// Keeps the suggestions that are worth offering, best first. Returns the best of all, if it stands out.
pub fn rank(suggestions: &mut Vec<Suggestion>) -> Option<Suggestion> {
    suggestions.sort_by_key(|suggestion| (suggestion.cost, suggestion.applicability));
    let least = suggestions.first()?.cost;
    let lead = suggestions.get(1).map_or(Cost::MAX, |next| next.cost - least);
    if lead < CLEAR_LEAD || least > MAX_COST_IF_AUTOMATIC {
        suggestions.iter_mut().for_each(Suggestion::demote);
    }
    let is_close_rival =
        |other: &Suggestion| other.applicability == Applicability::HasPlaceholders && other.cost < least + CLEAR_LEAD;
    let is_open = least > MAX_COST_IF_AUTOMATIC && suggestions.iter().any(is_close_rival);
    let best = (lead > 0 && least <= MAX_COST_IF_OFFERED + CLEAR_LEAD).then(|| suggestions[0].clone());
    suggestions.retain(|suggestion| {
        !is_open
            && suggestion.applicability != Applicability::HasPlaceholders
            && suggestion.cost <= MAX_COST_IF_OFFERED.min(least + 1)
    });
    suggestions.truncate(MAX_OFFERED);
    best
}
