//! A set of edits to a text, and the mapping between offsets before and after them.

use std::ops::Range;

/// Replacements that are in order, and do not overlap.
#[derive(Clone, Debug, Default)]
pub struct Patch {
    changes: Vec<(Range<usize>, String)>,
    /// The range of each change in the old text and in the new.
    ranges: Vec<(Range<usize>, Range<usize>)>,
}

impl Patch {
    /// Sorts the changes. Insertions at one offset keep their order. If two changes overlap, the later is dropped.
    pub fn new(changes: impl IntoIterator<Item = (Range<usize>, String)>) -> Self {
        let mut changes = Vec::from_iter(changes);
        changes.sort_by_key(|(range, _)| (range.start, range.end));
        changes.dedup_by(|(later, _), (earlier, _)| later.start < earlier.end);
        let (mut ranges, mut old_end, mut new_end) = (Vec::new(), 0, 0);
        for (old, text) in &changes {
            let start = new_end + (old.start - old_end);
            (old_end, new_end) = (old.end, start + text.len());
            ranges.push((old.clone(), start..new_end));
        }
        Self { changes, ranges }
    }

    pub fn changes(&self) -> &[(Range<usize>, String)] {
        &self.changes
    }

    /// The range of the old text from the first change to the last.
    pub fn extent(&self) -> Option<Range<usize>> {
        Some(self.changes.first()?.0.start..self.changes.last()?.0.end)
    }

    pub fn apply(&self, text: &str) -> String {
        let mut changed = String::with_capacity(text.len() + 16);
        let mut done = 0;
        for (range, new) in &self.changes {
            changed.extend([&text[done..range.start], new]);
            done = range.end;
        }
        changed + &text[done..]
    }

    /// The range of each change in the old text and in the new.
    pub fn ranges(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        self.ranges.iter().cloned()
    }

    /// Maps an old offset to the new text. The result lies after anything that was inserted at that offset.
    pub fn forward(&self, offset: usize) -> usize {
        let before = &self.ranges[..self.ranges.partition_point(|(old, _)| old.start <= offset)];
        before.last().map_or(offset, |(old, new)| map_offset(offset, old, new))
    }

    /// Maps a new offset to the old text. The result lies after anything that was deleted at that offset.
    pub fn back(&self, offset: usize) -> usize {
        let before = &self.ranges[..self.ranges.partition_point(|(_, new)| new.start <= offset)];
        before.last().map_or(offset, |(old, new)| map_offset(offset, new, old))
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

/// Maps an offset that is in or after the range `from`, which corresponds to `to`.
fn map_offset(offset: usize, from: &Range<usize>, to: &Range<usize>) -> usize {
    if offset >= from.end {
        return to.end + (offset - from.end);
    }
    // A replacement of the same length, such as blanked-out text, keeps the offsets inside it.
    to.start + if from.len() == to.len() { offset - from.start } else { 0 }
}
