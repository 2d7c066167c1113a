//! Storage for heap objects of one type, swept after each marking.

use std::ops::{Index, IndexMut};

use dashu_int::IBig;

use super::handle::{BigId, Handle};

pub trait Object: Default {
    type Id: Handle;

    /// The bytes that it holds beyond its place in the arena.
    fn extra_bytes(&self) -> usize;

    /// Called on each object that a collection finds alive.
    fn survive(&mut self) {}

    /// Empties a dead object. A small buffer is worth keeping for the next one.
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

#[derive(Default)]
pub struct Arena<T> {
    objects: Vec<T>,
    marks: Vec<bool>,
    /// Sweeping walks this list, so its cost does not depend on how large the arena once was.
    used: Vec<u32>,
    free: Vec<u32>,
}

impl<T: Object> Arena<T> {
    /// What one object costs besides its [`Object::extra_bytes`], with the allocator's share.
    pub const OVERHEAD: usize = size_of::<T>() + 24;

    /// An empty object.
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

    /// Marks an object as alive, and says whether that is news.
    #[inline]
    pub fn mark(&mut self, handle: T::Id) -> bool {
        !std::mem::replace(&mut self.marks[handle.index()], true)
    }

    /// Frees what is not marked, and gives the bytes still held.
    pub fn sweep(&mut self) -> usize {
        let mut held = 0;
        self.used.retain(|&index| {
            let object = &mut self.objects[index as usize];
            let is_alive = std::mem::take(&mut self.marks[index as usize]);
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

    /// Frees the buffers of dead objects, and the places past the last live one.
    pub fn trim(&mut self) {
        let end = self.used.iter().max().map_or(0, |&last| last + 1);
        self.objects.truncate(end as usize);
        self.marks.truncate(end as usize);
        self.free.retain(|&index| index < end);
        self.free.iter().for_each(|&index| self.objects[index as usize] = T::default());
        self.objects.shrink_to_fit();
        self.marks.shrink_to_fit();
        self.used.shrink_to_fit();
        self.free.shrink_to_fit();
    }

    /// As indexing is, but with no way to panic.
    #[inline(always)]
    pub fn peek(&self, handle: T::Id) -> Option<&T> {
        self.objects.get(handle.index())
    }

    #[inline(always)]
    pub fn peek_mut(&mut self, handle: T::Id) -> Option<&mut T> {
        self.objects.get_mut(handle.index())
    }

    /// Two different objects at once.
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
