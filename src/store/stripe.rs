//! A locked run of buckets: linking, unlinking, and repair after a writer's death.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use crate::entry::{Entry, Form};
use crate::heap::UNIT;
use crate::mutex::{Guard, RobustMutex};
use crate::{Key, Shape, Space, Store, Value, WriteError, crash, prefetch};

/// The largest block kept for the stripe's next write. Small enough that all spares together are a few percent of the heap.
const MAX_SPARE_UNITS: u32 = (4096 / UNIT) as u32;

#[repr(C, align(64))]
pub(crate) struct StripeState {
    pub mutex: RobustMutex,
    /// Holds the block in which the next entry is built. Keeping the replaced entry's block here lets most overwrites
    /// leave the heap alone.
    pub spare: AtomicU32,
    /// Holds an entry from just before it is unlinked until it is disposed of.
    pub outgoing: AtomicU32,
    stamps: AtomicU64,
    pub entries: [AtomicU32; Space::COUNT],
    pub units: [AtomicU32; Space::COUNT],
    /// The `Light` entries that the heap's total counts for this stripe.
    pub quota: AtomicU32,
}

pub(crate) struct Stripe<'s> {
    pub store: &'s Store,
    pub state: &'s StripeState,
    index: usize,
    guard: Guard<'s>,
}

/// A place in a chain, and the entry that is there.
#[derive(Clone, Copy)]
pub(crate) struct Place<'s> {
    pub bucket: usize,
    previous: Option<&'s AtomicU32>,
    pub entry: Option<Entry<'s>>,
}

impl Store {
    #[inline(always)]
    pub(crate) fn lock_stripe(&self, index: usize) -> Result<Stripe<'_>, WriteError> {
        self.enter_stripe(index, self.stripes[index].mutex.lock()?)
    }

    /// For housekeeping, which can pass over a stripe that is busy.
    pub(crate) fn try_lock_stripe(&self, index: usize) -> Option<Stripe<'_>> {
        self.enter_stripe(index, self.stripes[index].mutex.try_lock()?).ok()
    }

    #[inline(always)]
    fn enter_stripe<'s>(&'s self, index: usize, guard: Guard<'s>) -> Result<Stripe<'s>, WriteError> {
        let stripe = Stripe { store: self, state: &self.stripes[index], index, guard };
        if stripe.guard.needs_repair() {
            stripe.repair()?;
        }
        Ok(stripe)
    }

    /// Counts rise before an entry is linked and fall after it is unlinked, so this misses none.
    pub(crate) fn stripes_with(&self, space: Space) -> impl Iterator<Item = usize> {
        (0..self.stripes.len()).filter(move |&index| self.stripes[index].entries[space as usize].load(Relaxed) != 0)
    }
}

impl<'s> Stripe<'s> {
    /// The place of the first entry in `bucket` that is `wanted`, else the end of the chain.
    #[inline(always)]
    pub fn search(&self, bucket: usize, mut wanted: impl FnMut(Entry<'s>) -> bool) -> Place<'s> {
        let mut place = self.first_place(bucket);
        while let Some(entry) = place.entry
            && !wanted(entry)
        {
            place = self.place_after(bucket, entry);
        }
        place
    }

    /// Removes the entries of `bucket` that are `unwanted`, and counts them.
    pub fn remove_where(&self, bucket: usize, mut unwanted: impl FnMut(Entry<'s>) -> bool) -> Result<u64, WriteError> {
        let (mut place, mut removed) = (self.first_place(bucket), 0);
        while let Some(entry) = place.entry {
            let following = self.place_after(bucket, entry);
            if unwanted(entry) {
                self.remove(place)?;
                place.entry = following.entry;
                removed += 1;
            } else {
                place = following;
            }
        }
        Ok(removed)
    }

    #[inline]
    fn first_place(&self, bucket: usize) -> Place<'s> {
        Place { bucket, previous: None, entry: self.store.entry(self.store.buckets[bucket].begin_read().first()) }
    }

    #[inline]
    fn place_after(&self, bucket: usize, entry: Entry<'s>) -> Place<'s> {
        Place { bucket, previous: Some(entry.link()), entry: self.store.entry(entry.next()) }
    }

    #[inline]
    pub fn has_spare_of(&self, units: u32) -> bool {
        self.store.entry(self.state.spare.load(Relaxed)).is_some_and(|spare| spare.units() == units)
    }

    /// The last writer may have run on another core, so its lines are asked for together rather than one by one.
    #[inline]
    pub fn prefetch_spare(&self) {
        self.store.prefetch_entry(self.state.spare.load(Relaxed), prefetch::to_write);
    }

    /// Builds an entry in the spare block and links it at `place`, instead of the entry that is there.
    ///
    /// # Safety
    /// The spare has `units_for(key, value)`.
    #[inline(always)]
    pub unsafe fn publish(&self, place: Place<'s>, key: &Key, value: &Value, form: Form) {
        let new = self.store.entry(self.state.spare.load(Relaxed)).expect("the stripe has a spare");
        let stamp = self.state.stamps.load(Relaxed) + 1;
        self.state.stamps.store(stamp, Relaxed);
        // SAFETY: the caller's promise, and the stripe's lock makes the spare ours.
        unsafe { new.fill(self.store, key, value, form, stamp) };
        new.link().store(place.entry.map_or(0, Entry::next), Relaxed);
        self.store.note_deadline(place.bucket, form.deadline());
        let old_units = place.entry.map_or(0, Entry::units);
        self.count(key.space, i32::from(place.entry.is_none()), new.units().wrapping_sub(old_units));
        self.relink(place, new.at);
        self.state.spare.store(0, Relaxed);
        if let Some(old) = place.entry {
            // The write has happened. If the heap is stalled, the stripe's next holder disposes of the old entry.
            let _ = self.dispose(old, true);
        }
    }

    /// An error means that the entry is gone, but that the stripe must be unlocked before anything else is done to it.
    pub fn remove(&self, place: Place<'s>) -> Result<(), WriteError> {
        let Some(old) = place.entry else { return Ok(()) };
        let space = old.label().space();
        self.relink(place, old.next());
        self.count(space, -1, old.units().wrapping_neg());
        self.dispose(old, false)?;
        if space == Space::Light { self.settle_quota() } else { Ok(()) }
    }

    #[inline]
    fn relink(&self, place: Place, to: u32) {
        crash::point();
        self.state.outgoing.store(place.entry.map_or(0, |old| old.at), Relaxed);
        crash::point();
        self.store.buckets[place.bucket].link(place.previous, to, crash::point);
        crash::point();
    }

    #[inline]
    fn count(&self, space: Space, entries: i32, units: u32) {
        if units != 0 {
            let (count, sum) = (&self.state.entries[space as usize], &self.state.units[space as usize]);
            count.store(count.load(Relaxed).wrapping_add_signed(entries), Relaxed);
            sum.store(sum.load(Relaxed).wrapping_add(units), Relaxed);
        }
    }

    /// Empties `outgoing`, which holds the unlinked `old`.
    #[inline(always)]
    fn dispose(&self, old: Entry, may_keep: bool) -> Result<(), WriteError> {
        let lent = old.form().shape() == Shape::Image && self.store.may_have_pins();
        crash::point();
        if may_keep && !lent && old.units() <= MAX_SPARE_UNITS {
            self.state.spare.store(old.at, Relaxed);
            crash::point();
            self.state.outgoing.store(0, Relaxed);
            return Ok(());
        }
        self.give_back_outgoing(lent)
    }

    #[inline(never)]
    fn give_back_outgoing(&self, lent: bool) -> Result<(), WriteError> {
        let heap = self.lock_heap_to_finish()?;
        if lent {
            heap.retire(&self.state.outgoing);
        } else {
            heap.release(&self.state.outgoing);
        }
        Ok(())
    }

    /// Makes the heap's total of `Light` entries agree with this stripe's count.
    fn settle_quota(&self) -> Result<(), WriteError> {
        let heap = self.lock_heap_to_finish()?;
        let entries = self.state.entries[Space::Light as usize].load(Relaxed);
        heap.write(&heap.state.quota, heap.state.quota.load(Relaxed) - self.state.quota.load(Relaxed) + entries);
        heap.write(&self.state.quota, entries);
        heap.commit();
        Ok(())
    }

    /// Work that cannot be finished now is left to the repair.
    fn lock_heap_to_finish(&self) -> Result<crate::heap::Heap<'s>, WriteError> {
        self.store.lock_heap().inspect_err(|_| self.guard.set_needs_repair(true))
    }

    /// The chains are always whole. Everything else is worked out from them, by steps that can be repeated.
    #[cold]
    fn repair(&self) -> Result<(), WriteError> {
        // Locking the heap undoes a transaction that may have changed our holders.
        drop(self.store.lock_heap()?);
        let (spare, outgoing) = (&self.state.spare, &self.state.outgoing);
        if spare.load(Relaxed) == outgoing.load(Relaxed) {
            outgoing.store(0, Relaxed);
        }
        let (mut entries, mut units) = ([0; Space::COUNT], [0; Space::COUNT]);
        for bucket in &self.store.buckets[self.store.buckets_of(self.index)] {
            let first = bucket.begin_read().first();
            for entry in self.store.chain(first) {
                entries[entry.label().space() as usize] += 1;
                units[entry.label().space() as usize] += entry.units();
                for holder in [spare, outgoing].into_iter().filter(|holder| holder.load(Relaxed) == entry.at) {
                    crash::point();
                    holder.store(0, Relaxed);
                }
            }
            if first != 0 {
                // The writer may have died between changing a link and advancing the version.
                bucket.link(None, first, crash::point);
            }
        }
        for space in 0..Space::COUNT {
            self.state.entries[space].store(entries[space], Relaxed);
            self.state.units[space].store(units[space], Relaxed);
        }
        self.store.lock_heap()?.release(spare);
        if let Some(old) = self.store.entry(outgoing.load(Relaxed)) {
            self.dispose(old, false)?;
        }
        self.settle_quota()?;
        self.store.note_recovery(&self.guard);
        Ok(())
    }
}
