//! An arena that stores heap objects of one type, with a mark bit for each and a free list.

use std::cell::Cell;
use std::ops::{Index, IndexMut};

use dashu_int::IBig;

use super::handle::{BigId, Handle};
use crate::host::Interrupt;

/// A type that can be stored in an [`Arena`].
pub trait Object: Default {
    type Id: Handle;

    /// The bytes that the object owns outside its arena slot.
    fn extra_bytes(&self) -> usize;

    /// Called on each object that a collection finds alive.
    fn survive(&mut self) {}

    /// Resets a dead object. An implementation may keep a small buffer for the slot's next object.
    fn recycle(&mut self) {
        *self = Self::default();
    }
}

impl Object for IBig {
    type Id = BigId;

    fn extra_bytes(&self) -> usize {
        size_of_val(self.as_sign_words().1)
    }
}

/// Whether a collection is to be cut short. It stays so, even if the interrupt is cleared meanwhile.
pub struct Stop<'i> {
    interrupt: &'i Interrupt,
    was_raised: Cell<bool>,
}

impl<'i> Stop<'i> {
    pub fn on(interrupt: &'i Interrupt) -> Self {
        Self { interrupt, was_raised: Cell::new(false) }
    }

    #[inline(always)]
    pub fn is_due(&self) -> bool {
        if self.interrupt.is_raised() {
            self.was_raised.set(true);
        }
        self.was_raised.get()
    }
}

#[derive(Default)]
pub struct Arena<T> {
    objects: Vec<T>,
    marks: Vec<bool>,
    /// The indices of allocated slots. Sweeping walks this list, so its cost does not depend on the arena's peak
    /// size.
    used: Vec<u32>,
    free: Vec<u32>,
}

impl<T: Object> Arena<T> {
    /// The cost of one object apart from its [`Object::extra_bytes`], including the allocator's overhead.
    pub const OVERHEAD: usize = size_of::<T>() + 24;

    /// Allocates an empty object.
    #[inline]
    pub fn allocate(&mut self) -> (T::Id, &mut T) {
        let index = self.free.pop().unwrap_or_else(|| {
            self.objects.push(T::default());
            self.marks.push(false);
            self.objects.len() as u32 - 1
        });
        self.used.push(index);
        (Handle::at(index), &mut self.objects[index as usize])
    }

    /// Marks an object as alive. Returns `true` if it was not marked already.
    #[inline]
    pub fn mark(&mut self, handle: T::Id) -> bool {
        !std::mem::replace(&mut self.marks[handle.index()], true)
    }

    /// Frees the unmarked objects, and returns the bytes still in use. After a `stop`, it keeps all that are left.
    pub fn sweep(&mut self, stop: &Stop) -> usize {
        let mut held = 0;
        self.used.retain(|&index| {
            let object = &mut self.objects[index as usize];
            let is_alive = std::mem::take(&mut self.marks[index as usize]);
            if stop.is_due() {
                return true;
            }
            if is_alive {
                object.survive();
                held += Self::OVERHEAD + object.extra_bytes();
            } else {
                object.recycle();
                self.free.push(index);
            }
            is_alive
        });
        held
    }

    /// Frees the buffers of dead objects, and the slots after the last live one.
    pub fn trim(&mut self) {
        let end = self.used.iter().max().map_or(0, |&last| last + 1);
        self.objects.truncate(end as usize);
        self.marks.truncate(end as usize);
        self.free.retain(|&index| index < end);
        for &index in &self.free {
            self.objects[index as usize] = T::default();
        }
        self.objects.shrink_to_fit();
        self.marks.shrink_to_fit();
        self.used.shrink_to_fit();
        self.free.shrink_to_fit();
    }

    /// Looks up an object. Unlike indexing, this cannot panic.
    #[inline(always)]
    pub fn peek(&self, handle: T::Id) -> Option<&T> {
        self.objects.get(handle.index())
    }

    #[inline(always)]
    pub fn peek_mut(&mut self, handle: T::Id) -> Option<&mut T> {
        self.objects.get_mut(handle.index())
    }

    /// Borrows two objects mutably. `None` if both handles are the same.
    pub fn pair(&mut self, first: T::Id, second: T::Id) -> Option<[&mut T; 2]> {
        self.objects.get_disjoint_mut([first.index(), second.index()]).ok()
    }
}

impl<T: Object> Index<T::Id> for Arena<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, handle: T::Id) -> &T {
        &self.objects[handle.index()]
    }
}

impl<T: Object> IndexMut<T::Id> for Arena<T> {
    #[inline(always)]
    fn index_mut(&mut self, handle: T::Id) -> &mut T {
        &mut self.objects[handle.index()]
    }
}
