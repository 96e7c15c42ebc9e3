//! Each process's seat in the segment: its sign of life, its counters, and the entries it has lent out.

use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};

use crate::heap::UNIT;
use crate::mutex::{Guard, RobustMutex};
use crate::protocol::{self, PinList};
use crate::{Found, Holder, Key, Space, Store, crash};

/// The most entries that one request can hold.
pub const MAX_PINS: usize = 127;
/// Seats that only a forked child with inherited pins may take, so that it nearly always finds one.
pub(crate) const HEIRS_SEATS: usize = 16;
/// One request can hold this fraction of the heap.
const REQUEST_SHARE: usize = 16;
/// Nothing more is lent while replaced entries that requests still hold take this fraction of the heap.
const HELD_BACK_SHARE: u32 = 8;

/// A process holds the mutex for as long as it lives, so the kernel itself reports its death.
#[repr(C, align(64))]
pub(crate) struct Seat {
    pub mutex: RobustMutex,
    /// Advances when a request or a process ends.
    pub generation: AtomicU32,
    /// The pins stay, and no more are added: see `Member::inherit`.
    frozen: AtomicBool,
}

/// Written by the seat's process alone. The counts run on from one occupant to the next.
#[repr(C, align(64))]
pub(crate) struct Desk {
    pub hits: [AtomicU64; Space::COUNT],
    pub misses: [AtomicU64; Space::COUNT],
    pub pins: PinList<MAX_PINS>,
}

/// Read often, written rarely.
#[repr(C)]
pub(crate) struct Lending {
    /// One more than the highest seat ever taken.
    pub seats_used: AtomicU32,
    /// Some process has pinned an entry. Until then nobody need look for pins.
    started: AtomicBool,
    /// Advances when pins are copied from one seat to another.
    pub handovers: AtomicU32,
    /// Units of replaced entries that were still pinned when last looked at.
    pub held_back: AtomicU32,
}

/// A thread's membership of the table. Works without a seat too, except that it cannot pin or hold locks.
pub struct Member<'s> {
    store: &'s Store,
    desk: &'s Desk,
    seat: Option<usize>,
    pinned_bytes: usize,
    has_reclaimed: bool,
    /// The seat's mutex must be unlocked by the thread that locked it.
    same_thread: std::marker::PhantomData<*const ()>,
}

/// What a process had pinned when it forked.
pub struct Legacy {
    seat: usize,
    generation: u32,
    pins: Vec<u32>,
    pinned_bytes: usize,
}

impl Store {
    /// Whether an entry that has just been unlinked could be pinned.
    #[inline]
    pub(crate) fn may_have_pins(&self) -> bool {
        protocol::before_reading_pins();
        self.header.lending.started.load(Relaxed)
    }

    #[inline]
    fn holds_back_too_much(&self) -> bool {
        self.header.lending.held_back.load(Relaxed) > self.heap_units() / HELD_BACK_SHARE
    }

    pub(crate) fn ordinary_seats(&self) -> usize {
        self.seats.len() - HEIRS_SEATS
    }

    /// For when no other process is attached, so that nobody can be relying on frozen pins.
    pub(crate) fn thaw_seats(&self) {
        for (seat, desk) in self.seats.iter().zip(self.desks).filter(|(seat, _)| seat.frozen.load(SeqCst)) {
            desk.pins.clear();
            seat.frozen.store(false, SeqCst);
        }
    }

    /// Whether the seat's pins count.
    pub(crate) fn has_borrower(&self, index: usize) -> bool {
        self.is_occupied(index) || self.seats[index].frozen.load(SeqCst)
    }

    pub(crate) fn seats_used(&self) -> usize {
        self.header.lending.seats_used.load(SeqCst) as usize
    }

    /// Takes a seat that has no living occupant, and clears what a dead one left.
    fn take_seat(&self, index: usize) -> Option<Guard<'_>> {
        let guard = self.seats[index].mutex.try_lock()?;
        if guard.needs_repair() {
            self.clear_seat(index);
            guard.set_needs_repair(false);
        }
        Some(guard)
    }

    /// The generation goes first: whoever still sees the old one knows that the pins are in force.
    fn clear_seat(&self, index: usize) {
        self.seats[index].generation.fetch_add(1, SeqCst);
        crash::point();
        if !self.seats[index].frozen.load(SeqCst) {
            self.desks[index].pins.clear();
        }
    }

    pub(crate) fn is_occupied(&self, index: usize) -> bool {
        self.take_seat(index).is_none()
    }
}

impl<'s> Member<'s> {
    /// Takes a free seat, if there is one. Never waits.
    #[must_use]
    pub fn join(store: &'s Store) -> Self {
        let mut member = Self::unseated(store);
        member.take_seat();
        member
    }

    fn unseated(store: &'s Store) -> Self {
        Self {
            store,
            desk: &store.header.common_desk,
            seat: None,
            pinned_bytes: 0,
            has_reclaimed: false,
            same_thread: std::marker::PhantomData,
        }
    }

    fn take_seat(&mut self) {
        self.take_seat_among(0..self.store.ordinary_seats());
    }

    fn take_seat_among(&mut self, mut seats: impl Iterator<Item = usize>) {
        let store = self.store;
        if let Some((index, guard)) = seats.find_map(|index| Some((index, store.take_seat(index)?))) {
            std::mem::forget(guard);
            store.header.lending.seats_used.fetch_max(index as u32 + 1, SeqCst);
            (self.seat, self.desk) = (Some(index), &store.desks[index]);
        }
    }

    #[inline]
    #[must_use]
    pub fn store(&self) -> &'s Store {
        self.store
    }

    /// Counts a read of the key with this hash, and tells eviction of a hit.
    #[inline(always)]
    pub fn note_read(&self, space: Space, hash: u32, is_hit: bool) {
        bump(&if is_hit { &self.desk.hits } else { &self.desk.misses }[space as usize]);
        if is_hit && space.is_cache() {
            self.store.touch(hash);
        }
    }

    /// Keeps an image as it is until `end_request`, and returns where it lies.
    /// None if a bound is reached or the entry was replaced: the caller copies instead.
    #[inline]
    pub fn pin(&mut self, key: &Key, found: &Found) -> Option<*const [u8]> {
        let (store, body) = (self.store, found.body(key));
        let lending = &store.header.lending;
        if self.seat.is_none_or(|seat| store.seats[seat].frozen.load(Relaxed))
            || !found.is_image()
            || self.pinned_bytes + body.len() > store.heap_units() as usize * UNIT / REQUEST_SHARE
            || (store.holds_back_too_much() && !self.relieve())
        {
            return None;
        }
        if !lending.started.load(Relaxed) {
            lending.started.store(true, Relaxed);
        }
        let still_linked = || {
            crash::point();
            found.is_linked(store, key)
        };
        self.desk.pins.pin(found.entry.at, still_linked).then(|| {
            self.pinned_bytes += body.len();
            body.cast_const()
        })
    }

    /// What is held back is counted by writers, and there may be none for a long time. So each request may count once.
    #[cold]
    fn relieve(&mut self) -> bool {
        if !std::mem::replace(&mut self.has_reclaimed, true)
            && let Some(heap) = self.store.try_lock_heap()
        {
            heap.reclaim();
        }
        !self.store.holds_back_too_much()
    }

    /// Names the present request as the holder of a lock. None if no seat is to be had.
    pub fn holder(&mut self) -> Option<Holder> {
        if self.seat.is_none() {
            self.take_seat();
        }
        self.seat.map(|seat| Holder::new(seat, self.store.seats[seat].generation.load(SeqCst)))
    }

    /// Lets go of every pin, and voids every lock that `holder` was used for.
    pub fn end_request(&mut self) {
        match self.seat {
            Some(seat) => self.store.clear_seat(seat),
            None => self.take_seat(),
        }
        (self.pinned_bytes, self.has_reclaimed) = (0, false);
    }

    /// The entries that a child must pin for itself, if any: to be read before the fork.
    #[must_use]
    pub fn legacy(&self) -> Option<Legacy> {
        self.seat.filter(|_| self.pinned_bytes != 0).map(|seat| Legacy {
            seat,
            generation: self.store.seats[seat].generation.load(SeqCst),
            pins: self.desk.pins.iter().collect(),
            pinned_bytes: self.pinned_bytes,
        })
    }

    /// In a forked child, which has forgotten its parent's `Member`: joins, and pins what the parent had.
    /// None if the parent's request ended first, so that the entries may be gone.
    #[must_use]
    pub fn inherit(store: &'s Store, legacy: &Legacy) -> Option<Self> {
        let (mut child, parent) = (Self::unseated(store), &store.seats[legacy.seat]);
        child.take_seat_among((0..store.seats.len()).filter(|&seat| !store.seats[seat].frozen.load(SeqCst)));
        if child.seat.is_some() {
            for &entry in &legacy.pins {
                child.desk.pins.pin(entry, || true);
            }
            child.pinned_bytes = legacy.pinned_bytes;
        } else {
            // Nobody could tell when this child ends. Losing the pinned entries' space is better than a wrong value.
            parent.frozen.store(true, SeqCst);
        }
        store.header.lending.handovers.fetch_add(1, SeqCst);
        (store.is_occupied(legacy.seat) && parent.generation.load(SeqCst) == legacy.generation).then_some(child)
    }
}

impl Drop for Member<'_> {
    fn drop(&mut self) {
        if let Some(seat) = self.seat {
            self.store.clear_seat(seat);
            // SAFETY: `take_seat` locked it on this thread and forgot the guard.
            drop(unsafe { self.store.seats[seat].mutex.resume() });
        }
    }
}

/// No atomic addition: only one process writes here, or several that have no seat and may lose a count.
#[inline]
fn bump(counter: &AtomicU64) {
    counter.store(counter.load(Relaxed).wrapping_add(1), Relaxed);
}
