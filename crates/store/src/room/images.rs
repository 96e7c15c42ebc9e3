//! How much room images may take.
//!
//! They may have all that is free or has expired, and give it up before any entry is evicted. So they cost nothing in a
//! table that holds what is written to it. One that has to evict anyway would then have none, although its coldest entries
//! are worth far less than its hottest images. There, what writers evict earns the images an *allowance*.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use super::{HOLE_SHARE, Janitor, Need, Outcome, Room};
use crate::error::WriteError;
use crate::index::{Entry, Index, Place, Rank, Stripe};
use crate::units::{SharedUnits, Units};

/// The allowance is at most this fraction of the room for entries that can be evicted.
const ALLOWANCE_SHARE: u32 = 8;
/// Images leave this fraction of the heap free, so that the next writes need not push them out again.
const MARGIN_SHARE: u32 = 16;
/// With no room left, one of so many images that are asked for has the hand look at an old one. That keeps the making of
/// images to a few percent of the reading, however many values are equally hot.
const REFUSALS_PER_STEP: u32 = 8;
/// A writer passes over so many images that are in use, and then takes any.
const PATIENCE: u32 = 8;
/// A reader sweeps or evicts for no more than so many rounds, and one more for so much of its image.
const ROUNDS: u32 = 8;
const SIZE_PER_ROUND: Units = Units::new(64);

/// Changed under the janitor's lock, but for `refusals` and the clearing of `earned`.
#[repr(C)]
pub(super) struct State {
    hand: AtomicU64,
    earned: SharedUnits,
    refusals: AtomicU32,
}

impl Room {
    /// Whether an image of `size` is worth making. Waits for nobody.
    pub fn admits_image(&self, index: &Index, size: Units) -> bool {
        let heap = index.heap();
        if heap.free_size() >= size + heap.size() / MARGIN_SHARE {
            // A table with room to spare is no longer one that has to evict.
            if self.images.earned.get() != Units::ZERO && heap.free_size() >= heap.size() / ALLOWANCE_SHARE {
                self.images.earned.set(Units::ZERO);
            }
            return true;
        }
        let Some(janitor) = self.try_lock(index) else { return false };
        if janitor.free_dead(size) || index.image_size() + size <= janitor.image_allowance(size) {
            return true;
        }
        if index.image_size() != Units::ZERO
            && self.images.refusals.fetch_add(1, Relaxed).is_multiple_of(REFUSALS_PER_STEP)
        {
            janitor.drop_image(1, false);
        }
        false
    }

    /// What images would give up before an entry is evicted, or a little more.
    pub(super) fn spare_image_size(&self, index: &Index) -> Units {
        index.usage(Rank::Image).size.saturating_sub(self.images.earned.get())
    }
}

impl Janitor<'_> {
    /// What images may keep while entries are evicted for a block of `size`.
    pub(super) fn image_allowance(&self, size: Units) -> Units {
        let earned = self.room.images.earned.get();
        if earned == Units::ZERO {
            return earned;
        }
        let census = self.room.eviction.census.recent(self.index);
        let most = census.for_cache.saturating_sub(census.held) / ALLOWANCE_SHARE;
        if census.is_crowded(size) { Units::ZERO } else { earned.min(most) }
    }

    /// Comes before the entry is removed.
    pub(super) fn note_eviction(&self, entry: Entry) {
        if entry.rank() == Rank::Image {
            return;
        }
        self.room.evictions.fetch_add(1, Relaxed);
        if !self.is_for_image.get() {
            let earned = &self.room.images.earned;
            earned.set((earned.get() + entry.size() / 2).min(self.index.heap().size() / ALLOWANCE_SHARE));
        }
    }

    /// False unless images take more than `allowance`, and one of them could be dropped.
    pub(super) fn drop_excess_image(&self, allowance: Units) -> bool {
        self.index.image_size() > allowance && self.drop_image(PATIENCE, true)
    }

    /// As `make_room`, but with little effort, and evicting entries only within the allowance.
    pub fn make_room_for_image(&self, need: Need) -> Result<bool, WriteError> {
        self.is_for_image.set(true);
        let heap = self.index.heap();
        let may_evict = self.index.image_size() + need.size <= self.image_allowance(need.size);
        // What is free already may be crumbs. Without new holes to move to, the window's entries would be evicted, hot or not.
        let with_new_holes = heap.free_size().max(need.reserve) + need.size * 2;
        let enough = with_new_holes.min(need.total() + heap.size() / HOLE_SHARE);
        for _ in 0..ROUNDS + need.size.count() / SIZE_PER_ROUND.count() {
            if self.fits(need)? {
                return Ok(true);
            }
            let has_enough_holes = heap.free_size() >= enough;
            if has_enough_holes
                || !(self.free_dead(need.size) || (may_evict && self.evict_some(need.size, Rank::Plain)))
            {
                break;
            }
        }
        Ok(heap.free_size() >= need.total() && self.gather(need, may_evict.then_some(Rank::Plain))? == Outcome::Done)
    }

    /// Turns a hand over the images, and drops the first that has not been lent since the hand last came. After passing
    /// `patience` of them it gives up, or takes the next if it `must`.
    fn drop_image(&self, mut patience: u32, must: bool) -> bool {
        while let Some((stripe, place)) = self.next_image() {
            let is_in_use = |image: Entry| self.room.eviction.spare(image.use_hash());
            if patience == 0 || !place.entry().is_some_and(is_in_use) {
                return stripe.remove(place).is_ok();
            }
            patience -= 1;
            if patience == 0 && !must {
                break;
            }
        }
        false
    }

    /// Passes over stripes that are busy.
    fn next_image(&self) -> Option<(Stripe<'_>, Place<'_>)> {
        let index = self.index;
        let hand = &self.room.images.hand;
        index.buckets_with_images(hand.load(Relaxed) as usize).find_map(|bucket| {
            let stripe = index.try_lock_stripe(index.stripe_of(bucket))?;
            let place = stripe.first_image(bucket);
            place.entry()?;
            hand.store(bucket as u64 + 1, Relaxed);
            Some((stripe, place))
        })
    }
}
