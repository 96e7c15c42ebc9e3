//! Making room for a write. One writer at a time does it, as the *janitor*, by these rules:
//!
//! 1. What is `dead` goes before anything live, and so do the `images` that are beyond their allowance.
//! 2. While there is room, nothing live goes and no write is refused: entries are moved to join the holes, by
//!    `gathering`. There is room while a 32nd of the heap would stay free. The exception is a block that fits between
//!    no two pinned entries, since those cannot be moved: see `window`.
//! 3. When something live must go, it is what is read least, and a new entry has had its chance: see `eviction`. Ranks
//!    give way in their order. When held entries leave too little room, their whole space is *expunged*.
//!
//! Each step does work in proportion to the block. Only when all of that has failed does it go over the whole heap.

mod available;
mod census;
mod dead;
mod eviction;
mod gathering;
mod heat;
mod images;
mod window;

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub use dead::IsFlushed;
use dead::Sweep;
use eviction::Eviction;
use gathering::Outcome;
pub use heat::COPIES_FOR_IMAGE;
use heat::Heat;
use window::Closure;
pub use window::Runway;

use crate::error::WriteError;
use crate::heap::LockedHeap;
use crate::index::{Index, Rank};
use crate::mutex::{Guard, RobustMutex};
use crate::segment::Carver;
use crate::space::Space;
use crate::units::{Bytes, Handle, Units};

/// One free block is kept for locks and vital records, and as the gap that entries are moved through:
/// this fraction of the heap, within these bounds.
const RESERVE_SHARE: u32 = 256;
const RESERVE_BOUNDS: (Units, Units) = (Bytes(32 << 10).in_units(), Bytes(1 << 20).in_units());
/// With less than this fraction of the heap in holes, joining them is too dear, and the table counts as full.
const HOLE_SHARE: u32 = 32;
/// So much is freed beyond a block's own size, in the hope of a hole that fits it.
const SURPLUS: Units = Bytes(16 << 10).in_units();
/// From this size on, pins can leave a block no place.
const LARGE: Units = Bytes(64 << 10).in_units();
/// No lock or count is larger, with its key.
const LOCK_SIZE: Units = Bytes(256).in_units();

#[repr(C)]
struct State {
    mutex: RobustMutex,
    /// The room that has been gathered so far.
    claim: Handle,
}

pub struct Room {
    state: &'static State,
    pub expirations: &'static AtomicU64,
    pub evictions: &'static AtomicU64,
    /// The window that is being cleared, and the one that a refused write is waiting for.
    closures: &'static [Closure; 2],
    sweep: &'static Sweep,
    images: &'static images::State,
    pub heat: Heat,
    pub eviction: Eviction,
    pub is_flushed: IsFlushed,
}

pub struct Janitor<'s> {
    room: &'s Room,
    index: &'s Index,
    guard: Guard<'s>,
    has_expunged: Cell<bool>,
    is_for_image: Cell<bool>,
    /// What it has spent on looking for dead entries.
    work: Cell<usize>,
}

/// A block that a writer wants, and the free block that has to be left besides.
#[derive(Clone, Copy)]
pub struct Need {
    pub size: Units,
    pub reserve: Units,
}

impl Need {
    #[inline]
    pub fn new(index: &Index, space: Space, size: Units) -> Self {
        let share = (index.heap().size() / RESERVE_SHARE).clamp(RESERVE_BOUNDS.0, RESERVE_BOUNDS.1);
        Self {
            size,
            reserve: if space.may_use_reserve() { Units::ZERO } else { Units::new(1 << share.count().ilog2()) },
        }
    }

    fn total(self) -> Units {
        self.size + self.reserve
    }

    fn is_large(self) -> bool {
        self.size >= LARGE
    }
}

impl Room {
    pub fn carve(carver: &mut Carver, buckets: usize) -> Self {
        // SAFETY: these types hold only atomics and a mutex.
        unsafe {
            Self {
                state: carver.one(),
                expirations: carver.one(),
                evictions: carver.one(),
                closures: carver.one(),
                sweep: carver.one(),
                images: carver.one(),
                heat: Heat::carve(carver, buckets),
                eviction: Eviction::carve(carver, buckets),
                is_flushed: |_, _, _, _| false,
            }
        }
    }

    /// For zeroed memory that no other process uses yet.
    pub fn format(&self) {
        self.state.mutex.init();
    }

    pub fn lock<'s>(&'s self, index: &'s Index) -> Result<Janitor<'s>, WriteError> {
        self.enter(index, self.state.mutex.lock()?)
    }

    pub fn lock_briefly<'s>(&'s self, index: &'s Index) -> Option<Janitor<'s>> {
        self.enter(index, self.state.mutex.lock_briefly()?).ok()
    }

    pub fn try_lock<'s>(&'s self, index: &'s Index) -> Option<Janitor<'s>> {
        self.enter(index, self.state.mutex.try_lock()?).ok()
    }

    fn enter<'s>(&'s self, index: &'s Index, guard: Guard<'s>) -> Result<Janitor<'s>, WriteError> {
        let (has_expunged, is_for_image, work) = Default::default();
        let janitor = Janitor { room: self, index, guard, has_expunged, is_for_image, work };
        if janitor.guard.needs_repair() {
            janitor.release_claim(&index.heap().lock()?);
            janitor.guard.end_repair();
        }
        Ok(janitor)
    }

    /// A program that makes all its entries by adding them would else lose the benefit of probation.
    pub fn may_guard(&self, size: Units) -> bool {
        size <= LOCK_SIZE || self.eviction.census.last().first_to_evict() == Rank::Plain
    }

    pub fn stalled_thread(&self) -> Option<u32> {
        self.state.mutex.stalled_holder()
    }

    pub fn repairs(&self) -> u64 {
        self.state.mutex.repairs()
    }
}

impl Janitor<'_> {
    /// Sees to it that the block fits once the claim is released. `remove_junk` is asked before much is given up.
    pub fn make_room(&self, need: Need, remove_junk: impl Fn()) -> Result<(), WriteError> {
        let Some(is_full) = self.free_unneeded(need)? else { return Ok(()) };
        if need.is_large() && !self.has_window(need)? {
            return Err(WriteError::Full);
        }
        let evicts = if is_full { Some(self.give_way(need, remove_junk)?) } else { None };
        if is_full && self.fits(need)? {
            return Ok(());
        }
        let mut outcome = self.gather(need, evicts)?;
        if outcome == Outcome::HeldInTheWay && is_full {
            self.expunge(need)?;
            outcome = self.gather(need, evicts)?;
        }
        // Other writers may have filled the table meanwhile. The caller then asks again.
        let has_filled_up = !is_full && self.is_full(need);
        if outcome == Outcome::Done || has_filled_up { Ok(()) } else { Err(WriteError::Full) }
    }

    /// Frees what is dead, and then images. None if the block fits now, and otherwise whether the table is full.
    fn free_unneeded(&self, need: Need) -> Result<Option<bool>, WriteError> {
        let heap = self.index.heap();
        let enough = (heap.free_size() + need.size * 2 + SURPLUS).max(need.total());
        let allowance = self.image_allowance(need.total());
        while !self.fits(need)? {
            if heap.free_size() >= enough {
                return Ok(Some(false));
            }
            if !(self.free_dead(need.size) || self.is_full(need) && self.drop_excess_image(allowance)) {
                return Ok(Some(self.is_full(need)));
            }
        }
        Ok(None)
    }

    fn is_full(&self, need: Need) -> bool {
        let heap = self.index.heap();
        heap.free_size() < need.total() + heap.size() / HOLE_SHARE
    }

    /// Removes live entries until there are bytes enough for the block. Gives the highest rank that may go for it.
    fn give_way(&self, need: Need, remove_junk: impl Fn()) -> Result<Rank, WriteError> {
        let last_census = self.room.eviction.census;
        let census = if need.is_large() { last_census.renew(self.index) } else { last_census.recent(self.index) };
        if self.could_evict_for(need, census) && self.evict_for(need, census.first_to_evict())? {
            return Ok(census.first_to_evict());
        }
        remove_junk();
        self.tidy()?;
        let census = last_census.renew(self.index);
        if self.fits(need)? || !self.is_full(need) {
            return Ok(Rank::Image);
        }
        if census.is_crowded(need.total()) {
            self.expunge(need)?;
        } else if !self.could_evict_for(need, census) {
            return Err(WriteError::Full);
        }
        for rank in [census.first_to_evict(), Rank::Guarded] {
            if self.evict_for(need, rank)? {
                return Ok(rank);
            }
        }
        Err(WriteError::Full)
    }

    fn could_evict_for(&self, need: Need, census: census::Census) -> bool {
        !census.is_crowded(need.total()) && self.index.heap().free_size() + census.evictable >= need.total()
    }

    /// False if nothing is left to evict, and there are not bytes enough.
    fn evict_for(&self, need: Need, rank: Rank) -> Result<bool, WriteError> {
        let heap = self.index.heap();
        let enough = (heap.free_size() + need.size + need.size / HOLE_SHARE + SURPLUS).max(need.total());
        while !self.fits(need)? && self.is_full(need) && heap.free_size() < enough {
            if !self.evict_some(need.size, rank) {
                return Ok(heap.free_size() >= need.total());
            }
        }
        Ok(true)
    }

    fn expunge(&self, need: Need) -> Result<(), WriteError> {
        self.index.begin_emptying();
        self.has_expunged.set(true);
        self.room.eviction.census.outdate();
        while !self.fits(need)? && self.index.sweep_some_void() {}
        Ok(())
    }

    /// If so, the rest of the void entries are its writer's to sweep, once others no longer wait for it.
    pub fn has_expunged(&self) -> bool {
        self.has_expunged.get()
    }

    /// Frees all that no live entry needs.
    pub fn tidy(&self) -> Result<(), WriteError> {
        // Bounded, since entries can expire as fast as they are swept.
        let _ = (0..self.index.deadlines().groups()).all(|_| self.expire_thoroughly());
        let _ = (0..self.index.stripe_count()).all(|_| self.index.sweep_some_void());
        self.index.release_spares()?;
        self.index.retired().reclaim(&self.index.heap().lock()?);
        Ok(())
    }

    pub fn release_claim(&self, heap: &LockedHeap) {
        heap.release(&self.room.state.claim);
    }

    fn fits(&self, need: Need) -> Result<bool, WriteError> {
        let heap = self.index.heap().lock()?;
        let retired = self.index.retired();
        if retired.has_new() || retired.held_back() >= need.size.max(LARGE) {
            retired.reclaim(&heap);
        }
        Ok(heap.find(need.size, need.reserve).is_some())
    }

    fn note_expirations(&self, count: u64) {
        self.room.expirations.fetch_add(count, Relaxed);
    }
}

impl Drop for Janitor<'_> {
    fn drop(&mut self) {
        if self.room.state.claim.get().is_some() {
            match self.index.heap().lock() {
                Ok(heap) => self.release_claim(&heap),
                Err(_) => self.guard.demand_repair(),
            }
        }
    }
}
