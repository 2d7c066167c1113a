//! A change to the source that may mend a diagnostic, and the choice among several.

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

/// How unlikely it is that the author meant something. A slip of one key is about 1, and a forgotten word about 7.
pub type Cost = u8;

/// A reading is the only plain one if every other is more doubtful by this much.
pub const CLEAR_LEAD: Cost = 3;
const MAX_COST_IF_AUTOMATIC: Cost = 4;
const MAX_COST_IF_OFFERED: Cost = 5;
const MAX_OFFERED: usize = 3;
/// A fix with more steps is told by its result.
const MAX_STEPS_LISTED: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Applicability {
    /// Fit to apply unseen. Until [`settle`] has weighed it against the others, that is only a claim.
    MachineApplicable,
    MaybeIncorrect,
    /// It stands for something that only the author can write. It is never offered, but it casts doubt on the others.
    HasPlaceholders,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// The diagnostic's own words explain it.
    Help,
    /// A name is like another.
    Spelling,
    /// A search found that the grammar accepts it, and the diagnostic knows nothing of it.
    Search,
}

#[derive(Clone, Debug)]
pub struct Suggestion<P = Span> {
    pub changes: Vec<Change<P>>,
    pub cost: Cost,
    pub applicability: Applicability,
    pub basis: Basis,
}

impl<P> Suggestion<P> {
    pub fn new(changes: impl IntoIterator<Item = Change<P>>, cost: Cost, applicability: Applicability) -> Self {
        Self { changes: changes.into_iter().collect(), cost, applicability, basis: Basis::Help }
    }

    pub fn map_places<Q>(self, mut place: impl FnMut(P) -> Q) -> Suggestion<Q> {
        let Self { changes, cost, applicability, basis } = self;
        let changes =
            changes.into_iter().map(|Change { place: at, side, text }| Change { place: place(at), side, text });
        Suggestion { changes: changes.collect(), cost, applicability, basis }
    }

    /// Whether it says in this language just what its author wrote in another.
    pub fn is_translation(&self) -> bool {
        self.basis == Basis::Help && self.cost == 0
    }

    /// Keeps it from being sure.
    pub fn demote(&mut self) {
        self.applicability = self.applicability.max(Applicability::MaybeIncorrect);
    }
}

impl Suggestion {
    /// Whether `help` speaks of what this writes, or else of what it deletes.
    pub fn agrees_with(&self, help: &str, sources: &SourceMap) -> bool {
        match self.changes.as_slice() {
            [change] if change.text.trim().is_empty() => {
                help.starts_with("remove") && !sources.text(change.span()).is_empty()
            }
            [change] if help.contains(" missing ") && !sources.text(change.span()).trim().is_empty() => false,
            changes => changes.iter().all(|change| help.contains(&words::code(change.text.trim()))),
        }
    }

    /// Help for a suggestion that a search has found.
    pub fn reason(&self, sources: &SourceMap) -> String {
        let written = |change: &Change| [sources.text(change.span()), &change.text].map(|text| text.trim().to_owned());
        let mut steps: Vec<[String; 2]> = self.changes.iter().map(written).collect();
        steps.dedup();
        match steps.as_slice() {
            [[old, new]] if old.is_empty() => format!("{} is missing", words::code(new)),
            [[old, new]] if new.is_empty() => format!("there is one {} too many", words::code(old)),
            [[old, new]] => format!("did you mean {} for {}?", words::code(new), words::code(old)),
            _ => self.summary(sources),
        }
    }

    /// "insert `;`", "replace `and` with `&&`".
    pub fn summary(&self, sources: &SourceMap) -> String {
        let mut steps: Vec<String> = Vec::new();
        let mut changes = Vec::from_iter(&self.changes);
        changes.sort_by_key(|change| change.span());
        let whole = changes.iter().map(|change| change.span()).reduce(Span::to).unwrap_or_default();
        for change in changes {
            let [old, new] = [sources.text(change.span()), &change.text].map(str::trim);
            let step = match (old, new) {
                ("", "") => "change the spacing".to_owned(),
                ("", _) => format!("insert {}", words::code(new)),
                (_, "") => format!("delete {}", words::code(old)),
                _ => format!("replace {} with {}", words::code(old), words::code(new)),
            };
            steps.extend((!steps.contains(&step)).then_some(step));
        }
        if steps.len() > MAX_STEPS_LISTED
            && !sources.text(whole).contains('\n')
            && let Some(file) = sources.file(whole)
        {
            let (patch, range) = (patch_of(&self.changes, file), file.range(whole));
            let result = &patch.apply(&file.text[..range.end])[range.start..];
            if words::opened_by(result) == 0 && !result.ends_with(' ') {
                return format!("write {}", words::code(result.trim()));
            }
        }
        for index in (1..steps.len()).rev() {
            let verb = steps[index - 1].split_inclusive(' ').next().unwrap_or_default();
            steps[index] = steps[index].strip_prefix(verb).unwrap_or(&steps[index]).to_owned();
        }
        words::list(&steps, "and")
    }
}

/// Leaves the suggestions that are worth offering, best first. Gives the best of all, if it stands out.
pub fn settle(suggestions: &mut Vec<Suggestion>) -> Option<Suggestion> {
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
