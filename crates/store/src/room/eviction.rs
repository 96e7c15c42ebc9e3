//! Choosing what to evict, by S3-FIFO (Yang et al., 2023).
//!
//! Each key has a *frequency* from 0 to 3, which a read raises. A new key waits in a probation queue, and is evicted
//! from it unless it was read meanwhile. A clock hand goes round all keys, lowering frequencies, and evicts one that is at
//! zero. A new key starts at 1, so that the hand cannot take it before its time. A key evicted from probation leaves a
//! *ghost*, and skips the queue if it comes back soon.
//!
//! All three are kept by the key's hash, apart from the entries. Losing or mixing up some of them harms only the hit
//! ratio, so they need no recovery.

use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, AtomicU64, Ordering::Relaxed};

use super::Janitor;
use super::census::LastCensus;
use crate::index::{Entry, Rank};
use crate::prefetch;
use crate::segment::Carver;
use crate::units::Units;

const NEW: u8 = 1;
const MAX_FREQUENCY: u8 = 3;
const PROBATION_SHARE: u64 = 10;
/// A round evicts at least this much, so that not every small write needs the janitor, and at most this many entries.
const ROUND_SIZE: Units = Units::new(256);
const ROUND_ENTRIES: u32 = 16;
/// After passing over this many entries, a search for a victim lowers its standard. It bounds a writer's stall.
const PATIENCE: u32 = 256;
/// The entries of keys so far down the probation queue are asked for in advance.
const LOOK_AHEAD: u64 = 3;

/// Guarded by the janitor's lock.
#[repr(C)]
struct State {
    probation_head: AtomicU64,
    clock_hand: AtomicU64,
}

pub struct Eviction {
    state: &'static State,
    pub(super) census: &'static LastCensus,
    probation_tail: &'static AtomicU64,
    probation: &'static [AtomicU32],
    ghosts: &'static [AtomicU16],
    /// Four for each bucket.
    frequencies: &'static [AtomicU8],
}

/// Two bits of a byte.
struct Frequency<'s> {
    byte: &'s AtomicU8,
    shift: u32,
}

impl Frequency<'_> {
    #[inline]
    fn get(&self) -> u8 {
        self.byte.load(Relaxed) >> self.shift & MAX_FREQUENCY
    }

    #[inline]
    fn set(&self, frequency: u8) {
        self.byte.store(self.byte.load(Relaxed) & !(MAX_FREQUENCY << self.shift) | frequency << self.shift, Relaxed);
    }
}

impl Eviction {
    pub fn carve(carver: &mut Carver, buckets: usize) -> Self {
        // SAFETY: these types hold only atomics.
        unsafe {
            Self {
                state: carver.one(),
                census: carver.one(),
                probation_tail: carver.one(),
                probation: carver.many(buckets / 4),
                ghosts: carver.many(buckets / 2),
                frequencies: carver.many(buckets),
            }
        }
    }

    #[inline]
    fn frequency(&self, hash: u32) -> Frequency<'_> {
        Frequency { byte: &self.frequencies[(hash as usize * self.frequencies.len()) >> 32], shift: hash % 4 * 2 }
    }

    /// How often it was read lately, up to two.
    pub fn reads_of(&self, hash: u32) -> u8 {
        self.frequency(hash).get().saturating_sub(NEW)
    }

    #[inline]
    pub fn prefetch(&self, hash: u32) {
        prefetch::to_read(self.frequencies.as_ptr().wrapping_add((hash as usize * self.frequencies.len()) >> 32));
    }

    pub fn is_in_use(&self, hash: u32) -> bool {
        self.reads_of(hash) != 0
    }

    /// Lowers the frequency. False if it was zero.
    pub fn spare(&self, hash: u32) -> bool {
        let frequency = self.frequency(hash);
        let before = frequency.get();
        frequency.set(before.saturating_sub(1));
        before != 0
    }

    /// Writes only while the frequency still rises, so that reading a hot key leaves its cache line shared.
    #[inline]
    pub fn touch(&self, hash: u32) {
        let frequency = self.frequency(hash);
        if frequency.get() < MAX_FREQUENCY {
            frequency.set(frequency.get() + 1);
        }
    }

    /// Takes note of a new cache key.
    pub fn admit(&self, hash: u32, rank: Rank) {
        if rank != Rank::Plain {
            self.frequency(hash).set(MAX_FREQUENCY);
            return;
        }
        self.frequency(hash).set(NEW);
        let (ghost, fingerprint) = self.ghost(hash);
        if ghost.load(Relaxed) == fingerprint {
            ghost.store(0, Relaxed);
        } else {
            let place = self.probation_tail.fetch_add(1, Relaxed);
            self.probation[place as usize % self.probation.len()].store(hash, Relaxed);
        }
    }

    /// A ghost lasts until it is overwritten, so the table is kept about as large as the population.
    fn ghost(&self, hash: u32) -> (&AtomicU16, u16) {
        let population = self.census.population() as usize;
        let len = (population / 2).next_power_of_two().min(self.ghosts.len());
        (&self.ghosts[(hash as usize * len) >> 32], hash as u16 | 1)
    }
}

impl Janitor<'_> {
    /// Evicts a few entries of `rank` or below, toward `size`. False if there is nothing to evict.
    pub(super) fn evict_some(&self, size: Units, rank: Rank) -> bool {
        let census = self.room.eviction.census;
        let mut freed = Units::ZERO;
        for _ in 0..ROUND_ENTRIES {
            let population = census.recent(self.index).population;
            let from_probation = if rank == Rank::Image { None } else { self.evict_from_probation() };
            let Some(victim) = from_probation.or_else(|| self.evict_by_clock(rank)) else { break };
            census.note_eviction();
            freed += victim;
            if freed >= size.max(ROUND_SIZE) || population < PATIENCE {
                break;
            }
        }
        freed != Units::ZERO
    }

    fn evict_from_probation(&self) -> Option<Units> {
        let eviction = &self.room.eviction;
        let state = self.room.eviction.state;
        let capacity = eviction.probation.len() as u64;
        let tail = eviction.probation_tail.load(Relaxed);
        let kept = (u64::from(eviction.census.population()) / PROBATION_SHARE).min(capacity / 2);
        let head = state.probation_head.load(Relaxed).max(tail.saturating_sub(capacity));
        (head..tail.saturating_sub(kept)).take(2 * PATIENCE as usize).find_map(|place| {
            state.probation_head.store(place + 1, Relaxed);
            let hash_at = |place: u64| eviction.probation[(place % capacity) as usize].load(Relaxed);
            self.prefetch_victims(hash_at(place + LOOK_AHEAD), hash_at(place + 2 * LOOK_AHEAD));
            let hash = hash_at(place);
            if eviction.is_in_use(hash) {
                return None;
            }
            let size = self.evict(self.index.bucket_of(hash), Rank::Plain, |entry| entry.label().hash() == hash)?;
            let (ghost, fingerprint) = eviction.ghost(hash);
            ghost.store(fingerprint, Relaxed);
            Some(size)
        })
    }

    /// An entry is found through its bucket, so that is asked for a step earlier.
    fn prefetch_victims(&self, soon: u32, later: u32) {
        let index = self.index;
        self.room.eviction.prefetch(later);
        index.prefetch_to_lock(index.bucket_of(later));
        if !self.room.eviction.is_in_use(soon) {
            index.prefetch_entry(index.first_in(index.bucket_of(soon)), prefetch::to_write);
        }
    }

    fn evict_by_clock(&self, rank: Rank) -> Option<Units> {
        let index = self.index;
        let eviction = &self.room.eviction;
        let mut bucket = eviction.state.clock_hand.load(Relaxed) as usize;
        let mut passed = 0;
        let mut is_victim = |entry: Entry| {
            let is_spared = u32::from(eviction.frequency(entry.use_hash()).get()) > passed / PATIENCE;
            passed += u32::from(is_spared);
            !(is_spared && eviction.spare(entry.use_hash()))
        };
        // Every frequency is down to zero after three turns.
        for _ in 0..=index.stripe_count() * (usize::from(MAX_FREQUENCY) + 1) {
            let start = bucket % index.bucket_count();
            let stripe = index.stripe_of(start);
            bucket = index.buckets_of(stripe).end;
            if index.usage_in(stripe, rank).entries == 0 {
                continue;
            }
            for candidate in (start..bucket).filter(|&candidate| index.first_in(candidate).is_some()) {
                if let Some(size) = self.evict(candidate, rank, &mut is_victim) {
                    eviction.state.clock_hand.store(candidate as u64 + 1, Relaxed);
                    return Some(size);
                }
            }
        }
        None
    }

    /// Evicts the bucket's first entry of `rank` or below that `is_victim`, and returns its size.
    fn evict(&self, bucket: usize, rank: Rank, mut is_victim: impl FnMut(Entry) -> bool) -> Option<Units> {
        let stripe = self.index.try_lock_stripe(self.index.stripe_of(bucket))?;
        let place = stripe.search(bucket, |entry| entry.rank() <= rank && is_victim(entry));
        let size = place.entry()?.size();
        self.note_eviction(place.entry()?);
        stripe.remove(place).ok()?;
        Some(size)
    }
}
