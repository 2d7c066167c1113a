//! A vector with fast insertion and removal at the front. Unlike `VecDeque`, it is always one contiguous slice.

use std::ops::{Deref, DerefMut};

/// Shifting fewer items than this is quicker than keeping a gap before them.
const SHORT: usize = 32;

pub struct Deque<T> {
    /// The first `start` elements are an unused gap, and the items follow.
    buffer: Vec<T>,
    start: usize,
}

impl<T> Default for Deque<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> From<Vec<T>> for Deque<T> {
    fn from(buffer: Vec<T>) -> Self {
        Self { buffer, start: 0 }
    }
}

impl<T: Copy> Deque<T> {
    /// The position of an item in the buffer. The addition is checked so that a negative index, cast to `usize`,
    /// cannot wrap around into the gap.
    #[inline(always)]
    fn position(&self, index: usize) -> Option<usize> {
        self.start.checked_add(index)
    }

    #[inline(always)]
    pub fn at(&self, index: usize) -> Option<T> {
        self.buffer.get(self.position(index)?).copied()
    }

    #[inline(always)]
    pub fn at_mut(&mut self, index: usize) -> Option<&mut T> {
        let position = self.position(index)?;
        self.buffer.get_mut(position)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.buffer.len() - self.start
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.buffer.push(item);
    }

    #[inline]
    pub fn extend(&mut self, items: &[T]) {
        if self.buffer.capacity() == 0 {
            self.buffer.reserve_exact(items.len());
        }
        self.buffer.extend_from_slice(items);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        if self.buffer.len() == self.start { None } else { self.buffer.pop() }
    }

    fn is_near_front(&self, index: usize) -> bool {
        self.len() >= SHORT && index < self.len() / 2
    }

    pub fn insert(&mut self, index: usize, item: T) {
        if !self.is_near_front(index) {
            return self.buffer.insert(self.start + index, item);
        }
        if self.start == 0 {
            self.start = self.len() / 8;
            self.buffer.splice(0..0, std::iter::repeat_n(item, self.start));
        }
        self.start -= 1;
        self.copy_within(1..=index, 0);
        self[index] = item;
    }

    pub fn remove(&mut self, index: usize) -> T {
        if !self.is_near_front(index) {
            return self.buffer.remove(self.start + index);
        }
        let item = self[index];
        self.copy_within(..index, 1);
        self.start += 1;
        if self.start > self.len() / 4 {
            self.buffer.drain(..std::mem::take(&mut self.start));
        }
        item
    }

    /// An estimate of the memory in use. Capacity that was never filled costs nothing, but emptied capacity does.
    pub fn bytes(&self) -> usize {
        self.buffer.len().max(self.buffer.capacity() / 2) * size_of::<T>()
    }

    /// Reallocates a buffer that is mostly empty.
    #[inline]
    pub fn shrink(&mut self) {
        if self.buffer.capacity() / 4 > self.len().max(SHORT) {
            *self = self.to_vec().into();
        }
    }

    /// Removes all items, and keeps the buffer only if it is small.
    #[inline]
    pub fn clear(&mut self) {
        if self.buffer.capacity() * size_of::<T>() <= 128 {
            self.buffer.clear()
        } else {
            self.buffer = Vec::new()
        }
        self.start = 0;
    }
}

impl<T> Deref for Deque<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.buffer[self.start..]
    }
}

impl<T> DerefMut for Deque<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.buffer[self.start..]
    }
}
