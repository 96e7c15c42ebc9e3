//! Making room for a write. One writer at a time does it, as the *janitor*.
//!
//! It frees retired entries that nobody has pinned, then expired ones, then the `images` that have no allowance, then
//! cache entries in the order of `eviction`. That usually leaves a hole for a small entry. Otherwise it clears a window of the heap: see `window` and `clearing`.
//!
//! Entries give way in the order of their `Rank`. When the held ones leave too little room, it *expunges*: it empties
//! APCu's space at one instant.

mod available;
mod census;
mod clearing;
mod epoch;
mod eviction;
mod expiry;
mod heat;
mod images;
mod window;

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub use epoch::{ApcuStats, Epoch};
use eviction::Eviction;
use expiry::Expiry;
pub use heat::COPIES_FOR_IMAGE;
use heat::Heat;
use window::Closure;

use crate::error::WriteError;
use crate::heap::LockedHeap;
use crate::index::{Index, Rank, Version};
use crate::mutex::{Guard, RobustMutex};
use crate::segment::Carver;
use crate::space::Space;
use crate::units::{Bytes, Handle, Position, Units};

/// One free block is kept for locks and the extension's own records, and as the gap that entries are moved through:
/// this fraction of the heap, within these bounds.
const RESERVE_SHARE: u32 = 256;
const RESERVE_BOUNDS: (Units, Units) = (Bytes(32 << 10).in_units(), Bytes(1 << 20).in_units());
/// Evicting is cheaper than moving, so up to this fraction of the heap may lie in holes that are too small.
const HOLE_SHARE: u32 = 32;
/// Rounds of eviction spent on waiting for a large enough hole.
const HOLE_ROUNDS: u32 = 4;
/// From this size on, evicting scattered entries until there are enough free bytes is of no use.
const LARGE: Units = Bytes(64 << 10).in_units();
/// No lock or count is larger, with its key.
const LOCK_SIZE: Units = Bytes(256).in_units();
const RUNWAY_SHARE: u32 = 8;

#[repr(C)]
struct State {
    mutex: RobustMutex,
    /// The room that `clearing` has gathered so far.
    claim: Handle,
}

pub struct Room {
    state: &'static State,
    expirations: &'static AtomicU64,
    evictions: &'static AtomicU64,
    /// The window that is being cleared, and the one that a refused write is waiting for.
    closures: &'static [Closure; 2],
    expiry: &'static Expiry,
    epoch: &'static Epoch,
    images: &'static images::State,
    heat: Heat,
    eviction: Eviction,
}

pub struct Janitor<'s> {
    room: &'s Room,
    index: &'s Index,
    guard: Guard<'s>,
    has_expunged: Cell<bool>,
    is_for_image: Cell<bool>,
}

/// The part of a full heap that the next large writes will clear. It may go on at the heap's start.
#[derive(Clone, Copy)]
pub struct Runway {
    start: Position,
    end: Position,
    wrapped_end: Position,
}

impl Runway {
    #[inline]
    pub fn covers(self, entry: Position) -> bool {
        (self.start..self.end).contains(&entry) || entry < self.wrapped_end
    }
}

/// A block that a writer wants, and the free block that has to be left besides.
#[derive(Clone, Copy)]
pub struct Need {
    pub size: Units,
    pub reserve: Units,
    /// The highest rank that may be evicted for it.
    evicts: Rank,
}

impl Need {
    #[inline]
    pub fn new(index: &Index, space: Space, size: Units) -> Self {
        let reserve = if space.may_use_reserve() { Units::ZERO } else { reserve_of(index) };
        Self { size, reserve, evicts: Rank::Held }
    }

    fn evicting(self, evicts: Rank) -> Self {
        Self { evicts, ..self }
    }

    fn total(self) -> Units {
        self.size + self.reserve
    }

    fn is_large(self) -> bool {
        self.size >= LARGE
    }
}

/// A power of two.
#[inline]
fn reserve_of(index: &Index) -> Units {
    Units::new(1 << (index.heap().size() / RESERVE_SHARE).clamp(RESERVE_BOUNDS.0, RESERVE_BOUNDS.1).count().ilog2())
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
                expiry: carver.one(),
                epoch: carver.one(),
                images: carver.one(),
                heat: Heat::carve(carver, buckets),
                eviction: Eviction::carve(carver, buckets),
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

    pub fn try_lock<'s>(&'s self, index: &'s Index) -> Option<Janitor<'s>> {
        self.enter(index, self.state.mutex.try_lock()?).ok()
    }

    fn enter<'s>(&'s self, index: &'s Index, guard: Guard<'s>) -> Result<Janitor<'s>, WriteError> {
        let janitor =
            Janitor { room: self, index, guard, has_expunged: Cell::new(false), is_for_image: Cell::new(false) };
        if janitor.guard.needs_repair() {
            janitor.release_claim(&index.heap().lock()?);
            janitor.guard.end_repair();
        }
        Ok(janitor)
    }

    /// Tells eviction that a cache entry was read.
    #[inline]
    pub fn note_use(&self, hash: u32) {
        self.eviction.touch(hash);
    }

    #[inline]
    pub fn prefetch_use(&self, hash: u32) {
        self.eviction.prefetch(hash);
    }

    /// True if the version has earned an image.
    #[inline]
    pub fn note_copy(&self, version: Version) -> bool {
        self.heat.note_copy(version)
    }

    #[inline]
    pub fn prefetch_heat(&self, version: Version) {
        self.heat.prefetch(version);
    }

    pub fn note_new_key(&self, hash: u32, rank: Rank) {
        self.eviction.admit(hash, rank);
    }

    /// A program that makes all its entries by adding them would else lose the benefit of probation.
    pub fn may_guard(&self, size: Units) -> bool {
        size <= LOCK_SIZE || self.eviction.census.last().first_to_evict() == Rank::Plain
    }

    pub fn epoch(&self) -> &Epoch {
        self.epoch
    }

    pub fn note_expirations(&self, count: u64) {
        self.expirations.fetch_add(count, Relaxed);
    }

    /// Whether a pin here would be in the way of a large write.
    #[inline]
    pub fn is_closed(&self, entry: Position) -> bool {
        self.closures.iter().any(|closure| closure.covers(entry))
    }

    /// None while large writes have room elsewhere.
    pub fn runway(index: &Index) -> Option<Runway> {
        let heap = index.heap();
        let len = index.heap().size() / RUNWAY_SHARE;
        let start = heap.cursor();
        let end = heap.start() + heap.size();
        (heap.free_size() < len).then(|| Runway {
            start,
            end: start + len,
            wrapped_end: (start + len).max(end) - heap.size(),
        })
    }

    pub fn evictions(&self) -> u64 {
        self.evictions.load(Relaxed)
    }

    pub fn expirations(&self) -> u64 {
        self.expirations.load(Relaxed)
    }

    pub fn repairs(&self) -> u64 {
        self.state.mutex.repairs()
    }
}

impl Janitor<'_> {
    /// Sees to it that the block fits once the claim is released. `remove_junk` is asked before a write is refused.
    pub fn make_room(&self, need: Need, remove_junk: impl Fn()) -> Result<(), WriteError> {
        let tidy = || {
            remove_junk();
            self.tidy()
        };
        if self.free_void(need)? {
            return Ok(());
        }
        let last_census = self.room.eviction.census;
        if need.is_large() {
            let could_ever_fit = || need.total() <= last_census.renew(self.index).for_cache;
            if !could_ever_fit() {
                tidy()?;
                if !could_ever_fit() {
                    return Err(WriteError::Full);
                }
            }
            if !self.could_clear(need)? {
                return Err(WriteError::Full);
            }
        }
        if self.take_room_of_images(need)? {
            return Ok(());
        }
        let first_rank = last_census.recent(self.index).first_to_evict();
        if self.evict_for(need.evicting(first_rank), tidy)? {
            return Ok(());
        }
        let census = last_census.renew(self.index);
        let has_spared = first_rank == Rank::Plain && census.guarded != Units::ZERO;
        if has_spared && self.evict_for(need.evicting(Rank::Guarded), tidy)? {
            return Ok(());
        }
        if census.could_gain_by_expunging(need.total()) {
            self.expunge();
            if self.free_void(need)? || self.evict_for(need.evicting(Rank::Guarded), tidy)? {
                return Ok(());
            }
        }
        Err(WriteError::Full)
    }

    /// Makes room by evicting single entries and moving others. False if it cannot, or if the table is crowded.
    fn evict_for(&self, need: Need, tidy: impl Fn() -> Result<(), WriteError>) -> Result<bool, WriteError> {
        let heap = self.index.heap();
        if self.free_scattered(need)? {
            return Ok(true);
        }
        let within_reach = || heap.free_size() + self.index.usage(need.evicts).size;
        let comfortable = need.total() + heap.size() / HOLE_SHARE / 4;
        let seems_crowded = self.is_crowded(need);
        if seems_crowded || (heap.free_size() < comfortable && within_reach() < comfortable) {
            tidy()?;
        }
        if self.fits(need)? {
            return Ok(true);
        }
        if seems_crowded {
            if self.room.eviction.census.renew(self.index).is_crowded(need.total()) {
                return Ok(false);
            }
            if self.free_scattered(need)? {
                return Ok(true);
            }
        }
        Ok(within_reach() >= need.total() && self.clear_window(need)?)
    }

    /// Frees what is expired or least valued, wherever it lies. True if that left a hole for the block.
    fn free_scattered(&self, need: Need) -> Result<bool, WriteError> {
        let heap = self.index.heap();
        let mut hole_rounds = 0;
        let enough_expired = heap.free_size() + need.size;
        let image_allowance = self.image_allowance(need.total());
        while !self.fits(need)? {
            let free = heap.free_size();
            if (!need.is_large() || free < enough_expired) && self.expire_some() {
                continue;
            }
            let has_enough_holes = free >= need.total() + heap.size() / HOLE_SHARE;
            if !has_enough_holes && self.drop_excess_image(image_allowance) {
                continue;
            }
            hole_rounds += u32::from(free >= need.total() || need.is_large());
            if has_enough_holes
                || hole_rounds > HOLE_ROUNDS
                || self.is_crowded(need)
                || !self.evict_some(need.size, need.evicts)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// By a census that may be a little old.
    fn is_crowded(&self, need: Need) -> bool {
        self.room.eviction.census.recent(self.index).is_crowded(need.total())
    }

    /// Frees void entries until the block fits. False if it does not, and none is left.
    fn free_void(&self, need: Need) -> Result<bool, WriteError> {
        while self.index.is_emptying() && self.index.sweep_some_void() {
            if self.fits(need)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn expunge(&self) {
        self.index.begin_emptying();
        self.has_expunged.set(true);
        self.room.epoch.begin_by_expunging(self.index);
        self.room.eviction.census.outdate();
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
