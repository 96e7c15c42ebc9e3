//! When `Space::TOGETHER` was last emptied, and where its counters stood. These are only figures, and need no recovery.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::clock;
use crate::index::Index;
use crate::members::Counters;
use crate::space::Space;

/// The table's own counters never go back, since they are exported. That space's start afresh when it is emptied.
#[repr(C)]
pub struct Epoch {
    start_time: AtomicU64,
    hits: AtomicU64,
    misses: AtomicU64,
    inserts: AtomicU64,
    /// Only a clearing restarts this count.
    expunges_before: AtomicU64,
    expunges: AtomicU64,
    last_expunge_time: AtomicU64,
}

/// What has happened in `Space::TOGETHER` since it was last empty.
#[derive(Clone, Copy, Debug)]
pub struct EpochStats {
    /// In Unix seconds.
    pub start_time: u64,
    pub hits: u64,
    pub misses: u64,
    pub inserts: u64,
    /// Since the last clearing.
    pub expunges: u64,
}

impl Epoch {
    pub fn begin_by_clearing(&self, index: &Index) {
        self.expunges_before.store(self.expunges(), Relaxed);
        self.begin(index);
    }

    pub fn begin_by_expunging(&self, index: &Index) {
        self.begin(index);
        self.last_expunge_time.store(self.start_time.load(Relaxed), Relaxed);
        self.expunges.fetch_add(1, Relaxed);
    }

    fn begin(&self, index: &Index) {
        self.start_time.store(clock::now_ms() / 1000, Relaxed);
        self.hits.store(hits(index), Relaxed);
        self.misses.store(misses(index), Relaxed);
        self.inserts.store(inserts(index), Relaxed);
    }

    pub fn stats(&self, index: &Index, creation_time: u64) -> EpochStats {
        EpochStats {
            start_time: self.start_time.load(Relaxed).max(creation_time),
            hits: hits(index).saturating_sub(self.hits.load(Relaxed)),
            misses: misses(index).saturating_sub(self.misses.load(Relaxed)),
            inserts: inserts(index).saturating_sub(self.inserts.load(Relaxed)),
            expunges: self.expunges().saturating_sub(self.expunges_before.load(Relaxed)),
        }
    }

    pub fn expunges(&self) -> u64 {
        self.expunges.load(Relaxed)
    }

    pub fn last_expunge_time(&self) -> Option<u64> {
        Some(self.last_expunge_time.load(Relaxed)).filter(|&time| time != 0)
    }
}

fn hits(index: &Index) -> u64 {
    total(index, |counters| counters.reads(Space::TOGETHER, true))
}

fn misses(index: &Index) -> u64 {
    total(index, |counters| counters.reads(Space::TOGETHER, false))
}

fn inserts(index: &Index) -> u64 {
    total(index, Counters::inserts)
}

fn total(index: &Index, count: impl Fn(&Counters) -> u64) -> u64 {
    index.retired().members().counters().map(count).sum()
}
