//! Making room for a write. One writer at a time does it, as the janitor.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::eviction::EvictionState;
use crate::expiry::ExpiryState;
use crate::heap::UNIT;
use crate::mutex::{Guard, RobustMutex};
use crate::{Space, Store, WriteError};

/// One free block is kept for locks and the extension's own records, and as the gap that compaction moves entries
/// through: this fraction of the heap, from 32 KiB to 1 MiB.
const RESERVE_SHARE: u32 = 256;
const RESERVE_UNITS: (u32, u32) = ((32 * 1024 / UNIT) as u32, (1024 * 1024 / UNIT) as u32);
/// Evicting is cheaper than moving, so up to this fraction of the heap may lie in holes that are too small.
const HOLE_SHARE: u32 = 32;
/// Rounds of eviction spent on waiting for a large enough hole, once there are enough free bytes.
const HOLE_ROUNDS: u32 = 4;
const LAST_ROUNDS: u32 = 64;
/// From this size on, it is worth adding up the state to see whether a value can fit at all.
const LARGE_UNITS: u32 = (64 * 1024 / UNIT) as u32;

#[repr(C)]
pub(crate) struct JanitorState {
    pub mutex: RobustMutex,
    /// Holds the room that compaction has gathered so far.
    pub claim: AtomicU32,
    pub expiry: ExpiryState,
    pub eviction: EvictionState,
}

pub(crate) struct Janitor<'s> {
    pub store: &'s Store,
    pub state: &'s JanitorState,
    guard: Guard<'s>,
}

impl Store {
    pub(crate) fn reserve_for(&self, space: Space) -> u32 {
        let reserve = 1 << (self.heap_units() / RESERVE_SHARE).clamp(RESERVE_UNITS.0, RESERVE_UNITS.1).ilog2();
        if space.may_use_reserve() { 0 } else { reserve }
    }

    pub(crate) fn lock_janitor(&self) -> Result<Janitor<'_>, WriteError> {
        self.become_janitor(self.header.janitor.mutex.lock()?)
    }

    fn become_janitor<'s>(&'s self, guard: Guard<'s>) -> Result<Janitor<'s>, WriteError> {
        let state = &self.header.janitor;
        let janitor = Janitor { store: self, state, guard };
        if janitor.guard.needs_repair() {
            self.lock_heap()?.release(&state.claim);
            self.note_recovery(&janitor.guard);
        }
        Ok(janitor)
    }

    /// Gives back all space that no live entry needs, unless a writer is making room just now. For exact figures.
    pub fn tidy(&self) {
        if let Some(Ok(janitor)) = self.header.janitor.mutex.try_lock().map(|guard| self.become_janitor(guard)) {
            let _ = janitor.tidy();
        }
    }
}

impl Janitor<'_> {
    /// Frees, in this order, what is retired, expired and least valued, until `units` fit or are claimed.
    pub fn make_room(&self, units: u32, reserve: u32) -> Result<(), WriteError> {
        let (store, needed) = (self.store, units + reserve);
        if units >= LARGE_UNITS && !self.could_ever_fit(units, reserve)? {
            self.tidy()?;
            if !self.could_ever_fit(units, reserve)? {
                return Err(WriteError::Full);
            }
        }
        let mut hole_rounds = 0;
        while !self.fits(units, reserve)? {
            if self.expire_some() {
                continue;
            }
            let free = store.free_units();
            hole_rounds += u32::from(free >= needed);
            let enough =
                free >= needed + store.heap_units() / HOLE_SHARE || (free >= needed && hole_rounds > HOLE_ROUNDS);
            if enough || !self.evict_some(units) {
                return self.make_room_by_moving(units, reserve);
            }
        }
        Ok(())
    }

    /// Takes back what dead writers had counted toward the limit on entries. False if there was nothing.
    pub fn settle_quotas(&self) -> bool {
        let (store, total) = (self.store, || self.store.header.heap.quota.load(Relaxed));
        let before = total();
        for (index, _) in store.stripes.iter().enumerate().filter(|(_, stripe)| stripe.quota.load(Relaxed) != 0) {
            // Locking a stripe repairs it.
            drop(store.try_lock_stripe(index));
        }
        total() < before
    }

    fn make_room_by_moving(&self, units: u32, reserve: u32) -> Result<(), WriteError> {
        if self.store.free_units() < units + reserve + self.store.heap_units() / HOLE_SHARE / 4 {
            self.tidy()?;
        }
        if self.store.free_units() < units + reserve {
            return Err(WriteError::Full);
        }
        if self.fits(units, reserve)? || self.compact(units, reserve)? {
            return Ok(());
        }
        // Pinned entries were in the way. For a small value, more evicting may still open a hole.
        for _ in 0..LAST_ROUNDS {
            if self.fits(units, reserve)? {
                return Ok(());
            }
            if units >= LARGE_UNITS || !self.evict_some(units) {
                break;
            }
        }
        Err(WriteError::Full)
    }

    fn fits(&self, units: u32, reserve: u32) -> Result<bool, WriteError> {
        let heap = self.store.lock_heap()?;
        if heap.has_newly_retired() || self.store.header.lending.held_back.load(Relaxed) >= units.max(LARGE_UNITS) {
            heap.reclaim();
        }
        Ok(heap.find(units, reserve).is_some())
    }

    /// Whether evicting every cache entry would be enough.
    fn could_ever_fit(&self, units: u32, reserve: u32) -> Result<bool, WriteError> {
        let store = self.store;
        let state = store.sum_over_stripes(Space::is_state, |stripe| &stripe.units);
        Ok(state + u64::from(units + reserve) <= store.heap_units().into() && store.lock_heap()?.could_clear(units))
    }

    fn tidy(&self) -> Result<(), WriteError> {
        // Bounded, since entries can expire as fast as they are swept.
        let _ = (0..self.store.earliest.len()).all(|_| self.expire_thoroughly());
        self.gather_leftovers()
    }

    /// Frees void locks, spare blocks, what dead writers held, and retired entries whose readers have gone.
    fn gather_leftovers(&self) -> Result<(), WriteError> {
        let store = self.store;
        store.remove_void_locks();
        for (index, state) in store.stripes.iter().enumerate() {
            if state.spare.load(Relaxed) | state.outgoing.load(Relaxed) != 0
                && let Some(_stripe) = store.try_lock_stripe(index)
            {
                store.lock_heap()?.release(&state.spare);
            }
        }
        store.lock_heap()?.reclaim();
        Ok(())
    }
}

impl Drop for Janitor<'_> {
    fn drop(&mut self) {
        if self.state.claim.load(Relaxed) != 0 {
            match self.store.lock_heap() {
                Ok(heap) => heap.release(&self.state.claim),
                Err(_) => self.guard.set_needs_repair(true),
            }
        }
    }
}
