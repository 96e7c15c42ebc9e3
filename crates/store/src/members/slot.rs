//! A slot as its occupant uses it.

use super::{Counters, List, LockOwner, Members};
use crate::limits::MAX_PINS;
use crate::mutex::Guard;
use crate::protocol::Freeze;
use crate::units::Position;

/// This fraction of the pool is left for forked children, which have to pin all that their parents had.
const CHILDREN_POOL_SHARE: usize = 8;
/// Slots start looking this far apart, so that each mostly gets the lists that it had in its last request.
const POOL_STRIDE: usize = 17;

/// Given back when dropped, by the thread that took it.
pub struct Slot<'m> {
    members: &'m Members,
    index: usize,
    /// The list that takes the next pin.
    list: &'m List,
    pooled: Vec<usize>,
    pin_count: usize,
    /// The pool was found empty in this request.
    is_starved: bool,
    _guard: Guard<'m>,
}

/// What a member had pinned when it forked.
pub struct Inheritance {
    slot: usize,
    generation: u32,
    pins: Vec<Position>,
    /// The slot whose pins it relied on in turn.
    guardian: Option<usize>,
}

impl Members {
    /// Takes a free slot, if there is one. Never waits.
    pub fn join(&self) -> Option<Slot<'_>> {
        self.join_among(0..self.capacity())
    }

    /// In a forked child: takes a slot if it can, and sees to it that the parent's pins stay in force.
    /// False if the parent's request ended first, so that the entries may be gone.
    pub fn inherit(&self, inheritance: &Inheritance) -> (Option<Slot<'_>>, bool) {
        let parent = &self.slots[inheritance.slot].tenancy;
        let mut child = self.join_among((0..self.slots.len()).filter(|&slot| !self.slots[slot].tenancy.is_frozen()));
        let has_copied = child.as_mut().is_some_and(|child| {
            inheritance.pins.iter().all(|&entry| child.pin_using(self.pool.len(), entry, || true))
        });
        // A child has one guardian at most. For any other, losing the pinned entries' space is better than a wrong value.
        let guardians = inheritance.guardian.into_iter().chain((!has_copied).then_some(inheritance.slot));
        let mut ward = child.as_ref().map(|child| &self.slots[child.index].tenancy);
        for guardian in guardians {
            let named = ward.take().inspect(|ward| ward.set_guardian(Some(guardian)));
            self.slots[guardian].tenancy.freeze(if named.is_some() { Freeze::WhileReliedOn } else { Freeze::ForGood });
        }
        (child, self.lending.hand_over(parent, inheritance.generation, || self.is_occupied(inheritance.slot)))
    }

    fn join_among(&self, mut slots: impl Iterator<Item = usize>) -> Option<Slot<'_>> {
        let (index, guard) = slots.find_map(|index| Some((index, self.try_enter(index)?)))?;
        self.lending.note_slot(index);
        let list = &self.lists[index];
        Some(Slot { members: self, index, list, pooled: Vec::new(), pin_count: 0, is_starved: false, _guard: guard })
    }
}

impl<'m> Slot<'m> {
    pub fn counters(&self) -> &'m Counters {
        &self.members.counters[self.index]
    }

    #[inline]
    pub fn pin_count(&self) -> usize {
        self.pin_count
    }

    /// Names the present request.
    pub fn lock_owner(&self) -> LockOwner {
        LockOwner::new(self.index, self.members.slots[self.index].tenancy.generation())
    }

    /// Keeps `entry` from being freed until `end_request`, if there is room and it is `still_linked` after that.
    #[inline]
    pub fn pin(&mut self, entry: Position, still_linked: impl FnOnce() -> bool) -> bool {
        let pool = self.members.pool.len();
        self.pin_count < MAX_PINS
            && !self.members.slots[self.index].tenancy.is_frozen()
            && self.pin_using(pool - pool / CHILDREN_POOL_SHARE, entry, still_linked)
    }

    /// Lets go of every pin, and voids every lock that `lock_owner` was used for.
    pub fn end_request(&mut self) {
        self.members.end_request(self.index, self.pooled.drain(..));
        self.list = &self.members.lists[self.index];
        self.pin_count = 0;
        self.is_starved = false;
    }

    /// What a child must pin for itself, if anything. To be read before the fork.
    pub fn inheritance(&self) -> Option<Inheritance> {
        let members = self.members;
        let lists =
            [&members.lists[self.index]].into_iter().chain(self.pooled.iter().map(|&index| &members.pool[index]));
        let guardian = members.slots[self.index].tenancy.guardian();
        (self.pin_count != 0 || guardian.is_some()).then(|| Inheritance {
            guardian,
            slot: self.index,
            generation: members.slots[self.index].tenancy.generation(),
            pins: lists.flat_map(List::iter).filter_map(Position::from_word).collect(),
        })
    }

    /// May take one of the first `pool_len` lists of the pool.
    #[inline]
    fn pin_using(&mut self, pool_len: usize, entry: Position, still_linked: impl FnOnce() -> bool) -> bool {
        if self.list.is_full() && !self.is_starved {
            self.take_list(pool_len);
        }
        self.members.lending.start();
        let is_pinned = self.list.pin(entry.word(), still_linked);
        self.pin_count += usize::from(is_pinned);
        is_pinned
    }

    #[cold]
    fn take_list(&mut self, pool_len: usize) {
        let first = self.pooled.last().map_or(self.index * POOL_STRIDE, |last| last + 1);
        let members = self.members;
        let candidates = (first..first + pool_len).map(|index| index % pool_len);
        let take = || candidates.clone().find(|&index| members.pool_owners[index].take(self.index));
        let taken = take().or_else(|| {
            // Counting frees the lists of members that have died, or have become another program.
            members.count();
            take()
        });
        self.is_starved = taken.is_none();
        if let Some(index) = taken {
            self.pooled.push(index);
            self.list = &self.members.pool[index];
        }
    }
}

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        self.end_request();
    }
}

impl Inheritance {
    pub(crate) fn entries(&self) -> impl Iterator<Item = Position> {
        self.pins.iter().copied()
    }
}
