//! Room on the native stack for passes that recurse over a user's tree.

/// What one level of any pass may use, with everything it calls that does not recurse.
pub const RED_ZONE: usize = 512 << 10;

/// The size of each further piece of stack.
pub const SEGMENT: usize = 32 << 20;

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

/// The address below which the current segment counts as full.
///
/// Comparing against it is cheaper than [`is_low`], which matters once per call of a function.
#[derive(Clone, Copy)]
pub struct Floor(usize);

impl Floor {
    /// The floor of the segment that the caller is running on.
    pub fn current() -> Self {
        let left = stacker::remaining_stack().unwrap_or(0);
        Self(position().saturating_sub(left) + RED_ZONE)
    }

    #[inline(always)]
    pub fn is_reached(self) -> bool {
        position() < self.0
    }
}

#[inline(always)]
fn position() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}
