//! Freeing the entries that nobody can read any more: void, expired or flushed ones.
//!
//! A hand goes round the groups of buckets, and sweeps those whose earliest deadline has come. After a flush it sweeps
//! all of them once, and asks the store's user about each entry.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::{Janitor, Room};
use crate::clock::{self, Deadline};
use crate::index::{Entry, GROUP_BUCKETS, Index, Listed, Stripe, Value};
use crate::space::Space;
use crate::units::Units;

/// Work is counted in looks at a group or a bucket. A write may do so much, about a millisecond's, and more by its size.
const WORK: usize = 1 << 20;
const ENTRY_WORK: usize = 32;
/// A search that finds nothing is followed by a rest of a millisecond for so much work.
const WORK_PER_REST_MS: usize = 1 << 16;

/// Tells whether a flush has made an entry of `Space::CACHE` dead. It can ask for the word of another name in the entry's namespace.
/// It runs under a lock.
pub type IsFlushed = fn(Space, Listed, Value, &dyn Fn(&[u8]) -> Option<u64>) -> bool;

/// Guarded by the janitor's lock, but for the start of a flush.
#[repr(C)]
pub(super) struct Sweep {
    next_group: AtomicUsize,
    /// The groups that the hand has yet to pass since the last flush.
    unjudged: AtomicUsize,
    rest_until_ms: AtomicU64,
}

impl Room {
    pub fn note_flush(&self, index: &Index) {
        // One more, for a group that is being swept right now.
        self.sweep.unjudged.store(index.deadlines().groups() + 1, Relaxed);
        self.sweep.rest_until_ms.store(0, Relaxed);
    }
}

impl Janitor<'_> {
    /// Frees a few dead entries. False if it finds none with the work that a block of `size` is worth.
    pub(super) fn free_dead(&self, size: Units) -> bool {
        if self.index.is_emptying() && self.index.sweep_some_void() {
            return true;
        }
        let (sweep, deadlines, now) = (self.room.sweep, self.index.deadlines(), clock::now_ms());
        // A clock that is set back must not make the rest endless.
        let is_resting = (1..1000).contains(&sweep.rest_until_ms.load(Relaxed).saturating_sub(now));
        if is_resting || (!deadlines.is_any_due(now) && sweep.unjudged.load(Relaxed) == 0) {
            return false;
        }
        let has_freed = self.sweep_until(WORK + size.count() as usize * ENTRY_WORK, now);
        if !has_freed {
            sweep.rest_until_ms.store(clock::now_ms() + (self.work.get() / WORK_PER_REST_MS) as u64, Relaxed);
        }
        has_freed
    }

    /// Frees a few expired or flushed entries. False if there is none.
    pub fn expire_thoroughly(&self) -> bool {
        self.sweep_until(usize::MAX, clock::now_ms())
    }

    fn sweep_until(&self, most_work: usize, now: u64) -> bool {
        let (sweep, deadlines) = (self.room.sweep, self.index.deadlines());
        let start = sweep.next_group.load(Relaxed);
        for group in (start..deadlines.groups()).chain(0..start) {
            if self.work.replace(self.work.get() + 1) > most_work {
                return false;
            }
            let is_unjudged = sweep.unjudged.load(Relaxed) != 0;
            let has_freed = (is_unjudged || deadlines.is_due(group, now)) && self.sweep(group, now);
            sweep.unjudged.fetch_sub(usize::from(is_unjudged), Relaxed);
            sweep.next_group.store(group + 1, Relaxed);
            if has_freed {
                return true;
            }
        }
        deadlines.renew_earliest(now);
        false
    }

    pub(super) fn is_dead(&self, stripe: &Stripe, entry: Entry, now: u64) -> bool {
        entry.form().deadline().0 <= now
            || (self.room.sweep.unjudged.load(Relaxed) != 0 && self.is_flushed(stripe, entry))
    }

    fn is_flushed(&self, stripe: &Stripe, entry: Entry) -> bool {
        let (space, current) = (entry.label().space(), stripe.current(entry));
        let listed = current.listed();
        let word_of = |name: &[u8]| Some(self.index.find(&self.index.key(space, listed.namespace, name))?.word());
        Space::CACHE.contains(&space) && (self.room.is_flushed)(space, listed, current.value(), &word_of)
    }

    fn sweep(&self, group: usize, now: u64) -> bool {
        let index = self.index;
        let buckets = group * GROUP_BUCKETS..(group + 1) * GROUP_BUCKETS;
        let Some(stripe) = index.try_lock_stripe(index.stripe_of(buckets.start)) else { return false };
        for bucket in buckets.clone() {
            index.prefetch_entry(index.first_in(bucket), crate::prefetch::to_read);
        }
        self.work.update(|work| work + GROUP_BUCKETS);
        let mut earliest = Deadline::NEVER;
        let mut is_dead = |entry: Entry| {
            self.work.update(|work| work + ENTRY_WORK);
            let is_dead = self.is_dead(&stripe, entry, now);
            if !is_dead {
                earliest = earliest.min(entry.form().deadline());
            }
            is_dead
        };
        let removed: Result<u64, _> = buckets.map(|bucket| stripe.remove_where(bucket, &mut is_dead)).sum();
        let Ok(removed) = removed else { return false };
        index.deadlines().set(group, earliest);
        self.note_expirations(removed);
        removed != 0
    }
}
