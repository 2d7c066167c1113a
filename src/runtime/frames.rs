//! The call stack's local variables.
//!
//! Frames are stored in segments that never move, so the current frame can be borrowed as an array of 256 slots. Any
//! `u8` is a valid index into it, so a local is read with no bounds check and no `unsafe`.

use std::cell::{Cell, OnceCell};

use super::Value;

/// How many slots of a frame are stored in a segment. Any further slots are on the value stack.
pub const FRAME_SLOTS: usize = 1 << u8::BITS;
const SEGMENT_CELLS: usize = 1024;

/// The current call's slots, followed by whatever comes next in the segment.
pub type Locals = [Cell<Value>; FRAME_SLOTS];

type Cells = [Cell<Value>; SEGMENT_CELLS];

pub struct Segment {
    cells: Box<Cells>,
    /// How many cells are in use. Valid only while a later segment is the current one.
    used: Cell<usize>,
    next: OnceCell<Box<Segment>>,
}

impl Segment {
    pub fn new() -> Box<Self> {
        let cells = vec![Cell::new(Value::None); SEGMENT_CELLS].try_into().expect("it has that many");
        Box::new(Self { cells, used: Cell::new(0), next: OnceCell::new() })
    }

    /// Frees the later segments, without recursion.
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

/// The top of the frame stack, where the next frame will go.
#[derive(Clone, Copy)]
pub struct End<'a> {
    segment: &'a Segment,
    /// A cached `segment.cells`, which saves a load.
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
    /// A root for the collector, which keeps one value alive for as long as the frame lasts.
    pub root: &'a Cell<Value>,
    pub locals: &'a Locals,
    start: usize,
}

impl<'a> Frames<'a> {
    pub fn new(first: &'a Segment) -> Self {
        let locals = first.cells.first_chunk().expect("a segment has room for a frame");
        Self { first, end: End::start_of(first), locals }
    }

    /// Pushes a frame of cleared slots, or returns `None` if the segment is full. `size` is at most [`FRAME_SLOTS`].
    #[inline(always)]
    pub fn push(&mut self, size: usize, root: Value) -> Option<Frame<'a>> {
        let End { cells, used: start, .. } = self.end;
        if start >= SEGMENT_CELLS - FRAME_SLOTS {
            return None;
        }
        let frame = Frame { root: &cells[start], locals: cells[start + 1..].first_chunk()?, start };
        frame.root.set(root);
        // Clearing a few extra slots is harmless, and faster than clearing the exact number.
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

    /// Moves to the next, empty segment. Returns the position to pass to [`Self::return_to`].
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

    /// Every value in the frames, as roots for the collector.
    pub fn held(&self) -> impl Iterator<Item = Value> {
        self.taken().flatten().map(Cell::get)
    }
}
