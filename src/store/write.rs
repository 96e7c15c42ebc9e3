//! Changing entries, each change atomic under its stripe's lock.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::entry::{Entry, Form, Summary, units_for};
use crate::read::body_of;
use crate::room::Janitor;
use crate::stripe::{Place, Stripe};
use crate::{Body, Deadline, Key, Listed, Snapshot, Space, Store, Value, WriteError, prefetch};

/// Other writers can take the room that was made, but not for ever.
const ROOM_ATTEMPTS: usize = 64;

/// What to do with a key.
#[derive(Clone, Copy)]
pub enum Change<'v> {
    Keep,
    Remove,
    /// A deadline that has passed removes the entry.
    Put(Value<'v>, Deadline),
}

/// A live entry under its stripe's lock.
#[derive(Clone, Copy)]
pub struct Current<'s>(pub(crate) Entry<'s>);

/// A bound on the `Light` space. Zero is no bound.
#[derive(Clone, Copy)]
pub enum Limit {
    Entries,
    /// Only kept here: the caller weighs values.
    ValueWeight,
}

/// Each limit plus one, or zero if it was never set.
#[repr(C)]
pub(crate) struct Limits([AtomicU64; 2]);

/// Why one attempt at a write failed.
#[derive(Clone, Copy)]
enum Obstacle {
    NoRoom(u32),
    Refused(WriteError),
}

impl From<WriteError> for Obstacle {
    fn from(error: WriteError) -> Self {
        Self::Refused(error)
    }
}

impl<'s> Current<'s> {
    #[inline]
    #[must_use]
    pub fn deadline(&self) -> Deadline {
        self.0.form().deadline()
    }

    #[inline]
    #[must_use]
    pub fn value(&self) -> Value<'s> {
        let summary = self.0.summary();
        // SAFETY: the entry is whole and stays linked while the lock, and so this borrow, lasts.
        let bytes = unsafe { &*self.0.body(self.0.label().key_len(), summary) };
        Value { tag: summary.form.tag(), body: body_of(summary.form.shape(), summary.word, bytes) }
    }

    /// Whether this is still the value that `snapshot` was taken of.
    #[must_use]
    pub fn matches(&self, snapshot: &Snapshot) -> bool {
        let Summary { form, word, .. } = self.0.summary();
        (form.tag(), form.shape(), word) == (snapshot.tag, snapshot.shape, snapshot.stamp)
    }
}

impl Store {
    /// Each shape has its own copy of the write path, in which nothing asks for the shape again.
    #[inline(always)]
    pub fn set(&self, key: &Key, Value { tag, body }: Value, deadline: Deadline) -> Result<(), WriteError> {
        match body {
            Body::Word(word) => self.set_as(key, tag, word, deadline, Body::Word),
            Body::Bytes(bytes) => self.set_as(key, tag, bytes, deadline, Body::Bytes),
            Body::Image(first, second) => {
                self.set_as(key, tag, &(first, second), deadline, |parts| Body::Image(parts.0, parts.1))
            }
        }
    }

    #[inline(never)]
    fn set_as<'v, T: Copy>(
        &self,
        key: &Key,
        tag: u8,
        content: T,
        deadline: Deadline,
        shape: impl Fn(T) -> Body<'v>,
    ) -> Result<(), WriteError> {
        self.change(key, move |_| (Change::Put(Value { tag, body: shape(content) }, deadline), ()))
    }

    /// False if there was no live entry.
    pub fn remove(&self, key: &Key) -> Result<bool, WriteError> {
        self.change(key, |current| (Change::Remove, current.is_some()))
    }

    /// Lets `decide` see the key's live entry and change it, atomically.
    ///
    /// `decide` runs under a lock, and again if room has to be made: it must be quick and must not use the store.
    #[inline(always)]
    pub fn change<'v, R>(
        &self,
        key: &Key,
        mut decide: impl FnMut(Option<Current>) -> (Change<'v>, R),
    ) -> Result<R, WriteError> {
        self.attempt(key, &mut decide, None).or_else(|obstacle| self.overcome(obstacle, *key, decide))
    }

    #[inline(always)]
    fn attempt<'v, R>(
        &self,
        key: &Key,
        decide: &mut impl FnMut(Option<Current>) -> (Change<'v>, R),
        janitor: Option<&Janitor>,
    ) -> Result<R, Obstacle> {
        let bucket = self.bucket_index(key.hash());
        // The mutex is read before it is written, which would fetch its line from another core twice.
        prefetch::to_write(self.stripes.as_ptr().wrapping_add(bucket >> self.stripe_shift));
        prefetch::to_write(self.buckets.as_ptr().wrapping_add(bucket));
        let stripe = self.lock_stripe(bucket >> self.stripe_shift)?;
        stripe.prefetch_spare();
        // SAFETY: under the lock every entry of the chain is whole.
        let place = stripe.search(
            bucket,
            #[inline(always)]
            |entry| unsafe { entry.has_key(key) },
        );
        let live = place.entry.filter(|entry| !entry.form().deadline().has_passed());
        let (change, result) = decide(live.map(Current));
        match change {
            Change::Keep => return Ok(result),
            Change::Put(value, deadline) if !deadline.has_passed() => {
                stripe.put(place, key, &value, deadline, janitor)?;
            }
            // An error here comes after the removal, which is all that the caller asked for.
            Change::Put(..) | Change::Remove => drop(stripe.remove(place)),
        }
        if place.entry.is_some() && live.is_none() {
            self.header.events.expirations.fetch_add(1, Relaxed);
        }
        Ok(result)
    }

    #[cold]
    #[inline(never)]
    fn overcome<'v, R>(
        &self,
        mut obstacle: Obstacle,
        key: Key,
        mut decide: impl FnMut(Option<Current>) -> (Change<'v>, R),
    ) -> Result<R, WriteError> {
        let mut with_janitor = || {
            if let Obstacle::Refused(error @ (WriteError::KeyTooLong | WriteError::TooLarge | WriteError::Stalled)) =
                obstacle
            {
                return Err(error);
            }
            let janitor = self.lock_janitor()?;
            for _ in 0..ROOM_ATTEMPTS {
                match obstacle {
                    Obstacle::NoRoom(units) => janitor.make_room(units, self.reserve_for(key.space))?,
                    Obstacle::Refused(WriteError::TooManyEntries(_))
                        if janitor.expire_thoroughly() || janitor.settle_quotas() => {}
                    Obstacle::Refused(error) => return Err(error),
                }
                match self.attempt(&key, &mut decide, Some(&janitor)) {
                    Ok(result) => return Ok(result),
                    Err(next) => obstacle = next,
                }
            }
            Err(WriteError::Full)
        };
        with_janitor().inspect_err(|_| self.note_failed_write())
    }

    /// Removes the entries of `space` that are `unwanted`, and counts them. Holds one stripe at a time.
    pub fn remove_all(
        &self,
        space: Space,
        mut unwanted: impl FnMut(Listed, Current) -> bool,
    ) -> Result<u64, WriteError> {
        let mut removed = 0;
        for index in self.stripes_with(space) {
            let stripe = self.lock_stripe(index)?;
            for bucket in self.buckets_of(index) {
                removed += stripe.remove_where(bucket, |entry| {
                    // SAFETY: the entry is linked and its stripe locked.
                    let (name, namespace) = unsafe { entry.key_parts() };
                    let bytes = entry.units() as usize * crate::heap::UNIT;
                    entry.label().space() == space
                        && unwanted(
                            Listed { namespace, name, deadline: entry.form().deadline(), bytes },
                            Current(entry),
                        )
                })?;
            }
        }
        Ok(removed)
    }

    #[inline]
    #[must_use]
    pub fn limit(&self, limit: Limit) -> u64 {
        self.header.limits.0[limit as usize].load(Relaxed).checked_sub(1).unwrap_or(self.default_limits[limit as usize])
    }

    /// Sets a limit for every process.
    pub fn set_limit(&self, limit: Limit, value: u64) {
        self.header.limits.0[limit as usize].store(value.saturating_add(1), Relaxed);
    }

    /// Sets a limit for this process and its children, until someone calls `set_limit`.
    pub fn set_default_limit(&mut self, limit: Limit, value: u64) {
        self.default_limits[limit as usize] = value;
    }
}

impl<'s> Stripe<'s> {
    #[inline(always)]
    fn put(
        &self,
        place: Place<'s>,
        key: &Key,
        value: &Value,
        deadline: Deadline,
        janitor: Option<&Janitor>,
    ) -> Result<(), Obstacle> {
        let form = Form::new(value, deadline);
        if let (Body::Word(word), Some(entry)) = (value.body, place.entry.filter(|entry| entry.form() == form)) {
            entry.word().store(word, Relaxed);
            return Ok(());
        }
        let units = u32::try_from(units_for(key, value)).unwrap_or(u32::MAX);
        let is_new = place.entry.is_none();
        if is_new || !self.has_spare_of(units) {
            self.provide(*key, units, is_new, janitor)?;
        }
        // SAFETY: the spare has just been checked or allocated.
        unsafe { self.publish(place, key, value, form) };
        Ok(())
    }

    /// Gets a spare of `units`, and admits a new key.
    #[inline(never)]
    fn provide(&self, key: Key, units: u32, is_new: bool, janitor: Option<&Janitor>) -> Result<(), Obstacle> {
        let (store, reserve) = (self.store, self.store.reserve_for(key.space));
        if !key.is_storable() {
            return Err(WriteError::KeyTooLong.into());
        }
        if units > store.heap_units() - reserve {
            return Err(WriteError::TooLarge.into());
        }
        let heap = store.lock_heap()?;
        let (counted, limit) = (is_new && key.space == Space::Light, store.limit(Limit::Entries));
        if counted && limit != 0 && u64::from(heap.state.quota.load(Relaxed)) >= limit {
            return Err(WriteError::TooManyEntries(limit).into());
        }
        if let Some(janitor) = janitor {
            // Nobody can take the claimed room between this and the allocation, which picks it first.
            heap.release(&self.state.spare);
            heap.release(&janitor.state.claim);
        }
        if !self.has_spare_of(units) {
            heap.release(&self.state.spare);
            if !heap.allocate(units, reserve, &self.state.spare) {
                return Err(Obstacle::NoRoom(units));
            }
        }
        if counted {
            heap.add(&heap.state.quota, 1);
            heap.add(&self.state.quota, 1);
            heap.commit();
        }
        drop(heap);
        if is_new && key.space.is_cache() {
            store.admit(key.hash());
        }
        Ok(())
    }
}
