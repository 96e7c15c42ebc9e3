//! Replaced images wait on a list until no living member has them pinned.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::Members;
use crate::heap::LockedHeap;
use crate::segment::Carver;
use crate::units::{Handle, Position, SharedUnits, Units};

/// Looking for pins reads every list, so it is done for this many entries at once, or for this fraction of the heap.
const BATCH_ENTRIES: u32 = 32;
const BATCH_SHARE: u32 = 128;
/// A batch grows by one for so many pins, which keeps the cost for each entry level.
const PINS_PER_ENTRY: u32 = 32;
const FILTER_BITS: usize = 1 << 13;

/// Guarded by the heap's lock.
#[repr(C)]
struct State {
    first: Handle,
    /// What has joined since the last pass. These three only pace the passes, and need no journal.
    new_entries: AtomicU32,
    new_size: SharedUnits,
    batch_growth: AtomicU32,
}

#[derive(Clone, Copy)]
pub struct Retired {
    members: Members,
    state: &'static State,
    /// What was still pinned when last looked at. Every pin reads it, so it has a cache line to itself.
    held_back: &'static SharedUnits,
}

impl Retired {
    pub fn carve(carver: &mut Carver, members: Members) -> Self {
        // SAFETY: these types hold only atomics.
        unsafe { Self { members, state: carver.one(), held_back: carver.one() } }
    }

    #[inline]
    pub fn members(&self) -> &Members {
        &self.members
    }

    #[inline]
    pub fn held_back(&self) -> Units {
        self.held_back.get()
    }

    /// Moves the unlinked entry that `handle` names to the list.
    pub fn add(&self, heap: &LockedHeap, handle: &Handle) {
        let state = self.state;
        let Some(entry) = handle.get() else { return };
        heap.assign(heap.link_of(entry), state.first.get());
        heap.assign(&state.first, Some(entry));
        heap.assign(handle, None);
        heap.commit();
        let entries = state.new_entries.load(Relaxed) + 1;
        let size = state.new_size.get() + heap.size_at(entry);
        state.new_entries.store(entries, Relaxed);
        state.new_size.set(size);
        if entries >= BATCH_ENTRIES + state.batch_growth.load(Relaxed) || size >= heap.size() / BATCH_SHARE {
            self.reclaim(heap);
        }
    }

    /// Whether entries have been retired since the last `reclaim`.
    pub fn has_new(&self) -> bool {
        self.state.new_entries.load(Relaxed) != 0
    }

    pub fn iter(&self, heap: &LockedHeap) -> impl Iterator<Item = Position> {
        std::iter::successors(self.state.first.get(), |&entry| heap.link_of(entry).get())
    }

    /// Frees the entries that nobody has pinned.
    pub fn reclaim(&self, heap: &LockedHeap) {
        let state = self.state;
        let mut kept_size = Units::ZERO;
        let mut growth = 0;
        if state.first.get().is_some() {
            // Most pins are on live entries. A bit for each retired one rules them out before they are sorted.
            let bit = |entry: Position| (entry.word().wrapping_mul(0x9e37_79b9) >> (32 - FILTER_BITS.ilog2())) as usize;
            let mut filter = [0_u64; FILTER_BITS / 64];
            for bit in self.iter(heap).map(bit) {
                filter[bit / 64] |= 1 << (bit % 64);
            }
            let pins = self.members.pins(|entry| filter[bit(entry) / 64] & 1 << (bit(entry) % 64) != 0);
            let mut link = &state.first;
            let mut kept_entries = 0;
            while let Some(entry) = link.get() {
                if pins.hold(entry) {
                    link = heap.link_of(entry);
                    kept_entries += 1;
                    kept_size += heap.size_at(entry);
                } else {
                    heap.assign(link, heap.link_of(entry).get());
                    heap.free(entry);
                }
            }
            growth = kept_entries / 4 + pins.seen / PINS_PER_ENTRY;
        }
        state.new_entries.store(0, Relaxed);
        state.new_size.set(Units::ZERO);
        state.batch_growth.store(growth, Relaxed);
        if self.held_back.get() != kept_size {
            self.held_back.set(kept_size);
        }
    }
}
