//! Reaching into the segment, and dividing it among the layers.

use std::ptr::NonNull;
use std::sync::atomic::AtomicU32;

use crate::units::{Bytes, Position};

const LINE_BYTES: usize = 64;

/// Keeps what is written often away from what is read often.
#[repr(C, align(64))]
pub struct Line<T>(T);

impl<T> std::ops::Deref for Line<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0
    }
}

/// The bounds of the shared mapping.
#[derive(Clone, Copy)]
pub struct Memory {
    start: NonNull<u8>,
    len: Bytes,
}

// SAFETY: the memory is made to be shared between processes, so every access to it is synchronized already.
unsafe impl Send for Memory {}
// SAFETY: as above.
unsafe impl Sync for Memory {}

impl Memory {
    /// # Safety
    /// The range is aligned to a page, and stays mapped while this, its copies and all that they give are in use.
    pub(super) unsafe fn new(start: NonNull<u8>, len: Bytes) -> Self {
        Self { start, len }
    }

    #[inline]
    pub fn len(self) -> Bytes {
        self.len
    }

    /// May lie outside the segment.
    #[inline]
    pub fn address(self, position: Position) -> *mut u8 {
        self.start.as_ptr().wrapping_add(position.offset().0)
    }

    #[inline]
    pub fn offset_of<T>(self, address: *const T) -> Bytes {
        Bytes(address.addr().wrapping_sub(self.start.addr().get()))
    }

    /// Whether `len` bytes from `offset` lie inside.
    #[inline]
    pub fn holds(self, offset: Bytes, len: Bytes) -> bool {
        offset.0.checked_add(len.0).is_some_and(|end| end <= self.len.0)
    }

    /// The `index`th 32-bit word.
    #[inline]
    pub fn word(&self, index: usize) -> &AtomicU32 {
        assert!(index < self.len.0 / 4);
        // SAFETY: the word is inside the mapping and aligned.
        unsafe { AtomicU32::from_ptr(self.start.as_ptr().add(index * 4).cast()) }
    }
}

/// Hands out the parts of a segment one after another. Each process carves the same parts in the same order.
pub struct Carver {
    memory: Memory,
    used: Bytes,
}

impl Carver {
    pub fn new(memory: Memory) -> Self {
        Self { memory, used: Bytes(0) }
    }

    pub fn memory(&self) -> Memory {
        self.memory
    }

    /// The reference lasts only as long as the mapping, so it must not leave the crate with this lifetime.
    ///
    /// # Safety
    /// `T` is made of atomics and mutexes, and is valid as all zeros.
    pub unsafe fn many<T: Sync>(&mut self, count: usize) -> &'static [T] {
        let start = self.used.0;
        self.used = Bytes((start + count * size_of::<T>()).next_multiple_of(LINE_BYTES));
        assert!(self.used <= self.memory.len && align_of::<T>() <= LINE_BYTES);
        // SAFETY: the range is inside the mapping, aligned, and handed out once.
        unsafe { std::slice::from_raw_parts(self.memory.start.as_ptr().add(start).cast(), count) }
    }

    /// # Safety
    /// As for `many`.
    pub unsafe fn one<T: Sync>(&mut self) -> &'static T {
        // SAFETY: the caller's promise.
        unsafe { &self.many(1)[0] }
    }

    /// Where the part that is left begins.
    pub fn rest(self) -> Position {
        Position::at(self.used)
    }
}
