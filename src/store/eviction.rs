//! S3-FIFO. New keys wait in a probation queue and leave it unless they were read; a clock goes round the rest;
//! and keys that come back soon after leaving probation (ghosts) skip it.
//!
//! All of this is advice, kept by hash and apart from the entries: losing or mixing up some of it harms only the hit ratio.

use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU64, Ordering::Relaxed};

use crate::entry::Entry;
use crate::room::Janitor;
use crate::{Space, Store};

const MAX_MARK: u8 = 3;
const PROBATION_SHARE: u64 = 10;
/// A round evicts at least this much, so that not every small write needs the janitor, and at most this many entries.
const ROUND_UNITS: u32 = 256;
const ROUND_ENTRIES: u32 = 16;
/// After passing over this many entries, a search for a victim lowers its standard. It bounds a writer's stall.
const PATIENCE: u32 = 256;
const EVICTIONS_PER_CENSUS: u64 = 1024;

/// Guarded by the janitor's lock.
#[repr(C)]
pub(crate) struct EvictionState {
    probation_head: AtomicU64,
    clock_hand: AtomicU64,
    /// The number of cache entries at the last census.
    population: AtomicU64,
    until_census: AtomicU64,
}

/// Two bits that count reads. Four of them lie beside each bucket.
struct Mark<'s> {
    byte: &'s AtomicU8,
    shift: u32,
}

impl Mark<'_> {
    #[inline]
    fn get(&self) -> u8 {
        self.byte.load(Relaxed) >> self.shift & MAX_MARK
    }

    #[inline]
    fn set(&self, mark: u8) {
        self.byte.store(self.byte.load(Relaxed) & !(MAX_MARK << self.shift) | mark << self.shift, Relaxed);
    }
}

impl Store {
    #[inline]
    fn mark(&self, hash: u32) -> Mark<'_> {
        Mark { byte: &self.marks[self.bucket_index(hash)], shift: hash % 4 * 2 }
    }

    /// Writes only while the mark still rises, so that reading a hot key leaves its cache line shared.
    #[inline]
    pub(crate) fn touch(&self, hash: u32) {
        let mark = self.mark(hash);
        if mark.get() < MAX_MARK {
            mark.set(mark.get() + 1);
        }
    }

    /// Takes note of a new cache key.
    pub(crate) fn admit(&self, hash: u32) {
        self.mark(hash).set(0);
        let (ghost, fingerprint) = self.ghost(hash);
        if ghost.load(Relaxed) == fingerprint {
            ghost.store(0, Relaxed);
        } else {
            let position = self.header.probation_tail.fetch_add(1, Relaxed);
            self.probation[position as usize % self.probation.len()].store(hash, Relaxed);
        }
    }

    /// A ghost lasts until it is overwritten, so the table is kept about as large as the population.
    fn ghost(&self, hash: u32) -> (&AtomicU16, u16) {
        let population = self.header.janitor.eviction.population.load(Relaxed) as usize;
        let len = (population / 2).next_power_of_two().min(self.ghosts.len());
        (&self.ghosts[(hash as usize * len) >> 32], hash as u16 | 1)
    }
}

impl Janitor<'_> {
    /// Evicts a few entries toward `units`. False if there is nothing to evict.
    pub fn evict_some(&self, units: u32) -> bool {
        let mut freed = 0;
        for _ in 0..ROUND_ENTRIES {
            self.keep_census();
            let Some(victim) = self.evict_from_probation().or_else(|| self.evict_by_clock()) else { break };
            freed += victim;
            if freed >= units.max(ROUND_UNITS) || self.state.eviction.population.load(Relaxed) < u64::from(PATIENCE) {
                break;
            }
        }
        freed != 0
    }

    fn keep_census(&self) {
        let state = &self.state.eviction;
        let left = state.until_census.load(Relaxed).checked_sub(1).unwrap_or_else(|| {
            let population = self.store.sum_over_stripes(Space::is_cache, |stripe| &stripe.entries);
            state.population.store(population, Relaxed);
            EVICTIONS_PER_CENSUS.min(population / 2)
        });
        state.until_census.store(left, Relaxed);
    }

    fn evict_from_probation(&self) -> Option<u32> {
        let (store, state) = (self.store, &self.state.eviction);
        let (capacity, tail) = (store.probation.len() as u64, store.header.probation_tail.load(Relaxed));
        let kept = (state.population.load(Relaxed) / PROBATION_SHARE).min(capacity / 2);
        let head = state.probation_head.load(Relaxed).max(tail.saturating_sub(capacity));
        (head..tail.saturating_sub(kept)).take(2 * PATIENCE as usize).find_map(|position| {
            state.probation_head.store(position + 1, Relaxed);
            let hash = store.probation[(position % capacity) as usize].load(Relaxed);
            if store.mark(hash).get() != 0 {
                return None;
            }
            let units = self.evict(store.bucket_index(hash), |entry| entry.label().hash() == hash)?;
            let (ghost, fingerprint) = store.ghost(hash);
            ghost.store(fingerprint, Relaxed);
            Some(units)
        })
    }

    fn evict_by_clock(&self) -> Option<u32> {
        let (store, hand) = (self.store, &self.state.eviction.clock_hand);
        let (mut bucket, mut passed) = (hand.load(Relaxed) as usize, 0);
        let mut is_victim = |entry: Entry| {
            let mark = store.mark(entry.label().hash());
            let spared = u32::from(mark.get()) > passed / PATIENCE;
            if spared {
                mark.set(mark.get().saturating_sub(1));
                passed += 1;
            }
            !spared
        };
        // Every mark is down to zero after three turns.
        for _ in 0..=store.stripes.len() * (usize::from(MAX_MARK) + 1) {
            let stripe = (bucket % store.buckets.len()) >> store.stripe_shift;
            let (start, end) = (bucket % store.buckets.len(), store.buckets_of(stripe).end);
            bucket = end;
            if store.stripes[stripe].sum(Space::is_cache, |stripe| &stripe.entries) == 0 {
                continue;
            }
            for index in (start..end).filter(|&index| store.buckets[index].begin_read().first() != 0) {
                if let Some(units) = self.evict(index, &mut is_victim) {
                    hand.store(index as u64 + 1, Relaxed);
                    return Some(units);
                }
            }
        }
        None
    }

    /// Evicts the bucket's first cache entry that `is_victim`, and returns its units.
    fn evict(&self, bucket: usize, mut is_victim: impl FnMut(Entry) -> bool) -> Option<u32> {
        let store = self.store;
        let stripe = store.try_lock_stripe(bucket >> store.stripe_shift)?;
        let place = stripe.search(bucket, |entry| entry.label().space().is_cache() && is_victim(entry));
        let units = place.entry?.units();
        stripe.remove(place).ok()?;
        store.header.events.evictions.fetch_add(1, Relaxed);
        Some(units)
    }
}
