//! Joining scattered free space into one block. The janitor claims a free block and grows it by moving the entries
//! after it out of the way.

use std::sync::atomic::Ordering::Relaxed;

use crate::heap::Heap;
use crate::room::Janitor;
use crate::stripe::{Place, Stripe};
use crate::{Current, Space, WriteError};

/// Places tried before giving up.
const ATTEMPTS: usize = 8;
/// Gathering a block may move this many times its size, and 1 MiB more.
const EFFORT: u64 = 64;
const SHORT_WAY_UNITS: u64 = 1 << 16;
/// While this fraction of the heap lies in holes, it may move 256 MiB more rather than refuse a write.
const WORTHWHILE_SHARE: u32 = 256;
const LONG_WAY_UNITS: u64 = 1 << 24;
/// A block that is in a writer's hands right now is usually settled by the next look.
const REVISITS: usize = 4;

impl Janitor<'_> {
    /// If true, `units` can be allocated once the claim is released. If false, there is no claim.
    pub fn compact(&self, units: u32, reserve: u32) -> Result<bool, WriteError> {
        let is_worth_a_long_way =
            self.store.free_units().saturating_sub(reserve) >= self.store.heap_units() / WORTHWHILE_SHARE;
        let base = if is_worth_a_long_way { LONG_WAY_UNITS } else { SHORT_WAY_UNITS };
        let mut effort = base + EFFORT * u64::from(units) + 2 * u64::from(reserve);
        for _ in 0..ATTEMPTS {
            if effort == 0 || !self.stake_claim(units)? {
                break;
            }
            if self.grow_claim(units, reserve, &mut effort)? {
                return Ok(true);
            }
        }
        self.store.lock_heap()?.release(&self.state.claim);
        Ok(false)
    }

    /// Claims the free block at the start of a promising stretch: past the last attempt, if there was one.
    fn stake_claim(&self, units: u32) -> Result<bool, WriteError> {
        let (heap, claim) = (self.store.lock_heap()?, &self.state.claim);
        heap.reclaim();
        let last = claim.load(Relaxed);
        // Freeing the old claim would merge it with this block, so it goes on instead.
        if last != 0 && heap.is_free(heap.next(last)) {
            return Ok(true);
        }
        let from = if last == 0 { heap.roomiest() } else { Some(heap.next(last)) };
        let start = from.and_then(|from| heap.survey(from, units, |_| true));
        heap.release(claim);
        // A large cache entry that is in the way gets evicted whatever it is worth, so that comes last.
        let start = start
            .or_else(|| heap.survey(self.store.heap_start, units, |_| true))
            .or_else(|| heap.survey(self.store.heap_start, units, Space::is_state));
        Ok(start.map(|start| heap.take(start, self.store.units_at(start), claim)).is_some())
    }

    /// False if something that cannot be moved is in the way.
    fn grow_claim(&self, units: u32, reserve: u32, effort: &mut u64) -> Result<bool, WriteError> {
        let (store, mut last, mut revisits) = (self.store, 0, 0);
        loop {
            let heap = store.lock_heap()?;
            if heap.has_newly_retired() {
                heap.reclaim();
            }
            let claim = self.state.claim.load(Relaxed);
            heap.absorb_next(claim);
            if store.units_at(claim) >= units + if heap.has_reserve(reserve) { 0 } else { reserve } {
                return Ok(true);
            }
            let next = heap.next(claim);
            revisits = if next == last { revisits + 1 } else { 0 };
            last = next;
            let Some(entry) = store.entry(next).filter(|_| revisits < REVISITS && *effort != 0) else {
                return Ok(false);
            };
            *effort = effort.saturating_sub(entry.units().into());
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
        self.stretch(self.store.heap_start, units, |_| true, Space::is_state).is_some()
    }

    /// Where a claim for `units` could start, at or after `from`.
    fn survey(&self, from: u32, units: u32, must_stay: fn(Space) -> bool) -> Option<u32> {
        self.stretch(from, units, |block| self.is_free(block), must_stay)
    }

    /// The first block that `may_start` a run of `units` with nothing pinned in it, and nothing that `must_stay`
    /// and is too large to move.
    fn stretch(
        &self,
        from: u32,
        units: u32,
        may_start: impl Fn(u32) -> bool,
        must_stay: fn(Space) -> bool,
    ) -> Option<u32> {
        let (store, pins) = (self.store, self.store.pins());
        let too_large = units.max(store.reserve_for(Space::Light));
        let is_obstacle = |block| {
            store.units_at(block) >= too_large
                && store.entry(block).is_some_and(|entry| must_stay(entry.label().space()))
        };
        let (mut block, mut start) = (from, None);
        while block != store.heap_end {
            if !self.is_free(block) && (pins.hold(block) || is_obstacle(block)) {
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
