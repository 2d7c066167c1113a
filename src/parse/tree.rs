//! pest's pairs as a flat tree.
//!
//! A compiled grammar and one loaded at run time have different pair types. Copying either into
//! this one lets them share a lowering, and gives every pair a span in the whole source map.

use std::borrow::Cow;
use std::ops::Range;

use pest::RuleType;
use pest::iterators::Pairs;

use crate::ir::Name;
use crate::program::Program;
use crate::source::{SourceFile, Span};

#[derive(Clone)]
struct Record<R> {
    rule: R,
    start: u32,
    end: u32,
    /// The index just past this pair's descendants.
    next: u32,
    depth: u32,
}

/// The pairs of one match, parents first.
pub struct FlatPairs<R> {
    records: Vec<Record<R>>,
    /// The byte at which the match stopped.
    pub end: usize,
}

/// Takes pairs one at a time, parents first.
pub struct FlatPairsBuilder<R> {
    records: Vec<Record<R>>,
    /// The pairs that may get more descendants, outermost first.
    open: Vec<usize>,
}

impl<R> FlatPairsBuilder<R> {
    pub fn with_capacity(pairs: usize) -> Self {
        Self { records: Vec::with_capacity(pairs), open: Vec::new() }
    }

    #[inline]
    pub fn add(&mut self, rule: R, bytes: Range<usize>, depth: usize) {
        self.close_to(depth);
        self.open.push(self.records.len());
        self.records.push(Record {
            rule,
            start: bytes.start as u32,
            end: bytes.end as u32,
            next: 0,
            depth: depth as u32,
        });
    }

    #[inline]
    fn close_to(&mut self, depth: usize) {
        let next = self.records.len() as u32;
        self.open.drain(depth..).for_each(|index| self.records[index].next = next);
    }

    /// `end` is the byte at which the match stopped.
    pub fn finish(mut self, end: usize) -> FlatPairs<R> {
        self.close_to(0);
        FlatPairs { records: self.records, end }
    }
}

impl<R: Copy> FlatPairs<R> {
    /// pest counts the trivia before an absent optional part as matched, so `end_of_text` says where a pair really ends.
    /// It gets the bytes after the pair's last child, and whether the pair has no children.
    pub fn new<P: RuleType>(
        pairs: Pairs<P>,
        offset: usize,
        convert: impl Fn(P) -> R,
        end_of_text: impl Fn(Range<usize>, bool) -> usize,
    ) -> Self {
        let tokens = pairs.tokens();
        let mut records: Vec<Record<R>> = Vec::with_capacity(tokens.len() / 2);
        let mut open = Vec::new();
        let (mut end, mut last_end) = (0, 0);
        for token in tokens {
            match token {
                pest::Token::Start { rule, pos } => {
                    let (start, depth) = ((offset + pos.pos()) as u32, open.len() as u32);
                    open.push(records.len());
                    records.push(Record { rule: convert(rule), start, end: start, next: 0, depth });
                }
                pest::Token::End { pos, .. } => {
                    let Some(index) = open.pop() else { continue };
                    end = pos.pos();
                    let is_leaf = index + 1 == records.len();
                    let tail = if is_leaf { records[index].start as usize - offset } else { last_end };
                    last_end = end_of_text(tail..end, is_leaf);
                    records[index].end = (offset + last_end) as u32;
                    records[index].next = records.len() as u32;
                }
            }
        }
        Self { records, end: offset + end }
    }

    /// The rule of the first pair inside the outermost one.
    pub fn first_inner(&self) -> Option<R> {
        self.records.get(1).map(|record| record.rule)
    }

    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// `self` must not be empty.
    pub fn in_file(self, file: &SourceFile) -> Tree<'_, R> {
        Tree { records: Cow::Owned(self.records), file, place: None }
    }

    /// Makes a tree of a template's pairs. If a `place` is given, every pair reports that as its span.
    pub fn as_template<'f>(&'f self, file: &'f SourceFile, place: Option<Span>) -> Tree<'f, R> {
        Tree { records: Cow::Borrowed(&self.records), file, place }
    }
}

pub struct Tree<'f, R: Clone> {
    records: Cow<'f, [Record<R>]>,
    place: Option<Span>,
    file: &'f SourceFile,
}

impl<R: Clone> Tree<'_, R> {
    pub fn into_pairs(self) -> FlatPairs<R> {
        FlatPairs { end: self.records[0].end as usize, records: self.records.into_owned() }
    }

    pub fn root(&self) -> Node<'_, R> {
        Node { tree: self, index: 0 }
    }
}

/// One pair.
#[derive(Clone, Copy)]
pub struct Node<'t, R: Clone> {
    tree: &'t Tree<'t, R>,
    index: u32,
}

impl<'t, R: Copy + PartialEq> Node<'t, R> {
    fn record(self) -> &'t Record<R> {
        &self.tree.records[self.index as usize]
    }

    fn range(self) -> Range<usize> {
        self.record().start as usize..self.record().end as usize
    }

    pub fn rule(self) -> R {
        self.record().rule
    }

    pub fn span(self) -> Span {
        self.tree.place.unwrap_or_else(|| self.written_at())
    }

    /// Where its text is, which for a template's pair is in the grammar.
    pub fn written_at(self) -> Span {
        self.tree.file.span(self.range())
    }

    pub fn text(self) -> &'t str {
        self.tree.file.text.get(self.range()).unwrap_or_default()
    }

    /// This pair's text as a name.
    pub fn name(self, program: &mut Program) -> Name {
        Name { symbol: program.intern(self.text()), span: self.span() }
    }

    pub fn children(self) -> impl Iterator<Item = Node<'t, R>> + Clone {
        let end = self.record().next;
        let at = move |index| (index < end).then_some(Node { tree: self.tree, index });
        std::iter::successors(at(self.index + 1), move |child| at(child.record().next))
    }

    /// The children, with those that are `transparent` replaced by their own.
    #[inline]
    pub fn children_through(
        self,
        transparent: impl Fn(R) -> bool + Clone,
    ) -> impl Iterator<Item = Node<'t, R>> + Clone {
        let (mut index, end) = (self.index + 1, self.record().next);
        std::iter::from_fn(move || {
            index = (index..end).find(|&at| !transparent(self.tree.records[at as usize].rule))?;
            let child = Node { tree: self.tree, index };
            index = child.record().next;
            Some(child)
        })
    }

    /// A number that is unique in its tree, and grows in the order of the text.
    pub fn number(self) -> u32 {
        self.index
    }

    /// The children that `rule` matched.
    pub fn all(self, rule: R) -> impl Iterator<Item = Node<'t, R>> + Clone {
        self.children().filter(move |child| child.rule() == rule)
    }

    pub fn find(self, rule: R) -> Option<Node<'t, R>> {
        self.all(rule).next()
    }

    /// A child that a built-in grammar always gives this pair.
    pub fn get(self, rule: R) -> Node<'t, R> {
        self.find(rule).expect("the grammar requires this child")
    }

    /// The first child, or this pair if it has none.
    pub fn first(self) -> Node<'t, R> {
        self.children().next().unwrap_or(self)
    }

    /// This pair and all below it, parents first, each with its depth.
    pub fn descendants(self) -> impl Iterator<Item = (Node<'t, R>, usize)> {
        (self.index..self.record().next).map(move |index| {
            let node = Node { tree: self.tree, index };
            (node, node.record().depth as usize)
        })
    }
}
