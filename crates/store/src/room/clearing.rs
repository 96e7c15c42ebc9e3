//! Clearing a window. The janitor takes its first free block as the *claim*, which no other writer can use, and grows
//! that by evicting or moving each entry that comes after it.

use super::window::{Survey, Window};
use super::{Janitor, Need};
use crate::error::WriteError;
use crate::heap::LockedHeap;
use crate::index::{Entry, Place, Stripe};
use crate::prefetch;
use crate::units::{Bytes, Position, Units};

/// Windows tried before giving up. One fails when an entry in it is pinned after it was chosen.
const ATTEMPTS: usize = 8;
/// Clearing may pass over this many times the block's size, and a way more.
const EFFORT: u32 = 64;
/// The way is short in a table that state has all but filled, where each write could else move all of it.
const SHORT_WAY: Units = Bytes(1 << 20).in_units();
const LONG_WAY: Units = Bytes(256 << 20).in_units();
const NEARLY_FULL_SHARE: u32 = 256;
/// Entries that are read ahead under one lock of the heap, so that their buckets are fetched together.
const BATCH: usize = 32;
/// A block that is in a writer's hands right now is usually settled by the next look.
const REVISITS: usize = 4;
/// To make holes for state, this many times the block's size may be evicted outside the window.
const OUTSIDE_EVICTIONS: u32 = 4;
const CLEARING: usize = 0;
const AWAITED: usize = 1;

/// What is left to spend on one block.
struct Budget {
    effort: Units,
    /// As in the present window.
    slack: Option<Units>,
    outside: Units,
}

enum Step {
    Done,
    /// The entries to deal with next, each with its hash.
    Dislodge(Vec<(Position, u32)>),
}

impl Janitor<'_> {
    /// Whether any run of the heap could hold the block. If only pins are in the way, one is closed to new ones.
    pub(super) fn could_clear(&self, need: Need) -> Result<bool, WriteError> {
        let heap = self.index.heap().lock()?;
        let mut survey = self.survey(&heap, need);
        if survey.tight().or_else(|| survey.choose(LONG_WAY, false)).is_some() {
            return Ok(true);
        }
        survey.pins = None;
        let awaited = &self.room.closures[AWAITED];
        // A longer window serves this write too.
        if let Some(window) = survey.choose(LONG_WAY, false).filter(|_| awaited.size() < need.size) {
            awaited.set(Some(window));
        }
        Ok(false)
    }

    /// If true, the block can be allocated once the claim is released. If false, there is no claim.
    pub(super) fn clear_window(&self, need: Need) -> Result<bool, WriteError> {
        let whole = self.index.heap();
        let is_roomy = |cache: Units| whole.free_size() + cache >= need.reserve + whole.size() / NEARLY_FULL_SHARE;
        let is_worth_a_long_way = || is_roomy(Units::ZERO) || is_roomy(self.index.usage(need.evicts).size);
        let way = if !self.is_for_image.get() && is_worth_a_long_way() { LONG_WAY } else { SHORT_WAY };
        let effort = way + need.size * EFFORT + need.reserve * 2;
        let mut budget = Budget { effort, slack: None, outside: need.size * OUTSIDE_EVICTIONS + SHORT_WAY };
        for attempt in 0..ATTEMPTS {
            let Some(window) = self.open_window(need, budget.effort, attempt != 0)? else { break };
            budget.slack = window.slack;
            if self.grow_claim(need, &mut budget)? {
                if need.is_large() {
                    self.room.closures[CLEARING].set(None);
                    // A window is up to twice its block's size, and a reserve more.
                    if self.room.closures[AWAITED].size() <= need.total() * 2 + need.reserve {
                        self.room.closures[AWAITED].set(None);
                    }
                }
                return Ok(true);
            }
            // What was in the way may be a block that a dead writer had.
            self.index.release_spares()?;
        }
        self.release_claim(&whole.lock()?);
        Ok(false)
    }

    fn survey<'a>(&'a self, heap: &'a LockedHeap, need: Need) -> Survey<'a> {
        let retired = self.index.retired();
        retired.reclaim(heap);
        Survey { index: self.index, heap, pins: Some(retired.members().pins(|_| true)), need }
    }

    /// Leaves the claim at the window's first block if that is free, and else the heap's cursor.
    fn open_window(&self, need: Need, effort: Units, has_failed: bool) -> Result<Option<Window>, WriteError> {
        let heap = self.index.heap().lock()?;
        self.release_claim(&heap);
        let Some(window) = self.survey(&heap, need).choose(effort, has_failed).filter(|_| effort != Units::ZERO) else {
            return Ok(None);
        };
        if heap.is_free(window.start) {
            heap.take(window.start, heap.size_at(window.start), &self.room.state.claim);
        } else {
            heap.set_cursor(window.start);
        }
        if need.is_large() {
            self.room.closures[CLEARING].set(Some(window));
        }
        Ok(Some(window))
    }

    /// False if something that cannot be moved is in the way.
    fn grow_claim(&self, need: Need, budget: &mut Budget) -> Result<bool, WriteError> {
        let index = self.index;
        let mut last = None;
        let mut revisits = 0;
        loop {
            let heap = index.heap().lock()?;
            let Step::Dislodge(batch) = self.next_step(&heap, need, revisits != 0) else { return Ok(true) };
            let first = batch.first().map(|&(entry, _)| entry);
            revisits = if first == last { revisits + 1 } else { 0 };
            last = first;
            if first.is_none() || revisits == REVISITS || budget.effort == Units::ZERO {
                heap.set_cursor(first.map_or(heap.start(), |obstacle| heap.next(obstacle)));
                return Ok(false);
            }
            drop(heap);
            let buckets = || batch.iter().map(|&(_, hash)| index.bucket_of(hash));
            for bucket in buckets() {
                index.prefetch_entry(index.first_in(bucket), prefetch::to_read);
            }
            for (&(position, _), bucket) in batch.iter().zip(buckets()) {
                let stripe = index.lock_stripe(index.stripe_of(bucket))?;
                let place = stripe.search(bucket, |linked| linked.position() == position);
                if !self.dislodge(&stripe, place, need, budget)? {
                    break;
                }
            }
        }
    }

    /// Takes in what has been freed, and reads ahead as far as the need reaches.
    fn next_step(&self, heap: &LockedHeap, need: Need, is_stuck: bool) -> Step {
        if self.index.retired().has_new() || is_stuck {
            self.index.retired().reclaim(heap);
        }
        let (gathered, frontier) = self.advance_claim(heap);
        let goal =
            if need.reserve == Units::ZERO || heap.reserves(need.reserve) != 0 { need.size } else { need.total() };
        if gathered >= goal {
            if need.is_large() {
                heap.set_cursor(frontier);
            }
            return Step::Done;
        }
        let ahead = heap.blocks_from(frontier).take_while(|&block| block - frontier < goal - gathered);
        let entries = ahead.filter(|&block| !heap.is_free(block)).filter_map(|block| self.index.entry(Some(block)));
        let batch: Vec<_> = entries.take(BATCH).map(|entry| (entry.position(), entry.label().hash())).collect();
        for &(_, hash) in &batch {
            self.index.prefetch_to_lock(self.index.bucket_of(hash));
            self.room.prefetch_use(hash);
        }
        Step::Dislodge(batch)
    }

    /// Gives the claim's size, and the first block that is in its way.
    fn advance_claim(&self, heap: &LockedHeap) -> (Units, Position) {
        let claim = &self.room.state.claim;
        if claim.get().is_none() && heap.is_free(heap.cursor()) {
            heap.take(heap.cursor(), heap.size_at(heap.cursor()), claim);
        }
        let Some(claim) = claim.get() else { return (Units::ZERO, heap.cursor()) };
        heap.absorb_next(claim);
        (heap.size_at(claim), heap.next(claim))
    }

    /// Gets an entry out of the claim's way. False if it is still there, or the block is not a linked entry.
    fn dislodge<'s>(
        &self,
        stripe: &Stripe<'s>,
        place: Place<'s>,
        need: Need,
        budget: &mut Budget,
    ) -> Result<bool, WriteError> {
        let Some(entry) = place.entry() else {
            // A block that was an entry of this stripe may be its spare now.
            self.index.heap().lock()?.release(stripe.spare());
            return Ok(false);
        };
        budget.effort = budget.effort.saturating_sub(entry.size());
        if entry.form().deadline().has_passed() {
            self.room.note_expirations(1);
            return stripe.remove(place).map(|()| true);
        }
        if self.find_new_place(stripe, entry, need, budget)? && stripe.move_to_spare(place) {
            self.index.heap().lock()?.release(stripe.spare());
            return Ok(true);
        }
        let may_go = entry.rank() <= need.evicts;
        if may_go {
            self.note_eviction(entry);
            stripe.remove(place)?;
        }
        Ok(may_go)
    }

    /// Makes the stripe's spare a block for the entry: a hole, or the front of the claim. False if it gets none.
    fn find_new_place(
        &self,
        stripe: &Stripe,
        entry: Entry,
        need: Need,
        budget: &mut Budget,
    ) -> Result<bool, WriteError> {
        let size = entry.size();
        let hash = entry.use_hash();
        let may_go = entry.rank() <= need.evicts;
        loop {
            let heap = self.index.heap().lock()?;
            heap.release(stripe.spare());
            // Otherwise the blocks that have just been freed would be the best holes.
            let (gathered, _) = self.advance_claim(&heap);
            let kept_reserve = if budget.slack.is_some() { need.reserve } else { Units::ZERO };
            if heap.allocate(size, kept_reserve, stripe.spare()) {
                return Ok(true);
            }
            let may_slide = match &mut budget.slack {
                // A small block is wanted only once eviction has had its turn.
                Some(slack) if may_go => {
                    let is_worth_it = *slack >= size && (!need.is_large() || self.room.eviction.is_in_use(hash));
                    is_worth_it && gathered > size && {
                        *slack = *slack - size;
                        true
                    }
                }
                None if may_go => false,
                None if budget.outside != Units::ZERO => {
                    drop(heap);
                    let before = self.index.heap().free_size();
                    if self.evict_some(size, need.evicts) {
                        let freed = self.index.heap().free_size().saturating_sub(before);
                        budget.outside = budget.outside.saturating_sub(freed.max(size));
                    } else {
                        budget.outside = Units::ZERO;
                    }
                    continue;
                }
                _ => gathered > size,
            };
            if may_slide {
                heap.split(&self.room.state.claim, size, stripe.spare());
            }
            return Ok(may_slide || (!may_go && heap.allocate(size, Units::ZERO, stripe.spare())));
        }
    }
}
