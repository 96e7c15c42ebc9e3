//! Pins, which are hazard pointers (Michael, 2004).
//!
//! A reader writes an entry's position to a list of its own, and then checks that the entry is still linked. A writer
//! unlinks the entry, and then reads every list. Each has a full fence between its two steps, so either the writer sees
//! the pin and keeps the entry, or the reader sees the unlinking and does not use it.
//!
//! A forked child copies its parent's pins, counts a handover, and then checks that the parent's request has not ended.
//! A writer that reads the lists meanwhile could miss the pin in both, so it trusts only a scan without a handover.
//! A child that has no room for the copies freezes its parent's pins instead.

use super::sync::Ordering::{AcqRel, Acquire, Relaxed, Release, SeqCst};
use super::sync::{AtomicBool, AtomicU32, fence};

/// Entries that one member has pinned. Only that member adds to it.
#[repr(C)]
pub struct PinList<const N: usize> {
    len: AtomicU32,
    entries: [AtomicU32; N],
}

impl<const N: usize> Default for PinList<N> {
    fn default() -> Self {
        Self { len: AtomicU32::new(0), entries: std::array::from_fn(|_| AtomicU32::new(0)) }
    }
}

impl<const N: usize> PinList<N> {
    #[inline]
    pub fn is_full(&self) -> bool {
        self.len.load(Relaxed) as usize >= N
    }

    /// Pins `entry` if there is room and it is `still_linked` once the pin can be seen.
    #[inline]
    pub fn pin(&self, entry: u32, still_linked: impl FnOnce() -> bool) -> bool {
        let len = self.len.load(Relaxed);
        let Some(place) = self.entries.get(len as usize) else { return false };
        place.store(entry, Release);
        self.len.store(len + 1, Release);
        // Pairs with the fences in `Lending::has_started` and `Lending::begin_scan`.
        fence(SeqCst);
        let linked = still_linked();
        if !linked {
            self.len.store(len, Release);
        }
        linked
    }

    pub fn clear(&self) {
        self.len.store(0, Release);
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        self.entries.iter().take(self.len.load(Acquire) as usize).map(|entry| entry.load(Acquire))
    }
}

/// Which slot has taken a list from the pool, plus one.
#[derive(Default)]
#[repr(transparent)]
pub struct PoolOwner(AtomicU32);

impl PoolOwner {
    #[inline]
    pub fn slot(&self) -> Option<usize> {
        (self.0.load(Acquire) as usize).checked_sub(1)
    }

    pub fn take(&self, slot: usize) -> bool {
        self.0.load(Relaxed) == 0 && self.0.compare_exchange(0, slot as u32 + 1, AcqRel, Relaxed).is_ok()
    }

    /// Comes after clearing the list.
    pub fn give_back(&self) {
        self.0.store(0, Release);
    }
}

/// What others need to know of a slot's present request.
#[derive(Default)]
#[repr(C)]
pub struct Tenancy {
    /// Advances when a request or a process ends.
    generation: AtomicU32,
    /// A `Freeze`: the pins stay, and no more are added, for a child that could not take them over.
    freeze: AtomicU32,
    /// The slot whose frozen pins the present request relies on, plus one.
    guardian: AtomicU32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Freeze {
    /// Until no living member names the slot as its guardian.
    WhileReliedOn = 1,
    /// For a child whose end nobody could tell.
    ForGood = 2,
}

impl Tenancy {
    pub fn generation(&self) -> u32 {
        self.generation.load(Acquire)
    }

    #[inline]
    pub fn is_frozen(&self) -> bool {
        self.freeze.load(Acquire) != 0
    }

    /// Comes after the child has named its guardian, and counts only once `Lending::hand_over` has followed.
    pub fn freeze(&self, freeze: Freeze) {
        self.freeze.fetch_max(freeze as u32, AcqRel);
    }

    /// False unless it was frozen so.
    pub fn thaw(&self, freeze: Freeze) -> bool {
        self.freeze.compare_exchange(freeze as u32, 0, AcqRel, Relaxed).is_ok()
    }

    pub fn guardian(&self) -> Option<usize> {
        (self.guardian.load(Acquire) as usize).checked_sub(1)
    }

    pub fn set_guardian(&self, slot: Option<usize>) {
        self.guardian.store(slot.map_or(0, |slot| slot as u32 + 1), Release);
    }

    /// Comes before the pins go, so whoever still sees the old generation knows that they are in force.
    /// False if they have to stay.
    pub fn end_request(&self) -> bool {
        self.generation.fetch_add(1, AcqRel);
        // Pairs with `Lending::hand_over`: the child sees the new generation, or this sees the freeze.
        fence(SeqCst);
        self.set_guardian(None);
        !self.is_frozen()
    }
}

/// What a writer needs to know before it reads the lists. Read often, written rarely.
#[derive(Default)]
#[repr(C)]
pub struct Lending {
    /// One more than the highest slot ever taken.
    slots_used: AtomicU32,
    started: AtomicBool,
    handovers: AtomicU32,
}

/// The number of handovers when a scan began.
#[derive(Clone, Copy)]
pub struct Scan(u32);

impl Lending {
    /// Comes before the slot's first pin, whose fence publishes it.
    pub fn note_slot(&self, slot: usize) {
        self.slots_used.fetch_max(slot as u32 + 1, Relaxed);
    }

    pub fn slots_used(&self) -> usize {
        self.slots_used.load(Relaxed) as usize
    }

    /// Comes before every pin, whose fence publishes it.
    #[inline]
    pub fn start(&self) {
        if !self.started.load(Relaxed) {
            self.started.store(true, Relaxed);
        }
    }

    /// Whether an entry that has just been unlinked could be pinned.
    #[inline]
    pub fn has_started(&self) -> bool {
        fence(SeqCst);
        self.started.load(Relaxed)
    }

    /// Stands between unlinking entries and reading the lists.
    pub fn begin_scan(&self) -> Scan {
        fence(SeqCst);
        Scan(self.handovers.load(Acquire))
    }

    /// Whether all that was read of lists, freezes and deaths since `begin_scan` is to be trusted.
    pub fn is_complete(&self, scan: Scan) -> bool {
        fence(SeqCst);
        self.handovers.load(Relaxed) == scan.0
    }

    /// For a child that has copied or frozen its parent's pins. False if the parent's request ended first.
    pub fn hand_over(&self, parent: &Tenancy, generation: u32, parent_lives: impl FnOnce() -> bool) -> bool {
        self.handovers.fetch_add(1, AcqRel);
        fence(SeqCst);
        parent_lives() && parent.generation() == generation
    }
}
