//! Hits, misses and inserts, which each member counts apart so that readers write nothing shared.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::space::Space;

#[repr(C)]
pub struct Counters {
    /// Misses, then hits.
    reads: [[AtomicU64; 2]; Space::COUNT],
    inserts: AtomicU64,
}

impl Counters {
    #[inline(always)]
    pub fn note_read(&self, space: Space, is_hit: bool) {
        bump(&self.reads[space.index()][usize::from(is_hit)]);
    }

    #[inline]
    pub fn note_insert(&self) {
        bump(&self.inserts);
    }

    pub fn inserts(&self) -> u64 {
        self.inserts.load(Relaxed)
    }

    pub fn reads(&self, space: Space, is_hit: bool) -> u64 {
        self.reads[space.index()][usize::from(is_hit)].load(Relaxed)
    }
}

/// No atomic addition: only one member writes here, or several that have no slot and may lose a count.
#[inline]
fn bump(counter: &AtomicU64) {
    counter.store(counter.load(Relaxed).wrapping_add(1), Relaxed);
}
