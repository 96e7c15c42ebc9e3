//! Each group of buckets records its earliest deadline, so that expired entries can be found without reading them all.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::clock::Deadline;
use crate::segment::Carver;

pub const GROUP_BUCKETS: usize = 64;

/// Milliseconds, or zero for no deadline. A group's record changes only under its stripe's lock.
pub struct Deadlines(&'static [AtomicU64]);

impl Deadlines {
    pub(super) fn carve(carver: &mut Carver, buckets: usize) -> Self {
        // SAFETY: these are atomics.
        Self(unsafe { carver.many(buckets / GROUP_BUCKETS) })
    }

    pub fn groups(&self) -> usize {
        self.0.len()
    }

    /// Whether the group may have an entry whose deadline is `ms` or earlier.
    #[inline]
    pub fn is_due(&self, group: usize, ms: u64) -> bool {
        self.0[group].load(Relaxed).wrapping_sub(1) < ms
    }

    /// Comes before the entry is linked.
    #[inline]
    pub(super) fn note(&self, bucket: usize, deadline: Deadline) {
        if deadline.unix_ms().is_some_and(|ms| !self.is_due(bucket / GROUP_BUCKETS, ms)) {
            self.set(bucket / GROUP_BUCKETS, deadline);
        }
    }

    #[inline]
    pub fn set(&self, group: usize, earliest: Deadline) {
        self.0[group].store(earliest.unix_ms().unwrap_or(0), Relaxed);
    }
}
