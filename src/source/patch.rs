//! A set of edits to a text, and the mapping between offsets before and after them.

use std::ops::Range;

/// Replacements that are in order, and do not overlap.
#[derive(Clone, Debug, Default)]
pub struct Patch(Vec<(Range<usize>, String)>);

impl Patch {
    /// Sorts the changes. Insertions at one offset keep their order. If two changes overlap, the later is dropped.
    pub fn new(changes: impl IntoIterator<Item = (Range<usize>, String)>) -> Self {
        let mut changes = Vec::from_iter(changes);
        changes.sort_by_key(|(range, _)| (range.start, range.end));
        changes.dedup_by(|(later, _), (earlier, _)| later.start < earlier.end);
        Self(changes)
    }

    pub fn changes(&self) -> &[(Range<usize>, String)] {
        &self.0
    }

    /// The range of the old text from the first change to the last.
    pub fn extent(&self) -> Option<Range<usize>> {
        Some(self.0.first()?.0.start..self.0.last()?.0.end)
    }

    pub fn apply(&self, text: &str) -> String {
        let mut changed = String::with_capacity(text.len() + 16);
        let mut done = 0;
        for (range, new) in &self.0 {
            changed.extend([&text[done..range.start], new]);
            done = range.end;
        }
        changed + &text[done..]
    }

    /// The range of each change in the old text and in the new.
    pub fn ranges(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        self.0.iter().scan((0, 0), |(old_end, new_end), (old, text)| {
            let start = *new_end + (old.start - *old_end);
            (*old_end, *new_end) = (old.end, start + text.len());
            Some((old.clone(), start..*new_end))
        })
    }

    /// Maps an old offset to the new text. The result lies after anything that was inserted at that offset.
    pub fn forward(&self, offset: usize) -> usize {
        map_offset(offset, self.ranges())
    }

    /// Maps a new offset to the old text. The result lies after anything that was deleted at that offset.
    pub fn back(&self, offset: usize) -> usize {
        map_offset(offset, self.ranges().map(|(old, new)| (new, old)))
    }

    pub fn back_range(&self, range: Range<usize>) -> Range<usize> {
        let start = self.back(range.start);
        let is_just_deleted = |(_, new): &(_, Range<usize>)| new.is_empty() && new.start == range.end;
        let end = self.ranges().find(is_just_deleted).map_or(self.back(range.end), |(old, _)| old.start);
        start.min(end)..end
    }

    /// Whether a range of the new text overlaps text that this patch inserted.
    pub fn wrote(&self, range: &Range<usize>) -> bool {
        self.ranges().any(|(_, new)| new.start < range.end && range.start < new.end)
    }
}

/// Maps an offset through pairs of corresponding ranges.
fn map_offset(offset: usize, ranges: impl Iterator<Item = (Range<usize>, Range<usize>)>) -> usize {
    match ranges.take_while(|(from, _)| from.start <= offset).last() {
        // A replacement of the same length, such as blanked-out text, keeps the offsets inside it.
        Some((from, to)) if offset < from.end => {
            to.start + if from.len() == to.len() { offset - from.start } else { 0 }
        }
        Some((from, to)) => to.end + (offset - from.end),
        None => offset,
    }
}
