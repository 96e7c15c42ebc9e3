//! Figures about the table, gathered without locks.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use crate::heap::UNIT;
use crate::mutex::Guard;
use crate::seat::Desk;
use crate::stripe::StripeState;
use crate::{Space, Store};

#[repr(C)]
pub(crate) struct Events {
    pub evictions: AtomicU64,
    pub expirations: AtomicU64,
    failed_writes: AtomicU64,
    recoveries: AtomicU64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct SpaceStats {
    /// Includes expired entries whose space has not been needed yet.
    pub entries: u64,
    pub bytes: u64,
    pub hits: u64,
    pub misses: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub total_bytes: u64,
    pub free_bytes: u64,
    /// What entries can take: the total less the index and the other tables.
    pub heap_bytes: u64,
    /// Replaced entries that requests are still using.
    pub held_back_bytes: u64,
    pub evictions: u64,
    pub expirations: u64,
    pub failed_writes: u64,
    pub recoveries: u64,
    pub processes: u64,
    pub max_processes: u64,
    /// In the order of `Space::ALL`.
    pub spaces: [SpaceStats; Space::COUNT],
}

type Column = fn(&StripeState) -> &[AtomicU32; Space::COUNT];

impl StripeState {
    pub fn sum(&self, wanted: impl Fn(Space) -> bool, column: Column) -> u64 {
        let spaces = Space::ALL.into_iter().filter(|&space| wanted(space));
        spaces.map(|space| u64::from(column(self)[space as usize].load(Relaxed))).sum()
    }
}

impl Store {
    #[must_use]
    pub fn stats(&self) -> Stats {
        let (events, bytes) = (&self.header.events, |units: u32| u64::from(units) * UNIT as u64);
        Stats {
            total_bytes: self.size() as u64,
            free_bytes: self.free_bytes(),
            heap_bytes: bytes(self.heap_units()),
            held_back_bytes: bytes(self.header.lending.held_back.load(Relaxed)),
            evictions: events.evictions.load(Relaxed),
            expirations: events.expirations.load(Relaxed),
            failed_writes: events.failed_writes.load(Relaxed),
            recoveries: events.recoveries.load(Relaxed),
            processes: (0..self.seats_used()).filter(|&seat| self.is_occupied(seat)).count() as u64,
            max_processes: self.ordinary_seats() as u64,
            spaces: Space::ALL.map(|space| self.space_stats(space)),
        }
    }

    #[must_use]
    pub fn free_bytes(&self) -> u64 {
        u64::from(self.free_units()) * UNIT as u64
    }

    fn space_stats(&self, space: Space) -> SpaceStats {
        let desks = || self.desks[..self.seats_used()].iter().chain([&self.header.common_desk]);
        let total = |column: fn(&Desk) -> &[AtomicU64; Space::COUNT]| {
            desks().map(|desk| column(desk)[space as usize].load(Relaxed)).sum()
        };
        SpaceStats {
            entries: self.sum_over_stripes(|each| each == space, |stripe| &stripe.entries),
            bytes: self.sum_over_stripes(|each| each == space, |stripe| &stripe.units) * UNIT as u64,
            hits: total(|desk| &desk.hits),
            misses: total(|desk| &desk.misses),
        }
    }

    pub(crate) fn sum_over_stripes(&self, wanted: impl Fn(Space) -> bool, column: Column) -> u64 {
        self.stripes.iter().map(|stripe| stripe.sum(&wanted, column)).sum()
    }

    /// Also for writes that a caller refuses before they reach the store.
    pub fn note_failed_write(&self) {
        self.header.events.failed_writes.fetch_add(1, Relaxed);
    }

    /// Ends a repair.
    pub(crate) fn note_recovery(&self, guard: &Guard) {
        guard.set_needs_repair(false);
        self.header.events.recoveries.fetch_add(1, Relaxed);
    }
}
