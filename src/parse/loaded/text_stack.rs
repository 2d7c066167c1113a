//! The stack of `PUSH` and `POP`. Entries are never changed, so one number is a whole stack, and backtracking restores it.

use foldhash::HashMap;

/// One more than the index of a stack's top entry, or 0 for the empty stack.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct StackTop(u32);

struct Entry<'t> {
    text: &'t str,
    under: StackTop,
    depth: usize,
}

#[derive(Default)]
pub struct TextStacks<'t> {
    entries: Vec<Entry<'t>>,
    shared: Option<HashMap<(StackTop, &'t str), StackTop>>,
}

impl<'t> TextStacks<'t> {
    /// From now on, stacks with the same contents get the same number, which memoising needs.
    pub fn share_equal_stacks(&mut self) {
        self.shared.get_or_insert_default();
    }

    fn entry(&self, top: StackTop) -> Option<&Entry<'t>> {
        self.entries.get((top.0 as usize).checked_sub(1)?)
    }

    pub fn depth(&self, top: StackTop) -> usize {
        self.entry(top).map_or(0, |entry| entry.depth)
    }

    pub fn push(&mut self, under: StackTop, text: &'t str) -> StackTop {
        let fresh = StackTop(self.entries.len() as u32 + 1);
        let top = self.shared.as_mut().map_or(fresh, |shared| *shared.entry((under, text)).or_insert(fresh));
        if top == fresh {
            self.entries.push(Entry { text, under, depth: self.depth(under) + 1 });
        }
        top
    }

    /// The top text, and the stack without it.
    pub fn pop(&self, top: StackTop) -> Option<(&'t str, StackTop)> {
        self.entry(top).map(|entry| (entry.text, entry.under))
    }

    /// The texts, from the top down.
    pub fn texts(&self, top: StackTop) -> impl Iterator<Item = &'t str> {
        std::iter::successors(self.pop(top), |&(_, under)| self.pop(under)).map(|(text, _)| text)
    }

    /// The texts of `PEEK[first..end]`, from the bottom up. A negative index counts from the top.
    pub fn slice(&self, top: StackTop, first: i32, end: Option<i32>) -> Option<Vec<&'t str>> {
        let depth = self.depth(top);
        let position = |index: i32| {
            let from = if index < 0 { depth } else { 0 };
            from.checked_add_signed(index as isize).filter(|&position| position <= depth)
        };
        let (first, end) = (position(first)?, end.map_or(Some(depth), position)?);
        let mut texts = Vec::from_iter(self.texts(top).take(depth - first).skip(depth - end));
        texts.reverse();
        Some(texts)
    }
}
