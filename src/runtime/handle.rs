//! Handles: the indices by which values refer to heap objects. Each is 64 bits, as every value's payload must be.

/// An index into one of the heap's arenas.
pub trait Handle: Copy {
    fn at(index: u32) -> Self;

    fn index(self) -> usize;
}

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name(u64);

        impl Handle for $name {
            #[inline(always)]
            fn at(index: u32) -> Self {
                Self(index.into())
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

handles! {
    ListId,
    MapId,
    RangeId,
    PartialId,
    BufferId,
    BigId,
    /// The index of a scope's header cell.
    Scope,
}

impl Scope {
    /// The outermost scope. It has no slots, and is never freed.
    pub const ROOT: Scope = Scope(0);
}
