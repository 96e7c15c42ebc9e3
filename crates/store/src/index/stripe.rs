//! A locked run of buckets: linking, unlinking, and repair after a writer's death.

use std::sync::atomic::Ordering::Relaxed;

use super::entry::Entry;
use super::key::Key;
use super::usage::Recount;
use super::value::{Body, Form, Listed, Note, Shape, Snapshot, Value};
use super::{Index, StripeState};
use crate::clock::Deadline;
use crate::error::WriteError;
use crate::heap::LockedHeap;
use crate::mutex::Guard;
use crate::space::Space;
use crate::units::{Bytes, Handle, Position, Units};
use crate::{crash, prefetch};

/// The largest block kept for the stripe's next write. Small enough that all spares together are a few percent of the heap.
const MAX_SPARE: Units = Bytes(4096).in_units();

pub struct Stripe<'s> {
    index: &'s Index,
    state: &'s StripeState,
    number: usize,
    guard: Guard<'s>,
}

/// A place in a chain, and the entry that is there.
#[derive(Clone, Copy)]
pub struct Place<'s> {
    bucket: usize,
    previous: Option<&'s Handle>,
    entry: Option<Entry<'s>>,
}

/// A linked entry under its stripe's lock.
#[derive(Clone, Copy)]
pub struct Current<'s> {
    index: &'s Index,
    entry: Entry<'s>,
}

impl Index {
    #[inline(always)]
    pub fn lock_stripe(&self, number: usize) -> Result<Stripe<'_>, WriteError> {
        self.enter_stripe(number, self.tables.stripes[number].mutex.lock()?)
    }

    /// For housekeeping, which can pass over a stripe that is busy.
    pub fn try_lock_stripe(&self, number: usize) -> Option<Stripe<'_>> {
        self.enter_stripe(number, self.tables.stripes[number].mutex.try_lock()?).ok()
    }

    pub(super) fn lock_stripe_briefly(&self, number: usize) -> Option<Stripe<'_>> {
        self.enter_stripe(number, self.tables.stripes[number].mutex.lock_briefly()?).ok()
    }

    #[inline(always)]
    pub fn lock_stripe_of(&self, key: &Key) -> Result<Stripe<'_>, WriteError> {
        let bucket = self.bucket_of(key.hash());
        self.prefetch_to_lock(bucket);
        self.lock_stripe(self.stripe_of(bucket))
    }

    /// The mutex is read before it is written, which would fetch its line from another core twice.
    #[inline(always)]
    pub fn prefetch_to_lock(&self, bucket: usize) {
        prefetch::to_write(self.tables.stripes.as_ptr().wrapping_add(self.stripe_of(bucket)));
        prefetch::to_write(self.tables.buckets.as_ptr().wrapping_add(bucket));
    }

    /// Frees spare blocks and what dead writers held, but for stripes that are busy.
    pub fn release_spares(&self) -> Result<(), WriteError> {
        for (number, state) in self.tables.stripes.iter().enumerate() {
            if state.spare.get().or(state.outgoing.get()).is_some()
                && let Some(_stripe) = self.try_lock_stripe(number)
            {
                self.heap.lock()?.release(&state.spare);
            }
        }
        Ok(())
    }

    /// Takes back what dead writers had counted toward the limit on entries. False if there was nothing.
    pub fn settle_quotas(&self) -> bool {
        let before = self.quota();
        for number in (0..self.stripe_count()).filter(|&number| self.tables.stripes[number].quota.load(Relaxed) != 0) {
            // Locking a stripe repairs it.
            drop(self.try_lock_stripe(number));
        }
        self.quota() < before
    }

    /// The counted entries, and those that are being written. Exact under the heap's lock.
    pub fn quota(&self) -> u32 {
        self.tables.state.quota.load(Relaxed)
    }

    #[inline(always)]
    fn enter_stripe<'s>(&'s self, number: usize, guard: Guard<'s>) -> Result<Stripe<'s>, WriteError> {
        let is_in_order = !guard.needs_repair() && !self.is_emptying();
        let guard = if is_in_order { guard } else { self.put_in_order(number, guard)? };
        Ok(self.stripe(number, guard))
    }

    /// Takes the guard alone: a stripe whose address is passed on is built on the stack and then moved, which stalls.
    #[cold]
    #[inline(never)]
    fn put_in_order<'s>(&'s self, number: usize, guard: Guard<'s>) -> Result<Guard<'s>, WriteError> {
        let stripe = self.stripe(number, guard);
        if stripe.guard.needs_repair() {
            stripe.repair()?;
        }
        self.sweep_void(number, &stripe)?;
        Ok(stripe.guard)
    }

    #[inline(always)]
    fn stripe<'s>(&'s self, number: usize, guard: Guard<'s>) -> Stripe<'s> {
        Stripe { index: self, state: &self.tables.stripes[number], number, guard }
    }
}

impl<'s> Place<'s> {
    #[inline]
    pub fn entry(self) -> Option<Entry<'s>> {
        self.entry
    }
}

impl<'s> Stripe<'s> {
    #[inline]
    pub(super) fn index(&self) -> &'s Index {
        self.index
    }

    /// The place of the key's entry, else the end of its chain. This is the key's stripe.
    #[inline(always)]
    pub fn place_to_write(&self, key: &Key) -> Place<'s> {
        let index = self.index;
        // The last writer may have run on another core, so these lines are asked for together rather than one by one.
        index.prefetch_entry(self.state.spare.get(), prefetch::to_write);
        self.search(
            index.bucket_of(key.hash()),
            #[inline(always)]
            |entry| entry.has_key(index.memory, key),
        )
    }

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

    /// `entry` was found in this stripe, and is still linked.
    #[inline]
    pub fn current<'a>(&'a self, entry: Entry<'a>) -> Current<'a> {
        Current { index: self.index, entry }
    }

    /// Removes the entries of `bucket` that are `unwanted`, and counts them.
    pub fn remove_where(&self, bucket: usize, mut unwanted: impl FnMut(Entry<'s>) -> bool) -> Result<u64, WriteError> {
        let mut place = self.first_place(bucket);
        let mut removed = 0;
        while let Some(entry) = place.entry {
            if unwanted(entry) {
                self.remove(place)?;
                // Its image may have been next, and has gone too.
                place.entry = self.index.entry(place.previous.map_or(self.index.first_in(bucket), Handle::get));
                removed += 1;
            } else {
                place = self.place_after(bucket, entry);
            }
        }
        Ok(removed)
    }

    #[inline]
    fn first_place(&self, bucket: usize) -> Place<'s> {
        Place { bucket, previous: None, entry: self.index.entry(self.index.first_in(bucket)) }
    }

    #[inline]
    fn place_after(&self, bucket: usize, entry: Entry<'s>) -> Place<'s> {
        Place { bucket, previous: Some(entry.link()), entry: self.index.entry(entry.next()) }
    }

    /// Names the block in which the next entry is built.
    #[inline]
    pub fn spare(&self) -> &'s Handle {
        &self.state.spare
    }

    #[inline]
    pub fn has_spare_of(&self, size: Units) -> bool {
        self.index.entry(self.state.spare.get()).is_some_and(|spare| spare.size() == size)
    }

    /// Counts a counted entry that is about to be linked.
    pub fn add_to_quota(&self, heap: &LockedHeap) {
        self.set_quota(heap, self.state.quota.load(Relaxed) + 1);
    }

    /// False unless the value is a word, and the entry at `place` has its type and deadline.
    #[inline(always)]
    pub fn overwrite(&self, place: Place, key: &Key, value: &Value, form: Form, note: Option<Note>) -> bool {
        let Body::Word(word) = value.body else { return false };
        let Some(entry) = place.entry.filter(|entry| entry.form() == form) else { return false };
        entry.set_note(self.index.memory, key, note);
        entry.word().store(word, Relaxed);
        true
    }

    /// Builds an entry in the spare block and links it at `place`, instead of the entry that is there.
    ///
    /// # Safety
    /// The spare has `size_for(key, value)`.
    #[inline(always)]
    pub unsafe fn publish(&self, place: Place<'s>, key: &Key, value: &Value, form: Form, note: Option<Note>) {
        let index = self.index;
        let new = index.entry(self.state.spare.get()).expect("the stripe has a spare");
        let stamp = self.state.stamps.load(Relaxed) + 1;
        self.state.stamps.store(stamp, Relaxed);
        let rebase = |words: &mut [u64]| {
            let address = index.address_in_view(words.as_ptr().cast());
            (index.rebase)(value.tag, words, address as u64);
        };
        // SAFETY: the caller's promise, and the stripe's lock makes the spare ours.
        unsafe { new.fill(key, value, form, stamp, rebase) };
        new.set_note(index.memory, key, note);
        new.link().set(place.entry.and_then(Entry::next));
        index.deadlines().note(place.bucket, form.deadline());
        if key.space == Space::IMAGE {
            index.tables.image_hints.set(place.bucket);
        }
        self.state.tally.replace(key.space, place.entry, Some(new));
        self.relink(place, Some(new.position()));
        self.state.spare.set(None);
        match place.entry {
            // The write has happened. If the heap is stalled, whoever locks the stripe next disposes of the old entry.
            Some(old) => drop(self.dispose_with_image(old, true)),
            None if key.space == Space::IMAGE => index.count_image(new.size(), Units::ZERO),
            None => {}
        }
    }

    /// An error means that the entry is gone, but that the stripe must be unlocked before anything else is done to it.
    pub fn remove(&self, place: Place<'s>) -> Result<(), WriteError> {
        let Some(old) = place.entry else { return Ok(()) };
        let space = old.label().space();
        if space == Space::IMAGE {
            self.index.count_image(Units::ZERO, old.size());
        }
        self.relink(place, old.next());
        self.state.tally.replace(space, Some(old), None);
        self.dispose_with_image(old, false)?;
        if space == Space::COUNTED { self.settle_quota() } else { Ok(()) }
    }

    #[inline]
    fn relink(&self, place: Place, to: Option<Position>) {
        crash::point();
        self.state.outgoing.set(place.entry.map(Entry::position));
        crash::point();
        self.index.tables.buckets[place.bucket].link(
            place.previous.map(Handle::word),
            Position::word_of(to),
            crash::point,
        );
        crash::point();
    }

    #[inline(always)]
    fn dispose_with_image(&self, old: Entry, may_keep: bool) -> Result<(), WriteError> {
        let may_have_image = old.next().is_some() && self.state.tally.of_space(Space::IMAGE).entries != 0;
        let version = if may_have_image { old.version_for_image() } else { None };
        self.dispose(old, may_keep)?;
        version.map_or(Ok(()), |version| self.remove_image_of(version))
    }

    /// Empties `outgoing`, which names the unlinked `old`.
    #[inline(always)]
    fn dispose(&self, old: Entry, may_keep: bool) -> Result<(), WriteError> {
        let may_be_pinned = old.form().shape() == Shape::Image && self.index.retired.members().may_have_pins();
        crash::point();
        if may_keep && !may_be_pinned && old.size() <= MAX_SPARE {
            self.state.spare.set(Some(old.position()));
            crash::point();
            self.state.outgoing.set(None);
            return Ok(());
        }
        self.give_back_outgoing(may_be_pinned)
    }

    #[inline(never)]
    fn give_back_outgoing(&self, may_be_pinned: bool) -> Result<(), WriteError> {
        let heap = self.lock_heap_to_finish()?;
        if may_be_pinned {
            self.index.retired.add(&heap, &self.state.outgoing);
        } else {
            heap.release(&self.state.outgoing);
        }
        Ok(())
    }

    /// Makes the total of counted entries agree with this stripe's count.
    fn settle_quota(&self) -> Result<(), WriteError> {
        self.set_quota(&self.lock_heap_to_finish()?, self.state.tally.of_space(Space::COUNTED).entries);
        Ok(())
    }

    fn set_quota(&self, heap: &LockedHeap, entries: u32) {
        heap.write(&self.index.tables.state.quota, self.index.quota() - self.state.quota.load(Relaxed) + entries);
        heap.write(&self.state.quota, entries);
        heap.commit();
    }

    /// Work that cannot be finished now is left to the repair.
    fn lock_heap_to_finish(&self) -> Result<LockedHeap<'s>, WriteError> {
        self.index.heap.lock().inspect_err(|_| self.guard.demand_repair())
    }

    /// The chains are always whole. Everything else is worked out from them, by steps that can be repeated.
    #[cold]
    fn repair(&self) -> Result<(), WriteError> {
        let index = self.index;
        // Locking the heap undoes a transaction that may have changed our handles.
        drop(index.heap.lock()?);
        let spare = &self.state.spare;
        let outgoing = &self.state.outgoing;
        if spare.get() == outgoing.get() {
            outgoing.set(None);
        }
        let mut recount = Recount::default();
        for bucket in index.buckets_of(self.number) {
            let Some(first) = index.first_in(bucket) else { continue };
            for entry in index.chain(Some(first)) {
                recount.add(entry);
                for handle in [spare, outgoing].into_iter().filter(|handle| handle.get() == Some(entry.position())) {
                    crash::point();
                    handle.set(None);
                }
            }
            // The writer may have died between changing a link and advancing the version.
            index.tables.buckets[bucket].link(None, first.word(), crash::point);
        }
        self.state.tally.set(&recount);
        index.heap.lock()?.release(spare);
        if let Some(old) = index.entry(outgoing.get()) {
            self.dispose(old, false)?;
        }
        self.settle_quota()?;
        self.guard.end_repair();
        Ok(())
    }
}

impl<'s> Current<'s> {
    #[inline]
    #[must_use]
    pub fn deadline(&self) -> Deadline {
        self.entry.form().deadline()
    }

    #[inline]
    #[must_use]
    pub fn value(&self) -> Value<'s> {
        let summary = self.entry.summary();
        let body = self.entry.body(self.index.memory, self.entry.label().prefix_len(), summary);
        let form = if body.is_some() { summary.form } else { summary.form.without_body() };
        // SAFETY: the body is inside the segment, and stays as it is while the lock, and so this borrow, lasts.
        let bytes = body.map_or(&[][..], |body| unsafe { &*body });
        Value { tag: form.tag(), body: Body::new(form.shape(), summary.word, bytes) }
    }

    /// Zeros if it has none.
    #[must_use]
    pub fn note(&self) -> Note {
        self.entry.note(self.index.memory)
    }

    /// Whether this is still the value that `snapshot` was taken of.
    #[must_use]
    pub fn matches(&self, snapshot: &Snapshot) -> bool {
        let form = self.entry.form();
        let word = self.entry.summary().word;
        (form.tag(), form.shape(), word) == (snapshot.form.tag(), snapshot.form.shape(), snapshot.word)
    }

    pub(crate) fn entry(&self) -> Entry<'s> {
        self.entry
    }

    pub(crate) fn listed(&self) -> Listed<'s> {
        let entry = self.entry;
        let label = self.entry.label();
        let len = if entry.has_room_for_key(self.index.memory, label.key_len()) { label.key_len() } else { 0 };
        // SAFETY: the key is inside the segment, and a linked entry never changes its key.
        let key = unsafe { std::slice::from_raw_parts(entry.key_start(), len) };
        let (name, namespace) = key.split_at(label.name_len().min(len));
        Listed { namespace, name, deadline: self.deadline(), bytes: entry.size().in_bytes().0, note: self.note() }
    }
}
