//! Replaced images wait on a list until no living process has them pinned.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};

use crate::heap::Heap;
use crate::{Store, protocol};

/// Looking for pins reads every seat, so it is done for this many entries at once, or for 1/128 of the heap.
const BATCH_ENTRIES: u32 = 32;
const BATCH_SHARE: u32 = 128;

/// Guarded by the heap's lock.
#[repr(C)]
pub(crate) struct Retired {
    pub first: AtomicU32,
    /// What has joined since the last pass. These three only pace the passes, and need no journal.
    new_entries: AtomicU32,
    new_units: AtomicU32,
    kept_entries: AtomicU32,
}

/// Every pin, as (entry, seat).
pub(crate) struct Pins<'s> {
    store: &'s Store,
    sorted: Vec<(u32, u32)>,
    handovers: u32,
}

impl Pins<'_> {
    pub fn hold(&self, entry: u32) -> bool {
        let holders = self.sorted[self.sorted.partition_point(|pin| pin.0 < entry)..].iter();
        // A holder that has died since the scan may have passed its pins to a child first.
        let has_heir = || self.store.header.lending.handovers.load(SeqCst) != self.handovers;
        holders.take_while(|pin| pin.0 == entry).any(|pin| self.store.has_borrower(pin.1 as usize) || has_heir())
    }
}

impl Store {
    pub(crate) fn pins(&self) -> Pins<'_> {
        protocol::before_reading_pins();
        let handovers = &self.header.lending.handovers;
        loop {
            // A pin that passes from a parent's seat to its child's during the scan could be missed in both.
            let before = handovers.load(SeqCst);
            let desks = self.desks[..self.seats_used()].iter().zip(0..);
            let mut pins: Vec<_> =
                desks.flat_map(|(desk, seat)| desk.pins.iter().map(move |entry| (entry, seat))).collect();
            if handovers.load(SeqCst) == before {
                pins.sort_unstable();
                return Pins { store: self, sorted: pins, handovers: before };
            }
        }
    }
}

impl Heap<'_> {
    /// Moves the unlinked entry that `holder` names to the list.
    pub fn retire(&self, holder: &AtomicU32) {
        let (retired, store) = (&self.state.retired, self.store);
        let Some(entry) = store.entry(holder.load(Relaxed)) else { return };
        self.write(entry.link(), retired.first.load(Relaxed));
        self.write(&retired.first, entry.at);
        self.write(holder, 0);
        self.commit();
        let entries = retired.new_entries.load(Relaxed) + 1;
        let units = retired.new_units.load(Relaxed) + entry.units();
        retired.new_entries.store(entries, Relaxed);
        retired.new_units.store(units, Relaxed);
        if entries >= BATCH_ENTRIES + retired.kept_entries.load(Relaxed) / 4
            || units >= store.heap_units() / BATCH_SHARE
        {
            self.reclaim();
        }
    }

    /// Whether entries have been retired since the last `reclaim`.
    pub fn has_newly_retired(&self) -> bool {
        self.state.retired.new_entries.load(Relaxed) != 0
    }

    /// Frees the retired entries that nobody holds.
    pub fn reclaim(&self) {
        let (retired, store) = (&self.state.retired, self.store);
        let (mut link, mut kept_entries, mut kept_units) = (&retired.first, 0, 0);
        let pins = std::cell::LazyCell::new(|| store.pins());
        while let Some(entry) = store.entry(link.load(Relaxed)) {
            if pins.hold(entry.at) {
                link = entry.link();
                kept_entries += 1;
                kept_units += entry.units();
            } else {
                self.write(link, entry.next());
                self.free(entry.at);
            }
        }
        retired.new_entries.store(0, Relaxed);
        retired.new_units.store(0, Relaxed);
        retired.kept_entries.store(kept_entries, Relaxed);
        let held_back = &store.header.lending.held_back;
        if held_back.load(Relaxed) != kept_units {
            held_back.store(kept_units, Relaxed);
        }
    }
}
