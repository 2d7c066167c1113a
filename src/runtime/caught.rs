//! The backtraces of caught errors.
//!
//! `fail(e)` raises a copy of a caught error, and a recursion may do that at every level. So each `catch` moves the
//! frames that the error has gained into a shared, immutable segment, and a copy costs the same at any depth.

use std::rc::Rc;

use foldhash::HashSet;

use crate::diagnostics::Frame;

/// The frames that an error passed before it was last caught, as a list of segments with the outermost first.
#[derive(Clone, Default)]
pub struct CaughtFrames(Option<Rc<Segment>>);

struct Segment {
    frames: Vec<Frame>,
    inner: CaughtFrames,
}

impl CaughtFrames {
    /// Adds frames, innermost first, that lie outside all of those so far.
    pub fn extend(&mut self, frames: Vec<Frame>) {
        if !frames.is_empty() {
            let inner = std::mem::take(self);
            self.0 = Some(Rc::new(Segment { frames, inner }));
        }
    }

    fn segments(&self) -> impl Iterator<Item = &Rc<Segment>> {
        std::iter::successors(self.0.as_ref(), |segment| segment.inner.0.as_ref())
    }

    /// The frames, innermost first.
    pub fn to_vec(&self) -> Vec<Frame> {
        let segments = Vec::from_iter(self.segments());
        segments.into_iter().rev().flat_map(|segment| segment.frames.iter().cloned()).collect()
    }

    /// The frames of several backtraces, in no order. A frame that they share is given once.
    pub fn distinct<'c>(backtraces: impl Iterator<Item = &'c Self>) -> impl Iterator<Item = &'c Frame> {
        let mut seen = HashSet::default();
        let mut segments = Vec::new();
        for backtrace in backtraces {
            segments.extend(backtrace.segments().take_while(|segment| seen.insert(Rc::as_ptr(segment))));
        }
        segments.into_iter().flat_map(|segment| &segment.frames)
    }
}

/// Frees the list in a loop, since recursion could overflow the stack.
impl Drop for CaughtFrames {
    fn drop(&mut self) {
        while let Some(mut segment) = self.0.take().and_then(Rc::into_inner) {
            self.0 = segment.inner.0.take();
        }
    }
}
