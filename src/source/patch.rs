//! Changes to a text, and the way between the offsets before and after them.

use std::ops::Range;

/// Replacements that are in order, and do not overlap.
#[derive(Clone, Debug, Default)]
pub struct Patch(Vec<(Range<usize>, String)>);

impl Patch {
    /// Insertions at one place keep their order. Of two changes that overlap, the later is left out.
    pub fn new(changes: impl IntoIterator<Item = (Range<usize>, String)>) -> Self {
        let mut changes = Vec::from_iter(changes);
        changes.sort_by_key(|(range, _)| (range.start, range.end));
        changes.dedup_by(|(later, _), (earlier, _)| later.start < earlier.end);
        Self(changes)
    }

    pub fn changes(&self) -> &[(Range<usize>, String)] {
        &self.0
    }

    /// From the first change to the last, in the old text.
    pub fn extent(&self) -> Option<Range<usize>> {
        Some(self.0.first()?.0.start..self.0.last()?.0.end)
    }

    pub fn apply(&self, text: &str) -> String {
        let (mut changed, mut done) = (String::with_capacity(text.len() + 16), 0);
        for (range, new) in &self.0 {
            changed.extend([&text[done..range.start], new]);
            done = range.end;
        }
        changed + &text[done..]
    }

    /// Where each change is, in the old text and in the new.
    pub fn ranges(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        self.0.iter().scan((0, 0), |(old_end, new_end), (old, text)| {
            let start = *new_end + (old.start - *old_end);
            (*old_end, *new_end) = (old.end, start + text.len());
            Some((old.clone(), start..*new_end))
        })
    }

    /// Where an old offset has gone. It comes after whatever was inserted there.
    pub fn forward(&self, offset: usize) -> usize {
        carry(offset, self.ranges())
    }

    /// Where a new offset came from. It comes after whatever was deleted there.
    pub fn back(&self, offset: usize) -> usize {
        carry(offset, self.ranges().map(|(old, new)| (new, old)))
    }

    pub fn back_range(&self, range: Range<usize>) -> Range<usize> {
        let start = self.back(range.start);
        let is_just_deleted = |(_, new): &(_, Range<usize>)| new.is_empty() && new.start == range.end;
        let end = self.ranges().find(is_just_deleted).map_or(self.back(range.end), |(old, _)| old.start);
        start.min(end)..end
    }

    /// Whether a range of the new text takes in any that this wrote.
    pub fn wrote(&self, range: &Range<usize>) -> bool {
        self.ranges().any(|(_, new)| new.start < range.end && range.start < new.end)
    }
}

fn carry(offset: usize, places: impl Iterator<Item = (Range<usize>, Range<usize>)>) -> usize {
    match places.take_while(|(from, _)| from.start <= offset).last() {
        // Text that was blanked out keeps its places.
        Some((from, to)) if offset < from.end => {
            to.start + if from.len() == to.len() { offset - from.start } else { 0 }
        }
        Some((from, to)) => to.end + (offset - from.end),
        None => offset,
    }
}
