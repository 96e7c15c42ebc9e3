//! Each group of buckets records its earliest deadline, so that expired entries can be found without reading them all.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::clock::Deadline;
use crate::segment::{Carver, Line};

pub const GROUP_BUCKETS: usize = 64;

/// A writer's note can be lost to `renew_earliest`, so that never looks further ahead.
const HORIZON_MS: u64 = 1000;

pub struct Deadlines {
    /// Milliseconds, or zero for no deadline. A group's record changes only under its stripe's lock.
    groups: &'static [AtomicU64],
    /// Of all groups, or earlier.
    earliest: &'static Line<AtomicU64>,
}

impl Deadlines {
    pub(super) fn carve(carver: &mut Carver, buckets: usize) -> Self {
        // SAFETY: these are atomics.
        unsafe { Self { groups: carver.many(buckets / GROUP_BUCKETS), earliest: carver.one() } }
    }

    pub fn groups(&self) -> usize {
        self.groups.len()
    }

    /// Whether the group may have an entry whose deadline is `ms` or earlier.
    #[inline]
    pub fn is_due(&self, group: usize, ms: u64) -> bool {
        self.groups[group].load(Relaxed).wrapping_sub(1) < ms
    }

    /// False if no group is worth asking.
    #[inline]
    pub fn is_any_due(&self, ms: u64) -> bool {
        self.earliest.load(Relaxed) <= ms
    }

    pub fn renew_earliest(&self, now_ms: u64) {
        let deadlines = self.groups.iter().map(|group| group.load(Relaxed)).filter(|&ms| ms != 0);
        self.earliest.store(deadlines.fold(now_ms + HORIZON_MS, u64::min), Relaxed);
    }

    /// Comes before the entry is linked.
    #[inline]
    pub(super) fn note(&self, bucket: usize, deadline: Deadline) {
        if deadline.unix_ms().is_some_and(|ms| !self.is_due(bucket / GROUP_BUCKETS, ms)) {
            self.set(bucket / GROUP_BUCKETS, deadline);
            if !self.is_any_due(deadline.0) {
                self.earliest.fetch_min(deadline.0, Relaxed);
            }
        }
    }

    #[inline]
    pub fn set(&self, group: usize, earliest: Deadline) {
        self.groups[group].store(earliest.unix_ms().unwrap_or(0), Relaxed);
    }
}
