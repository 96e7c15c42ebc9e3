//! Joining holes into one block. The janitor takes a window's first free block as the *claim*, which no other writer
//! can use, and grows that by getting each entry that comes after it out of the way.
//!
//! An entry is moved to a hole elsewhere or, if none fits, *slid* to the front of the claim. That needs no other room, but
//! makes the window longer. In a full table, sliding soon gives way to evicting.

use std::ops::Range;

use super::{Janitor, Need};
use crate::error::WriteError;
use crate::heap::LockedHeap;
use crate::index::{Entry, Place, Rank, Stripe};
use crate::space::Space;
use crate::units::{Bytes, Position, Units};
use crate::{clock, prefetch};

/// So many windows are tried in different places, and given up after so many times the block's size, and a way more.
const SHORT_TRIES: usize = 8;
const TRIES_FOR_IMAGE: usize = 3;
const EFFORT: u32 = 64;
const WAY: Units = Bytes(1 << 20).in_units();
/// A full table slides entries of so many times the block's size, and twice that of entries that are in use.
const PATIENCE: u32 = 3;
/// With less than this fraction of the heap free, every write could have to move all of it, and is refused instead.
const NEARLY_FULL_SHARE: u32 = 256;
/// Entries that are read ahead under one lock of the heap, so that their buckets are fetched together.
const BATCH: usize = 32;
/// A block that is in a writer's hands right now is usually settled by the next look.
const REVISITS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    /// The block can be allocated once the claim is released.
    Done,
    /// A held entry is larger than every hole.
    HeldInTheWay,
    Failed,
}

struct Try {
    need: Need,
    /// The highest rank that may be evicted, once `patience` has been slid.
    evicts: Option<Rank>,
    patience: Units,
    slid: Units,
    effort_left: Units,
    /// The highest rank that could not be got out of the way.
    obstacle: Option<Rank>,
    /// The last window that was long enough for the block, had its cache been evicted.
    long_enough: Option<Range<Position>>,
    /// Nothing is evicted outside it.
    only_within: Option<Range<Position>>,
}

impl Janitor<'_> {
    pub(super) fn gather(&self, need: Need, evicts: Option<Rank>) -> Result<Outcome, WriteError> {
        self.release_claim(&self.index.heap().lock()?);
        let patience = need.size * PATIENCE + super::SURPLUS;
        let (slid, effort_left) = (Units::ZERO, Units::ZERO);
        let mut attempt =
            Try { need, evicts, patience, slid, effort_left, obstacle: None, long_enough: None, only_within: None };
        let mut is_done = self.try_here_and_there(&mut attempt)?;
        let heap = self.index.heap();
        let is_roomy = heap.free_size() >= need.reserve + heap.size() / NEARLY_FULL_SHARE;
        if !is_done && !self.is_for_image.get() && (is_roomy || self.index.usage(Rank::Guarded).size >= need.size) {
            attempt.obstacle = None;
            is_done = self.try_everywhere(&mut attempt)? || self.try_everywhere(&mut attempt)?;
            // What is left is an entry that is larger than every hole, or pins. Those soon end, and are not worth a live entry.
            if !is_done && attempt.long_enough.is_some() && (evicts.is_some() || attempt.obstacle.is_some()) {
                attempt.only_within = attempt.long_enough.clone();
                (attempt.evicts, attempt.patience) = (Some(Rank::Guarded), Units::ZERO);
                is_done = self.try_everywhere(&mut attempt)?;
            }
            if !is_done && attempt.obstacle.is_none() {
                self.await_window(need);
            }
        }
        self.close_windows(need, is_done);
        Ok(match attempt.obstacle {
            _ if is_done => Outcome::Done,
            Some(Rank::Held) => Outcome::HeldInTheWay,
            _ => Outcome::Failed,
        })
    }

    /// Begins at the largest holes. A small block's first is the reserve, which any small entry can slide through.
    fn try_here_and_there(&self, attempt: &mut Try) -> Result<bool, WriteError> {
        let need = attempt.need;
        for number in 0..if self.is_for_image.get() { TRIES_FOR_IMAGE } else { SHORT_TRIES } {
            attempt.effort_left = need.size * EFFORT + need.reserve * 2 + WAY;
            let heap = self.index.heap().lock()?;
            self.index.retired().reclaim(&heap);
            let hole = heap.largest_blocks().nth(number);
            let hole = hole.filter(|&hole| !need.is_large() || heap.size_at(hole) >= need.reserve + need.size / 2);
            let mut starts = hole.into_iter().chain([heap.cursor(), heap.start()]);
            let Some(window) = starts.find_map(|from| self.open_window(&heap, from, need)) else { break };
            if self.clear(heap, &window, attempt)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Each window that fails leaves a larger hole, into which the entries of the next ones can go.
    fn try_everywhere(&self, attempt: &mut Try) -> Result<bool, WriteError> {
        // What was in the way may be a block that a dead writer had.
        self.index.release_spares()?;
        let mut passed = None;
        loop {
            attempt.effort_left = self.index.heap().size() * 2;
            let heap = self.index.heap().lock()?;
            self.index.retired().reclaim(&heap);
            let from = if passed.is_some() { heap.cursor() } else { heap.start() };
            let window = self.open_window(&heap, from, attempt.need).filter(|window| Some(window.start) > passed);
            let Some(window) = window else { return Ok(false) };
            passed = Some(window.start);
            if self.clear(heap, &window, attempt)? {
                return Ok(true);
            }
        }
    }

    /// If it fails, there is no claim, and the heap's cursor is past what was in the way.
    fn clear(&self, heap: LockedHeap, window: &Range<Position>, attempt: &mut Try) -> Result<bool, WriteError> {
        let (index, need) = (self.index, attempt.need);
        if heap.is_free(window.start) {
            heap.take(window.start, heap.size_at(window.start), &self.room.state.claim);
        } else {
            heap.set_cursor(window.start);
        }
        drop(heap);
        let (mut last, mut revisits) = (None, 0);
        loop {
            let heap = index.heap().lock()?;
            if index.retired().has_new() || revisits != 0 {
                index.retired().reclaim(&heap);
            }
            let (gathered, frontier) = self.advance_claim(&heap);
            let goal =
                if need.reserve == Units::ZERO || heap.reserves(need.reserve) != 0 { need.size } else { need.total() };
            if gathered >= goal {
                if need.is_large() {
                    heap.set_cursor(frontier);
                }
                return Ok(true);
            }
            revisits = if last.replace(frontier) == Some(frontier) { revisits + 1 } else { 0 };
            if frontier >= window.end || revisits == REVISITS || attempt.effort_left == Units::ZERO {
                heap.set_cursor(if frontier < heap.end() { heap.next(frontier) } else { heap.start() });
                let end =
                    index.entry(Some(frontier)).filter(|entry| entry.rank() < Rank::Held && frontier < window.end);
                let end = end.map_or(frontier, |_| window.end);
                if end >= window.start + need.size {
                    attempt.long_enough = Some(window.start..end);
                }
                self.release_claim(&heap);
                return Ok(heap.find(need.size, need.reserve).is_some());
            }
            let ahead =
                heap.blocks_from(frontier).take_while(|&block| block < window.end.min(frontier + (goal - gathered)));
            let entries = ahead.filter(|&block| !heap.is_free(block)).filter_map(|block| index.entry(Some(block)));
            let batch: Vec<_> = entries.take(BATCH).map(|entry| (entry.position(), entry.label().hash())).collect();
            drop(heap);
            self.dislodge_all(&batch, attempt)?;
        }
    }

    /// Takes in what has been freed. Gives the claim's size, and the first block that is in its way.
    fn advance_claim(&self, heap: &LockedHeap) -> (Units, Position) {
        let claim = &self.room.state.claim;
        if claim.get().is_none() && heap.is_free(heap.cursor()) {
            heap.take(heap.cursor(), heap.size_at(heap.cursor()), claim);
        }
        let Some(claim) = claim.get() else { return (Units::ZERO, heap.cursor()) };
        heap.absorb_next(claim);
        (heap.size_at(claim), heap.next(claim))
    }

    /// Takes entries with their hashes, and stops at the first that stays.
    fn dislodge_all(&self, batch: &[(Position, u32)], attempt: &mut Try) -> Result<(), WriteError> {
        let index = self.index;
        let buckets = || batch.iter().map(|&(_, hash)| index.bucket_of(hash));
        buckets().for_each(|bucket| index.prefetch_to_lock(bucket));
        buckets().for_each(|bucket| index.prefetch_entry(index.first_in(bucket), prefetch::to_read));
        for (&(position, _), bucket) in batch.iter().zip(buckets()) {
            let stripe = index.lock_stripe(index.stripe_of(bucket))?;
            let place = stripe.search(bucket, |linked| linked.position() == position);
            let is_gone = place.entry().map_or(Ok(false), |entry| self.dislodge(&stripe, place, entry, attempt))?;
            // The block may be the stripe's spare now.
            index.heap().lock()?.release(stripe.spare());
            if !is_gone {
                break;
            }
        }
        Ok(())
    }

    fn dislodge<'s>(
        &self,
        stripe: &Stripe<'s>,
        place: Place<'s>,
        entry: Entry,
        attempt: &mut Try,
    ) -> Result<bool, WriteError> {
        let (size, rank, need) = (entry.size(), entry.rank(), attempt.need);
        if self.is_dead(stripe, entry, clock::now_ms()) {
            self.note_expirations(1);
            return stripe.remove(place).map(|()| true);
        }
        let is_spare_image =
            || !self.is_for_image.get() && self.index.image_size() > self.image_allowance(need.total());
        if rank == Rank::Image && is_spare_image() {
            return stripe.remove(place).map(|()| true);
        }
        attempt.effort_left = attempt.effort_left.saturating_sub(size);
        if attempt.effort_left == Units::ZERO {
            return Ok(false);
        }
        let heap = self.index.heap().lock()?;
        heap.release(stripe.spare());
        // Otherwise the blocks that have just been freed would be the best holes.
        let (gathered, frontier) = self.advance_claim(&heap);
        if !heap.allocate(size, need.reserve, stripe.spare()) {
            let patience = attempt.patience * (1 + u32::from(self.room.eviction.is_in_use(entry.use_hash())));
            let is_within = attempt.only_within.as_ref().is_none_or(|window| window.contains(&entry.position()));
            // A small block is not worth an entry that is much larger, unless nothing else helps.
            let is_modest = size <= attempt.patience || attempt.patience == Units::ZERO;
            if Some(rank) <= attempt.evicts && attempt.slid >= patience && is_modest && is_within {
                drop(heap);
                self.note_eviction(entry);
                return stripe.remove(place).map(|()| true);
            }
            if gathered > size {
                heap.split(&self.room.state.claim, size, stripe.spare());
            } else if self.index.retired().has_new() || frontier != entry.position() {
                // The claim is about to grow.
                return Ok(false);
            } else if !heap.allocate(size, Units::ZERO, stripe.spare()) {
                drop(heap);
                return self.lift(stripe, place, entry, gathered, attempt);
            }
            attempt.slid += size;
        }
        drop(heap);
        Ok(stripe.move_to_spare(place))
    }

    /// An entry that is larger than every hole can only be slid over itself. It is missing meanwhile, which
    /// only plain cache may be, and only in a space whose users do not delete by listing.
    fn lift<'s>(
        &self,
        stripe: &Stripe<'s>,
        place: Place<'s>,
        entry: Entry,
        gathered: Units,
        attempt: &mut Try,
    ) -> Result<bool, WriteError> {
        let (size, rank) = (entry.size(), entry.rank());
        if rank > Rank::Plain || entry.label().space() == Space::TOGETHER {
            // A small one is stuck only while the reserve is in pieces.
            attempt.obstacle = attempt.obstacle.max((size >= attempt.need.reserve).then_some(rank));
            return Ok(false);
        }
        if gathered == Units::ZERO || self.is_for_image.get() || !self.keep_unpinned(entry.position(), size) {
            return Ok(false);
        }
        attempt.slid += size;
        let is_back = stripe.take_out_and_put_back(place, || {
            let heap = self.index.heap().lock()?;
            self.index.retired().reclaim(&heap);
            if self.advance_claim(&heap).0 > size {
                heap.split(&self.room.state.claim, size, stripe.spare());
            }
            Ok(())
        })?;
        self.room.evictions.fetch_add(u64::from(!is_back), std::sync::atomic::Ordering::Relaxed);
        Ok(true)
    }
}
