//! An undo log that makes a few word writes happen all or not at all, whenever the writer dies.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use crate::{Store, crash};

/// More than the longest heap transaction writes.
const CAPACITY: usize = 48;

/// Guarded by the heap's lock.
#[repr(C)]
pub(crate) struct Journal {
    len: AtomicU32,
    /// A word's index in the segment (high half) and its old value.
    records: [AtomicU64; CAPACITY],
}

impl Journal {
    /// Writes to a word of the segment, until `commit` revocably.
    #[inline]
    pub fn write(&self, store: &Store, word: &AtomicU32, value: u32) {
        let index = (word.as_ptr().addr() - store.mapping.start().addr()) / 4;
        let len = self.len.load(Relaxed);
        self.records[len as usize].store((index as u64) << 32 | u64::from(word.load(Relaxed)), Relaxed);
        crash::point();
        self.len.store(len + 1, Relaxed);
        crash::point();
        word.store(value, Relaxed);
    }

    #[inline]
    pub fn commit(&self) {
        crash::point();
        self.len.store(0, Relaxed);
        crash::point();
    }

    /// May itself be cut short and run again.
    pub fn roll_back(&self, store: &Store) {
        for record in self.records[..self.len.load(Relaxed) as usize].iter().rev() {
            let record = record.load(Relaxed);
            store.word((record >> 32) as usize).store(record as u32, Relaxed);
            crash::point();
        }
        self.commit();
    }
}

impl Store {
    /// The `index`th 32-bit word of the segment.
    #[inline]
    pub(crate) fn word(&self, index: usize) -> &AtomicU32 {
        assert!(index < self.size() / 4);
        // SAFETY: the word is inside the mapping and aligned.
        unsafe { AtomicU32::from_ptr(self.mapping.start().add(index * 4).cast()) }
    }
}
