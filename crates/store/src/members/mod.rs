//! The processes and threads that use the table. Each has a *slot*: its sign of life, its counters and its pins.
//!
//! A member holds its slot's robust mutex for as long as it lives, so the kernel itself reports its death, and whoever
//! finds the mutex free clears what it left. A slot has one short list of pins, and takes more from a common pool until
//! its request ends. `protocol::pins` has the algorithm.

mod counters;
mod retired;
mod slot;

pub use counters::Counters;
pub use retired::Retired;
pub use slot::{Inheritance, Slot};

use crate::crash;
use crate::mutex::{Guard, RobustMutex};
use crate::protocol::{Freeze, Lending, PinList, PoolOwner, Scan, Tenancy};
use crate::segment::{Carver, Line};
use crate::units::Position;

const BYTES_PER_SLOT: usize = 64 << 10;
/// Slots that only a forked child with inherited pins may take, so that it nearly always finds one.
const CHILDREN_SLOTS: usize = 16;
/// With its length, a list fills four cache lines.
type List = PinList<63>;

#[repr(C, align(64))]
struct SlotState {
    mutex: RobustMutex,
    tenancy: Tenancy,
}

#[derive(Clone, Copy)]
pub struct Members {
    lending: &'static Lending,
    slots: &'static [SlotState],
    /// One for each slot, and a last one for the members that have none.
    counters: &'static [Line<Counters>],
    lists: &'static [List],
    pool: &'static [List],
    pool_owners: &'static [PoolOwner],
}

/// One request of one member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LockOwner(u64);

/// The pins that a scan found, as (entry, slot).
pub struct Pins<'m> {
    members: &'m Members,
    sorted: Vec<(Position, usize)>,
    scan: Scan,
    /// How many pins the scan read, wanted or not.
    seen: u32,
}

impl LockOwner {
    /// For a lock that only its deadline or a release can end.
    pub const NOBODY: Self = Self(u64::MAX);

    #[must_use]
    pub fn to_bytes(self) -> [u8; 8] {
        self.0.to_ne_bytes()
    }

    pub(crate) fn from_bytes(bytes: [u8; 8]) -> Self {
        Self(u64::from_ne_bytes(bytes))
    }

    fn new(slot: usize, generation: u32) -> Self {
        Self((slot as u64) << 32 | u64::from(generation))
    }
}

impl Members {
    pub fn carve(carver: &mut Carver) -> Self {
        let count = (carver.memory().len().0 / BYTES_PER_SLOT).clamp(64, 8192) + CHILDREN_SLOTS;
        // SAFETY: these types hold only atomics and mutexes.
        unsafe {
            Self {
                lending: carver.one(),
                slots: carver.many(count),
                counters: carver.many(count + 1),
                lists: carver.many(count),
                pool: carver.many(count / 2),
                pool_owners: carver.many(count / 2),
            }
        }
    }

    /// For zeroed memory that no other process uses yet.
    pub fn format(&self) {
        for slot in self.slots {
            slot.mutex.init();
        }
    }

    /// How many can have a slot at once.
    pub fn capacity(&self) -> usize {
        self.slots.len() - CHILDREN_SLOTS
    }

    pub fn count(&self) -> usize {
        (0..self.lending.slots_used()).filter(|&slot| self.is_occupied(slot)).count()
    }

    /// The counts run on from one occupant of a slot to the next.
    pub fn counters(&self) -> impl Iterator<Item = &Counters> {
        self.counters[..self.lending.slots_used()].iter().map(|line| &**line).chain([self.common_counters()])
    }

    pub fn common_counters(&self) -> &Counters {
        &self.counters[self.slots.len()]
    }

    /// Whether the request is still running.
    pub fn is_present(&self, owner: LockOwner) -> bool {
        let slot = (owner.0 >> 32) as usize;
        let generation = owner.0 as u32;
        owner == LockOwner::NOBODY
            || (slot < self.slots.len()
                && self.is_occupied(slot)
                && self.slots[slot].tenancy.generation() == generation)
    }

    pub fn thread_of(&self, owner: LockOwner) -> Option<u32> {
        self.slots.get((owner.0 >> 32) as usize).filter(|_| owner != LockOwner::NOBODY)?.mutex.holder()
    }

    /// Whether an entry that has just been unlinked could be pinned.
    #[inline]
    pub fn may_have_pins(&self) -> bool {
        self.lending.has_started()
    }

    /// Reads every list, and keeps the pins on the entries that are `wanted`.
    pub fn pins(&self, wanted: impl Fn(Position) -> bool) -> Pins<'_> {
        loop {
            let scan = self.lending.begin_scan();
            let mut sorted = Vec::new();
            let mut seen = 0;
            let own = self.lists[..self.lending.slots_used()].iter().zip(0..);
            let pooled = self.pool.iter().zip(self.pool_owners).filter_map(|(list, owner)| Some((list, owner.slot()?)));
            for (list, slot) in own.chain(pooled) {
                let entries = list.iter().filter_map(Position::from_word).inspect(|_| seen += 1);
                sorted.extend(entries.filter(|&entry| wanted(entry)).map(|entry| (entry, slot)));
            }
            if self.lending.is_complete(scan) {
                sorted.sort_unstable();
                return Pins { members: self, sorted, scan, seen };
            }
        }
    }

    /// For when no other process is attached, so that nobody can be relying on frozen pins.
    pub fn thaw(&self) {
        for slot in (0..self.lending.slots_used()).filter(|&slot| self.slots[slot].tenancy.is_frozen()) {
            self.drop_pins(slot, 0..self.pool.len());
            let tenancy = &self.slots[slot].tenancy;
            let _ = tenancy.thaw(Freeze::ForGood) || tenancy.thaw(Freeze::WhileReliedOn);
        }
    }

    fn is_occupied(&self, slot: usize) -> bool {
        self.try_enter(slot).is_none()
    }

    /// Locks a slot that has no living occupant, and clears what a dead one left.
    fn try_enter(&self, slot: usize) -> Option<Guard<'_>> {
        let guard = self.slots[slot].mutex.try_lock()?;
        if guard.needs_repair() {
            self.end_request(slot, 0..self.pool.len());
            guard.end_repair();
        }
        Some(guard)
    }

    /// `pooled` includes every list that the slot has taken.
    fn end_request(&self, slot: usize, pooled: impl Iterator<Item = usize>) {
        let may_unpin = self.slots[slot].tenancy.end_request();
        crash::point();
        if may_unpin {
            self.drop_pins(slot, pooled);
        } else if !self.is_relied_on(slot) && self.slots[slot].tenancy.thaw(Freeze::WhileReliedOn) {
            crash::point();
            self.drop_pins(slot, 0..self.pool.len());
        }
    }

    /// A child may be passing its guardian on to its own child just now, which counts as a yes.
    #[cold]
    fn is_relied_on(&self, guardian: usize) -> bool {
        let scan = self.lending.begin_scan();
        let is_ward = |slot: usize| self.slots[slot].tenancy.guardian() == Some(guardian) && self.is_occupied(slot);
        (0..self.lending.slots_used()).any(is_ward) || !self.lending.is_complete(scan)
    }

    fn drop_pins(&self, slot: usize, pooled: impl Iterator<Item = usize>) {
        self.lists[slot].clear();
        for index in pooled.filter(|&index| self.pool_owners[index].slot() == Some(slot)) {
            self.pool[index].clear();
            crash::point();
            self.pool_owners[index].give_back();
        }
    }
}

impl Pins<'_> {
    /// In order, and perhaps more than once.
    pub fn held(&self) -> impl Iterator<Item = Position> {
        self.sorted.iter().map(|&(entry, _)| entry).filter(|&entry| self.hold(entry))
    }

    pub fn hold(&self, entry: Position) -> bool {
        let members = self.members;
        let is_in_force = |slot: usize| {
            // A member that has died since the scan may have passed its pins to a child first.
            members.is_occupied(slot)
                || members.slots[slot].tenancy.is_frozen()
                || !members.lending.is_complete(self.scan)
        };
        let pins = self.sorted[self.sorted.partition_point(|pin| pin.0 < entry)..].iter();
        pins.take_while(|pin| pin.0 == entry).any(|pin| is_in_force(pin.1))
    }
}
