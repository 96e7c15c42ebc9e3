//! An undo log that makes a few word writes happen all or not at all, whenever the writer dies.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use crate::crash;
use crate::segment::Memory;

/// More than the longest heap transaction writes.
const CAPACITY: usize = 48;

/// Guarded by the heap's lock.
#[repr(C)]
pub(super) struct Journal {
    len: AtomicU32,
    /// A word's index in the segment (high half) and its old value.
    records: [AtomicU64; CAPACITY],
}

impl Journal {
    /// Writes to a word of the segment, until `commit` revocably.
    #[inline]
    pub fn write(&self, memory: Memory, word: &AtomicU32, value: u32) {
        let index = memory.offset_of(word).0 / 4;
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
    pub fn roll_back(&self, memory: Memory) {
        for record in self.records[..self.len.load(Relaxed) as usize].iter().rev() {
            let record = record.load(Relaxed);
            memory.word((record >> 32) as usize).store(record as u32, Relaxed);
            crash::point();
        }
        self.commit();
    }
}
