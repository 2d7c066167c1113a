//! The pairs of a match in progress. Each links to its last child and its previous sibling, so a memoised rule can share
//! its children.

use std::ops::Range;

use super::steps::RuleNumber;
use crate::parse::tree::{FlatPairs, FlatPairsBuilder};

/// One more than the index of a pair, or 0 for none.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Link(u32);

#[derive(Clone, Copy)]
struct Pair {
    rule: RuleNumber,
    start: u32,
    end: u32,
    last_child: Link,
    previous: Link,
}

#[derive(Default)]
pub struct PairArena(Vec<Pair>);

impl PairArena {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    #[inline]
    pub fn add(&mut self, rule: RuleNumber, text: Range<u32>, last_child: Link, previous: Link) -> Link {
        self.0.push(Pair { rule, start: text.start, end: text.end, last_child, previous });
        Link(self.0.len() as u32)
    }

    /// The siblings from `last` back to the one after `before`.
    fn back_from(&self, last: Link, before: Link) -> impl Iterator<Item = Pair> {
        let get = move |link: Link| (link != before).then(|| self.0[link.0 as usize - 1]);
        std::iter::successors(get(last), move |pair| get(pair.previous))
    }

    /// Copies the siblings that follow `before`, up to `last`, to follow `previous` instead. Returns the last copy.
    pub fn copy_run(&mut self, before: Link, last: Link, previous: Link) -> Link {
        let run = Vec::from_iter(self.back_from(last, before));
        run.iter()
            .rfold(previous, |previous, pair| self.add(pair.rule, pair.start..pair.end, pair.last_child, previous))
    }

    /// The pairs up to `last`, of a match that ran from byte `offset` to `end`.
    pub fn flatten<R: Copy>(
        &self,
        last: Link,
        offset: usize,
        end: usize,
        tag: impl Fn(RuleNumber) -> R,
    ) -> FlatPairs<R> {
        let mut builder = FlatPairsBuilder::with_capacity(self.len());
        let mut work = Vec::from_iter(self.back_from(last, Link::default()).map(|pair| (pair, 0)));
        while let Some((pair, depth)) = work.pop() {
            builder.add(tag(pair.rule), offset + pair.start as usize..offset + pair.end as usize, depth);
            work.extend(self.back_from(pair.last_child, Link::default()).map(|child| (child, depth + 1)));
        }
        builder.finish(end)
    }
}
