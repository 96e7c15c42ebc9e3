//! Joining scattered free space into one block. The janitor claims a free block and grows it by moving the entries
//! after it out of the way.

use std::sync::atomic::Ordering::Relaxed;

use crate::heap::Heap;
use crate::room::Janitor;
use crate::stripe::{Place, Stripe};
use crate::{Current, WriteError};

/// Places tried before giving up.
const ATTEMPTS: usize = 8;
/// Gathering a block may move this many times its size, and a megabyte more.
const EFFORT: u64 = 64;
const BASE_EFFORT_UNITS: u64 = 1 << 16;
/// A block that is in a writer's hands right now is usually settled by the next look.
const REVISITS: usize = 4;

impl Janitor<'_> {
    /// On success the claim holds at least `units`.
    pub fn compact(&self, units: u32) -> Result<(), WriteError> {
        let mut effort = BASE_EFFORT_UNITS + EFFORT * u64::from(units);
        for _ in 0..ATTEMPTS {
            self.stake_claim(units)?;
            if self.grow_claim(units, &mut effort)? {
                return Ok(());
            }
        }
        Err(WriteError::Full)
    }

    /// Claims the free block at the start of a promising stretch: past the last attempt, if there was one.
    fn stake_claim(&self, units: u32) -> Result<(), WriteError> {
        let (heap, claim) = (self.store.lock_heap()?, &self.state.claim);
        heap.reclaim();
        let from = match claim.load(Relaxed) {
            0 => heap.roomiest().ok_or(WriteError::Full)?,
            block => heap.next(block),
        };
        let mut start = heap.survey(from, units);
        // Freeing the old claim may merge it with the block that was just chosen.
        if start == Some(from) && claim.load(Relaxed) != 0 {
            heap.absorb_next(claim.load(Relaxed));
            return Ok(());
        }
        heap.release(claim);
        start = start.or_else(|| heap.survey(self.store.heap_start, units));
        let start = start.ok_or(WriteError::Full)?;
        heap.take(start, self.store.units_at(start), claim);
        Ok(())
    }

    /// False if something that cannot be moved is in the way.
    fn grow_claim(&self, units: u32, effort: &mut u64) -> Result<bool, WriteError> {
        let (store, mut last, mut revisits) = (self.store, 0, 0);
        loop {
            let heap = store.lock_heap()?;
            if heap.has_newly_retired() {
                heap.reclaim();
            }
            let claim = self.state.claim.load(Relaxed);
            heap.absorb_next(claim);
            if store.units_at(claim) >= units {
                return Ok(true);
            }
            let next = heap.next(claim);
            revisits = if next == last { revisits + 1 } else { 0 };
            last = next;
            let Some(entry) = store.entry(next).filter(|_| revisits < REVISITS) else { return Ok(false) };
            *effort = effort.checked_sub(store.units_at(next).into()).ok_or(WriteError::Full)?;
            let bucket = store.bucket_index(entry.label().hash());
            drop(heap);
            let stripe = store.lock_stripe(bucket >> store.stripe_shift)?;
            store.lock_heap()?.release(&stripe.state.spare);
            self.dislodge(&stripe, stripe.search(bucket, |linked| linked.at == next))?;
        }
    }

    /// Moves an entry to a hole, or else to the front of the claim, or else evicts it if it is cache.
    fn dislodge<'s>(&self, stripe: &Stripe<'s>, place: Place<'s>) -> Result<(), WriteError> {
        let Some(entry) = place.entry else { return Ok(()) };
        let (store, spare, claim) = (self.store, &stripe.state.spare, &self.state.claim);
        let (units, label) = (entry.units(), entry.label());
        let heap = store.lock_heap()?;
        if !heap.allocate(units, 0, spare) && store.units_at(claim.load(Relaxed)) > units {
            heap.split(claim, units, spare);
        }
        drop(heap);
        if stripe.has_spare_of(units) {
            // SAFETY: the entry is linked and its stripe locked, and the spare is as large as the entry.
            unsafe {
                let (name, namespace) = entry.key_parts();
                stripe.publish(
                    place,
                    &store.key_in(label.space(), namespace, name),
                    &Current(entry).value(),
                    entry.form(),
                );
            }
            store.lock_heap()?.release(spare);
        } else if label.space().is_cache() {
            stripe.remove(place)?;
            store.header.events.evictions.fetch_add(1, Relaxed);
        }
        Ok(())
    }
}

impl Heap<'_> {
    /// Whether evicting and moving could clear `units` in one piece.
    pub fn could_clear(&self, units: u32) -> bool {
        self.stretch(self.store.heap_start, units, |_| true).is_some()
    }

    /// Where a claim for `units` could start, at or after `from`.
    fn survey(&self, from: u32, units: u32) -> Option<u32> {
        self.stretch(from, units, |block| self.is_free(block))
    }

    /// The first block that `may_start` a run of `units` with nothing pinned in it, and no state as large as that.
    fn stretch(&self, from: u32, units: u32, may_start: impl Fn(u32) -> bool) -> Option<u32> {
        let (store, pins) = (self.store, self.store.pins());
        let is_large_state = |block| {
            store.units_at(block) >= units && store.entry(block).is_some_and(|entry| !entry.label().space().is_cache())
        };
        let (mut block, mut start) = (from, None);
        while block != store.heap_end {
            if !self.is_free(block) && (pins.hold(block) || is_large_state(block)) {
                start = None;
            } else if start.is_none() && may_start(block) {
                start = Some(block);
            }
            block = self.next(block);
            if start.is_some_and(|start| block - start >= units) {
                return start;
            }
        }
        None
    }
}
