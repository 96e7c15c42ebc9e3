//! How the heap is shared among the ranks. Counting reads every stripe, so it is done once in many evictions.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::index::{Index, Rank};
use crate::units::{SharedUnits, Units};

const EVICTIONS_PER_CENSUS: u32 = 1024;
/// Held entries must leave this fraction of the room that state leaves.
const OTHER_CACHE_SHARE: u32 = 8;
/// Guarded entries are passed over while they take no more than this fraction of the room for other cache.
const GUARDED_SHARE: u32 = 4;

#[derive(Clone, Copy)]
pub(super) struct Census {
    /// The entries that can be evicted singly.
    pub population: u32,
    pub evictable: Units,
    pub guarded: Units,
    pub held: Units,
    /// What state leaves of the heap.
    pub for_cache: Units,
}

/// Changed under the janitor's lock.
#[repr(C)]
pub(super) struct LastCensus {
    population: AtomicU32,
    evictable: SharedUnits,
    guarded: SharedUnits,
    held: SharedUnits,
    for_cache: SharedUnits,
    evictions_left: AtomicU32,
}

impl Census {
    /// The highest rank that eviction begins with.
    pub fn first_to_evict(self) -> Rank {
        let is_modest = self.guarded <= self.for_cache.saturating_sub(self.held) / GUARDED_SHARE;
        if is_modest { Rank::Plain } else { Rank::Guarded }
    }

    /// Whether the held entries leave too little for other cache or for `size`, and there would be room without them.
    pub fn is_crowded(self, size: Units) -> bool {
        let left = self.for_cache.saturating_sub(self.held);
        self.held != Units::ZERO && size <= self.for_cache && left < size.max(self.for_cache / OTHER_CACHE_SHARE)
    }
}

impl LastCensus {
    pub fn population(&self) -> u32 {
        self.population.load(Relaxed)
    }

    /// The last one, unless a new one is due.
    pub fn recent(&self, index: &Index) -> Census {
        if self.evictions_left.load(Relaxed) == 0 {
            return self.renew(index);
        }
        self.last()
    }

    pub fn last(&self) -> Census {
        Census {
            population: self.population(),
            evictable: self.evictable.get(),
            guarded: self.guarded.get(),
            held: self.held.get(),
            for_cache: self.for_cache.get(),
        }
    }

    pub fn renew(&self, index: &Index) -> Census {
        let [images, plain, evictable, cache, all] = index.usage_by_rank();
        index.set_image_size(images.size);
        let census = Census {
            population: evictable.entries,
            evictable: evictable.size,
            guarded: evictable.size.saturating_sub(plain.size),
            held: cache.size.saturating_sub(evictable.size),
            for_cache: index.heap().size().saturating_sub(all.size.saturating_sub(cache.size)),
        };
        self.population.store(census.population, Relaxed);
        self.evictable.set(census.evictable);
        self.guarded.set(census.guarded);
        self.held.set(census.held);
        self.for_cache.set(census.for_cache);
        self.evictions_left.store(EVICTIONS_PER_CENSUS.min(census.population / 2), Relaxed);
        census
    }

    pub fn note_eviction(&self) {
        self.evictions_left.store(self.evictions_left.load(Relaxed).saturating_sub(1), Relaxed);
    }

    pub fn outdate(&self) {
        self.evictions_left.store(0, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn census(guarded: u32, held: u32) -> Census {
        let [evictable, guarded, held, for_cache] = [0, guarded, held, 800].map(Units::new);
        Census { population: 0, evictable, guarded, held, for_cache }
    }

    #[test]
    fn held_entries_must_leave_an_eighth() {
        assert!(!census(0, 700).is_crowded(Units::new(1)));
        assert!(census(0, 701).is_crowded(Units::new(1)));
    }

    #[test]
    fn held_entries_give_way_only_to_what_then_fits() {
        assert!(census(0, 10).is_crowded(Units::new(800)));
        assert!(!census(0, 790).is_crowded(Units::new(801)));
        assert!(!census(0, 0).is_crowded(Units::new(800)));
    }

    #[test]
    fn guarded_entries_are_spared_up_to_a_quarter() {
        assert_eq!(census(100, 400).first_to_evict(), Rank::Plain);
        assert_eq!(census(101, 400).first_to_evict(), Rank::Guarded);
    }
}
