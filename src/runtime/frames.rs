//! The local variables of the calls in progress.
//!
//! Frames lie in segments that never move, so the running one can be borrowed as an array. It has a
//! place for every byte, which is what lets a local be read with no bounds check and no `unsafe`.

use std::cell::{Cell, OnceCell};

use super::Value;

/// How many of a frame's slots are here. Any others are on the value stack.
pub const FRAME_SLOTS: usize = 1 << u8::BITS;
const SEGMENT_CELLS: usize = 1024;

/// The running call's slots, and then whatever follows them.
pub type Locals = [Cell<Value>; FRAME_SLOTS];

type Cells = [Cell<Value>; SEGMENT_CELLS];

pub struct Segment {
    cells: Box<Cells>,
    /// How many are taken, while a later segment is in use.
    used: Cell<usize>,
    next: OnceCell<Box<Segment>>,
}

impl Segment {
    pub fn new() -> Box<Self> {
        let cells = vec![Cell::new(Value::None); SEGMENT_CELLS].try_into().expect("it has that many");
        Box::new(Self { cells, used: Cell::new(0), next: OnceCell::new() })
    }

    /// Frees the later ones, without recursion.
    pub fn trim(&mut self) {
        let mut later = self.next.take();
        while let Some(mut segment) = later {
            later = segment.next.take();
        }
    }
}

pub struct Frames<'a> {
    first: &'a Segment,
    end: End<'a>,
    pub locals: &'a Locals,
}

/// Where the next frame would go.
#[derive(Clone, Copy)]
pub struct End<'a> {
    segment: &'a Segment,
    /// That segment's, one load nearer.
    cells: &'a Cells,
    used: usize,
}

impl<'a> End<'a> {
    fn start_of(segment: &'a Segment) -> Self {
        Self { segment, cells: &segment.cells, used: 0 }
    }
}

#[derive(Clone, Copy)]
pub struct Frame<'a> {
    /// Keeps one value alive for as long as the frame lasts.
    pub root: &'a Cell<Value>,
    pub locals: &'a Locals,
    start: usize,
}

impl<'a> Frames<'a> {
    pub fn new(first: &'a Segment) -> Self {
        let locals = first.cells.first_chunk().expect("a segment has room for a frame");
        Self { first, end: End::start_of(first), locals }
    }

    /// Adds a frame of empty slots, if this segment has room. `size` is at most [`FRAME_SLOTS`].
    #[inline(always)]
    pub fn push(&mut self, size: usize, root: Value) -> Option<Frame<'a>> {
        let End { cells, used: start, .. } = self.end;
        if start >= SEGMENT_CELLS - FRAME_SLOTS {
            return None;
        }
        let frame = Frame { root: &cells[start], locals: cells[start + 1..].first_chunk()?, start };
        frame.root.set(root);
        // A few slots too many do no harm, and are quicker to empty than the exact number.
        let empty = |slots: &[Cell<Value>]| slots.iter().for_each(|slot| slot.set(Value::None));
        empty(&frame.locals[..4]);
        if size > 4 {
            empty(&frame.locals[4..10]);
            if size > 10 {
                empty(&frame.locals[10..size]);
            }
        }
        self.end.used = start + 1 + size;
        Some(frame)
    }

    #[inline(always)]
    pub fn pop(&mut self, frame: Frame) {
        self.end.used = frame.start;
    }

    /// The bytes that [`Self::leave_segment`] would allocate.
    pub fn cost_of_next_segment(&self) -> usize {
        if self.end.segment.next.get().is_some() { 0 } else { size_of::<Cells>() }
    }

    /// Moves on to an empty segment, and gives the way back.
    pub fn leave_segment(&mut self) -> End<'a> {
        let End { segment, used, .. } = self.end;
        segment.used.set(used);
        std::mem::replace(&mut self.end, End::start_of(segment.next.get_or_init(Segment::new)))
    }

    pub fn return_to(&mut self, end: End<'a>) {
        self.end = end;
    }

    /// The cells in use, segment by segment.
    fn taken(&self) -> impl Iterator<Item = &[Cell<Value>]> {
        let segments = std::iter::successors(Some(self.first), |segment| segment.next.get().map(Box::as_ref));
        let full = segments.take_while(|&segment| !std::ptr::eq(segment, self.end.segment));
        full.map(|segment| &segment.cells[..segment.used.get()]).chain([&self.end.segment.cells[..self.end.used]])
    }

    pub fn count(&self) -> usize {
        self.taken().map(<[_]>::len).sum()
    }

    /// Everything that the frames keep alive.
    pub fn held(&self) -> impl Iterator<Item = Value> {
        self.taken().flatten().map(Cell::get)
    }
}
