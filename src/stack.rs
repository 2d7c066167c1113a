//! Room on the native stack for passes that recurse over a user's tree.

/// What one level of any pass may use, with everything it calls that does not recurse.
const RED_ZONE: usize = 512 << 10;

/// The size of each further piece of stack.
const SEGMENT: usize = 32 << 20;

/// The stack that a run may use before any is counted against its memory.
pub const FREE: usize = 8 << 20;

/// pest cannot grow its stack, so for a deep item it is given enough for the nesting limit at once.
/// This is address space; only the pages in use cost memory.
const PARSER_STACK: usize = 256 << 20;

/// Runs one level of a recursive pass, on a new segment if this one is nearly full.
#[inline]
pub fn with_room<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}

/// Whether the next level of recursion would need a new segment.
#[inline]
pub fn is_low() -> bool {
    stacker::remaining_stack().is_some_and(|left| left < RED_ZONE)
}

/// Runs `work` with enough stack to parse anything within the nesting limit.
pub fn with_parser_room<T>(work: impl FnOnce() -> T) -> T {
    if is_available(PARSER_STACK) { stacker::grow(PARSER_STACK, work) } else { work() }
}

/// Whether the system has `bytes` more to give. Running out later would end the process.
pub fn is_available(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let succeeded = trial.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(trial);
    succeeded
}

/// Runs `work` on one stack with room for `most` bytes past the [`FREE`] ones, or as near to that as
/// the system allows. Growing a piece at a time would be slow for calls made just at a piece's end.
pub fn with_whole_stack<T>(most: usize, work: impl FnOnce(StackLimit) -> T) -> T {
    let sizes = std::iter::successors(Some(most), |size| Some(size / 2));
    let size = sizes.take_while(|&size| size > 0).find(|&size| is_available(2 * size)).unwrap_or(0);
    stacker::grow(FREE + size + 2 * RED_ZONE, || {
        let mark = position() - FREE;
        work(StackLimit { mark, bottom: Some(mark - size) })
    })
}

/// Which stack a run starts on. Mapping one takes many times as long as a short call does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    NewStack,
    /// On the caller's, until that is not enough.
    CallerStack,
}

/// How far down the stack has been paid for. Comparing against it is cheap enough for every call.
#[derive(Clone, Copy)]
pub struct StackLimit {
    mark: usize,
    /// `None` on the caller's stack, which has no more to give.
    bottom: Option<usize>,
}

impl StackLimit {
    /// That of the caller's stack, if it has room to start on.
    #[inline]
    pub fn here() -> Option<Self> {
        let room = stacker::remaining_stack()?.checked_sub(RED_ZONE).filter(|&room| room > RED_ZONE / 2)?;
        Some(Self { mark: position() - room.min(FREE), bottom: None })
    }

    pub fn is_borrowed(self) -> bool {
        self.bottom.is_none()
    }

    #[inline(always)]
    pub fn is_reached(self) -> bool {
        position() < self.mark
    }

    /// The floor `bytes` further down, if the stack goes so far.
    pub fn lowered(self, bytes: usize) -> Option<Self> {
        (self.mark - self.bottom? >= bytes).then(|| Self { mark: self.mark - bytes, ..self })
    }
}

#[inline(always)]
fn position() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}
