//! How much could be written without loss of anything that is in use, like Linux's `MemAvailable`. Takes no lock.

use super::Room;
use crate::clock;
use crate::index::{Entry, GROUP_BUCKETS, Index, Rank};
use crate::units::Units;

/// About so many entries are looked at. The stripes that have the others are judged by those.
const SAMPLE_ENTRIES: u32 = 16_384;
/// A stripe with this many times the average size has an entry that no sample stands for.
const HEAVY: u32 = 4;

impl Room {
    /// What is free, is void, has expired, or would be evicted first.
    pub fn available(&self, index: &Index) -> Units {
        let free = index.heap().free_size();
        let unused = self.reachable(index, 0);
        // Where eviction is at work, what was read just once is next in line. Where all is in use, nothing is.
        let next = unused.saturating_sub(free);
        if next == Units::ZERO { unused } else { self.reachable(index, 1).min(unused + next) }
    }

    /// Counts as unused what was read no more than so often lately.
    fn reachable(&self, index: &Index, reads: u8) -> Units {
        let heap = index.heap();
        let now = clock::now_ms();
        // In a table that is half empty, nothing is about to be evicted.
        let counts_unused = heap.free_size() + index.image_size() < heap.size() / 2;
        let is_available = |entry: Entry| {
            let is_unused = || entry.rank() == Rank::Plain && self.eviction.reads_of(entry.label().hash()) <= reads;
            entry.form().deadline().0 <= now || (counts_unused && is_unused())
        };
        let available_in = |stripe: usize| -> Units {
            let has_unused = counts_unused && index.usage_in(stripe, Rank::Plain).entries != 0;
            let groups = index.buckets_of(stripe).step_by(GROUP_BUCKETS);
            let groups = groups.filter(|first| has_unused || index.deadlines().is_due(first / GROUP_BUCKETS, now));
            groups.flat_map(|first| first..first + GROUP_BUCKETS).map(|bucket| index.weigh(bucket, is_available)).sum()
        };

        let all = index.usage(Rank::State);
        let stride = all.entries.div_ceil(SAMPLE_ENTRIES).max(1) as usize;
        let heavy = all.size / index.stripe_count() as u32 * HEAVY;
        let mut known = heap.free_size() + self.spare_image_size(index);
        let mut sample = Sample::default();
        for stripe in 0..index.stripe_count() {
            let size = index.usage_in(stripe, Rank::State).size;
            known += index.void_size_in(stripe);
            if size > heavy {
                known += available_in(stripe);
            } else if stripe % stride == 0 && size != Units::ZERO {
                sample.size += size;
                sample.available += available_in(stripe);
            } else {
                sample.unseen += size;
            }
        }
        (known + sample.estimate()).min(heap.size())
    }
}

#[derive(Default)]
struct Sample {
    size: Units,
    available: Units,
    unseen: Units,
}

impl Sample {
    fn estimate(&self) -> Units {
        let scaled = u64::from(self.unseen.count()) * u64::from(self.available.min(self.size).count());
        self.available + Units::new(scaled.checked_div(self.size.count().into()).unwrap_or(0) as u32)
    }
}
