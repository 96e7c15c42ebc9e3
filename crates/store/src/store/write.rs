//! Changing entries, each change atomic under its stripe's lock.

use std::sync::atomic::Ordering::Relaxed;

use super::{Limit, Store};
use crate::clock::Deadline;
use crate::error::WriteError;
use crate::index::{Body, Current, Form, Key, Listed, Note, Place, Rank, Stripe, Value, size_for};
use crate::room::{Janitor, Need};
use crate::space::Space;
use crate::units::Units;

/// Other writers can take the room that was made, but not for ever.
const ROOM_ATTEMPTS: usize = 64;

/// What to do with a key.
#[derive(Clone, Copy)]
pub enum Change<'v> {
    Keep,
    Remove,
    /// A deadline that has passed removes the entry.
    Put(Value<'v>, Deadline),
    /// As `Put`, in a space that has notes.
    PutNoted(Value<'v>, Deadline, Note),
}

/// Why one attempt at a write failed.
#[derive(Clone, Copy)]
enum Obstacle {
    NoRoom(Need),
    Refused(WriteError),
}

impl From<WriteError> for Obstacle {
    fn from(error: WriteError) -> Self {
        Self::Refused(error)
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
    /// `decide` runs under a lock, and again if room has to be made: it must be quick, and may use only `find`.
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
        let stripe = self.index.lock_stripe_of(key)?;
        let place = stripe.place_to_write(key);
        let live = place.entry().filter(|entry| !key.has_passed(entry.form().deadline()));
        let (change, result) = decide(live.map(|entry| stripe.current(entry)));
        let (content, note) = match change {
            Change::Keep => return Ok(result),
            Change::Remove => (None, None),
            Change::Put(value, deadline) => (Some((value, deadline)), None),
            Change::PutNoted(value, deadline, note) => (Some((value, deadline)), Some(note)),
        };
        match content.filter(|&(_, deadline)| !key.has_passed(deadline)) {
            Some((value, deadline)) => self.put(&stripe, place, key, (&value, deadline, note), janitor)?,
            // An error here comes after the removal, which is all that the caller asked for.
            None => drop(stripe.remove(place)),
        }
        if place.entry().is_some() && live.is_none() {
            self.room.expirations.fetch_add(1, Relaxed);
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
        let mut with_janitor = |obstacle: &mut Obstacle, janitor: &Janitor| {
            for _ in 0..ROOM_ATTEMPTS {
                match *obstacle {
                    Obstacle::NoRoom(need) => janitor.make_room(need, || self.remove_void_locks())?,
                    Obstacle::Refused(WriteError::TooManyEntries(_))
                        if janitor.expire_thoroughly() || self.index.settle_quotas() => {}
                    Obstacle::Refused(error) => return Err(error),
                }
                match self.attempt(&key, &mut decide, Some(janitor)) {
                    Ok(result) => return Ok(result),
                    Err(next) => *obstacle = next,
                }
            }
            Err(WriteError::Full)
        };
        let janitor = match obstacle {
            Obstacle::NoRoom(_) | Obstacle::Refused(WriteError::TooManyEntries(_)) => self.room.lock(&self.index),
            Obstacle::Refused(error) => Err(error),
        };
        let outcome = janitor.and_then(|janitor| {
            let outcome = with_janitor(&mut obstacle, &janitor);
            let has_expunged = janitor.has_expunged();
            drop(janitor);
            if has_expunged {
                self.header.epoch.begin_by_expunging(&self.index);
                self.index.finish_emptying();
            }
            outcome
        });
        outcome.inspect_err(|&error| {
            self.note_failed_write();
            (self.on_refusal)(self, &key, error);
        })
    }

    /// Removes every entry of `Space::TOGETHER` at one instant, and starts its figures afresh.
    pub fn clear_together(&self) {
        self.index.begin_emptying();
        self.header.epoch.begin_by_clearing(&self.index);
        self.index.finish_emptying();
    }

    /// Whether some entries of `Space::TOGETHER` are gone for readers, but still linked.
    #[inline(always)]
    #[must_use]
    pub fn is_emptying(&self) -> bool {
        self.index.is_emptying()
    }

    /// For after a change by which `IsFlushed` may be true of more entries. They go before any live one is evicted.
    pub fn note_flush(&self) {
        self.room.note_flush(&self.index);
    }

    /// Does a little of the sweeping that a killed process may have left.
    #[inline]
    pub fn help_emptying(&self) {
        if self.index.is_emptying() {
            self.index.sweep_some_void();
        }
    }

    /// Removes the entries of `space` that are `unwanted`, and counts them. Holds one stripe at a time.
    pub fn remove_all(
        &self,
        space: Space,
        mut unwanted: impl FnMut(Listed, Current) -> bool,
    ) -> Result<u64, WriteError> {
        let mut removed = 0;
        // A cache entry that is being slid over itself is in no count meanwhile, but its stripe is locked.
        let may_have = |&number: &usize| Space::CACHE.contains(&space) || self.index.stripe_has(number, space);
        for number in (0..self.index.stripe_count()).filter(may_have) {
            let stripe = self.index.lock_stripe(number)?;
            if !self.index.stripe_has(number, space) {
                continue;
            }
            for bucket in self.index.buckets_of(number) {
                removed += stripe.remove_where(bucket, |entry| {
                    let current = stripe.current(entry);
                    entry.label().space() == space && unwanted(current.listed(), current)
                })?;
            }
        }
        Ok(removed)
    }

    #[inline(always)]
    fn put<'s>(
        &self,
        stripe: &Stripe<'s>,
        place: Place<'s>,
        key: &Key,
        (value, deadline, note): (&Value, Deadline, Option<Note>),
        janitor: Option<&Janitor>,
    ) -> Result<(), Obstacle> {
        let form = Form::new(value, deadline, key.is_guarded && self.room.may_guard(size_for(key, value)));
        if stripe.overwrite(place, key, value, form, note) {
            return Ok(());
        }
        let size = size_for(key, value);
        let is_new = place.entry().is_none();
        if is_new || !stripe.has_spare_of(size) {
            self.provide(stripe, *key, form, size, is_new, janitor)?;
        }
        // SAFETY: the spare has just been checked or allocated.
        unsafe { stripe.publish(place, key, value, form, note) };
        Ok(())
    }

    /// Gets the stripe a spare of `size`, and admits a new key.
    #[inline(never)]
    fn provide(
        &self,
        stripe: &Stripe,
        key: Key,
        form: Form,
        size: Units,
        is_new: bool,
        janitor: Option<&Janitor>,
    ) -> Result<(), Obstacle> {
        let need = Need::new(&self.index, key.space(), size);
        if !key.is_storable() {
            return Err(WriteError::KeyTooLong.into());
        }
        if size > self.index.heap().size() - need.reserve {
            return Err(WriteError::TooLarge.into());
        }
        let heap = self.index.heap().lock()?;
        let is_counted = is_new && key.space() == Space::COUNTED;
        let limit = self.limit(Limit::Entries);
        if is_counted && limit != 0 && u64::from(self.index.quota()) >= limit {
            return Err(WriteError::TooManyEntries(limit).into());
        }
        if let Some(janitor) = janitor {
            // Nobody can take the claimed room between this and the allocation, which picks it first.
            heap.release(stripe.spare());
            janitor.release_claim(&heap);
        }
        if !stripe.has_spare_of(size) {
            heap.release(stripe.spare());
            if !heap.allocate(size, need.reserve, stripe.spare()) {
                return Err(Obstacle::NoRoom(need));
            }
        }
        if is_counted {
            stripe.add_to_quota(&heap);
        }
        drop(heap);
        if is_new && key.space().is_cache() {
            self.room.eviction.admit(key.hash(), Rank::of(key.space(), form));
        }
        Ok(())
    }
}
