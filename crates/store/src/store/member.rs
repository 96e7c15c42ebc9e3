//! A thread's membership of the table: counting its reads, pinning what it borrows, and owning locks.

use super::Store;
use crate::index::{Found, Key, Shape, Value, Version};
use crate::members::{Counters, Inheritance, LockOwner, Slot};
use crate::room::Runway;
use crate::space::Space;
use crate::units::Bytes;
use crate::{crash, mutex};

/// One request can pin this fraction of the heap.
const REQUEST_SHARE: u32 = 16;
/// Nothing more is lent while replaced entries that requests still have pinned take this fraction of the heap.
const HELD_BACK_SHARE: u32 = 8;
/// A request's pins lie all over the heap, and hundreds would leave no place for a large write. So after this many it
/// copies the entries in the `Runway`, but for those whose copy would be dear.
const PINS_ANYWHERE: usize = 16;
const DEAR_COPY: Bytes = Bytes(64 << 10);
/// After making an image in vain, a member asks for none in so many copies.
const PAUSE_COPIES: u32 = 256;

/// Works without a slot too, except that it cannot pin or own locks.
pub struct Member<'s> {
    store: &'s Store,
    counters: &'s Counters,
    slot: Option<Slot<'s>>,
    /// What the request may still pin.
    allowance: Bytes,
    has_reclaimed: bool,
    /// As it was when the request's `PINS_ANYWHERE` were used up.
    runway: Option<Runway>,
    copies_to_pause: u32,
}

impl<'s> Member<'s> {
    /// Takes a free slot, if there is one. Never waits.
    #[must_use]
    pub fn join(store: &'s Store) -> Self {
        Self::with(store, store.members().join())
    }

    /// In a forked child, which has forgotten its parent's `Member`: joins, and pins what the parent had.
    /// None if the parent's request ended first, so that the entries may be gone.
    #[must_use]
    pub fn inherit(store: &'s Store, inheritance: &Inheritance) -> Option<Self> {
        let (slot, is_in_time) = store.members().inherit(inheritance);
        if !is_in_time {
            return None;
        }
        let mut child = Self::with(store, slot);
        let inherited = inheritance.entries().map(|entry| store.index.heap().size_at(entry).in_bytes().0).sum();
        child.allowance = Bytes(child.allowance.0.saturating_sub(inherited));
        Some(child)
    }

    fn with(store: &'s Store, slot: Option<Slot<'s>>) -> Self {
        let counters = slot.as_ref().map_or(store.members().common_counters(), Slot::counters);
        Self {
            store,
            counters,
            slot,
            allowance: Self::full_allowance(store),
            has_reclaimed: false,
            runway: None,
            copies_to_pause: 0,
        }
    }

    fn full_allowance(store: &Store) -> Bytes {
        if store.view().is_some() { (store.index.heap().size() / REQUEST_SHARE).in_bytes() } else { Bytes(0) }
    }

    #[inline]
    #[must_use]
    pub fn store(&self) -> &'s Store {
        self.store
    }

    /// Counts a read of the key with this hash, and tells eviction of a hit.
    #[inline(always)]
    pub fn note_read(&self, space: Space, hash: u32, is_hit: bool) {
        self.counters.note_read(space, is_hit);
        if is_hit && space.is_cache() {
            self.store.room.eviction.touch(hash);
        }
    }

    /// Tells eviction that a cache entry is in use, although it has not been read.
    #[inline]
    pub fn note_use(&self, key: &Key) {
        self.store.room.eviction.touch(key.hash());
    }

    /// For a caller whose users want their writes counted.
    #[inline]
    pub fn note_insert(&self) {
        self.counters.note_insert();
    }

    /// Counts a copy that is made of a version's bytes. True if that has earned it an image.
    #[inline]
    pub fn note_copy(&mut self, version: Version) -> bool {
        if self.copies_to_pause != 0 {
            self.copies_to_pause -= 1;
            return false;
        }
        self.store.room.heat.note_copy(version)
    }

    /// Whether the entry lacks an image, and one of about so many bytes could be placed and lent. Never waits.
    #[must_use]
    pub fn has_room_for_image(&self, found: &Found, bytes: usize) -> bool {
        let Store { index, room, .. } = self.store;
        // An image is often a third smaller than its estimate.
        let could_be_lent = self.slot.is_some() && bytes / 3 * 2 < self.allowance.0;
        could_be_lent
            && found.image().is_none()
            && mutex::without_waiting(|| room.admits_image(index, Bytes(bytes).in_units()))
    }

    /// Puts an image beside its entry, unless that is no longer there or there is no room. Never waits.
    pub fn add_image(&mut self, found: &Found, image: Value) {
        let could_be_lent = image.body.shape_and_len().1 < Self::full_allowance(self.store).0;
        if !could_be_lent || !self.store.add_image(found.version(), image) {
            self.copies_to_pause = PAUSE_COPIES;
        }
    }

    /// Keeps an image as it is until `end_request`, and returns where the view shows it.
    /// None if a bound is reached or the entry was replaced: the caller copies instead.
    #[inline]
    pub fn pin(&mut self, found: &Found) -> Option<*const [u8]> {
        let body = found.body().filter(|body| found.shape() == Shape::Image && body.len() < self.allowance.0)?;
        let is_in_runway =
            self.runway.is_some_and(|runway| runway.covers(found.position())) && body.len() < DEAR_COPY.0;
        if is_in_runway
            || self.store.room.is_closed(found.position())
            || (self.holds_back_too_much() && !self.relieve())
        {
            return None;
        }
        let still_linked = || {
            crash::point();
            found.is_linked()
        };
        let slot = self.slot.as_mut()?;
        if !slot.pin(found.position(), still_linked) {
            return None;
        }
        if slot.pin_count() == PINS_ANYWHERE {
            self.runway = Runway::of(&self.store.index);
        }
        if found.use_hash() != found.version().hash {
            self.store.room.eviction.touch(found.use_hash());
        }
        self.allowance.0 -= body.len();
        let start = std::ptr::with_exposed_provenance(self.store.index.address_in_view(body.cast()));
        Some(std::ptr::slice_from_raw_parts(start, body.len()))
    }

    #[inline]
    fn holds_back_too_much(&self) -> bool {
        let index = &self.store.index;
        index.retired().held_back() > index.heap().size() / HELD_BACK_SHARE
    }

    /// What is held back is counted by writers, and there may be none for a long time. So each request may count once.
    #[cold]
    fn relieve(&mut self) -> bool {
        if !std::mem::replace(&mut self.has_reclaimed, true)
            && let Some(heap) = self.store.index.heap().try_lock()
        {
            self.store.index.retired().reclaim(&heap);
        }
        !self.holds_back_too_much()
    }

    /// Names the present request as the owner of a lock. None if no slot is to be had.
    pub fn lock_owner(&mut self) -> Option<LockOwner> {
        if self.slot.is_none() {
            *self = Self::join(self.store);
        }
        self.slot.as_ref().map(Slot::lock_owner)
    }

    /// Lets go of every pin, and voids every lock that the request owns.
    pub fn end_request(&mut self) {
        match &mut self.slot {
            Some(slot) => slot.end_request(),
            None => *self = Self::join(self.store),
        }
        self.allowance = Self::full_allowance(self.store);
        self.has_reclaimed = false;
        self.runway = None;
    }

    /// The entries that a child must pin for itself, if any: to be read before the fork.
    #[must_use]
    pub fn inheritance(&self) -> Option<Inheritance> {
        self.slot.as_ref()?.inheritance()
    }
}
