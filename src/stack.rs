//! Grows the native stack, so that recursion over a user's program cannot overflow it.

/// The most stack that one level of any pass may use, including its non-recursive callees.
const RED_ZONE: usize = 512 << 10;

/// The size of each additional stack segment.
const SEGMENT: usize = 32 << 20;

/// How much stack a run may use before the rest counts against its memory limit.
pub const FREE: usize = 8 << 20;

/// The stack for parsing a deeply nested item. pest cannot grow its stack, so it gets enough for the nesting limit
/// at once. This is address space; only the pages in use cost memory.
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

/// Whether the system can allocate `bytes` more. Finding out later would abort the process.
pub fn is_available(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let succeeded = trial.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(trial);
    succeeded
}

/// Runs `work` on one large stack with room for `most` bytes beyond [`FREE`], or as much as the system allows.
/// Growing by segments would be slow for calls that keep crossing a segment boundary.
pub fn with_whole_stack<T>(most: usize, work: impl FnOnce(StackLimit) -> T) -> T {
    let sizes = std::iter::successors(Some(most), |size| Some(size / 2));
    let size = sizes.take_while(|&size| size > 0).find(|&size| is_available(2 * size)).unwrap_or(0);
    stacker::grow(FREE + size + 2 * RED_ZONE, || {
        let mark = position() - FREE;
        work(StackLimit { mark, bottom: Some(mark - size) })
    })
}

/// Which stack a run starts on. Mapping a new stack takes many times as long as a short call does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    NewStack,
    /// Start on the caller's stack, and move to a new one only when that runs short.
    CallerStack,
}

/// The lowest stack address that has been charged to the memory limit. Checking it is cheap enough for every call.
#[derive(Clone, Copy)]
pub struct StackLimit {
    mark: usize,
    /// The end of the usable stack. `None` on the caller's stack, where the limit cannot be lowered.
    bottom: Option<usize>,
}

impl StackLimit {
    /// The limit for the caller's stack, or `None` if it has too little room to start a run.
    #[inline]
    pub fn here() -> Option<Self> {
        let room = stacker::remaining_stack()?.checked_sub(RED_ZONE).filter(|&room| room > RED_ZONE / 2)?;
        Some(Self { mark: position() - room.min(FREE), bottom: None })
    }

    /// The limit for recursion that stays on this stack, however little room that has.
    pub fn of_this_stack() -> Self {
        let room = stacker::remaining_stack().unwrap_or(2 * RED_ZONE).saturating_sub(RED_ZONE / 2);
        Self { mark: position() - room, bottom: None }
    }

    pub fn is_borrowed(self) -> bool {
        self.bottom.is_none()
    }

    #[inline(always)]
    pub fn is_reached(self) -> bool {
        position() < self.mark
    }

    /// The limit `bytes` further down, or `None` if the stack does not reach so far.
    pub fn lowered(self, bytes: usize) -> Option<Self> {
        (self.mark - self.bottom? >= bytes).then(|| Self { mark: self.mark - bytes, ..self })
    }
}

/// The approximate value of the stack pointer.
#[inline(always)]
fn position() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}
